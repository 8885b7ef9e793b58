import { groupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import {
  type AnyRow,
  type CompanyTableName,
  type ErpLists,
  keyOf,
  type Language,
  msg,
  type PeriodUnit,
  type Text,
} from '@chainplan/tables';
import { Costs } from './costs.js';
import { Draft, type Gap, placeOf, proposedKey, type ProposedRow } from './draft.js';
import { factsOf, type UsualFactor } from './facts.js';
import { proposeOutlets } from './outlets.js';
import { countedItems } from './pieces.js';
import type { Register } from './register.js';
import { proposeStocks } from './stocks.js';
import { Supply } from './supply.js';

/** What the planner has said to a proposal. */
export interface Replies {
  periodUnit: PeriodUnit;
  /** Of the names that the proposal makes up. */
  language: Language;
  /** By the key of their gap. */
  answers: Readonly<Record<string, number>>;
  /** The keys of rows. */
  leftOut: readonly string[];
}

export interface DataProposal {
  /** A row is an orphan if something that it names is left out. */
  rows: (ProposedRow & { name: string; isLeftOut: boolean; isOrphan: boolean })[];
  gaps: Gap[];
  matches: Text[];
  warnings: Text[];
  /** The rows that are kept, as they are saved. */
  tables: Map<CompanyTableName, AnyRow[]>;
  /** The history, under the proposal's codes. */
  sales: AnyRow[];
}

/** The company's tables, as its ERP's lists imply them. */
export function proposeData(
  lists: ErpLists,
  { periodUnit, language, answers, leftOut }: Replies,
  usualFactor: UsualFactor,
): DataProposal {
  const draft = new Draft(answers);
  const facts = factsOf(lists, draft, language, usualFactor);
  const { items, sites } = facts.names;
  const counted = countedItems(facts, usualFactor);
  for (const entry of items.all) {
    const [{ id, name }, place] = [entry, placeOf(entry)];
    const whole = counted.has(id) || undefined;
    const from = whole ? msg('{place}. Planned in whole units, since it is counted in pieces', { place }) : place;
    draft.add('items', { id, name, unit: facts.units.get(id), whole }, from);
  }
  for (const entry of sites.all) draft.add('sites', { id: entry.id }, placeOf(entry));
  const costs = new Costs(facts, draft);
  new Supply(facts, costs, draft, periodUnit).propose(proposeOutlets(facts, draft, language));
  proposeStocks(facts, costs, draft, periodUnit);

  const gone = new Set(leftOut);
  const rows = [...draft.rows.values()].map((row) => ({
    ...row,
    name: nameOf(row, items),
    isLeftOut: gone.has(row.key),
    isOrphan: keysNamedBy(row).some((key) => gone.has(key)),
  }));
  const kept = rows.filter(({ isLeftOut, isOrphan }) => !isLeftOut && !isOrphan);
  const sales = groupBy(facts.sales, ({ item, customer, period }) => keyOf(item, customer, period));
  return {
    rows,
    gaps: [...draft.gaps.values()],
    matches: Object.values(facts.names).flatMap(({ matches }) => [...matches.values()]),
    warnings: draft.warnings,
    tables: new Map([...groupBy(kept, ({ table }) => table)].map(([table, own]) => [table, own.map(asSaved)])),
    sales: [...sales.values()].map((lines) => {
      const [{ item, customer, period }] = lines;
      const quantity = +sumOf(lines, (line) => line.quantity ?? 0).toPrecision(15);
      return { item, ...(customer && { customer }), period, quantity };
    }),
  };
}

function nameOf({ table, codes }: ProposedRow, items: Register): string {
  const { from, to, whole, ...others } = codes;
  const names = Object.entries(others).flatMap(([field, code]) =>
    code && (field === 'item' || field === 'component') ? items.nameOf(String(code)) : (code ?? []),
  );
  const [route, tier] = [table === 'transfers' && `${from} → ${to}`, table === 'purchaseTiers' && `≥ ${from}`];
  return [route, ...names, tier].filter(Boolean).join(' · ');
}

function keysNamedBy({ table, codes }: ProposedRow): string[] {
  const { item, component, site, from, to, resource } = codes;
  const keysIn = (table: CompanyTableName, ids: unknown[]): string[] =>
    ids.flatMap((id) => (typeof id === 'string' ? proposedKey(table, { site, id }) : []));
  return [
    ...keysIn('items', [item, component]),
    ...keysIn('sites', [site, from, to]),
    ...keysIn('resources', [resource]),
    ...(table === 'purchaseTiers' ? [proposedKey('purchases', codes)] : []),
  ];
}

function asSaved({ codes, figures }: ProposedRow): AnyRow {
  return Object.fromEntries([
    ...Object.entries(codes).filter(([, code]) => code !== undefined),
    ...Object.entries(figures).map(([field, { value }]) => [field, value]),
  ]);
}
