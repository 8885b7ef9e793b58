import { groupBy, lookupBy, obtain } from '@chainplan/lists';
import { sumOf, tidy, total } from '@chainplan/planning';
import { type Calendar, type CompanyData, type DatedSeries, keyOf } from '@chainplan/tables';
import { ownerOf } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { dueIfSentIn, type LaneOrder, parcelsOf } from '../execution/order-state.js';
import type { Position } from '../execution/position.js';
import { lineKey } from '../views/line.js';
import { Balances, type Book, type Movement, type MovementKind, type Slot, slotKey } from './movement.js';
import { type Side, siteAt } from './order-movements.js';
import { OwnLines } from './own-lines.js';

/** What a member's books say that a cycle opens with, in its own codes and units. */
export interface Opening {
  /** Below zero where a step that was recorded late took out more than was there. Data gets 0 for that. */
  stocks: { site: string; item: string; quantity: number }[];
  /** Dispatched before the cycle, and neither received by then nor lost. What is overdue stands in the first period. */
  underWay: { site: string; item: string; period: string; quantity: number }[];
  backlogs: { customer: string; item: string; quantity: number }[];
}

export const EMPTY_OPENING: Opening = { stocks: [], underWay: [], backlogs: [] };

/** No plan foresees these, so a cycle that is not planned yet takes them into its opening stock. */
const UNFORESEEN: readonly MovementKind[] = ['RETURN', 'TAKE_BACK'];

const isReturnSince =
  (start: string) =>
  ({ book, kind, happened }: Movement): boolean =>
    book === 'STOCK' && kind === 'RETURN' && happened >= start;

/** `bought` are the orders of which the member is the buyer. What is recorded late counts by when it happened. */
export function openingOf(
  ledger: readonly Movement[],
  bought: readonly (LaneOrder & { side: Side })[],
  start: string,
  calendar: Calendar,
): Opening {
  const balances = new Balances(ledger.filter(({ happened, kind }) => happened < start || UNFORESEEN.includes(kind)));
  const underWay = new Map<string, Opening['underWay'][number]>();
  for (const order of bought) {
    const [site, { item }] = [siteAt('buyer', order.side), order.side.line];
    for (const parcel of parcelsOf(order, start).filter(({ period, underWay }) => period < start && underWay > 0)) {
      const due = dueIfSentIn(parcel.period, order, calendar);
      const period = due < start ? start : due;
      const goods = obtain(underWay, keyOf(site, item, period), () => ({ site, item, period, quantity: 0 }));
      goods.quantity = tidy(goods.quantity + parcel.underWay * order.side.factor);
    }
  }
  const returns = lookupBy(new Balances(ledger.filter(isReturnSince(start))).list(), slotKey);
  const coming = groupBy([...underWay.values()], ({ site, item }) => keyOf(site, item));
  const held = balances.list().flatMap((balance) => {
    // Goods that came only after the start, and went back, come off what the cycle expects.
    let lacking = Math.min(-balance.quantity, -(returns.get(slotKey(balance))?.quantity ?? 0));
    let { quantity } = balance;
    for (const goods of coming.get(keyOf(balance.place, balance.item)) ?? []) {
      const part = Math.max(0, Math.min(lacking, goods.quantity));
      [goods.quantity, quantity, lacking] = [tidy(goods.quantity - part), tidy(quantity + part), lacking - part];
    }
    return quantity === 0 ? [] : { ...balance, quantity };
  });
  return {
    stocks: held.flatMap(({ book, place: site, item, quantity }) => (book === 'STOCK' ? { site, item, quantity } : [])),
    underWay: [...underWay.values()].filter(({ quantity }) => quantity > 0),
    backlogs: held.flatMap(({ book, place: customer, item, quantity }) =>
      book === 'BACKORDER' ? { customer, item, quantity } : [],
    ),
  };
}

type OpeningRows = Pick<CompanyData, 'stocks' | 'markets'>;

