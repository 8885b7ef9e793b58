import { at, groupBy, Lookup, lookupBy, obtain } from '@chainplan/lists';
import { type ChangeQuestion, type Plan, sumOf } from '@chainplan/planning';
import { type ChainCase, chainTables, type CompanyData, fillRow, keyOf } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { Figures, firmPeriodsIn, type OwnActual } from '../books/closing.js';
import { type Movement, slotKey } from '../books/movement.js';
import { OwnLines } from '../books/own-lines.js';
import { runningOrders } from '../execution/customer-orders.js';
import { moved, parcelsOf, standingSteps, stateOf } from '../execution/order-state.js';
import { Setups } from '../execution/setups.js';
import { type RunningOrder, type Shipping, shippingOf } from '../execution/shipping.js';
import type { Haul } from '../trips/hauls.js';
import { type CaseLine, isLane, lineKey, type LineKind } from '../views/line.js';
import type { PlanLine } from '../views/view.js';
import { planOfLines } from './plan-of-lines.js';
import { runningRoutes } from './running-routes.js';

/** Today's data, opening where `opened` does. What is typed over the opening during a cycle is not in its books. */
export function withOpeningOf(today: CompanyData, opened: CompanyData): CompanyData {
  const stockKey = ({ site, item }: { site: string; item: string }): string => keyOf(site, item);
  const [sites, items] = [new Set(today.sites.map(({ id }) => id)), new Set(today.items.map(({ id }) => id))];
  const [stocks, rows] = [lookupBy(opened.stocks, stockKey), lookupBy(today.stocks, stockKey)];
  for (const [key, { site, item }] of stocks)
    if (sites.has(site) && items.has(item)) obtain(rows, key, () => ({ site, item }));
  const markets = lookupBy(opened.markets, ({ customer, item }) => keyOf(customer, item));
  return {
    ...today,
    stocks: [...rows].map(([key, row]) => ({
      ...row,
      initial: stocks.get(key)?.initial,
      inTransit: stocks.get(key)?.inTransit,
      expiring: stocks.get(key)?.expiring,
    })),
    markets: today.markets.map((row) => ({ ...row, backlog: markets.get(keyOf(row.customer, row.item))?.backlog })),
  };
}

/** How far a member has come in a cycle that is being carried out. */
export interface RunningMember {
  /** The agreed plan, with the changes since. */
  lines: readonly PlanLine[];
  actuals: readonly OwnActual[];
  /** What its counts in the firm periods have found more or less. */
  counts: readonly Movement[];
}

/**
 * A running cycle as a case with a plan: what stands, and the part of that which has happened. `present` is the
 * snapshot of the members' present data. Of several scenarios it keeps the likeliest, in which the agreed plan holds.
 */
