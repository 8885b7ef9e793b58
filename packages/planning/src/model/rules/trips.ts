import { sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { during } from '../../chain/chain.js';
import { sumOf } from '../../numbers.js';
import type { Formulation } from '../formulation.js';
import { rule } from '../rule.js';

/** A larger model is searched a few periods at a time, which running totals would tie to all the others. */
const MOST_TOTALS = 30;

/** The lanes of one leg share a route's whole vehicles. Its runner pays for each trip. */
export const wholeVehicles = rule({
  rows(formulation): void {
    const { chain, model, scope, trips, loadOf, plansTrips } = formulation;
    for (const route of chain.routes) {
      // A company alone only asks for room on another's route.
      if (scope.alone && !plansTrips(route)) continue;
      for (const when of chain.decisionPoints) {
        if (plansTrips(route)) model.spend(trips(route, when).times(during(route.tripCost, when) * when.probability));
        for (const subject of route.legs) {
          const room = trips(route, when).times(route.vehicleCapacity);
          model.atMost(loadOf(subject, when), room, { rule: 'vehicleRoom', subject, when });
        }
      }
    }
    countTripsSoFar(formulation);
  },
  conditions: {
    vehicleRoom: { missed: msg('the load is # more than the trips carry'), isLaw: true },
    wholeTrips: { missed: msg('the trips are # off a whole number'), isLaw: true },
  },
  lines: { trips: { label: msg('Trips'), kind: 'cost', place: 112, move: 'ship' } },
});

/** Trips stay within the most for their route, and within the time of their fleet. */
export const tripLimits = rule({
  rows({ chain, model, trips, plansTrips }): void {
    for (const when of chain.decisionPoints) {
      for (const subject of chain.routes.filter(plansTrips)) {
        const most = during(subject.trips, when);
        if (most < Infinity) model.atMost(trips(subject, when), most, { rule: 'routeTrips', subject, when });
      }
      for (const subject of chain.fleets.filter(({ capacity }) => during(capacity, when) < Infinity)) {
        const time = sum(subject.routes.map((route) => trips(route, when).times(route.tripTime)));
        model.atMost(time, during(subject.capacity, when), { rule: 'fleetTime', subject, when });
      }
    }
  },
  conditions: {
    routeTrips: {
      missed: msg('# more trips run than the route allows'),
      capacity: { table: 'routes', field: 'trips', name: msg('the number of trips') },
    },
    fleetTime: {
      missed: msg('the trips take # more time than the fleet has'),
      capacity: { table: 'fleets', field: 'capacity', name: msg('fleet capacity') },
    },
  },
  lines: {},
});

/** A trip can often move to the next period, so branching gets much further on a route's trips so far. */
function countTripsSoFar({ chain, model, trips, plansTrips, tally }: Formulation): void {
  const routes = chain.routes.filter((route) => plansTrips(route) && route.legs.length > 0);
  const later = chain.decisionPoints.filter(({ period }) => period > 0);
  if (routes.length * later.length > MOST_TOTALS) return;
  for (const subject of routes) {
    for (const when of later) {
      const points = when.moments[0].scenario.moments.slice(0, when.period + 1).map(({ point }) => point);
      const soFar = tally((plan) => sumOf(points, (point) => plan.tripsAt(subject, point)));
      model.equal(sum(points.map((point) => trips(subject, point))), soFar, { rule: 'wholeTrips', subject, when });
    }
  }
}
