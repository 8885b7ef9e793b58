import { at, groupBy, obtain } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { withoutDays } from '@chainplan/planning';
import {
  type AnyRow,
  type ChainCase,
  chainTables,
  type CompanyData,
  companyTables,
  definitionTables,
  duePeriodsIn,
  type FilledRow,
  fillRow,
  keyOf,
  overPeriods,
  type Problem,
  type Row,
  rowsIn,
  type Table,
  type Tables,
} from '@chainplan/tables';
import { carriageOf } from '../agreement/carriage.js';
import { laneEndKey } from '../agreement/check-fit.js';
import { ItemCodes } from '../agreement/item-codes.js';
import { lanesOf, marketsOf, partOf, type Terms } from '../agreement/terms.js';
import { withPlannedDays } from '../views/days.js';
import { sizesIn } from '../views/transport-lines.js';
import { agreedRoute, type KnownRoute, knownRoutes, type Ride, Rides } from './carried.js';
import { type Promised, promisedBy, promisedInCase } from './promised.js';

export type Numbers = readonly number[];
export type Place = Omit<Problem, 'cause'> & { table: string };
type FilledTables<T extends Tables> = { [Name in keyof T]: (FilledRow<T[Name]> & { place: Place })[] };
type Own = FilledTables<typeof companyTables>;
type Market = Pick<Own['markets'][number], 'customer' | 'item' | 'unmet' | 'backlog' | 'shortageCost'>;

/** A lane by which goods reach a site. Without `from`, a partner sends them, and its price is in the cost. */
export interface Arrival {
  from?: string;
  to: string;
  item: string;
  cost: Numbers;
  capacity: Numbers;
  leadTime: number;
  ride?: Ride;
  place: Place;
}

export interface Outlet {
  site: string;
  price: Numbers;
  cost: Numbers;
  /** Of a sale to a partner. */
  ride?: Ride;
  place: Place;
}

/** What a customer or a partner wants of an item: the mean of the scenarios, with any backlog in the first period. */
export interface Sale extends Omit<Market, 'backlog'> {
  wanted: Numbers;
  /** The part of that which customers have ordered, and which is served at any price. */
  ordered?: Numbers;
  outlets: Outlet[];
  place: Place;
  /** The periods at the end of the horizon for which its row has no figure, not even 0. */
  blankPeriods: number;
}

/** A row of a bill of material, or a by-product. */
interface OfRecipe {
  item: string;
  quantity: number;
  recipe?: string;
  site?: string;
}

/** What is checked: one company's data in its own codes and units, or a whole case. */
export interface Subject extends Pick<
  Own,
  'items' | 'sites' | 'resources' | 'operations' | 'loads' | 'purchases' | 'purchaseTiers' | 'outlets'
> {
  periods: readonly string[];
  currency: string;
  bom: (OfRecipe & { component: string })[];
  byProducts: (OfRecipe & { product: string })[];
  stocks: Omit<Own['stocks'][number], 'inTransit'>[];
  arrivals: Arrival[];
  /** Where a lane between two of its sites is entered. */
  laneTable: 'lanes' | 'transfers';
  sales: Sale[];
  routes: KnownRoute[];
  rides: Ride[];
  commitments: Promised[];
  /** It has lanes to sell on, with a forecast or without. */
  sellsToPartners?: boolean;
  /** Every table as it was entered. */
  sheets: { table: Table; rows: (AnyRow & { place: Place })[] }[];
}

export function subjectOfCase(chainCase: ChainCase): Subject {
  const { periods, currency = '' } = chainCase;
  const { tables, sheets } = filled(chainTables, withoutDays(chainCase), periods, (_, row) => row);
  const owners = new Map(tables.sites.map(({ id, company }) => [id, company]));
  const routes = knownRoutes(tables);
  const rides = new Rides(tables.lanes, ({ route = '' }) => routes.get(route), sizesIn(tables));
  // What members pay each other cancels in the chain's profit.
  const arrivals = tables.lanes.map((lane) => {
    const rework = owners.get(lane.from) === owners.get(lane.to) ? 0 : lane.defectiveShare * lane.reworkCost;
    const carried = rides.of(lane);
    return { ...lane, ...carried, cost: carried.cost.map((cost) => cost + rework) };
  });
  const sales = customerSales(tables, tables.scenarios, periods, () => 0);
  const transport = { routes: [...routes.values()], rides: rides.all, commitments: promisedInCase(chainCase) };
  return { ...tables, ...transport, periods, currency, sheets, arrivals, laneTable: 'lanes', sales };
}

