import { during, type Lane, type Moment } from '../chain/chain.js';
import { type Consignment, hasTrips } from '../chain/transport.js';
import { negligible, sumOf } from '../numbers.js';
import type { Replay } from './replay.js';

/** A load this near the limit between two bands pays the cheaper. */
const AT_LIMIT = 1e-7;

export function replayTransport(replay: Replay, when: Moment): void {
  const { chain, decisions, statements } = replay;
  const shipped = (lane: Lane): number => decisions.shipments.get(lane, when.index);
  const loadOf = (lanes: readonly Lane[]): number => sumOf(lanes, (lane) => shipped(lane) * lane.size);

  for (const subject of chain.routes) {
    const trips = decisions.trips.get(subject, when.index);
    replay.within(-trips, 0, { rule: 'notNegative', subject, when });
    replay.within(Math.abs(trips - Math.round(trips)), 0, { rule: 'wholeTrips', subject, when });
    replay.within(trips, hasTrips(subject) ? during(subject.trips, when) : 0, { rule: 'routeTrips', subject, when });
    statements.pay(subject.company, 'trips', subject, when, trips * during(subject.tripCost, when));
    for (const leg of subject.legs)
      replay.within(loadOf(leg.lanes), trips * subject.vehicleCapacity, { rule: 'vehicleRoom', subject: leg, when });
  }
  for (const subject of chain.fleets) {
    const time = sumOf(subject.routes, (route) => decisions.trips.get(route, when.index) * route.tripTime);
    replay.within(time, during(subject.capacity, when), { rule: 'fleetTime', subject, when });
  }
  for (const subject of chain.consignments) {
    const { route, shipper, lanes } = subject;
    if (!lanes.some((lane) => lane.size > 0 && shipped(lane) > negligible(lane))) continue;
    const charge = freightFor(subject, when.period, loadOf(lanes));
    statements.pay(shipper, hasTrips(route) ? 'freightPaid' : 'haulage', subject, when, charge);
    if (hasTrips(route)) statements.earn(route.company, 'freightEarned', subject, when, charge);
  }
}

/** What a shipper pays for all that it ships on a route in one period. */
export function freightFor({ bands }: Pick<Consignment, 'bands'>, period: number, load: number): number {
  if (load <= 0) return 0;
  const reached = bands.filter(
    ({ from }, i) => load >= from * (1 - AT_LIMIT) && load <= (bands[i + 1]?.from ?? Infinity) * (1 + AT_LIMIT),
  );
  const when = { period };
  return Math.min(...reached.map((band) => Math.max(load * during(band.rate, when), during(band.minimumCharge, when))));
}
