import { at, groupBy, type Lookup, lookupBy, zip } from '@chainplan/lists';
import { evaluatePlan, type Plan, sumOf, tidy } from '@chainplan/planning';
import { type ChainRow, type CompanyData, duePeriodsIn, keyOf, rowsIn } from '@chainplan/tables';
import { localPart, ownerOf } from '../agreement/ids.js';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';
import { firmPeriodsIn } from '../books/closing.js';

type Order = ChainRow<'customerOrders'>;
export type Sale = Omit<Plan['deliveries'][number], 'scenario'>;

const orderKey = ({ id, item }: Order): string => keyOf(id, item);
const openOf = ({ quantity, delivered = 0 }: Order): number => quantity - delivered;

/** The case's orders, once the sales of its firm periods are counted against them. */
export function ordersAfter(snapshot: Snapshot, sold: readonly Sale[]): Order[] {
  const { companies, items, periods, sites, stocks } = snapshot.chainCase;
  const firm = firmPeriodsIn(snapshot);
  const owners = new Map(sites.map(({ id, company }) => [id, company]));
  return companies.flatMap(({ id }) =>
    counted(
      rowsIn(snapshot.chainCase, 'customerOrders').filter(({ company }) => company === id),
      sold.filter(({ site, period }) => owners.get(site) === id && firm.includes(period)),
      // With all periods, since one whose label is no date could not be told from a past one.
      { periods, items, stocks: stocks.filter(({ site }) => owners.get(site) === id) },
    ),
  );
}

/**
 * The same for a member's own rows, as they are today. Where it has entered a delivery or lowered a quantity since it
 * planned, its figure stands, and those goods are not counted against another order.
 */
export function ownOrdersAfter(snapshot: Snapshot, code: string, data: CompanyData, sold: readonly Sale[]): Order[] {
  const periods = firmPeriodsIn(snapshot);
  const planned = plannedOrders(snapshot, code);
  const corrected = new Map<string, Order>();
  const claims = rowsIn(data, 'customerOrders').map((row): Order => {
    const then = planned.get(orderKey(row)) ?? { ...row, delivered: 0 };
    const taken = tidy(openOf(then) - openOf(row));
    if (taken <= 0 && tidy(row.delivered ?? 0) === then.delivered) return row;
    corrected.set(orderKey(row), row);
    const { id, customer, item } = row;
    return { id, customer, item, quantity: Math.max(0, taken), due: at(periods, 0), priority: -1 };
  });
  const sales = sold.filter(({ site }) => ownerOf(site) === code).map((sale) => inOwnWords(snapshot, code, sale));
  return counted(claims, sales, { periods, items: data.items }).map((row) => corrected.get(orderKey(row)) ?? row);
}

/** A member's rows that were rolled with the sales `before`, now that those are corrected. A typed figure stands. */
export function withSalesCorrected(
  snapshot: Snapshot,
  code: string,
  data: CompanyData,
  before: readonly Sale[],
  after: readonly Sale[],
): Order[] {
  const [planned, rows] = [plannedOrders(snapshot, code), rowsIn(data, 'customerOrders')];
  const customerOrders = rows.map((row) => ({ ...row, delivered: planned.get(orderKey(row))?.delivered }));
  const deliveredOf = (sold: readonly Sale[]): Map<string, number> =>
    new Map(
      ownOrdersAfter(snapshot, code, { ...data, customerOrders }, sold).map((row) => [
        orderKey(row),
        row.delivered ?? 0,
      ]),
    );
  const [rolled, corrected] = [deliveredOf(before), deliveredOf(after)];
  return rows.map((row) => {
    const delivered = corrected.get(orderKey(row)) ?? 0;
    const isAsRolled = rolled.get(orderKey(row)) === (row.delivered ?? 0);
    return isAsRolled ? { ...row, delivered: Math.min(delivered, row.quantity) || undefined } : row;
  });
}

function plannedOrders(snapshot: Snapshot, code: string): Lookup<string, Order> {
  const own = rowsIn(snapshot.chainCase, 'customerOrders').filter(({ company }) => company === code);
  return lookupBy(
    own.map((row) => ({ ...inOwnWords(snapshot, code, row), id: localPart(row.id) })),
    orderKey,
  );
}

function inOwnWords<Row extends Pick<Order, 'customer' | 'item' | 'quantity' | 'delivered'>>(
  snapshot: Snapshot,
  code: string,
  row: Row,
): Row {
  const { code: item, factor } = itemKnownTo(snapshot, code, row.item);
  const [quantity, delivered] = [tidy(row.quantity * factor), tidy((row.delivered ?? 0) * factor)];
  return { ...row, customer: localPart(row.customer), item, quantity, delivered };
}

/** One company's orders with what they have had of its sales. The evaluator deals those out, on a chain of one site. */
function counted(
  orders: readonly Order[],
  sales: readonly Sale[],
  { periods, items, stocks = [] }: { periods: string[]; items: ChainRow<'items'>[]; stocks?: ChainRow<'stocks'>[] },
): Order[] {
  if (orders.length === 0) return [];
  const site = 'all';
  const outlets = lookupBy(
    orders.map(({ customer, item }) => ({ site, customer, item })),
    ({ customer, item }) => keyOf(customer, item),
  );
  const pieces = new Map(stocks.map(({ item, wholeUnit }) => [item, { site, item, wholeUnit }]));
  const deliveries = sales
    .filter(({ customer, item, period }) => outlets.has(keyOf(customer, item)) && periods.includes(period))
    .map((sale) => ({ ...sale, site, scenario: null }));
  const { customerOrders = [] } = evaluatePlan(
    {
      ...{ kind: 'chain', periods, items, companies: [{ id: site }], sites: [{ id: site, company: site }] },
      ...{
        scenarios: [],
        bom: [],
        stocks: [...pieces.values()],
        resources: [],
        operations: [],
        purchases: [],
        lanes: [],
      },
      ...{ markets: [], demands: [], outlets: [...outlets.values()], customerOrders: [...orders] },
    },
    { deliveries },
  );
  return zip(orders, customerOrders).map(([row, { parts }]) =>
    parts.length > 0 ? { ...row, delivered: tidy((row.delivered ?? 0) + sumOf(parts, (part) => part.quantity)) } : row,
  );
}

/**
 * The orders that a change to a running cycle has to keep: those of the agreed plan. Once something is sold to their
 * customer, they count as split, since the sale stands whatever its size.
 */
export function runningOrders({ chainCase: agreed }: Snapshot, today: Snapshot, sold: readonly Sale[]): Order[] {
  const atOutlet = (row: Pick<Sale, 'site' | 'customer' | 'item'>): string =>
    keyOf(ownerOf(row.site), row.customer, row.item);
  const [outlets, sales] = [new Set(today.chainCase.outlets.map(atOutlet)), groupBy(sold, atOutlet)];
  const periodOf = duePeriodsIn(agreed.periods);
  return rowsIn(agreed, 'customerOrders').flatMap((order) => {
    const key = keyOf(order.company, order.customer, order.item);
    if (!outlets.has(key)) return [];
    const isBegun = sales
      .get(key)
      ?.some(({ period, quantity }) => quantity > 0 && periodOf(period) >= periodOf(order.due));
    return isBegun ? { ...order, maySplit: true } : order;
  });
}
