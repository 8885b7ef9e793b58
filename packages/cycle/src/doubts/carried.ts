import { at, groupBy, obtain } from '@chainplan/lists';
import { type ChainTables, chainTables, type FilledRow, fillRow, keyOf } from '@chainplan/tables';
import type { Numbers, Place } from './subject.js';

type Placed<Row> = Row & { place: Place };
type RouteRow = Placed<Omit<FilledRow<ChainTables['routes']>, 'company'>> & { company?: string };

/** What a company, or a whole chain, knows of a route. Of a carrier's, a shipper knows only the agreed terms. */
export interface KnownRoute {
  id: string;
  place: Place;
  /** The subject runs it, and pays for its trips. Otherwise it pays freight. */
  hasTrips: boolean;
  vehicleCapacity: number;
  tripCost: Numbers;
  /** By period, within its own limit and its fleet's. */
  mostTrips: Numbers;
  /** What its shippers pay, in any band. */
  charges: { rate: Numbers; minimumCharge: Numbers }[];
  /** Others ship on it too, so its own lanes do not show how full it is. */
  isShared?: boolean;
}

/** A lane on a route. */
export interface Ride {
  route: KnownRoute;
  leg?: string;
  item: string;
  /** Of one unit. */
  size: number;
  /** The lane has a cost of transport beside the route's. */
  hasOwnCost: boolean;
}

export function knownRoutes({
  routes,
  fleets,
  tariffs,
}: {
  routes: readonly RouteRow[];
  fleets: readonly { company?: string; id: string; capacity: Numbers }[];
  tariffs: readonly (KnownRoute['charges'][number] & { route: string; from: number })[];
}): Map<string, KnownRoute> {
  const timeOf = new Map(fleets.map(({ company, id, capacity }) => [keyOf(company, id), capacity]));
  const bandsOf = groupBy(tariffs, ({ route }) => route);
  return new Map(
    routes.map((row) => {
      const { id, place, vehicleCapacity = 0, tripCost, tripTime, haulier } = row;
      const time = tripTime > 0 ? timeOf.get(keyOf(row.company, row.fleet)) : undefined;
      const mostTrips = row.trips.map((most, t) =>
        Math.min(most, time ? Math.floor(at(time, t) / tripTime + 1e-9) : most),
      );
      const bands = bandsOf.get(id) ?? [];
      const charges = bands.some(({ from }) => from === 0) && !row.rate.some(Boolean) ? bands : [row, ...bands];
      return [id, { id, place, hasTrips: haulier === undefined, vehicleCapacity, tripCost, mostTrips, charges }];
    }),
  );
}

/** A carrier's route, as the terms of carriage show it to a shipper. */
export function agreedRoute(
  terms: KnownRoute['charges'][number] & { route: string; vehicleCapacity: number },
  place: Place,
): KnownRoute {
  const { route: id, vehicleCapacity, rate } = terms;
  const { tripCost, trips: mostTrips } = fillRow(chainTables.routes, { id, company: '' }, rate.length);
  return { id, place, hasTrips: false, vehicleCapacity, tripCost, mostTrips, charges: [terms] };
}

/** The lanes that ride on routes, and what that adds to each one's cost and takes off its capacity. */
export class Rides<Lane extends { item: string; leg?: string; transportCost: Numbers; capacity?: Numbers }> {
  private readonly byLane = new Map<Lane, Ride>();
  private readonly legs = new Map<KnownRoute, Set<string | undefined>>();

  constructor(lanes: readonly Lane[], routeOf: (lane: Lane) => KnownRoute | undefined, sizeOf: (lane: Lane) => number) {
    for (const lane of lanes) {
      const [route, { item, leg }] = [routeOf(lane), lane];
      if (!route) continue;
      obtain(this.legs, route, () => new Set()).add(leg);
      this.byLane.set(lane, { route, leg, item, size: sizeOf(lane), hasOwnCost: lane.transportCost.some(Boolean) });
    }
  }

  get all(): Ride[] {
    return [...this.byLane.values()];
  }

  of(lane: Lane): { ride?: Ride; cost: Numbers; capacity: Numbers } {
    const [ride, { transportCost }] = [this.byLane.get(lane), lane];
    const capacity = lane.capacity ?? transportCost.map(() => Infinity);
    if (!ride) return { cost: transportCost, capacity };
    const [freight, most] = [leastFreight(ride, this.legs.get(ride.route)?.size === 1), mostCarried(ride)];
    return {
      ride,
      cost: transportCost.map((cost, t) => cost + at(freight, t)),
      capacity: capacity.map((own, t) => Math.min(own, at(most, t))),
    };
  }
}

/**
 * By period, the least that carrying one unit costs: the lowest rate, or its part of a full vehicle. Where a route has
 * several legs or shippers, a load may ride along for nothing.
 */
function leastFreight({ route, size }: Ride, hasOneLeg: boolean): Numbers {
  const { hasTrips, tripCost, vehicleCapacity, charges, isShared } = route;
  if (!hasTrips) return tripCost.map((_, t) => size * Math.min(...charges.map(({ rate }) => at(rate, t))));
  return tripCost.map((cost) =>
    isShared || !hasOneLeg || vehicleCapacity === 0 ? 0 : (size * cost) / vehicleCapacity,
  );
}

/** By period, the most units that the route's trips could carry. */
function mostCarried({ route: { hasTrips, mostTrips, vehicleCapacity }, size }: Ride): Numbers {
  return mostTrips.map((trips) =>
    hasTrips && size * vehicleCapacity > 0 ? (trips * vehicleCapacity) / size : Infinity,
  );
}
