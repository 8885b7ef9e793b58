import { at, groupBy } from '@chainplan/lists';
import { paidPerUnit } from '@chainplan/planning';
import { type ChainRow, chainTables, fillRow, keyOf, rowsIn } from '@chainplan/tables';
import { localPart, ownerOf } from '../agreement/ids.js';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';

/**
 * `OVERTIME` is the part of `PRODUCTION` made in overtime. `UNMET` is the member's part of a market's unmet demand.
 * `BY_PRODUCT` is by the period in which it reaches stock. `SHIFTS` are a resource's extra ones, and have no item.
 */
export const LINE_KINDS = [
  'PURCHASE',
  'INBOUND',
  'PRODUCTION',
  'OVERTIME',
  'BY_PRODUCT',
  'SHIFTS',
  'TRANSFER',
  'OUTBOUND',
  'SALE',
  'UNMET',
  'SCRAP',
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
  /** Of a purchase from outside the chain. */
  supplier?: string;
  recipe?: string;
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
  /** Of a purchase or an operation that has one, in the case's units. */
  lotSize?: number;
  /** A purchase's lower prices for larger orders. */
  tiers?: readonly { from: number; unitCost: number }[];
}

/** An order that a solver's noise keeps under a tier reaches it. */
const NEARLY = 1 - 1e-8;

/** The price or cost of one of the case's units, when a period's order is for this many of them. */
export function unitValueOf({ values, tiers = [] }: CaseLine, period: number, quantity: number): number {
  const reached = tiers.filter(({ from }) => quantity >= from * NEARLY);
  return Math.min(at(values, period), ...reached.map(({ unitCost }) => unitCost));
}

type Ids = CaseLine['at'];

const KEYS = {
  PURCHASE: ['purchase', 'site', 'item', 'supplier'],
  PRODUCTION: ['production', 'site', 'item', 'resource', 'recipe'],
  OVERTIME: ['overtime', 'site', 'item', 'resource', 'recipe'],
  BY_PRODUCT: ['byProduct', 'site', 'item'],
  SHIFTS: ['shifts', 'site', 'resource'],
  INBOUND: ['lane', 'from', 'to', 'item'],
  OUTBOUND: ['lane', 'from', 'to', 'item'],
  TRANSFER: ['lane', 'from', 'to', 'item'],
  SALE: ['sale', 'site', 'customer', 'item'],
  UNMET: ['unmet', 'customer', 'item'],
  SCRAP: ['scrap', 'site', 'item'],
  STOCK: ['stock', 'site', 'item'],
} as const satisfies Record<LineKind, string[]>;

/** Lines had keys before they had these, so one without keeps the key that it had. */
const EXTENSIONS: readonly string[] = ['supplier', 'recipe'];

/** The key of the line that a row of a case or of a plan belongs to. */
export function lineKey(kind: LineKind, row: object): string {
  const [family, ...fields] = KEYS[kind];
  return keyOf(family, ...fields.flatMap((field) => (row as Ids)[field] ?? (EXTENSIONS.includes(field) ? [] : null)));
}

/** Names an operation in a period. */
export function runKey(row: { period: string }): string {
  return keyOf(lineKey('PRODUCTION', row), row.period);
}

export function isLane({ kind }: Pick<Line, 'kind'>): boolean {
  return KEYS[kind][0] === 'lane';
}

/** Names a line for a person, as in "Cement A: works → Shop 1 (north)". */
export function describeLine(line: Line): string {
  const { kind, itemName, site, resource, customer, partnerName, partnerSite, supplier = null, recipe } = line;
  const other = partnerName && partnerName !== partnerSite ? `${partnerName} (${partnerSite})` : partnerSite;
  const here = [site, resource, recipe].filter(Boolean).join(', ') || null;
  const ends = kind === 'INBOUND' ? [other, here] : [supplier, here, other ?? customer];
  return [itemName, ends.filter((end) => end !== null).join(' → ')].filter(Boolean).join(': ');
}

