import { zip } from '@chainplan/lists';
import type { TransportFragment } from '../generated/graphql';
import type { Words } from '../language/words';
import { countOf, type View } from '../lines/view';

export interface TransportRow {
  of: string;
  what: string;
  quantities: (number | null)[];
  /** What an empty cell means, where it is no unlimited capacity. */
  blank?: string;
}

export interface TransportTable {
  title: string;
  about: string;
  /** Heads the column that says what a row is of. */
  subject: string;
  rows: TransportRow[];
}

type Route = TransportFragment['routes'][number];

const isLimit = (limits: (number | null)[]): boolean => limits.some((limit) => limit !== null);

/** Whether a plan is that of a company which only carries for others. */
export function isCarriers(view: View): boolean {
  return countOf(view) > 0 && countOf(view) === countOf(view, ['LOAD', 'TRIPS']);
}

/** A plan's trips and freight by period. Empty tables are left out. */
export function transportTables(transport: TransportFragment, currency: string, words: Words): TransportTable[] {
  const { t } = words;
  const fleets = transport.fleets.flatMap(({ fleet, time, capacity }) => {
    const of = t('Fleet {fleet}', { fleet });
    const used = { of, what: t('Time used'), quantities: time };
    return isLimit(capacity) ? [used, { of, what: t('Capacity'), quantities: capacity }] : used;
  });
  const freight = transport.freight
    .filter(({ loads }) => loads.some(Boolean))
    .flatMap(({ route, partnerName: name, isEarned, loads, amounts, topUps }) => {
      const of = isEarned
        ? t('{route}, paid by {name}', { route, name })
        : t('{route}, paid to {name}', { route, name });
      const rows = [
        { of, what: t('Load'), quantities: loads },
        { of, what: t('Freight##one'), quantities: amounts.map(Number) },
      ];
      const added = { of, what: t('Of which for the minimum charge'), quantities: topUps.map(Number) };
      return added.quantities.some(Boolean) ? [...rows, added] : rows;
    });
  return [
    {
      title: t('Trips and how full they are'),
      about: t('Loads and room are sizes. Each leg of a trip has the whole room of its vehicle.'),
      subject: t('Route or fleet'),
      rows: [...transport.routes.flatMap((route) => rowsOfRoute(route, words)), ...fleets],
    },
    {
      title: t('Freight by route'),
      about: t('In {currency}. Where the rate gives less than the minimum charge, the difference has a row.', {
        currency,
      }),
      subject: t('Route'),
      rows: freight,
    },
  ].filter(({ rows }) => rows.length > 0);
}

function rowsOfRoute({ route: of, trips, mostTrips, room, emptyRoom, legs }: Route, { t }: Words): TransportRow[] {
  const count = { of, what: t('Trips'), quantities: trips };
  if (!trips.some(Boolean)) return [count];
  return [
    count,
    ...(isLimit(mostTrips) ? [{ of, what: t('Most trips'), quantities: mostTrips }] : []),
    ...legs.flatMap(({ leg, loads }) => {
      const onLeg = leg ? `${of}, ${leg}` : of;
      const fill = zip(loads, room).map(([load, size]) => (size > 0 ? +((100 * load) / size).toFixed(1) : null));
      return [
        { of: onLeg, what: t('Load'), quantities: loads },
        { of: onLeg, what: t('Full, in %'), quantities: fill, blank: '–' },
      ];
    }),
    { of, what: t('Empty room'), quantities: emptyRoom },
  ];
}

/** What a carrier approves in place of a plan. */
export function offerTable({ routes, fleets }: TransportFragment, currency: string, { t }: Words): TransportTable {
  return {
    title: t('Your routes and fleet'),
    about: t(
      'A carrier has no trips to plan until shippers ask for room. So you approve these figures, and plan your trips in the exchange.',
    ),
    subject: t('Route or fleet'),
    rows: [
      ...routes.flatMap(({ route: of, vehicleCapacity, mostTrips, tripCosts }) => [
        { of, what: t('Vehicle capacity'), quantities: tripCosts.map(() => vehicleCapacity) },
        { of, what: t('Most trips'), quantities: mostTrips },
        { of, what: `${t('Trip cost')} (${currency})`, quantities: tripCosts },
      ]),
      ...fleets.map(({ fleet, capacity }) => ({
        of: t('Fleet {fleet}', { fleet }),
        what: t('Capacity'),
        quantities: capacity,
      })),
    ],
  };
}