/** A member's stocks and markets once its opening has changed. What it has typed over the first opening stays. */
export function withOpening(data: CompanyData, before: Opening, after: Opening): OpeningRows {
  const [sites, items] = [new Set(data.sites.map(({ id }) => id)), new Set(data.items.map(({ id }) => id))];
  const stocks = new Map(data.stocks.map((row) => [keyOf(row.site, row.item), { ...row }]));
  const rowAt = ({ site, item }: { site: string; item: string }): CompanyData['stocks'][number] | undefined =>
    sites.has(site) && items.has(item) ? obtain(stocks, keyOf(site, item), () => ({ site, item })) : undefined;
  const plus = (given: number | null | undefined, more: number): number => Math.max(0, tidy((given ?? 0) + more));

  for (const moved of changes(before.stocks, after.stocks)) {
    const row = rowAt(moved);
    if (!row) continue;
    row.initial = plus(row.initial, moved.quantity) || undefined;
    if (moved.quantity < 0 && typeof row.expiring === 'object') row.expiring = atMost(row.expiring, row.initial ?? 0);
  }
  for (const moved of changes(before.underWay, after.underWay)) {
    const row = rowAt(moved);
    if (!row) continue;
    const byDate = datesOf(row.inTransit);
    if (moved.quantity > 0) byDate.set(moved.period, plus(byDate.get(moved.period), moved.quantity));
    else takeFrom(byDate, moved.period, -moved.quantity);
    row.inTransit = seriesOf(byDate);
  }
  const backlogs = lookupBy(changes(before.backlogs, after.backlogs), ({ customer, item }) => keyOf(customer, item));
  return {
    stocks: [...stocks.values()],
    markets: data.markets.map((market) => {
      const moved = backlogs.get(keyOf(market.customer, market.item));
      return moved ? { ...market, backlog: plus(market.backlog, moved.quantity) || undefined } : market;
    }),
  };
}

/** Each with how much more it is afterwards. */
function changes<Row extends { quantity: number }>(before: readonly Row[], after: readonly Row[]): Row[] {
  const held = (rows: readonly Row[]): Row[] => rows.filter(({ quantity }) => quantity > 0);
  const rows = [...held(before).map((row) => ({ ...row, quantity: -row.quantity })), ...held(after)];
  const groups = groupBy(rows, ({ quantity, ...key }) => JSON.stringify(Object.entries(key).sort()));
  return [...groups.values()]
    .map((group) => ({ ...group[0], quantity: tidy(sumOf(group, ({ quantity }) => quantity)) }))
    .filter(({ quantity }) => quantity !== 0);
}

export function datesOf(series: DatedSeries | undefined): Map<string, number> {
  const entries = Object.entries(typeof series === 'object' ? series : {});
  return new Map(entries.map(([period, quantity]) => [period, quantity ?? 0]));
}

export function seriesOf(byDate: ReadonlyMap<string, number>): DatedSeries | undefined {
  const left = [...byDate].filter(([, quantity]) => quantity > 0);
  return left.length > 0 ? Object.fromEntries(left) : undefined;
}

/** What has gone from a stock is its oldest goods. */
function atMost(expiring: DatedSeries, level: number): DatedSeries | undefined {
  const byDate = datesOf(expiring);
  takeFrom(byDate, '', Math.max(0, tidy(total(byDate.values()) - level)));
  return seriesOf(byDate);
}

/** Takes goods from their own period, and what is not there from the others, to which a planner may have moved them. */
export function takeFrom(byDate: Map<string, number>, period: string, quantity: number): [string, number][] {
  let rest = quantity;
  return [period, ...[...byDate.keys()].filter((other) => other !== period).sort()].flatMap((from) => {
    const part = Math.min(rest, byDate.get(from) ?? 0);
    if (part <= 0) return [];
    byDate.set(from, tidy((byDate.get(from) ?? 0) - part));
    rest = tidy(rest - part);
    return [[from, part]];
  });
}

