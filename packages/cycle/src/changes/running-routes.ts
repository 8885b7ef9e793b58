import { groupBy, lookupBy } from '@chainplan/lists';
import { type ChainCase, chainTables, fillRow, keyOf, rowsIn } from '@chainplan/tables';
import type { Haul } from '../trips/hauls.js';
import { lineKey } from '../views/line.js';
import { ridesIn } from '../views/transport-lines.js';

/**
 * Today's routes and fleets, on which the lanes ride as agreed and at the agreed tariffs, since those are what is billed.
 * A carrier that has cut a load runs no more trips in that period than it has confirmed.
 */
export function runningRoutes(
  agreed: ChainCase,
  today: ChainCase,
  hauls: readonly Haul[],
): Pick<ChainCase, 'lanes' | 'routes' | 'fleets' | 'tariffs'> {
  const [rides, present] = [ridesIn(agreed), lookupBy(rowsIn(today, 'routes'), ({ id }) => id)];
  const cut = groupBy(
    hauls.filter(({ loads }) => loads.some(({ isCut }) => isCut)),
    ({ route }) => route,
  );
  const routes = rowsIn(agreed, 'routes').map((route) => {
    const { vehicleCapacity, haulier, rate, minimumCharge } = route;
    const row = { ...(present.get(route.id) ?? route), vehicleCapacity, haulier, rate, minimumCharge };
    const trips = fillRow(chainTables.routes, row, today.periods.length).trips.map((most, t) => {
      const confirmed = cut.get(route.id)?.find(({ period }) => period === today.periods[t])?.confirmed;
      const limit = Math.min(most, confirmed ?? Infinity);
      return limit === Infinity ? null : limit;
    });
    return { ...row, trips };
  });
  const fleets = [...rowsIn(agreed, 'fleets'), ...rowsIn(today, 'fleets')];
  return {
    routes,
    fleets: [...lookupBy(fleets, ({ company, id }) => keyOf(company, id)).values()],
    tariffs: agreed.tariffs,
    lanes: today.lanes.map((lane) => {
      const { at, size } = rides.get(lineKey('TRANSFER', lane)) ?? {};
      return { ...lane, route: at?.['route'] ?? undefined, leg: at?.['leg'] ?? undefined, size };
    }),
  };
}
