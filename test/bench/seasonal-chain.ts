import { groupBy } from '@chainplan/lists';
import { generateChain, sumOf } from '@chainplan/planning';
import { CALENDARS, checkChainCase } from '@chainplan/tables';

const WEEKS = CALENDARS.WEEK.horizon('2027-W01', 52);

/**
 * A generated chain over a year, in families of up to five. Its demand has a season that its lines cannot keep up with,
 * and its stock is cheap enough to be built months ahead. Each supplier's materials share one mill.
 *
 * The generator draws each item's freight, and each week's cost of a material, by itself. That is so if `isErratic`.
 * Otherwise a family has one freight rate on a lane, and one cost at a supplier, which holds for a quarter.
 */
export function seasonalChain({ seed, companies, products, peakWeek, swing, leadTime = 0, shifts = 0, isErratic }) {
  const chain = generateChain({ seed, companies, products, periods: WEEKS.length, scenarios: 1 });
  const season = (week) => 1 + swing * Math.cos((2 * Math.PI * (week - peakWeek)) / WEEKS.length);
  const operations = chain.operations.map(({ resource = 'mill', ...row }) => ({ ...row, resource }));
  const familyOf = new Map(
    [...groupBy(operations, ({ resource }) => resource)].flatMap(([resource, rows]) =>
      [...new Set(rows.map(({ item }) => item))].map((item, i) => [item, `${resource} ${Math.floor(i / 5) + 1}`]),
    ),
  );
  const laneKey = ({ from, to, item }) => `${from} ${to} ${familyOf.get(item)}`;
  const alike = groupBy(chain.lanes, laneKey);
  const ofRole = (role) => chain.companies.filter((row) => row.role === role).map(({ id }) => id);
  const distributors = ofRole('distributor');
  const onItsWay = (leadTime * 100 * ofRole('retailer').length) / distributors.length;
  const costOf = ({ site, item, resource, unitCost }) => {
    if (isErratic || resource !== 'mill') return unitCost;
    const first = operations.find((row) => row.site === site && familyOf.get(row.item) === familyOf.get(item));
    return WEEKS.map((_, week) => first.unitCost[week - (week % 13)]);
  };
  return checkChainCase({
    ...chain,
    periods: WEEKS,
    items: chain.items.map(({ id }) => ({ id, family: familyOf.get(id) })),
    demands: chain.demands.map((row) => ({
      ...row,
      quantity: row.quantity.map((quantity, week) => Math.round(quantity * season(week))),
    })),
    stocks: chain.stocks.map((row) => ({
      ...row,
      holdingCost: row.holdingCost / 3,
      initial: row.initial + (distributors.includes(row.site) ? onItsWay : 0),
    })),
    lanes: chain.lanes.map((row) => ({
      ...row,
      transportCost: (isErratic ? row : alike.get(laneKey(row))[0]).transportCost,
      leadTime: distributors.includes(row.to) ? leadTime : 0,
    })),
    operations: operations.map(({ capacity, ...row }) => ({ ...row, unitCost: costOf(row) })),
    resources: [
      ...chain.resources.map(({ overtimeCapacity, ...row }) =>
        shifts > 0
          ? { ...row, shifts, shiftSize: overtimeCapacity / shifts, shiftCost: (4 * overtimeCapacity) / shifts }
          : { ...row, overtimeCapacity },
      ),
      ...ofRole('supplier').map((site) => ({
        site,
        id: 'mill',
        capacity: sumOf(operations, (row) => (row.site === site ? row.capacity : 0)),
      })),
    ],
  });
}