const NO_ITEM = { code: '', name: '', unit: null, factor: 1 };

/** Every line that a member has in a case. Nothing of a partner is in them but the name of a lane's other end. */
export function linesOf(snapshot: Snapshot, code: string): CaseLine[] {
  const { chainCase, outlined } = snapshot;
  const count = chainCase.periods.length;
  const names = new Map(chainCase.companies.map(({ id, name = id }) => [id, name]));
  const own = <Row extends { site: string }>(rows: Row[]): Row[] => rows.filter(({ site }) => ownerOf(site) === code);

  function caseLine(
    kind: LineKind,
    row: { item?: string; site?: string; resource?: string; lotSize?: number },
    values: readonly number[],
    words: Partial<Line> = {},
    leadTime = 0,
  ): CaseLine {
    const at: Ids = Object.fromEntries(KEYS[kind].slice(1).map((field) => [field, (row as Ids)[field] ?? null]));
    const { code: item, name: itemName, unit, factor } = row.item ? itemKnownTo(snapshot, code, row.item) : NO_ITEM;
    const local = (id?: string | null): string | null => (id ? localPart(id) : null);
    const place = {
      site: local(at['site']),
      resource: at['resource'] ?? null,
      customer: local(at['customer']),
      partner: null,
      partnerName: null,
      partnerSite: null,
      ...(at['supplier'] && { supplier: at['supplier'] }),
      ...(at['recipe'] && { recipe: at['recipe'] }),
    };
    return {
      line: { key: lineKey(kind, row), kind, item, itemName, unit, ...place, ...words },
      at,
      factor,
      values,
      leadTime,
      ...((kind === 'PURCHASE' || kind === 'PRODUCTION') && row.lotSize && { lotSize: row.lotSize }),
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
  const tiers = groupBy(own(rowsIn(chainCase, 'purchaseTiers')), (row) => lineKey('PURCHASE', row));
  const stocks = own(outlined?.includes(code) ? [] : chainCase.stocks).map((row) =>
    fillRow(chainTables.stocks, row, count),
  );
  const yielded = new Set(rowsIn(chainCase, 'byProducts').map(({ site, product }) => keyOf(site, product)));
  const always = (value: number): number[] => chainCase.periods.map(() => value);
  const lines = [
    ...own(chainCase.purchases).map((row) => ({
      ...caseLine('PURCHASE', row, fillRow(chainTables.purchases, row, count).unitCost, {}, row.leadTime),
      tiers: tiers.get(lineKey('PURCHASE', row)),
    })),
    ...chainCase.lanes.flatMap(laneLine),
    ...operations.map((row) => caseLine('PRODUCTION', row, row.unitCost, {}, row.leadTime)),
    ...operations
      .filter(({ site, resource }) => withOvertime.has(keyOf(site, resource)))
      .map((row) => caseLine('OVERTIME', row, row.overtimeUnitCost)),
    ...outlets.map((row) => caseLine('SALE', row, row.price)),
    ...new Map(outlets.map((row) => [lineKey('UNMET', row), caseLine('UNMET', row, row.price)])).values(),
    ...own(chainCase.resources)
      .map((row) => fillRow(chainTables.resources, row, count))
      .filter(({ shifts }) => shifts.some(Boolean))
      .map(({ site, id, shiftCost }) => caseLine('SHIFTS', { site, resource: id }, shiftCost)),
    ...stocks
      .filter(({ site, item }) => yielded.has(keyOf(site, item)))
      .map((row) => caseLine('BY_PRODUCT', row, always(0))),
    ...stocks
      .filter(({ maxAge, scrapCost }) => (maxAge ?? scrapCost) !== undefined)
      .map((row) => caseLine('SCRAP', row, always(row.scrapCost ?? 0))),
    ...stocks.map((row) => caseLine('STOCK', row, row.holdingCost)),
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