/** It reads only the company's tables, and the terms of the lanes and markets that the company is part of. */
export function subjectOfCompany(terms: Terms, code: string, data: CompanyData): Subject {
  const { periods, currency } = terms;
  const { tables, sheets } = filled(companyTables, withPlannedDays(terms, code, data), periods, (table, row) =>
    overPeriods(table, row as never, periods),
  );
  const codes = new ItemCodes(terms, code);
  const blanksOf = (series: unknown): number =>
    typeof series === 'object' && series ? periods.length - 1 - periods.findLastIndex((period) => period in series) : 0;
  const rowOf = <R>(rows: R[], { row = 0 }: Place): R => at(rows, row - 1);

  const { routes, rides } = transportOf(terms, code, tables);
  const arrivals: Arrival[] = tables.transfers.map((row) => ({ ...row, ...rides.of(row) }));
  const toPartners: Sale[] = [];
  const outbound = new Map(tables.outbound.map((row) => [laneEndKey(row), row]));
  const inbound = new Map(tables.inbound.map((row) => [laneEndKey(row), row]));
  const unconfirmedCosts = new Map(tables.stocks.map((row) => [keyOf(row.site, row.item), row.shortageCost]));
  for (const dated of lanesOf(terms, code)) {
    const lane = fillRow(definitionTables.lanes, overPeriods(definitionTables.lanes, dated, periods), periods.length);
    const { seller, from, buyer, to, mode, leadTime, defectiveShare } = lane;
    const item = codes.ownItemOf(lane.item);
    const factor = codes.factorOf(item);
    const price = lane.price.map(
      (each, t) => (each * (1 - defectiveShare) + at(lane.defectivePrice, t) * defectiveShare) / factor,
    );
    if (buyer === code) {
      const end = inbound.get(laneEndKey({ site: to, item, partner: seller, partnerSite: from, mode }));
      const cost = price.map((each) => each + defectiveShare * (end?.reworkCost ?? 0));
      const capacity = lane.capacity.map((most) => most * factor);
      arrivals.push({ to, item, cost, capacity, leadTime, place: end?.place ?? { table: 'inbound' } });
      continue;
    }
    const end = outbound.get(laneEndKey({ site: from, item, partner: buyer, partnerSite: to, mode }));
    if (!end) continue;
    toPartners.push({
      customer: buyer,
      item,
      unmet: 'lost',
      shortageCost: unconfirmedCosts.get(keyOf(from, item)) ?? 0,
      wanted: end.forecast.map((quantity, t) => (t + leadTime < periods.length ? quantity : 0)),
      outlets: [{ site: from, price, ...rides.of(end), place: end.place }],
      place: { ...end.place, field: 'forecast' },
      blankPeriods: Math.max(0, blanksOf(rowOf(data.outbound, end.place).forecast) - leadTime),
    });
  }

  const shared = marketsOf(terms, code).map((market) => {
    const item = codes.ownItemOf(market.item);
    const [factor, part] = [codes.factorOf(item), partOf(market, code)];
    return { ...market, item, part, backlog: market.backlog * factor, shortageCost: market.shortageCost / factor };
  });
  const toCustomers = customerSales(
    { ...tables, markets: [...tables.markets, ...shared] },
    terms.tables.scenarios,
    periods,
    (place) => blanksOf(rowOf(data.demands, place).quantity),
  );
  const stocks = tables.stocks.map((row) => ({
    ...row,
    receipts: row.receipts.map((received, t) => received + at(row.inTransit, t)),
  }));
  return {
    ...tables,
    periods,
    currency,
    sheets,
    stocks,
    arrivals,
    laneTable: 'transfers',
    routes,
    rides: rides.all,
    commitments: promisedBy(terms, code),
    sales: [...toCustomers, ...toPartners],
    sellsToPartners: terms.tables.lanes.some(({ seller }) => seller === code),
  };
}

