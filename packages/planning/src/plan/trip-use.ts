import { at } from '@chainplan/lists';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { sumOf, tidy } from '../numbers.js';
import { type Plan, readPlan, type Stamp } from './plan.js';

/** How full a route's vehicles are in one period. It sums all shippers' loads, so it is for the runner alone. */
export interface TripUse extends Stamp {
  route: string;
  /** Who runs it. */
  company: string;
  /** The scenario's. */
  probability: number;
  trips: number;
  /** What the trips could carry on each leg. */
  room: number;
  /** Each leg that a lane rides, also where nothing is shipped on it. */
  legs: { leg: string | null; load: number }[];
  /** Over all legs. */
  emptyRoom: number;
}

/** One row for each route, period and scenario with trips. */
export function tripUseOf(chainCase: ChainCase, plan: Partial<Plan>): TripUse[] {
  const chain = buildChain(chainCase);
  const decisions = readPlan(chain, { shipments: plan.shipments, trips: plan.trips });
  return chain.routes.flatMap((route) =>
    chain.moments.flatMap((when) => {
      const { index, period, scenario, probability } = when;
      const trips = decisions.trips.get(route, index);
      if (trips === 0) return [];
      const room = tidy(trips * route.vehicleCapacity);
      const legs = route.legs.map((leg) => ({ leg: leg.ids['leg'] ?? null, load: tidy(decisions.loadOn(leg, when)) }));
      return {
        route: route.id,
        company: route.company.id,
        period: at(chain.periods, period),
        scenario: scenario.id,
        probability,
        trips,
        room,
        legs,
        emptyRoom: tidy(sumOf(legs, ({ load }) => Math.max(0, room - load))),
      };
    }),
  );
}
