import { at, groupBy } from '@chainplan/lists';
import {
  type AnyRow,
  type ChainCase,
  type ChainRow,
  type ChainTableName,
  chainTables,
  duePeriodsIn,
  keyOf,
  rowsIn,
} from '@chainplan/tables';
import { type Chain, carriesOver, type Market, type Operation, type Stock } from '../chain/chain.js';
import type { Commitment } from '../chain/commitments.js';
import type { Replay } from '../evaluator/replay.js';
import { sumOf, total } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { finder } from '../plan/plan.js';

/** The same rows over some of the periods. The case has no days or calendars. */
function cut(chainCase: ChainCase, from: number, to: number): ChainCase {
  const within = (row: AnyRow): AnyRow =>
    Object.fromEntries(
      Object.entries(row).map(([name, value]) => [name, Array.isArray(value) ? value.slice(from, to) : value]),
    );
  const names = (Object.keys(chainTables) as ChainTableName[]).filter((name) => chainCase[name]);
  const tables = names.map((name) => [name, (rowsIn(chainCase, name) as AnyRow[]).map(within)]);
  return { ...chainCase, ...(Object.fromEntries(tables) as object), periods: chainCase.periods.slice(from, to) };
}

/** A chain's first periods. What is due after them is left out, and so is the value of the chain's own last stock. */
export function firstPeriods(
  { source, periods, commitments }: Pick<Chain, 'source' | 'periods' | 'commitments'>,
  length: number,
): ChainCase {
  if (length >= periods.length) return source;
  const [window, dueIn] = [cut(source, 0, length), duePeriodsIn(periods)];
  return {
    ...window,
    stocks: window.stocks.map(({ closingValue, closingLimit, ...row }) => row),
    customerOrders: window.customerOrders?.filter(({ due }) => dueIn(due) < length),
    commitments: commitments.flatMap((span) => {
      const goesOn = span.lanes.some(({ leadTime }) => span.last + leadTime >= length);
      const last = at(periods, Math.min(span.last, length - 1));
      return span.first < length ? { ...rowOf(span, source), last, least: goesOn ? 0 : span.least } : [];
    }),
  };
}

function rowOf({ id }: Commitment, source: ChainCase): ChainRow<'commitments'> {
  return at(
    rowsIn(source, 'commitments').filter((row) => row.id === id),
    0,
  );
}

/** What is left to plan of a chain with one scenario, once its first periods are carried out as in the replay. */
export function restAfter(replay: Replay, done: number): ChainCase {
  const { chain, decisions } = replay;
  if (done === 0) return chain.source;
  const rest = cut(chain.source, done, chain.periods.length);
  const rows = new Map(rest.stocks.map((row) => [keyOf(row.site, row.item), row]));
  const [operationOf, running] = [finder(chain.operations), runningAfter(replay, done)];
  const siteOf = finder(chain.sites);
  const before = (amount: (period: number) => number): number => sumOf(chain.periods.slice(0, done).keys(), amount);
  const served = new Map(
    chain.orders.map((order) => [keyOf(order.id, order.item.id), before((t) => decisions.served.get(order, t))]),
  );
  return {
    ...rest,
    stocks: chain.stocks.map((stock) => ({
      ...rows.get(keyOf(stock.site.id, stock.item.id)),
      ...stockAfter(replay, stock, done),
    })),
    // What is on its way comes as receipts, which take no room at the gate by themselves.
    sites: rest.sites.map((row) => {
      const { inboundCapacity = [], stocks = [] } = siteOf({ site: row.id }) ?? {};
      const taken = (t: number): number => sumOf(stocks, (stock) => stock.size * arriving(decisions, stock, t, done));
      const left = inboundCapacity.map((most, t) => (most < Infinity ? Math.max(0, most - taken(t)) : null));
      return { ...row, inboundCapacity: left.slice(done) };
    }),
    operations: rest.operations.map((row) => ({ ...row, running: running.has(operationOf(row)) })),
    markets: chain.markets.map((market) => {
      const { customer, item, unmet, shortageCost } = market;
      return { customer, item: item.id, unmet, shortageCost, backlog: backlogAfter(replay, market, done) };
    }),
    customerOrders: rest.customerOrders?.map((row) => ({
      ...row,
      delivered: (row.delivered ?? 0) + (served.get(keyOf(row.id, row.item)) ?? 0),
    })),
    commitments: chain.commitments.flatMap((span) => {
      const { lanes, first, last, least, most } = span;
      const taken = before((t) => (t < first ? 0 : sumOf(lanes, (lane) => decisions.shipments.get(lane, t))));
      const left = { least: Math.max(0, least - taken), most: most < Infinity ? Math.max(0, most - taken) : undefined };
      return last < done ? [] : { ...rowOf(span, rest), first: at(chain.periods, Math.max(first, done)), ...left };
    }),
  };
}

