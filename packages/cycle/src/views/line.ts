import { at } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';

/**
 * `OVERTIME` is the part of `PRODUCTION` made in overtime. `UNMET` is the member's part of a market's unmet demand.
 * `BY_PRODUCT` is by the period in which it reaches stock. `SHIFTS` are a resource's extra ones, and have no item.
 * Nor have a route's `TRIPS`, or a `LOAD`: the size of all that rides on one of its legs between two sites.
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
  'LOAD',
  'TRIPS',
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
  /** The member at a lane's other end. Of a load, its carrier or its shipper. */
  partner: string | null;
  partnerName: string | null;
  /** A lane's other end, or where a load goes. */
  partnerSite: string | null;
  /** Of a purchase from outside the chain. */
  supplier?: string;
  recipe?: string;
  mode?: string;
  /** Of trips and loads, by its runner's code for it. */
  route?: string;
  leg?: string;
  /** The companies at a load's two ends, where they are not the member itself. */
  fromName?: string;
  toName?: string;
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

export type Ids = CaseLine['at'];

export const KEYS = {
  PURCHASE: ['purchase', 'site', 'item', 'supplier'],
  PRODUCTION: ['production', 'site', 'item', 'resource', 'recipe'],
  OVERTIME: ['overtime', 'site', 'item', 'resource', 'recipe'],
  BY_PRODUCT: ['byProduct', 'site', 'item'],
  SHIFTS: ['shifts', 'site', 'resource'],
  INBOUND: ['lane', 'from', 'to', 'item', 'mode'],
  OUTBOUND: ['lane', 'from', 'to', 'item', 'mode'],
  TRANSFER: ['lane', 'from', 'to', 'item', 'mode'],
  LOAD: ['load', 'route', 'leg', 'from', 'to'],
  TRIPS: ['trips', 'route'],
  SALE: ['sale', 'site', 'customer', 'item'],
  UNMET: ['unmet', 'customer', 'item'],
  SCRAP: ['scrap', 'site', 'item'],
  STOCK: ['stock', 'site', 'item'],
} as const satisfies Record<LineKind, string[]>;

/** Lines had keys before they had these, so one without keeps the key that it had. */
const EXTENSIONS: readonly string[] = ['supplier', 'recipe', 'mode'];

/** The key of the line that a row of a case or of a plan belongs to. */
export function lineKey(kind: LineKind, row: object): string {
  const [ids, names] = [[] as (string | null)[], KEYS[kind]];
  for (const name of names) {
    const id = name === names[0] ? name : (row as Ids)[name];
    if ((id ?? null) !== null || !EXTENSIONS.includes(name)) ids.push(id ?? null);
  }
  return keyOf(...ids);
}

/** Names an operation in a period. */
export function runKey(row: { period: string }): string {
  return keyOf(lineKey('PRODUCTION', row), row.period);
}

export function isLane({ kind }: Pick<Line, 'kind'>): boolean {
  return KEYS[kind][0] === 'lane';
}

function siteOf(company: string | null | undefined, site: string | null): string | null {
  return company && company !== site ? `${company} (${site})` : site;
}

/** Names a line for a person, as in "Cement A: works → Shop 1 (north)". */
export function describeLine(line: Line): string {
  const { kind, itemName, site, resource, customer, partnerName, partnerSite, supplier = null, recipe } = line;
  if (kind === 'LOAD') {
    const ride = [!line.fromName && partnerName, line.route, line.leg].filter(Boolean).join(', ');
    return `${ride}: ${siteOf(line.fromName, site)} → ${siteOf(line.toName, partnerSite)}`;
  }
  const other = siteOf(partnerName, partnerSite);
  const here = [site, resource, recipe].filter(Boolean).join(', ') || null;
  const ends = kind === 'INBOUND' ? [other, here] : [supplier, here, other ?? customer];
  const what = [itemName, line.route, line.mode].filter(Boolean).join(', ');
  return [what, ends.filter((end) => end !== null).join(' → ')].filter(Boolean).join(': ');
}