export function runningCase(
  present: Snapshot,
  agreed: Snapshot,
  members: ReadonlyMap<string, RunningMember>,
  orders: readonly RunningOrder[],
  agreedPlan: Plan,
  hauls: readonly Haul[] = [],
): { snapshot: Snapshot } & Pick<ChangeQuestion, 'standing' | 'done'> {
  const today = withLinesOf(agreed, present, hauls);
  const { periods, scenarios } = today.chainCase;
  const firm = firmPeriodsIn(today);
  const likeliest = scenarios.toSorted((a, b) => b.probability - a.probability)[0]?.id;
  const byMember = new Lookup(
    [...members].map(([code, { lines, actuals }]) => [
      code,
      { lines: lookupBy(lines, ({ key }) => key), figures: new Figures(actuals) },
    ]),
  );
  const ordersOn = groupBy(orders, (order) => order.lineKey);
  const ran = new Map(hauls.map((haul) => [keyOf(haul.lineKey, haul.period), haul.ran ?? undefined]));

  const planned = ({ line, factor }: CaseLine, code: string): number[] => {
    const own = byMember.of(code).lines.get(line.key);
    const quantities = own?.scenarios.find(({ scenario }) => scenario === likeliest)?.quantities ?? own?.quantities;
    return periods.map((_, t) => (quantities?.[t] ?? 0) / factor);
  };
  const recorded = (each: CaseLine, code: string): (number | undefined)[] =>
    periods.map((period) => {
      const figure = byMember.of(code).figures.of(each, period) ?? ran.get(keyOf(each.line.key, period));
      return figure && figure / each.factor;
    });
  const onLane = ({ line }: CaseLine, part: keyof Shipping): number[] =>
    periods.map((period) => sumOf(ordersOn.get(line.key) ?? [], (order) => shippingOf(order, period, firm)[part]));

  const standing = planOfLines(today, (each, code) => {
    const plan = planned(each, code);
    // Shifts that are recorded go into the capacity, since they need be neither whole nor allowed.
    if (each.line.kind === 'SHIFTS')
      return recorded(each, code).map((figure, t) => (figure === undefined && at(plan, t)) || undefined);
    if (!isLane(each.line)) return recorded(each, code).map((figure, t) => (figure ?? at(plan, t)) || undefined);
    return onLane(each, 'standing').map((quantity, t) => quantity + (t < firm.length ? 0 : at(plan, t)) || undefined);
  });
  const { shifts = [], ...done } = planOfLines(today, (each, code) => {
    if (isLane(each.line)) return onLane(each, 'done');
    return recorded(each, code).map(
      (figure, t) => figure ?? settledOf(ordersOn.get(each.line.key) ?? [], at(periods, t)),
    );
  });
  const setups = new Setups(today.chainCase, agreedPlan);
  const idle = agreedPlan.setups.filter((row) => setups.lasts(row));

  const chainCase: ChainCase = {
    ...today.chainCase,
    riskWeight: 0,
    scenarios: [],
    demands: demandsIn(today, likeliest, done.deliveries),
    customerOrders: runningOrders(agreed, today, done.deliveries),
    stocks: stocksAfter(today, members, orders),
    resources: withShifts(today.chainCase, shifts),
  };
  return {
    snapshot: { ...today, chainCase },
    standing: { ...standing, ...setups.toRun([...standing.production, ...idle]) },
    done,
  };
}

/** A way to buy, make, move or sell that the agreed plan did not know has no line in this cycle's orders and actuals. */
function withLinesOf({ chainCase: agreed }: Snapshot, today: Snapshot, hauls: readonly Haul[]): Snapshot {
  const known = <Name extends 'purchases' | 'operations' | 'lanes' | 'outlets'>(
    name: Name,
    kind: LineKind,
  ): ChainCase[Name] => {
    const keys = new Set(agreed[name].map((row) => lineKey(kind, row)));
    return today.chainCase[name].filter((row) => keys.has(lineKey(kind, row))) as ChainCase[Name];
  };
  const [purchases, operations] = [known('purchases', 'PURCHASE'), known('operations', 'PRODUCTION')];
  const [lanes, outlets] = [known('lanes', 'TRANSFER'), known('outlets', 'SALE')];
  const chainCase = { ...today.chainCase, purchases, operations, lanes, outlets };
  return { ...today, chainCase: { ...chainCase, ...runningRoutes(agreed, chainCase, hauls) } };
}

/** What a supplier has delivered of a period's order, or will not deliver, cannot be taken off that order. */
function settledOf(orders: readonly RunningOrder[], period: string): number | undefined {
  const ofPeriod = orders.filter((order) => order.period === period);
  return sumOf(ofPeriod, (order) => moved(order, 'RECEIPT') + moved(order, 'LOSS')) || undefined;
}

