import { groupBy, Lookup } from '@chainplan/lists';
import { type Chain, during, type Lane } from '../chain/chain.js';
import { fewestTrips, NOISE, type Route } from '../chain/transport.js';
import { sumOf, total } from '../numbers.js';

/** What one lane asks to have carried. All figures are sizes. */
export interface AskedLoad {
  size: number;
  /** This much of it is cut last. */
  firm?: number;
  /** What is left after a cut is a whole number of these, and nothing or at least the `minimum`. */
  lot?: number;
  minimum?: number;
}

/** All that is asked of one route in one period. */
interface Haul {
  vehicleCapacity: number;
  mostTrips?: number;
  /** Routes of one fleet share this object. */
  fleet?: { capacity: number };
  tripTime?: number;
  legs: readonly (readonly AskedLoad[])[];
}

interface Carried {
  trips: number;
  /** The size that is carried of each load. */
  legs: number[][];
}

/** Carries what is asked on the lanes of these routes, within their most trips and their fleets. */
export function carryOn(
  { fleets }: Chain,
  routes: readonly Route[],
  when: { period: number },
  askedOn: (lane: Lane) => AskedLoad,
): Carried[] {
  const fleetOf = new Map(
    fleets.flatMap(({ routes, capacity }) => {
      const fleet = { capacity: during(capacity, when) };
      return routes.map((route) => [route, fleet]);
    }),
  );
  return carry(
    routes.map((route) => ({
      vehicleCapacity: route.vehicleCapacity,
      mostTrips: during(route.trips, when),
      fleet: fleetOf.get(route),
      tripTime: route.tripTime,
      legs: route.legs.map(({ lanes }) => lanes.map(askedOn)),
    })),
  );
}

/**
 * The fewest trips that carry what is asked in one period, for each haul in turn. Loads on a leg ride together, and all
 * legs use the same trips. What the most trips or a fleet cannot carry is cut in proportion.
 */
export function carry(hauls: readonly Haul[]): Carried[] {
  const trips = new Lookup(hauls.map((haul) => [haul, tripsAsked(haul, ({ size }) => size)]));
  for (const [fleet, sharing] of groupBy(hauls, ({ fleet }) => fleet))
    if (fleet) fitFleet(fleet.capacity, sharing, trips);
  return hauls.map((haul) => {
    const legs = haul.legs.map((loads) => cut(loads, trips.of(haul) * haul.vehicleCapacity));
    return { trips: fewestTrips(legs.map(total), haul.vehicleCapacity), legs };
  });
}

function tripsAsked(
  { legs, vehicleCapacity, mostTrips = Infinity }: Haul,
  sizeOf: (load: AskedLoad) => number,
): number {
  const loads = legs.map((leg) => sumOf(leg, sizeOf));
  return Math.min(Math.floor(mostTrips), fewestTrips(loads, vehicleCapacity));
}

function firmOf({ size, firm = 0 }: AskedLoad): number {
  return Math.min(size, firm);
}

/** Shares a fleet's time among its routes, as near to what each asks for as whole trips allow. */
function fitFleet(capacity: number, sharing: readonly Haul[], trips: Lookup<Haul, number>): void {
  const timeOf = ({ tripTime = 1 }: Haul): number => tripTime;
  const hauls = sharing.filter((haul) => timeOf(haul) > 0);
  const taken = (count: (haul: Haul) => number): number => sumOf(hauls, (haul) => count(haul) * timeOf(haul));
  const left = (): number => capacity * (1 + NOISE) - taken((haul) => trips.of(haul));
  if (left() >= 0) return;

  const wanted = new Lookup(hauls.map((haul) => [haul, trips.of(haul)]));
  const keepsFirm = taken((haul) => tripsAsked(haul, firmOf)) <= capacity;
  const firm = (haul: Haul): number => (keepsFirm ? tripsAsked(haul, firmOf) : 0);
  const part = (capacity - taken(firm)) / (taken((haul) => wanted.of(haul)) - taken(firm));
  for (const haul of hauls) trips.set(haul, firm(haul) + Math.floor((wanted.of(haul) - firm(haul)) * part));

  const claim = (haul: Haul): number =>
    Math.max(...haul.legs.map((leg) => sumOf(leg, ({ size }) => size))) / haul.vehicleCapacity / (trips.of(haul) + 0.5);
  for (;;) {
    const open = hauls.filter((haul) => trips.of(haul) < wanted.of(haul) && timeOf(haul) <= left());
    const [next] = open.sort((a, b) => claim(b) - claim(a));
    if (!next) return;
    trips.set(next, trips.of(next) + 1);
  }
}

export function cut(loads: readonly AskedLoad[], room: number): number[] {
  if (sumOf(loads, ({ size }) => size) * (1 - NOISE) <= room) return loads.map(({ size }) => size);
  const parts = inProportion(loads, room).map(({ load, share }) => ({ load, share, kept: inLots(load, share) }));
  // The room that rounding down leaves goes first to those who lost most by it.
  for (const part of parts.toSorted((a, b) => b.share - b.kept - (a.share - a.kept))) {
    const free = room - sumOf(parts, ({ kept }) => kept);
    if (free > NOISE * room) part.kept = inLots(part.load, Math.min(part.load.size, part.kept + free));
  }
  return parts.map(({ kept }) => kept);
}

/** Every load keeps the same part of its size, or what is firm if that is more. */
function inProportion(loads: readonly AskedLoad[], room: number): { load: AskedLoad; share: number }[] {
  const firm = sumOf(loads, firmOf);
  if (firm > 0 && firm >= room) return loads.map((load) => ({ load, share: (firmOf(load) * room) / firm }));
  let held: AskedLoad[] = [];
  for (;;) {
    const part = (room - sumOf(held, firmOf)) / sumOf(loads, (load) => (held.includes(load) ? 0 : load.size));
    const under = loads.filter((load) => load.size * part < firmOf(load));
    if (under.length <= held.length)
      return loads.map((load) => ({ load, share: Math.max(firmOf(load), load.size * part) }));
    held = under;
  }
}

function inLots({ lot = 0, minimum = 0 }: AskedLoad, size: number): number {
  const whole = lot > 0 ? Math.floor(size / lot + NOISE) * lot : size;
  return whole < minimum * (1 - NOISE) ? 0 : whole;
}
