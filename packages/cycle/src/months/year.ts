import { at, groupBy, Lookup, type Some } from '@chainplan/lists';
import { type Evaluation, type MonthlyLevel, type Steering, sumOf, tidy } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import { localPart } from '../agreement/ids.js';
import { glossaryOf, type Snapshot } from '../agreement/snapshot.js';
import type { CaseLine, Line, LineKind } from '../views/line.js';
import { linesOf } from '../views/lines.js';
import { Quantities } from '../views/quantities.js';

/** What a member buys, makes, trades with one partner, sells or holds of a family, at all of its sites. */
export interface FamilyLine {
  key: string;
  kind: LineKind;
  /** The family, an item that stands alone, a resource or a route. */
  name: string;
  /** The member's own, if its items share one. Otherwise quantities are in the agreed units. */
  unit: string | null;
  partnerName: string | null;
  /** By month. Stock is that at the month's end. */
  quantities: number[];
  /** By month, of a trade: the least and the most over the scenarios. Null where no band holds. */
  ranges: ({ low: number; high: number } | null)[];
  /** Its lines in a weekly plan, and how many of its units one of theirs is. */
  parts: { line: Line; weight: number }[];
}

const KINDS: readonly LineKind[] = [
  'PURCHASE',
  'INBOUND',
  'PRODUCTION',
  'SHIFTS',
  'OUTBOUND',
  'TRIPS',
  'SALE',
  'UNMET',
  'STOCK',
];

/** The unit in which a member reads a sum of these lines, and how many of it are one of the case's. */
export function unitOf(lines: Some<CaseLine>): { unit: string | null; scale: number } {
  const [{ line, factor }] = lines;
  const isAlike = lines.every((each) => each.factor === factor && each.line.unit === line.unit);
  return isAlike ? { unit: line.unit, scale: factor } : { unit: null, scale: 1 };
}

/** The door for a monthly plan: one member's part. It holds quantities only, and no value. */
export function yearOf(
  weekly: Snapshot,
  { chainCase, families, months }: MonthlyLevel,
  evaluation: Evaluation,
  { volumes }: Steering,
  code: string,
): FamilyLine[] {
  const known = glossaryOf(weekly, code);
  const own = families.filter(({ items }) => items.some((item) => item in known));
  const glossary = Object.fromEntries(own.map(({ id }) => [id, { code: id, name: id, unit: null, factor: 1 }]));
  const monthly = { ...weekly, chainCase, glossaries: { [code]: glossary } };
  const [ofItem, ofId] = [
    new Lookup(own.flatMap((family) => family.items.map((item) => [item, family] as const))),
    new Lookup(own.map((family) => [family.id, family] as const)),
  ];
  const grouped = (snapshot: Snapshot, familyOf: typeof ofId): Map<string, Some<CaseLine>> =>
    groupBy(
      linesOf(snapshot, code).filter(({ line }) => KINDS.includes(line.kind)),
      ({ line, at: { item } }) => {
        if (!item) return line.key;
        const { family, id } = familyOf.of(item);
        return keyOf(line.kind, line.partner, family, family ? null : id);
      },
    );
  const [planned, quantities] = [grouped(monthly, ofId), new Quantities(chainCase, evaluation)];
  const volumesOf = groupBy(volumes, ({ seller, buyer, family, item }) => keyOf(seller, buyer, family, item));

  return [...grouped(weekly, ofItem)].map(([key, lines]) => {
    const [{ line, at: ids }] = lines;
    const { kind, partner, partnerName } = line;
    const family = ids['item'] ? ofItem.of(ids['item']).family : undefined;
    const { unit, scale } = unitOf(lines);
    const byLine = (planned.get(key) ?? []).map((each) => quantities.expected(each, code));
    const [seller, buyer] = kind === 'INBOUND' ? [partner, code] : [code, partner];
    const traded = volumesOf.get(keyOf(seller, buyer, family, family ? null : ids['item'])) ?? [];
    return {
      ...{ key, kind, unit, partnerName },
      name: family ? localPart(family) : (line.route ?? (line.itemName || `${line.site}, ${line.resource}`)),
      quantities: months.map((_, month) => tidy(scale * sumOf(byLine, (each) => at(each, month)))),
      ranges: months.map(({ id }) => {
        const volume = traded.find(({ month }) => month === id);
        return volume ? { low: tidy(scale * volume.low), high: tidy(scale * volume.high) } : null;
      }),
      parts: lines.map((each) => ({ line: each.line, weight: scale / each.factor })),
    };
  });
}