/** The demand of one scenario. Where more is sold than that, the sales are the demand. */
function demandsIn(
  { chainCase }: Snapshot,
  scenario: string | undefined,
  sold: Plan['deliveries'],
): ChainCase['demands'] {
  const { demands, periods } = chainCase;
  const marketOf = (row: object): string => lineKey('UNMET', row);
  const sales = groupBy(sold, marketOf);
  return [
    ...groupBy([...demands, ...sold.map(({ customer, item }) => ({ customer, item, quantity: 0 }))], marketOf),
  ].map(([key, rows]: [string, ChainCase['demands']]) => {
    const row = rows.find((each) => each.scenario === scenario) ?? rows.find((each) => each.scenario === undefined);
    const { customer, item } = at(rows, 0);
    const forecast = fillRow(chainTables.demands, row ?? { customer, item, quantity: 0 }, periods.length).quantity;
    const soldIn = (period: string): number =>
      sumOf(sales.get(key) ?? [], (sale) => (sale.period === period ? sale.quantity : 0));
    return { customer, item, quantity: periods.map((period, t) => Math.max(at(forecast, t), soldIn(period))) };
  });
}

/** The case's resources, whose capacity takes up the shifts that are recorded. */
function withShifts({ resources, periods }: ChainCase, recorded: Required<Plan>['shifts']): ChainCase['resources'] {
  const byResource = groupBy(recorded, ({ site, resource }) => keyOf(site, resource));
  return resources.map((row) => {
    const worked = byResource.get(keyOf(row.site, row.id));
    if (!worked) return row;
    const { capacity, shifts, shiftSize } = fillRow(chainTables.resources, row, periods.length);
    const counts = periods.map((label) => worked.find(({ period }) => period === label)?.count);
    return {
      ...row,
      capacity: capacity.map((time, t) => (time === Infinity ? null : time + (counts[t] ?? 0) * shiftSize)),
      shifts: shifts.map((most, t) => (counts[t] === undefined ? most : 0)),
    };
  });
}

/**
 * The case's stocks, whose receipts take up the counts, and the goods of this cycle that are lost on the way, or
 * that a supplier brings in another period.
 */
function stocksAfter(
  today: Snapshot,
  members: ReadonlyMap<string, RunningMember>,
  orders: readonly RunningOrder[],
): ChainCase['stocks'] {
  const { stocks, periods, lanes, purchases } = today.chainCase;
  const rows = lookupBy(
    stocks.map((row) => ({ ...row, receipts: [...fillRow(chainTables.stocks, row, periods.length).receipts] })),
    (row) => lineKey('STOCK', row),
  );
  const receive = (stock: object, t: number, quantity: number): void => {
    const receipts = rows.get(lineKey('STOCK', stock))?.receipts;
    if (receipts && t >= 0 && t < periods.length) receipts[t] = at(receipts, t) + quantity;
  };
  for (const [code, { counts }] of members) {
    const slots = lookupBy(OwnLines.of(today, code).stocks, ({ slot }) => slotKey(slot));
    for (const count of counts) {
      const stock = slots.get(slotKey(count));
      if (stock) receive(stock.at, periods.indexOf(count.period), count.quantity / stock.factor);
    }
  }
  const suppliers = lookupBy(purchases, (row) => lineKey('PURCHASE', row));
  for (const order of orders.filter(({ period }) => periods.includes(period))) {
    const purchase = suppliers.get(order.lineKey);
    if (!purchase) continue;
    receive(purchase, periods.indexOf(order.period) + (purchase.leadTime ?? 0), -order.quantity);
    for (const { period, quantity } of standingSteps(order, 'RECEIPT'))
      receive(purchase, periods.indexOf(period), quantity);
    receive(purchase, periods.indexOf(order.duePeriod), stateOf(order).underWay);
  }
  const byKey = lookupBy(lanes, (lane) => lineKey('INBOUND', lane));
  for (const order of orders.filter((each) => moved(each, 'LOSS') > 0)) {
    const lane = byKey.get(order.lineKey);
    for (const { period, lost } of parcelsOf(order).filter(({ period }) => periods.includes(period)))
      if (lane) receive({ site: lane.to, item: lane.item }, periods.indexOf(period) + (lane.leadTime ?? 0), -lost);
  }
  return [...rows.values()];
}
