import { groupBy } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import { msg, quote, type Text } from '@chainplan/tables';
import type { KnownRoute, Ride } from './carried.js';
import { figure, type Sighting } from './doubt.js';
import type { Network } from './network.js';

/** Needs this far above all trips, as with other capacities, are more than a busy season. */
const FAR_ABOVE = 5;
/** Two figures this far apart are likely to count other units, such as kg and t. */
const OTHER_UNIT = 250;
/** A full vehicle's freight is seldom this far from its trip's cost, or a promise from what demand needs. */
const FAR_OFF = 50;
/** No vehicle carries so few kilograms. */
const FEWEST_KG = 100;

/** Sizes and vehicles that seem to count different units. Each route is named once. */
export function loadsOutOfScale(network: Network): Sighting[] {
  const { rides, items, periods } = network.subject;
  const inKg = new Set(items.flatMap(({ id, unit = '' }) => (/^(kg|kilo(gram\w*)?s?)$/i.test(unit.trim()) ? id : [])));
  const flows = flowsOf(network);
  return [...groupBy(rides, ({ route }) => route)].flatMap(([route, riding]): Sighting | [] => {
    const { id, vehicleCapacity, hasTrips, mostTrips, isShared } = route;
    if (vehicleCapacity === 0) return [];
    const sighting = (says: () => Text): Sighting => ({
      kind: 'loadScale',
      place: cellOf(route, 'vehicleCapacity'),
      says,
    });
    const bulky = riding.find(({ size, item }) =>
      inKg.has(item) && size === 1 ? vehicleCapacity < FEWEST_KG : size > vehicleCapacity,
    );
    if (bulky) {
      return sighting(() =>
        msg(
          '{route}: a vehicle carries {capacity}, and one {isKg, select, true {kg} other {unit}} of {item} takes {size}.',
          {
            route: quote(id),
            capacity: figure(vehicleCapacity),
            item: quote(bulky.item),
            size: figure(bulky.size),
            isKg: String(inKg.has(bulky.item)),
          },
        ),
      );
    }
    const busiest = (picks: (flow: Flow) => boolean): number =>
      Math.max(
        ...[...groupBy(riding, ({ leg }) => leg).values()].map((leg) =>
          sumOf(leg, (ride) => {
            const flow = flows.get(ride);
            return flow && picks(flow) ? flow.need * ride.size : 0;
          }),
        ),
      );
    const [load, bound, room] = [
      busiest(() => true),
      busiest(({ hasNoChoice }) => hasNoChoice),
      total(mostTrips) * vehicleCapacity,
    ];
    if (hasTrips && room > 0 && bound > FAR_ABOVE * room)
      return sighting(() =>
        msg('{route}: demand needs room for {load} over the horizon, and all trips carry at most {room}.', {
          route: quote(id),
          load: figure(bound),
          room: figure(room),
        }),
      );
    const usual = load / periods.length;
    if (isShared || usual === 0 || usual * OTHER_UNIT > vehicleCapacity) return [];
    return sighting(() =>
      msg('{route}: a vehicle carries {capacity}, and demand needs room for about {load} a period.', {
        route: quote(id),
        capacity: figure(vehicleCapacity),
        load: figure(usual),
      }),
    );
  });
}

interface Flow {
  /** Over the horizon, if this lane carried all that is needed at its end. */
  need: number;
  hasNoChoice: boolean;
}

function flowsOf(network: Network): Map<Ride, Flow> {
  const { arrivals, sales } = network.subject;
  return new Map([
    ...arrivals.flatMap(({ ride, to, item }) => {
      const { need, ways } = network.point(to, item);
      return ride ? [[ride, { need, hasNoChoice: ways.length === 1 }] as const] : [];
    }),
    ...sales.flatMap(({ outlets, wanted }) =>
      outlets.flatMap(({ ride }) => (ride ? [[ride, { need: total(wanted), hasNoChoice: true }] as const] : [])),
    ),
  ]);
}

/** Rates that are out of all proportion to a trip's cost, and routes that cost nothing at all. */
export function doubtfulRates({ subject: { routes, rides } }: Network): Sighting[] {
  const ridesOn = groupBy(rides, ({ route }) => route);
  return routes.flatMap((route): Sighting | [] => {
    const { id, hasTrips, vehicleCapacity, charges, isShared } = route;
    if (!ridesOn.has(route) && !isShared) return [];
    const tripCost = Math.max(...route.tripCost);
    const charged = charges.some(({ rate, minimumCharge }) => [...rate, ...minimumCharge].some(Boolean));
    if (hasTrips ? tripCost === 0 : !charged) {
      if (ridesOn.get(route)?.every(({ hasOwnCost }) => hasOwnCost)) return [];
      const says = (): Text =>
        hasTrips
          ? msg('{route}: a trip costs nothing.', { route: quote(id) })
          : msg('{route}: it has no rate, minimum charge or tariff.', { route: quote(id) });
      return { kind: 'freeRoute', place: cellOf(route, hasTrips ? 'tripCost' : 'rate'), says };
    }
    const full = charges
      .map(({ rate }) => Math.max(...rate) * vehicleCapacity)
      .find((freight) => freight > 0 && Math.max(freight / tripCost, tripCost / freight) > FAR_OFF);
    if (!hasTrips || full === undefined) return [];
    const says = (): Text =>
      msg('{route}: a full vehicle pays {full} in freight, and its trip costs {tripCost}.', {
        route: quote(id),
        full: figure(full),
        tripCost: figure(tripCost),
      });
    return { kind: 'rateScale', place: cellOf(route, 'tripCost'), says };
  });
}

/** A shipper mends a carrier's route on its own lane, which has no such field. */
function cellOf({ place }: KnownRoute, field: string): Sighting['place'] {
  return place.table === 'routes' ? { ...place, field } : place;
}

/** Agreed volumes that are far from what the buyer needs, and a shortfall that is dearer than the goods. */
export function doubtfulCommitments(network: Network): Sighting[] {
  const { commitments, periods } = network.subject;
  return commitments.flatMap((commitment): Sighting | [] => {
    const { id, place, least = 0, most = Infinity, shortfallPrice = 0, span, ends, prices } = commitment;
    const sighting = (field: string, says: () => Text): Sighting => ({
      kind: 'commitmentScale',
      place: place.table === 'commitments' ? { ...place, field } : place,
      says,
    });
    const points = groupBy(ends, ({ to, item }) => network.point(to, item));
    const all = sumOf(points, ([{ need }, [{ factor }]]) => need / factor);
    const [name, need] = [quote(id), (all * span) / periods.length];
    if (all > 0 && least > FAR_OFF * all)
      return sighting('least', () =>
        msg('{name}: at least {least} are promised, and demand needs about {need} in that time.', {
          name,
          least: figure(least),
          need: figure(need),
        }),
      );
    if (most > 0 && most * OTHER_UNIT < need)
      return sighting('most', () =>
        msg('{name}: at most {most} may leave, and demand needs about {need} in that time.', {
          name,
          most: figure(most),
          need: figure(need),
        }),
      );
    const price = prices.reduce((dearest, each) => Math.max(dearest, each), 0);
    if (least === 0 || price === 0 || shortfallPrice <= price) return [];
    return sighting('shortfallPrice', () =>
      msg('{name}: a unit that is not taken costs {shortfallPrice}, and one that is taken at most {price}.', {
        name,
        shortfallPrice: figure(shortfallPrice),
        price: figure(price),
      }),
    );
  });
}
