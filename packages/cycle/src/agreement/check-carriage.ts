import { groupBy } from '@chainplan/lists';
import {
  type CompanyData,
  keyOf,
  listOf,
  msg,
  nearest,
  type Problem,
  quote,
  rowsIn,
  sameName,
  type Text,
  withSuggestion,
} from '@chainplan/tables';
import { type Carried, carriageOf } from './carriage.js';
import type { Terms } from './terms.js';

/** A lane that is planned with, and where it stands in the member's data. */
export interface PlacedLane {
  table: 'outbound' | 'transfers';
  row: number;
  lane: Carried & { item: string; size?: number };
}

/** A member's own routes, against what it has agreed with its shippers. */
export function routeProblems({ tables }: Terms, code: string, data: CompanyData): Problem[] {
  const agreed = rowsIn(tables, 'carriage').filter(({ carrier }) => carrier === code);
  const routes = rowsIn(data, 'routes');
  const missing = new Set(agreed.flatMap(({ route }) => (routes.some(({ id }) => id === route) ? [] : route)));
  return [
    ...[...missing].map((route) => ({
      table: 'routes',
      cause: msg('The definition has you carry on your route {route}. Add it.', { route: quote(route) }),
    })),
    ...routes.flatMap(({ id, haulier, vehicleCapacity }, i): Problem | [] => {
      const at = (field: string, cause: Text): Problem => ({ table: 'routes', row: i + 1, field, cause });
      const terms = agreed.filter(({ route }) => route === id);
      if (haulier !== undefined && terms.length > 0)
        return at('haulier', msg('The definition has you carry for members on it, so it cannot be a haulier’s.'));
      if (haulier === undefined && !vehicleCapacity && terms.length === 0)
        return at('vehicleCapacity', msg('Give what one vehicle carries, as more than 0, or name an outside haulier.'));
      const other = terms.find((row) => row.vehicleCapacity !== (vehicleCapacity ?? row.vehicleCapacity));
      if (!other) return [];
      const cause = msg(
        'Your vehicles carry {own} here, and {agreed} in the definition. Empty this cell, or agree anew.',
        {
          own: vehicleCapacity,
          agreed: other.vehicleCapacity,
        },
      );
      return at('vehicleCapacity', cause);
    }),
  ];
}

/** It reads only the shipper's own terms, so nothing here tells it of another's. */
export function rideProblems(terms: Terms, code: string, data: CompanyData, lanes: readonly PlacedLane[]): Problem[] {
  const own = rowsIn(terms.tables, 'carriage').filter(({ shipper }) => shipper === code);
  return lanes.flatMap(({ table, row, lane }): Problem | [] => {
    const { carrier, route, leg } = lane;
    if (carrier === undefined || route === undefined || carriageOf(terms, code, lane)) return [];
    if (carrier === code && rowsIn(data, 'routes').some(({ id }) => id === route)) return [];
    const at = (field: string, cause: Text): Problem => ({ table, row, field, cause });
    const withCarrier = own.filter((each) => each.carrier === carrier);
    if (withCarrier.length === 0) {
      const cause = msg('The definition gives you no carriage with {carrier}. Agree it there, or empty this cell.', {
        carrier: quote(carrier),
      });
      return at('carrier', withSuggestion(cause, nearest(carrier, new Set(own.map((each) => each.carrier)))));
    }
    const onRoute = withCarrier.filter((each) => each.route === route);
    if (onRoute.length === 0) {
      const agreed = choiceOf(withCarrier.map((each) => each.route));
      return at(
        'route',
        msg('You have not agreed the route {route} with {carrier}. Choose {agreed}.', {
          route: quote(route),
          carrier,
          agreed,
        }),
      );
    }
    const legs = onRoute.flatMap((each) => each.leg ?? []);
    if (legs.length === 0) return at('leg', msg('The definition gives you this route without legs. Empty this cell.'));
    const agreed = choiceOf(legs);
    return at(
      'leg',
      leg === undefined
        ? msg('You have agreed several legs of this route. Choose {agreed}.', { agreed })
        : msg('You have not agreed the leg {leg} of this route. Choose {agreed}.', { leg: quote(leg), agreed }),
    );
  });
}

const choiceOf = (codes: string[]): Text => listOf([...new Set(codes)].map(quote), 'or');

/** An item's size is in the member's own measure of room, and a carrier's vehicles are in the carrier's. */
export function sizeWarnings(terms: Terms, code: string, data: CompanyData, lanes: readonly PlacedLane[]): Problem[] {
  const items = new Map(data.items.map((item) => [item.id, item]));
  return lanes.flatMap(({ table, row, lane }) => {
    const agreed = carriageOf(terms, code, lane);
    if (!agreed || lane.size !== undefined) return [];
    const { unit, size } = items.get(lane.item) ?? {};
    const { vehicleCapacity, measure } = agreed;
    const isPlain = measure ? (size ?? 1) === 1 && unit !== undefined && sameName(unit, measure) : size !== undefined;
    if (isPlain) return [];
    const cause = msg(
      'One {unit} counts as {size}{measure}, of the {capacity}{measure} that a vehicle carries, and pays freight on that. Give "Size on the route" to confirm or change it.',
      { unit: unit ?? msg('unit'), size: size ?? 1, capacity: vehicleCapacity, measure: measure ? ` ${measure}` : '' },
    );
    return { table, row, field: 'size', cause };
  });
}

/** Until a lane names its route, the plan ships past the carrier, and without its freight. */
export function idleCarriage({ tables }: Terms, code: string, lanes: readonly PlacedLane[]): Problem[] {
  const ridden = new Set(lanes.map(({ lane }) => keyOf(lane.carrier, lane.route)));
  const idle = rowsIn(tables, 'carriage').filter(
    ({ carrier, route, shipper }) => shipper === code && !ridden.has(keyOf(carrier, route)),
  );
  return [...groupBy(idle, ({ carrier, route }) => keyOf(carrier, route)).values()].map(([{ carrier, route }]) => ({
    table: lanes.at(-1)?.table ?? 'outbound',
    cause: msg('You have agreed the route {route} with {carrier}, but no lane of yours names it.', {
      route: quote(route),
      carrier,
    }),
  }));
}
