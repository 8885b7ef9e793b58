import { at, groupBy } from '@chainplan/lists';
import { type Chain, freightFor, sumOf, tidy, toCents, total } from '@chainplan/planning';
import { localPart, ownerOf } from '../agreement/ids.js';
import { type Money, writeMoney } from '../money.js';
import type { CaseLine } from './line.js';
import type { Quantities } from './quantities.js';

/** A route that the member runs. Every list is by period, and a null limit is none. */
export interface RouteUse {
  route: string;
  vehicleCapacity: number;
  tripCosts: number[];
  mostTrips: (number | null)[];
  trips: number[];
  /** What the trips could carry on each leg. */
  room: number[];
  /** Over all legs. */
  emptyRoom: number[];
  legs: { leg: string | null; loads: number[] }[];
}

export interface FleetUse {
  fleet: string;
  time: number[];
  capacity: (number | null)[];
}

/** What one shipper pays on one route, by period. */
export interface Freight {
  route: string;
  /** The carrier or haulier that is paid, or the shipper that pays. */
  partnerName: string;
  isEarned: boolean;
  loads: number[];
  amounts: Money[];
  /** The part of the amounts that the minimum charge adds to the rate. */
  topUps: Money[];
}

export interface TransportView {
  routes: RouteUse[];
  fleets: FleetUse[];
  freight: Freight[];
}

type Consignment = Chain['consignments'][number];

const orUnlimited = (limit: number): number | null => (limit === Infinity ? null : limit);

/**
 * A member's routes, fleets and freight, or nothing if it has none. All figures are summed from its own `lines`, so
 * none is of a load that it may not see.
 */
export function transportOf(
  chain: Chain,
  code: string,
  lines: readonly CaseLine[],
  quantities: Quantities,
): TransportView | undefined {
  const byPeriod = <Value>(value: (period: number) => Value): Value[] => chain.periods.map((_, i) => value(i));
  const onRoute = groupBy(lines, (line) => line.at['route']);
  const linesOn = ({ id }: { id: string }, kind: 'LOAD' | 'TRIPS'): CaseLine[] =>
    onRoute.get(id)?.filter(({ line }) => line.kind === kind) ?? [];
  const totalOf = (summed: readonly CaseLine[]): number[] => {
    const each = summed.map((line) => quantities.expected(line, code));
    return byPeriod((period) => tidy(sumOf(each, (expected) => at(expected, period))));
  };

  function useOf(route: Chain['routes'][number]): RouteUse {
    const trips = totalOf(linesOn(route, 'TRIPS'));
    const room = trips.map((count) => tidy(count * route.vehicleCapacity));
    const legs = [...groupBy(linesOn(route, 'LOAD'), ({ line }) => line.leg ?? null)].map(([leg, loads]) => ({
      leg,
      loads: totalOf(loads),
    }));
    return {
      route: localPart(route.id),
      vehicleCapacity: route.vehicleCapacity,
      tripCosts: [...route.tripCost],
      mostTrips: route.trips.map(orUnlimited),
      trips,
      room,
      emptyRoom: room.map((size, i) => tidy(sumOf(legs, ({ loads }) => Math.max(0, size - at(loads, i))))),
      legs,
    };
  }

  function freightOf({ route, shipper, bands }: Consignment): Freight {
    const loads = linesOn(route, 'LOAD').filter((line) => ownerOf(line.at['from'] ?? '') === shipper.id);
    const inScenarios = [
      ...groupBy(
        loads.flatMap((line) => quantities.inScenarios(line, code)),
        ({ scenario }) => scenario,
      ).values(),
    ];
    const centsBy = (tariff: Consignment['bands'], period: number): bigint =>
      toCents(
        sumOf(inScenarios, (parts) => {
          const load = tidy(sumOf(parts, (part) => at(part.quantities, period)));
          return parts[0].probability * freightFor({ bands: tariff }, period, load);
        }),
      );
    const byRate = bands.map((band) => ({ ...band, minimumCharge: byPeriod(() => 0) }));
    const isEarned = shipper.id !== code;
    return {
      route: localPart(route.id),
      partnerName: isEarned ? shipper.name : (route.haulier ?? route.company.name),
      isEarned,
      loads: totalOf(loads),
      amounts: byPeriod((period) => writeMoney(centsBy(bands, period))),
      topUps: byPeriod((period) => writeMoney(centsBy(bands, period) - centsBy(byRate, period))),
    };
  }

  const view = {
    routes: chain.routes.filter((route) => linesOn(route, 'TRIPS').length > 0).map(useOf),
    fleets: chain.fleets
      .filter(({ company }) => company.id === code)
      .map(({ id, routes, capacity }) => {
        const times = routes.map((route) => totalOf(linesOn(route, 'TRIPS')).map((trips) => trips * route.tripTime));
        const time = byPeriod((period) => tidy(sumOf(times, (each) => at(each, period))));
        return { fleet: id, time, capacity: capacity.map(orUnlimited) };
      }),
    freight: chain.consignments.filter(({ owners }) => owners.some(({ id }) => id === code)).map(freightOf),
  };
  return Object.values(view).some(({ length }) => length > 0) ? view : undefined;
}

/** The trips that members run on routes which others ship on, over the horizon. Null in a chain without such routes. */
export function tripsOfCarriers(views: Iterable<{ transport?: TransportView }>): number | null {
  const hired = [...views].flatMap(({ transport: { routes = [], freight = [] } = {} }) =>
    routes.filter(({ route }) => freight.some((row) => row.isEarned && row.route === route)),
  );
  return hired.length > 0 ? sumOf(hired, ({ trips }) => total(trips)) : null;
}

export function transportInFirst({ routes, fleets, freight }: TransportView, count: number): TransportView {
  const first = <Value>(byPeriod: Value[]): Value[] => byPeriod.slice(0, count);
  return {
    routes: routes.map((route) => ({
      ...route,
      tripCosts: first(route.tripCosts),
      mostTrips: first(route.mostTrips),
      trips: first(route.trips),
      room: first(route.room),
      emptyRoom: first(route.emptyRoom),
      legs: route.legs.map(({ leg, loads }) => ({ leg, loads: first(loads) })),
    })),
    fleets: fleets.map(({ fleet, time, capacity }) => ({ fleet, time: first(time), capacity: first(capacity) })),
    freight: freight.map((row) => ({
      ...row,
      loads: first(row.loads),
      amounts: first(row.amounts),
      topUps: first(row.topUps),
    })),
  };
}