/** Its own routes with the rates that it has agreed for them, and the carriers' on which its lanes ride. */
function transportOf(
  terms: Terms,
  code: string,
  tables: Own,
): { routes: KnownRoute[]; rides: Rides<Own['transfers' | 'outbound'][number]> } {
  const { periods } = terms;
  const { carriage } = definitionTables;
  const inHorizon = (row: Terms['tables']['carriage'][number]): FilledRow<typeof carriage> =>
    fillRow(carriage, overPeriods(carriage, row, periods), periods.length);
  const routes = knownRoutes(tables);
  for (const row of rowsIn(terms.tables, 'carriage').filter(({ carrier }) => carrier === code)) {
    const own = routes.get(row.route);
    if (own) Object.assign(own, { isShared: true, charges: [...own.charges, inHorizon(row)] });
  }
  const carriers = new Map<string, KnownRoute>();
  const routeOf = (lane: Own['transfers' | 'outbound'][number]): KnownRoute | undefined => {
    const agreed = carriageOf(terms, code, lane);
    if (!agreed) return (lane.carrier ?? code) === code ? routes.get(lane.route ?? '') : undefined;
    return obtain(carriers, keyOf(agreed.carrier, agreed.route), () => agreedRoute(inHorizon(agreed), lane.place));
  };
  const rides = new Rides([...tables.transfers, ...tables.outbound], routeOf, sizesIn({ items: tables.items }));
  return { routes: [...routes.values(), ...carriers.values()], rides };
}

function filled<T extends Tables>(
  definitions: T,
  data: Partial<Record<keyof T, readonly AnyRow[]>>,
  periods: readonly string[],
  inHorizon: (table: Table, row: AnyRow) => AnyRow,
): { tables: FilledTables<T>; sheets: Subject['sheets'] } {
  const sheets = Object.entries(definitions).map(([name, table]) => ({
    name,
    table,
    rows: (data[name as keyof T] ?? []).map((row, i) =>
      Object.assign(fillRow(table, inHorizon(table, row) as Row<Table>, periods.length), {
        place: { table: name, row: i + 1 },
      }),
    ),
  }));
  return { sheets, tables: Object.fromEntries(sheets.map(({ name, rows }) => [name, rows])) as FilledTables<T> };
}

function customerSales(
  tables: Pick<Own, 'demands' | 'outlets' | 'customerOrders'> & { markets: (Market & { part?: number })[] },
  scenarios: readonly { id: string; probability: number }[],
  periods: readonly string[],
  blanksAt: (place: Place) => number,
): Sale[] {
  const marketKey = ({ customer, item }: Pick<Market, 'customer' | 'item'>): string => keyOf(customer, item);
  const markets = new Map(tables.markets.map((row) => [marketKey(row), row]));
  const outlets = groupBy(tables.outlets, marketKey);
  const outcomes = scenarios.length > 0 ? scenarios : [{ id: undefined, probability: 1 }];
  const periodOf = duePeriodsIn(periods);
  const [demands, orders] = [groupBy(tables.demands, marketKey), groupBy(tables.customerOrders, marketKey)];
  return [...groupBy([...tables.demands, ...tables.customerOrders], marketKey)].map(([key, [first]]) => {
    const { customer, item, place } = first;
    const rows = demands.get(key) ?? [];
    const { unmet = 'lost', shortageCost = 0, backlog = 0, part = 1 } = markets.get(key) ?? {};
    const byScenario = new Map(rows.map(({ scenario, quantity }) => [scenario, quantity]));
    const ordered = periods.map((_, t) =>
      sumOf(orders.get(key) ?? [], ({ due, quantity, delivered, mayBeLate }) =>
        (mayBeLate ? Math.max(0, periodOf(due)) : periodOf(due)) === t ? Math.max(0, quantity - delivered) : 0,
      ),
    );
    const wantedIn = (t: number): number =>
      sumOf<{ id?: string; probability: number }>(outcomes, ({ id, probability }) => {
        const forecast = (byScenario.get(id) ?? byScenario.get(undefined))?.[t] ?? 0;
        return probability * Math.max(at(ordered, t), part * (forecast + (t === 0 ? backlog : 0)));
      });
    return {
      customer,
      item,
      unmet,
      shortageCost,
      wanted: periods.map((_, t) => wantedIn(t)),
      ordered,
      outlets: (outlets.get(key) ?? []).map((row) => ({ ...row, cost: row.deliveryCost })),
      place: { ...place, field: 'quantity' },
      blankPeriods: rows.length > 0 ? Math.min(...rows.map((row) => blanksAt(row.place))) : 0,
    };
  });
}
