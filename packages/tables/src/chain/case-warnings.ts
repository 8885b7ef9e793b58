import { keyOf, rowsIn } from '../definition.js';
import type { Problem } from '../problem.js';
import type { ChainCase } from './chain-case.js';
import { commitmentWarnings } from './commitment-checks.js';
import { chainWarnings } from './cross-checks.js';
import { transportWarnings } from './transport-warnings.js';

/** All likely slips of a whole case: those of `chainWarnings`, and those of its routes and commitments. */
export function caseWarnings(chainCase: ChainCase): Problem[] {
  const { periods, items } = chainCase;
  const ownerOf = new Map(chainCase.sites.map(({ id, company }) => [id, company]));
  const sizeOf = new Map(items.map(({ id, size }) => [id, size]));
  const sizeAt = new Map(chainCase.stocks.map(({ site, item, size }) => [keyOf(site, item), size]));
  const lanes = chainCase.lanes.map((lane) => ({
    ...lane,
    seller: ownerOf.get(lane.from),
    buyer: ownerOf.get(lane.to),
  }));
  const riders = lanes.flatMap(({ route, seller, size, ...lane }, i) =>
    route === undefined
      ? []
      : {
          ...lane,
          table: 'lanes',
          row: i + 1,
          route,
          shipper: seller,
          size: size ?? sizeAt.get(keyOf(lane.from, lane.item)) ?? sizeOf.get(lane.item),
        },
  );
  return [
    ...chainWarnings(chainCase),
    ...transportWarnings({
      routes: rowsIn(chainCase, 'routes'),
      fleets: rowsIn(chainCase, 'fleets'),
      tariffs: rowsIn(chainCase, 'tariffs'),
      riders,
    }),
    ...commitmentWarnings(
      { commitments: rowsIn(chainCase, 'commitments'), items, lanes },
      ({ capacity }, first, last) =>
        periods
          .map((_, period) => (typeof capacity === 'object' ? capacity[period] : capacity) ?? Infinity)
          .slice(periods.indexOf(first), periods.indexOf(last) + 1)
          .reduce((sum, most) => sum + most, 0),
    ),
  ];
}