function stockAfter({ decisions, closing }: Replay, stock: Stock, done: number): ChainRow<'stocks'> {
  const { site, item, receipts, maxAge, expiring } = stock;
  const entering = receipts.map((received, t) => received + supplied(decisions, stock, t, done));
  const initial = closing.get(stock, done - 1);
  const row = { site: site.id, item: item.id, initial, receipts: entering.slice(done) };
  if (maxAge === undefined) return row;
  // Stock leaves oldest first, so what is there is what came last.
  const goodAtEndOf = (t: number): number => {
    const opening = t < maxAge ? Math.max(0, stock.initial - total(expiring.slice(0, t + 1))) : 0;
    const young = entering.slice(Math.max(0, t + 1 - maxAge), done);
    return t < done ? initial : Math.min(initial, opening + total(young));
  };
  return { ...row, expiring: row.receipts.map((_, i) => goodAtEndOf(done + i - 1) - goodAtEndOf(done + i)) };
}

/** What comes by lane in period `t`, of what left before `done`. */
function arriving({ shipments }: Decisions, { arrivals }: Stock, t: number, done: number): number {
  return sumOf(arrivals, (lane) => begun(lane, t, done, (start) => shipments.get(lane, start)));
}

/** The same with what was made and bought. */
function supplied(decisions: Decisions, stock: Stock, t: number, done: number): number {
  const finished = (operation: Operation): number =>
    begun(operation, t, done, (start) => decisions.started(operation, start));
  return (
    arriving(decisions, stock, t, done) +
    sumOf(stock.makers, (operation) => (1 - operation.defectRate) * finished(operation)) +
    sumOf(stock.yields, ({ operation, quantity }) => quantity * finished(operation)) +
    sumOf(stock.purchases, (purchase) => begun(purchase, t, done, (start) => decisions.purchases.get(purchase, start)))
  );
}

function begun({ leadTime }: { leadTime: number }, t: number, done: number, inPeriod: (t: number) => number): number {
  return t >= leadTime && t - leadTime < done ? inPeriod(t - leadTime) : 0;
}

/** A resource that keeps one setup keeps that which the plan carries on, or else any that it could. */
function runningAfter({ chain, decisions }: Replay, done: number): Set<Operation | undefined> {
  const { setups, carryOvers } = decisions;
  const keeping = groupBy(chain.operations.filter(carriesOver), ({ resource }) => resource);
  return new Set([
    ...chain.operations.filter((operation) => !carriesOver(operation) && setups.get(operation, done - 1)),
    ...[...keeping.values()].flatMap(
      (operations) =>
        operations.find((operation) => carryOvers.get(operation, done)) ??
        operations.find((operation) => setups.get(operation, done - 1)) ??
        operations.find((operation) => carryOvers.get(operation, done - 1)) ??
        [],
    ),
  ]);
}

/** Overdue orders count as a part of the open backorders. */
function backlogAfter({ chain, decisions, unmetForecast }: Replay, market: Market, done: number): number {
  if (market.unmet !== 'backorder') return 0;
  const overdue = market.orders.filter(({ due, mayBeLate }) => due < done && mayBeLate);
  const open = sumOf(
    overdue,
    (order) => order.quantity - sumOf(chain.periods.slice(0, done).keys(), (t) => decisions.served.get(order, t)),
  );
  return unmetForecast.get(market, done - 1) + open;
}
