import { type Chain, type Company, during } from '../chain/chain.js';
import { type Route, tripsFor } from '../chain/transport.js';
import { sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import type { Past } from './the-past.js';

export interface Runners {
  /** Those whose trips a change may add or cancel. */
  planned: ReadonlySet<Company>;
  author: Company | undefined;
}

/**
 * Gives a running plan the trips that its loads take, so that a change is priced only for those that it adds or saves.
 * Trips that ran are facts, and so are those for goods that have left; the limits of routes and fleets give way to them.
 * Both plans and the chain, which has one scenario, are changed in place.
 */
export function settleTrips(chain: Chain, { standing, done, from }: Omit<Past, 'isMending'>, runners: Runners): void {
  const periods = [...chain.periods.keys()];
  for (const route of chain.routes) {
    for (const period of periods) {
      const needed = (plan: Decisions): number => tripsFor(route, (lane) => plan.shipments.get(lane, period));
      const ran = Math.max(done.trips.get(route, period), needed(done));
      const isHeld = period < from || !runners.planned.has(route.company);
      const trips = Math.max(ran, needed(standing), isHeld ? standing.trips.get(route, period) : 0);
      standing.trips.set(route, period, trips);
      done.trips.set(route, period, isHeld ? trips : ran);
    }
  }
  // The author's own part of the standing plan is never mended.
  const facts = (route: Route, period: number): number =>
    (route.company === runners.author ? standing : done).trips.get(route, period);
  const atLeast = (limits: readonly number[], used: (period: number) => number): number[] =>
    periods.map((period) => Math.max(during(limits, { period }), used(period)));
  for (const route of chain.routes)
    Object.assign(route, { trips: atLeast(route.trips, (period) => facts(route, period)) });
  for (const fleet of chain.fleets)
    Object.assign(fleet, {
      capacity: atLeast(fleet.capacity, (period) =>
        sumOf(fleet.routes, (route) => facts(route, period) * route.tripTime),
      ),
    });
}