/** Where in a member's data the goods stand that its books have under way. */
export function onOrdersIn(data: CompanyData, { underWay }: Opening): Opening['underWay'] {
  const goods = groupBy(underWay, ({ site, item }) => keyOf(site, item));
  return data.stocks.flatMap(({ site, item, inTransit }) => {
    const byDate = datesOf(inTransit);
    const taken = (goods.get(keyOf(site, item)) ?? []).flatMap((each) => takeFrom(byDate, each.period, each.quantity));
    return [...groupBy(taken, ([period]) => period)].map(([period, parts]) => ({
      ...{ site, item, period },
      quantity: sumOf(parts, ([, quantity]) => quantity),
    }));
  });
}

/**
 * The entries with which a cycle's books open: what the member's approved data says beyond `written`, the opening
 * that its books gave when it planned. In a chain's first cycle, that is all of it.
 */
export function openingMovements(
  snapshot: Snapshot,
  code: string,
  written: Opening,
  ledger: readonly Movement[],
): Movement[] {
  const { periods, stocks } = snapshot.chainCase;
  const [start] = periods;
  if (start === undefined || snapshot.outlined?.includes(code)) return [];
  const own = OwnLines.of(snapshot, code);
  const stockRows = lookupBy(stocks, (row) => lineKey('STOCK', row));
  const booked = lookupBy(new Balances(ledger).list(), slotKey);
  const less = (book: Book, place: string, item: string, quantity: number): Slot & { quantity: number } => ({
    ...booked.of(slotKey({ book, place, item })),
    quantity: -quantity,
  });
  const beyond = new Balances([
    ...own.stocks.map(({ line, slot, factor }) => ({
      ...slot,
      quantity: (stockRows.of(line.key).initial ?? 0) * factor,
    })),
    ...plannedBacklogs(snapshot, own),
    ...written.stocks.map(({ site, item, quantity }) => less('STOCK', site, item, quantity)),
    ...written.backlogs.map(({ customer, item, quantity }) => less('BACKORDER', customer, item, quantity)),
  ]);
  return beyond
    .list()
    .filter(({ quantity }) => quantity !== 0)
    .map((entry) => ({ ...entry, kind: 'OPENING', period: start, happened: start }));
}

/** The backorders with which a member's plan opens. Of a shared market's, it has its own part. */
export function plannedBacklogs(
  { chainCase: { markets, outlets } }: Snapshot,
  own: OwnLines,
): (Slot & { quantity: number })[] {
  const marketRows = lookupBy(markets, (row) => lineKey('UNMET', row));
  const outletsOf = groupBy(outlets, (row) => lineKey('UNMET', row));
  const ownPart = (key: string): number => {
    const all = outletsOf.get(key) ?? [];
    return (
      sumOf(all, ({ site, share = 1 }) => (ownerOf(site) === own.code ? share : 0)) / sumOf(all, (o) => o.share ?? 1)
    );
  };
  return own.backorders.map(({ line, slot, factor }) => ({
    ...slot,
    quantity: (marketRows.of(line.key).backlog ?? 0) * ownPart(line.key) * factor,
  }));
}

/** The entries that open a member's books at a position that was worked out without them. */
export function positionMovements(
  snapshot: Snapshot,
  { stocks, backlogs }: Position,
  code: string,
  period: string,
): Movement[] {
  const own = OwnLines.of(snapshot, code);
  const levels = new Map([
    ...stocks.map((row) => [lineKey('STOCK', row), row.quantity] as const),
    ...backlogs
      .filter(({ customer }) => ownerOf(customer) === code)
      .map((row) => [lineKey('UNMET', row), row.quantity] as const),
  ]);
  return [...own.stocks, ...own.backorders].flatMap(({ line, slot, factor }) => {
    const quantity = tidy((levels.get(line.key) ?? 0) * factor);
    return quantity > 0 ? { ...slot, kind: 'OPENING' as const, period, happened: period, quantity } : [];
  });
}
