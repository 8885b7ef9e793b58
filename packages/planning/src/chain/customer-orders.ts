import { at, groupBy } from '@chainplan/lists';
import { type ChainTables, duePeriodsIn, type FilledRow } from '@chainplan/tables';
import { sumOf, tidy } from '../numbers.js';
import { type Company, type CustomerOrder, demandAt, type Market, type Moment } from './chain.js';

type OrderRow = FilledRow<ChainTables['customerOrders']>;

/** Why an order has no part in a plan, if it has none. `due` is its place among so many periods. */
export function whyUnplanned(
  { quantity, delivered, mayBeLate }: Omit<OrderRow, 'company'>,
  due: number,
  periods: number,
): 'delivered' | 'lapsed' | 'beyondHorizon' | undefined {
  if (tidy(quantity - delivered) <= 0) return 'delivered';
  if (due < 0 && !mayBeLate) return 'lapsed';
  return due >= periods ? 'beyondHorizon' : undefined;
}

/** Links the orders that are to be planned, and raises each market's demand to them. */
export function linkOrders(
  rows: readonly OrderRow[],
  marketOf: (row: OrderRow) => Market,
  { periods, moments }: { periods: readonly string[]; moments: readonly Moment[] },
): CustomerOrder[] {
  const periodOf = duePeriodsIn(periods);
  const orders = rows
    .filter((row) => !whyUnplanned(row, periodOf(row.due), periods.length))
    .map((row, index): CustomerOrder => {
      const [market, due] = [marketOf(row), periodOf(row.due)];
      const company = market.owners.find(({ id }) => id === row.company) ?? at(market.owners, 0);
      const outlets = market.outlets.filter(({ site }) => site.company === company);
      return {
        index,
        ids: { order: row.id, ...market.ids },
        label: `${row.id}, ${market.label}`,
        owners: [company],
        ...{ id: row.id, mayBeLate: row.mayBeLate, maySplit: row.maySplit, market, item: market.item, company },
        quantity: tidy(row.quantity - row.delivered),
        wholeUnit: Math.max(0, ...outlets.map(({ stock }) => stock.wholeUnit)),
        priority: row.priority ?? Infinity,
        due: Math.max(0, due),
        dueAsGiven: row.due,
        isOverdue: due < 0,
      };
    });
  for (const [market, own] of groupBy(orders, (order) => order.market)) {
    market.orders = own;
    market.demand = moments.map(
      (when) => orderedIn(own, when) + sumOf(market.owners, (company) => unconsumed(market, company, when)),
    );
  }
  return orders;
}

function orderedIn(orders: readonly CustomerOrder[], { period }: { period: number }): number {
  return sumOf(orders, ({ due, quantity }) => (due === period ? quantity : 0));
}

/** What is wanted beside the orders. */
export function forecastLeft(market: Market, when: Moment): number {
  return Math.max(0, demandAt(market, when) - orderedIn(market.orders, when));
}

export function shareOf({ outlets }: Market, company: Company): number {
  return sumOf(outlets, ({ site, share }) => (site.company === company ? share : 0));
}

/** The part of `forecastLeft` for which a company plans when it is alone. */
export function partOfForecast(market: Market, company: Company, when: Moment): number {
  const all = market.orders.length > 0 ? sumOf(market.owners, (owner) => unconsumed(market, owner, when)) : 0;
  return all > 0 ? unconsumed(market, company, when) / all : shareOf(market, company);
}

/**
 * A company's orders consume its own share of the forecast, so that they take nothing from a partner's. Overdue ones
 * have had the forecast of their own period, and consume only the open backorders, of which they are a part.
 */
function unconsumed(market: Market, company: Company, when: Moment): number {
  const [share, own] = [shareOf(market, company), market.orders.filter((order) => order.company === company)];
  const backlog = when.period === 0 ? share * market.backlog : 0;
  const overdue = orderedIn(
    own.filter(({ isOverdue }) => isOverdue),
    when,
  );
  const forecast = share * at(market.forecast, when.index) - backlog;
  return Math.max(0, backlog - overdue) + Math.max(0, forecast - (orderedIn(own, when) - overdue));
}
