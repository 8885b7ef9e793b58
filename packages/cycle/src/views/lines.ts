import { paidPerUnit } from '@chainplan/planning';
import { type ChainRow, chainTables, fillRow, keyOf } from '@chainplan/tables';
import { localPart, ownerOf } from '../agreement/ids.js';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';

/** `OVERTIME` is the part of `PRODUCTION` made in overtime. `UNMET` is the member's part of a market's unmet demand. */
export const LINE_KINDS = [
  'PURCHASE',
  'INBOUND',
  'PRODUCTION',
  'OVERTIME',
  'TRANSFER',
  'OUTBOUND',
  'SALE',
  'UNMET',
  'STOCK',
] as const;
export type LineKind = (typeof LINE_KINDS)[number];

/** One thing that a member buys, makes, moves, sells or holds, in the member's own words. */
export interface Line {
  /** Names the line in counters, comments and actuals. A lane has the same key at both ends. */
  key: string;
  kind: LineKind;
  site: string | null;
  item: string;
  itemName: string;
  unit: string | null;
  resource: string | null;
  customer: string | null;
  /** The member at a lane's other end. */
  partner: string | null;
  partnerName: string | null;
  /** A lane's other end. */
  partnerSite: string | null;
}

/** A line with what ties it to the case. */
export interface CaseLine {
  line: Line;
  /** The key of its row in the case. */
  at: Record<string, string | null>;
  /** Own units in one of the case's. */
  factor: number;
  /** The price or cost of one of the case's units, by period. */
  values: readonly number[];
  leadTime: number;
}

type Ids = CaseLine['at'];

const KEYS = {
  PURCHASE: ['purchase', 'site', 'item', 'supplier'],
  PRODUCTION: ['production', 'site', 'item', 'resource', 'recipe'],
  OVERTIME: ['overtime', 'site', 'item', 'resource', 'recipe'],
  INBOUND: ['lane', 'from', 'to', 'item'],
  OUTBOUND: ['lane', 'from', 'to', 'item'],
  TRANSFER: ['lane', 'from', 'to', 'item'],
  SALE: ['sale', 'site', 'customer', 'item'],
  UNMET: ['unmet', 'customer', 'item'],
  STOCK: ['stock', 'site', 'item'],
} as const satisfies Record<LineKind, string[]>;

/** Lines had keys before they had these, so one without keeps the key that it had. */
const EXTENSIONS: readonly string[] = ['supplier', 'recipe'];

/** The key of the line that a row of a case or of a plan belongs to. */
export function lineKey(kind: LineKind, row: object): string {
  const [family, ...fields] = KEYS[kind];
  return keyOf(family, ...fields.flatMap((field) => (row as Ids)[field] ?? (EXTENSIONS.includes(field) ? [] : null)));
}

export function isLane({ kind }: Pick<Line, 'kind'>): boolean {
  return KEYS[kind][0] === 'lane';
}

/** Names a line for a person, as in "Cement A: works → Shop 1 (north)". */
export function describeLine({ kind, itemName, site, resource, customer, partnerName, partnerSite }: Line): string {
  const other = partnerName && partnerName !== partnerSite ? `${partnerName} (${partnerSite})` : partnerSite;
  const ends = kind === 'INBOUND' ? [other, site] : [resource ? `${site}, ${resource}` : site, other ?? customer];
  return `${itemName}: ${ends.filter((end) => end !== null).join(' → ')}`;
}

/** Every line that a member has in a case. Nothing of a partner is in them but the name of a lane's other end. */
export function linesOf(snapshot: Snapshot, code: string): CaseLine[] {
  const { chainCase, outlined } = snapshot;
  const count = chainCase.periods.length;
  const names = new Map(chainCase.companies.map(({ id, name = id }) => [id, name]));
  const own = <Row extends { site: string }>(rows: Row[]): Row[] => rows.filter(({ site }) => ownerOf(site) === code);

  function caseLine(
    kind: LineKind,
    row: { item: string },
    values: readonly number[],
    words: Partial<Line> = {},
    leadTime = 0,
  ): CaseLine {
    const at: Ids = Object.fromEntries(KEYS[kind].slice(1).map((field) => [field, (row as Ids)[field] ?? null]));
    const { code: item, name: itemName, unit, factor } = itemKnownTo(snapshot, code, row.item);
    const local = (id?: string | null): string | null => (id ? localPart(id) : null);
    const place = {
      site: local(at['site']),
      resource: at['resource'] ?? null,
      customer: local(at['customer']),
      partner: null,
      partnerName: null,
      partnerSite: null,
    };
    return {
      line: { key: lineKey(kind, row), kind, item, itemName, unit, ...place, ...words },
      at,
      factor,
      values,
      leadTime,
    };
  }

  function laneLine(row: ChainRow<'lanes'>): CaseLine | [] {
    const [sells, buys] = [ownerOf(row.from) === code, ownerOf(row.to) === code];
    if (!sells && !buys) return [];
    const lane = fillRow(chainTables.lanes, row, count);
    const { transportCost, leadTime } = lane;
    const [here, there] = sells ? [row.from, row.to] : [row.to, row.from];
    const ends = { site: localPart(here), partnerSite: localPart(there) };
    if (sells && buys) return caseLine('TRANSFER', row, transportCost, ends, leadTime);
    const paid = paidPerUnit(lane);
    return caseLine(
      sells ? 'OUTBOUND' : 'INBOUND',
      row,
      paid,
      { ...ends, partner: ownerOf(there), partnerName: names.get(ownerOf(there)) },
      leadTime,
    );
  }

  const outlets = own(chainCase.outlets).map((row) => fillRow(chainTables.outlets, row, count));
  const operations = own(chainCase.operations).map((row) => fillRow(chainTables.operations, row, count));
  const withOvertime = new Set(
    own(chainCase.resources).flatMap(({ site, id, overtimeCapacity }) =>
      [overtimeCapacity].flat().some(Boolean) ? keyOf(site, id) : [],
    ),
  );
  const lines = [
    ...own(chainCase.purchases).map((row) =>
      caseLine('PURCHASE', row, fillRow(chainTables.purchases, row, count).unitCost, {}, row.leadTime),
    ),
    ...chainCase.lanes.flatMap(laneLine),
    ...operations.map((row) => caseLine('PRODUCTION', row, row.unitCost, {}, row.leadTime)),
    ...operations
      .filter(({ site, resource }) => withOvertime.has(keyOf(site, resource)))
      .map((row) => caseLine('OVERTIME', row, row.overtimeUnitCost)),
    ...outlets.map((row) => caseLine('SALE', row, row.price)),
    ...new Map(outlets.map((row) => [lineKey('UNMET', row), caseLine('UNMET', row, row.price)])).values(),
    ...own(outlined?.includes(code) ? [] : chainCase.stocks).map((row) =>
      caseLine('STOCK', row, fillRow(chainTables.stocks, row, count).holdingCost),
    ),
  ];
  const order = ({ line }: CaseLine): number => LINE_KINDS.indexOf(line.kind);
  return lines.sort((a, b) => order(a) - order(b) || (a.line.key < b.line.key ? -1 : 1));
}

/** The keys of the `UNMET` lines on which demand stays wanted. */
export function backorderedLines({ chainCase }: Snapshot): Set<string> {
  return new Set(
    chainCase.markets.filter(({ unmet }) => unmet === 'backorder').map((market) => lineKey('UNMET', market)),
  );
}
