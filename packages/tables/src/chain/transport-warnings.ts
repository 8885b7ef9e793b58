import { groupBy } from '@chainplan/lists';
import { distance } from 'fastest-levenshtein';
import { keyOf } from '../definition.js';
import { nameKey } from '../names.js';
import type { Problem } from '../problem.js';
import { msg, quote, type Text } from '../text.js';
import { type AnySeries, exceeds, figure, leastStep, peakOf } from './step-checks.js';
import type { RouteRow } from './transport-checks.js';

/** A row that puts goods on a route: a case's lane, a member's outbound lane or transfer, or agreed carriage. */
export interface Rider {
  table: string;
  row: number;
  route: string;
  leg?: string;
  /** Whoever sells or sends the goods, where the routes name their companies. */
  shipper?: string;
  from?: string;
  to?: string;
  /** Of one unit. */
  size?: number;
  lotSize?: number;
  minimum?: number;
}

export interface Hauling {
  routes: readonly RouteRow[];
  fleets: readonly { company?: string; id?: string; capacity?: AnySeries }[];
  tariffs: readonly { route?: string; shipper?: string; from?: number }[];
  riders: readonly Rider[];
}

/** Routes, fleets, tariffs and legs that are valid, but are unlikely to do what was meant. */
export function transportWarnings({ routes, fleets, tariffs, riders }: Hauling): Problem[] {
  const ridersOn = groupBy(riders, ({ route }): string | undefined => route);
  const fleetTime = new Map(
    fleets.map(({ company, id, capacity }) => [keyOf(company, id), peakOf(capacity, Infinity)]),
  );
  const usedFleets = new Set(routes.map(({ company, fleet }) => keyOf(company, fleet)));
  const bandsOn = groupBy([...tariffs.entries()], ([, { route }]) => route);

  const ofRoutes = routes.flatMap((route, i): Problem | Problem[] => {
    const at = (field: string, cause: Text): Problem => ({ table: 'routes', row: i + 1, field, cause });
    const riding = ridersOn.get(route.id);
    if (!riding) return at('id', msg('No lane names this route, so nothing rides on it.'));
    const { vehicleCapacity = 0, tripTime = 1, haulier } = route;
    const time = fleetTime.get(keyOf(route.company, route.fleet)) ?? Infinity;
    if (exceeds(tripTime, time))
      return at('tripTime', msg('One trip takes more than its fleet has, at most {time}.', { time: figure(time) }));
    const trips = Math.min(peakOf(route.trips, Infinity), tripTime > 0 ? Math.floor(time / tripTime + 1e-9) : Infinity);
    const room = haulier === undefined && vehicleCapacity > 0 ? trips * vehicleCapacity : Infinity;
    return [
      ...(haulier === undefined ? legSlips(riding) : []),
      ...riding.flatMap((rider) => lotAboveRoom(rider, room)),
      ...idleBands(route, bandsOn.get(route.id) ?? [], riding, room),
    ];
  });
  const idle = msg('No route names this fleet, so it limits nothing.');
  return [
    ...ofRoutes,
    ...fleets.flatMap(({ company, id }, i) =>
      usedFleets.has(keyOf(company, id)) ? [] : { table: 'fleets', row: i + 1, field: 'id', cause: idle },
    ),
  ];
}

function lotAboveRoom({ table, row, size = 1, ...rider }: Rider, room: number): Problem | [] {
  const { least, field } = leastStep(rider);
  if (!exceeds(least * size, room)) return [];
  const cause = msg("The least shipment takes {load} of room, and all the route's trips carry at most {room}.", {
    load: figure(least * size),
    room: figure(room),
  });
  return { table, row, field, cause };
}

/** Each leg has the vehicles' room again, so one that is named by a slip uses a truck twice. Once for each pair. */
function legSlips(riders: readonly Rider[]): Problem[] {
  const legs = [...groupBy(riders, ({ leg }) => leg)];
  const endsOf = (riding: readonly Rider[]): Set<string> =>
    new Set(riding.flatMap(({ from, to }) => (from === undefined ? [] : keyOf(from, to))));
  return legs.flatMap(([leg, riding], i) => {
    const at = ({ table, row }: Rider, cause: Text): Problem => ({ table, row, field: 'leg', cause });
    const twice = legs.slice(0, i).flatMap(([other, others]) => {
      if (leg === undefined || other === undefined) {
        const cause = msg('Without a leg, it has the room of each trip again, beside the leg {leg}.', {
          leg: quote(leg ?? other),
        });
        return at(leg === undefined ? riding[0] : others[0], cause);
      }
      if (looksLike(leg, other)) {
        const cause = msg('{leg} and {other} count as two legs, each with the room of every trip.', {
          leg: quote(leg),
          other: quote(other),
        });
        return at(riding[0], cause);
      }
      const ends = endsOf(others);
      const alike = riding.find(({ from, to }) => ends.has(keyOf(from, to)));
      const cause = msg('The leg {other} joins the same sites, so {leg} would use each vehicle twice.', {
        leg: quote(leg),
        other: quote(other),
      });
      return alike ? at(alike, cause) : [];
    });
    const ends = endsOf(riding);
    const back = riding.findLast(({ from, to }) => ends.has(keyOf(to, from)));
    const shared = msg('This leg goes both ways between these sites. Give a return load a leg of its own.');
    return [...twice.slice(0, 1), ...(back ? [at(back, shared)] : [])];
  });
}

/** "Leg 1" and "Leg 2", or "A" and "B", are one letter apart on purpose. */
function looksLike(one: string, other: string): boolean {
  const isNumbered = /\d|(^|\P{L})\p{L}($|\P{L})/u;
  return distance(nameKey(one), nameKey(other)) <= (isNumbered.test(one) || isNumbered.test(other) ? 0 : 1);
}

function idleBands(
  { company, haulier }: RouteRow,
  bands: readonly [number, Hauling['tariffs'][number]][],
  riders: readonly Rider[],
  room: number,
): Problem[] {
  const paying = riders.filter(({ shipper }) => haulier !== undefined || shipper !== company);
  const withOwn = new Set(bands.flatMap(([, { shipper }]) => shipper ?? []));
  return bands.flatMap(([i, { shipper, from = 0 }]) => {
    const at = (field: string, cause: Text): Problem => ({ table: 'tariffs', row: i + 1, field, cause });
    if (paying.length === 0)
      return at('route', msg('Only its runner ships on this route, and pays no freight. Is a haulier missing?'));
    const under = paying.filter((rider) =>
      shipper === undefined ? !withOwn.has(rider.shipper ?? '') : rider.shipper === shipper,
    );
    if (under.length === 0)
      return shipper === undefined
        ? at('shipper', msg('Every shipper on this route has a tariff of its own, so this one never applies.'))
        : at('shipper', msg('{shipper} pays no freight on this route.', { shipper: quote(shipper) }));
    const most = room * groupBy(under, ({ leg }) => leg).size;
    if (!exceeds(from, most)) return [];
    return at('from', msg('The route carries at most {most}, so this band never applies.', { most: figure(most) }));
  });
}
