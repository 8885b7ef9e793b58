import { at, groupBy, lookupBy } from '@chainplan/lists';
import { type ChainTables, type FilledRow, keyOf } from '@chainplan/tables';
import { NEGLIGIBLE, sumOf } from '../numbers.js';
import type { Company, Lane, Subject } from './chain.js';

type Filled<Name extends keyof ChainTables> = FilledRow<ChainTables[Name]>;

/** With a `haulier`, its `company` only hires it, and it has no trips. */
export type Route = Omit<Filled<'routes'>, 'company' | 'fleet' | 'vehicleCapacity'> &
  Subject & { company: Company; vehicleCapacity: number; legs: Leg[] };

export type Fleet = Omit<Filled<'fleets'>, 'company'> & Subject & { company: Company; routes: Route[] };

/** The lanes that ride in a route's vehicles at the same time. */
export interface Leg extends Subject {
  route: Route;
  lanes: Lane[];
  loads: Cargo[];
}

/** All that rides on one leg between two sites. */
export interface Cargo extends Subject {
  lanes: Lane[];
}

/** The freight for a period's load from this size up to the next band's. Both figures are by period. */
export interface Band {
  from: number;
  rate: readonly number[];
  minimumCharge: readonly number[];
}

/** All that one seller ships on a route that another runs, and pays freight for. */
export interface Consignment extends Subject {
  route: Route;
  shipper: Company;
  lanes: Lane[];
  /** In the order of their sizes, from 0. */
  bands: Band[];
}

export interface Transport {
  routes: readonly Route[];
  fleets: readonly Fleet[];
  /** Of the routes that have trips. */
  legs: readonly Leg[];
  consignments: readonly Consignment[];
}

export function hasTrips({ haulier }: Route): boolean {
  return haulier === undefined;
}

/** A solver's noise may overrun a vehicle by this part of the load, which takes no further trip. */
export const NOISE = 5e-8;

/** `loads` has the size on each leg. */
export function fewestTrips(loads: readonly number[], vehicleCapacity: number): number {
  const load = Math.max(0, ...loads);
  return load > Math.min(NEGLIGIBLE, NOISE * vehicleCapacity) ? Math.ceil((load * (1 - NOISE)) / vehicleCapacity) : 0;
}

/** The fewest trips for these quantities on a route's lanes. */
export function tripsFor({ legs, vehicleCapacity }: Route, shipped: (lane: Lane) => number): number {
  const loads = legs.map(({ lanes }) => sumOf(lanes, (lane) => shipped(lane) * lane.size));
  return fewestTrips(loads, vehicleCapacity);
}

export function loadsOf({ legs }: Pick<Transport, 'legs'>): Cargo[] {
  return legs.flatMap(({ loads }) => loads);
}

export function lanesOf({ legs }: Route): Lane[] {
  return legs.flatMap(({ lanes }) => lanes);
}

export function linkTransport(
  rows: { [Name in 'routes' | 'fleets' | 'tariffs']: Filled<Name>[] },
  lanes: readonly Lane[],
  companyOf: (id: string) => Company,
): Transport {
  const fleets = rows.fleets.map((row, index): Fleet => {
    const company = companyOf(row.company);
    const ids = { company: company.id, fleet: row.id };
    return { ...row, index, ids, label: row.id, owners: [company], company, routes: [] };
  });
  const fleetsByKey = lookupBy(fleets, ({ company, id }) => keyOf(company.id, id));
  const lanesOn = groupBy(lanes, ({ route }) => route);
  const tariffs = groupBy(rows.tariffs, ({ route, shipper }) => keyOf(route, shipper));
  const [legs, consignments]: [Leg[], Consignment[]] = [[], []];
  let loadCount = 0;

  const routes = rows.routes.map(({ fleet, vehicleCapacity = 0, ...row }, index) => {
    const company = companyOf(row.company);
    const subject = { index, ids: { route: row.id }, label: row.id, owners: [company] };
    const route: Route = { ...row, ...subject, company, vehicleCapacity, legs: [] };
    if (fleet !== undefined) fleetsByKey.of(keyOf(company.id, fleet)).routes.push(route);
    const riding = lanesOn.get(row.id) ?? [];

    for (const [leg, lanes] of groupBy(hasTrips(route) ? riding : [], ({ leg }) => leg ?? null)) {
      const label = leg === null ? row.id : `${row.id}, ${leg}`;
      route.legs.push({
        ...subject,
        index: legs.length + route.legs.length,
        ids: { route: row.id, leg },
        label,
        route,
        lanes,
        loads: [...groupBy(lanes, ({ ids }) => keyOf(ids['from'], ids['to'])).values()].map((alike) => ({
          index: loadCount++,
          ids: { route: row.id, leg, from: alike[0].from.site.id, to: alike[0].to.site.id },
          label: `${label}: ${alike[0].from.site.label} → ${alike[0].to.site.label}`,
          owners: [...new Set([alike[0].seller, company])],
          lanes: alike,
        })),
      });
    }
    legs.push(...route.legs);

    for (const [shipper, lanes] of groupBy(riding, ({ seller }) => seller)) {
      if (shipper === company && hasTrips(route)) continue;
      consignments.push({
        index: consignments.length,
        ids: { route: row.id, shipper: shipper.id },
        label: `${row.id}, ${shipper.name}`,
        owners: hasTrips(route) ? [shipper, company] : [shipper],
        route,
        shipper,
        lanes,
        bands: bandsOf(route, tariffs.get(keyOf(row.id, shipper.id)) ?? tariffs.get(keyOf(row.id, null)) ?? []),
      });
    }
    return route;
  });
  return { routes, fleets, legs, consignments };
}

function bandsOf(route: Route, tariff: readonly Filled<'tariffs'>[]): Band[] {
  const bands = tariff
    .map(({ from, rate, minimumCharge }) => ({
      from,
      rate,
      minimumCharge: minimumCharge.map((own, period) => Math.max(own, at(route.minimumCharge, period))),
    }))
    .sort((a, b) => a.from - b.from);
  return bands[0]?.from === 0 ? bands : [{ from: 0, rate: route.rate, minimumCharge: route.minimumCharge }, ...bands];
}
