import { groupBy } from '@chainplan/lists';
import type { PartialTables } from '../chain/chain-case.js';
import { peakOf } from '../chain/step-checks.js';
import { keyOf } from '../definition.js';
import type { Problem } from '../problem.js';
import { nearest, withSuggestion } from '../suggest.js';
import { msg, quote, type Text } from '../text.js';
import { type DatedSeries, seriesOver } from './dated.js';
import type { DefinitionData } from './definition-tables.js';

type Carriage = Partial<DefinitionData['carriage'][number]>;

/** A lane without a carrier rides on one of the company's own routes. */
export function unknownRoutes(
  table: string,
  lanes: readonly { carrier?: string; route?: string }[],
  routes: PartialTables['routes'],
): Problem[] {
  const ids = new Set(routes.flatMap(({ id }) => id ?? []));
  return lanes.flatMap(({ carrier, route }, i) => {
    if (route === undefined || carrier !== undefined || ids.has(route)) return [];
    const cause = msg('You have no route {route}. Add it to your routes, or name the member that runs it as carrier.', {
      route: quote(route),
    });
    return { table, row: i + 1, field: 'route', cause: withSuggestion(cause, nearest(route, ids)) };
  });
}

/** Only a haulier is paid by a member's own tables. */
export function unpaidFreight({ routes, tariffs }: Pick<PartialTables, 'routes' | 'tariffs'>): Problem[] {
  const cause = msg(
    'Nobody would pay this, as you run the route yourself. What members pay you stands in the definition, under Carriage. If you are the one who pays, name the outside haulier.',
  );
  const run = new Set(routes.flatMap(({ id, haulier }) => (haulier === undefined ? (id ?? []) : [])));
  return [
    ...routes.flatMap((route, i) =>
      (['rate', 'minimumCharge'] as const).flatMap((field) =>
        route.haulier === undefined && peakOf(route[field]) > 0 ? { table: 'routes', row: i + 1, field, cause } : [],
      ),
    ),
    ...tariffs.flatMap(({ route = '' }, i) =>
      run.has(route) ? { table: 'tariffs', row: i + 1, field: 'route', cause } : [],
    ),
  ];
}

export function carriageProblems(carriage: readonly Carriage[], editor?: string): Problem[] {
  const ofShipper = ({ carrier, route, shipper }: Carriage): string => keyOf(carrier, route, shipper);
  const sameFreight = msg('A shipper pays for all its legs of a route together, so give each of them the same figure.');
  return [
    ...carriage.flatMap(({ carrier, shipper, vehicleCapacity }, i) => {
      const at = { table: 'carriage', row: i + 1 };
      const cause = msg('Carrier and shipper are the same. Your own vehicles belong in the routes of your data.');
      return [
        ...(carrier !== undefined && carrier === shipper ? [{ ...at, field: 'shipper', cause }] : []),
        ...(vehicleCapacity === 0 ? [{ ...at, field: 'vehicleCapacity', cause: msg('It must be more than 0.') }] : []),
      ];
    }),
    ...unlikeVehicles(carriage, editor),
    ...(['rate', 'minimumCharge'] as const).flatMap((field) =>
      unlike(carriage, ofShipper, field, (row, other) => (isSame(row[field], other[field]) ? undefined : sameFreight)),
    ),
  ];
}

/** Different shippers' rows are compared only for the carrier, as no shipper may learn of another. */
export function unlikeVehicles(carriage: readonly Carriage[], reader?: string): Problem[] {
  const groupOf = ({ carrier, route, shipper }: Carriage): string =>
    keyOf(carrier, route, reader !== undefined && carrier === reader ? null : shipper);
  return (['vehicleCapacity', 'measure'] as const).flatMap((field) =>
    unlike(carriage, groupOf, field, (row, other) => {
      const [own, theirs] = [row[field], other[field]];
      if (own === undefined || theirs === undefined || folded(own) === folded(theirs)) return undefined;
      return msg('The route {route} has one kind of vehicle, but this row gives {own} and another {theirs}.', {
        route: quote(row.route),
        own: quote(own),
        theirs: quote(theirs),
      });
    }),
  );
}

const folded = (value: string | number): string => String(value).trim().toLowerCase();

/** Rows are held against later ones, because an edit puts its own rows first. */
function unlike(
  carriage: readonly Carriage[],
  groupOf: (row: Carriage) => string,
  field: string,
  compare: (row: Carriage, other: Carriage) => Text | undefined,
): Problem[] {
  return [...groupBy(carriage.entries(), ([, row]) => groupOf(row)).values()].flatMap((group) =>
    group.flatMap(([i, row], place) => {
      const [cause] = group.slice(place + 1).flatMap(([, other]) => compare(row, other) ?? []);
      return cause ? { table: 'carriage', row: i + 1, field, cause } : [];
    }),
  );
}

function isSame(one: DatedSeries = 0, other: DatedSeries = 0): boolean {
  return ['', ...Object.keys(one), ...Object.keys(other)].every(
    (date) => peakOf(seriesOver({}, one, [date])) === peakOf(seriesOver({}, other, [date])),
  );
}
