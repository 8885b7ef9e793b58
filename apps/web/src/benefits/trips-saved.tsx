import { lookupBy } from '@chainplan/lists';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { TransportFragment } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { sum } from '../lines/view';
import type { Proposal } from '../negotiation/outcome';
import { DataTable, Section } from '../ui/layout';

const TRIPS = graphql(`
  query TripsSaved($baselineId: ID!, $id: ID!) {
    baseline: plan(id: $baselineId) {
      view {
        transport {
          ...Transport
        }
      }
    }
    plan(id: $id) {
      tripsSaved
      view {
        transport {
          ...Transport
        }
      }
    }
  }
`);

type Route = TransportFragment['routes'][number];

/** A runner sees its own routes against the baseline. The others see only how many trips the carriers save in all. */
export function TripsSaved({ proposal: { id, baselineId } }: { proposal: Proposal }): ReactNode {
  const { t, quantity, percent } = useWords();
  const { data } = useRead(TRIPS, { id, baselineId });
  if (!data) return null;
  const { tripsSaved, view } = data.plan;
  const [before, now] = [data.baseline.view.transport?.routes ?? [], view.transport?.routes ?? []];
  if (typeof tripsSaved !== 'number' && now.length === 0) return null;

  const alone = lookupBy(before, ({ route }) => route);
  const totalOf = (routes: Route[], field: 'trips' | 'emptyRoom'): number => sum(routes.flatMap((each) => each[field]));
  const fillOf = (routes: Route[]): string => {
    const load = sum(routes.flatMap(({ legs }) => legs.flatMap(({ loads }) => loads)));
    return load > 0 ? percent(load / (load + totalOf(routes, 'emptyRoom'))) : '–';
  };
  const compared = (was: Route[], is: Route[]): string[][] => [
    ...(
      [
        ['trips', t('Trips')],
        ['emptyRoom', t('Empty room')],
      ] as const
    ).map(([field, name]) => {
      const [from, to] = [totalOf(was, field), totalOf(is, field)];
      return [name, quantity(from), quantity(to), quantity(from - to)];
    }),
    [t('How full'), fillOf(was), fillOf(is), ''],
  ];
  const groups = [
    ...(now.length > 1 ? [{ name: t('All your routes'), rows: compared(before, now) }] : []),
    ...now.map((each) => ({ name: each.route, rows: compared([alone.of(each.route)], [each]) })),
  ];
  const title = now.length > 0 ? t('Trips and empty room saved') : t('Trips saved');
  const count = Math.abs(tripsSaved ?? 0);
  const about =
    typeof tripsSaved === 'number' &&
    (count === 0
      ? t('The chain’s carriers run as many trips as in the baseline.')
      : tripsSaved > 0
        ? t('The chain’s carriers run {count, plural, one {# trip} other {# trips}} fewer than in the baseline.', {
            count,
          })
        : t('The chain’s carriers run {count, plural, one {# trip} other {# trips}} more than in the baseline.', {
            count,
          }));
  const isRounded = [...before, ...now].some(({ trips }) => !trips.every(Number.isInteger));
  return (
    <Section
      title={title}
      about={about && isRounded ? `${about} ${t('That is the mean of the scenarios, rounded.')}` : about}
    >
      {now.length > 0 && (
        <DataTable
          label={title}
          head={[t('Over the horizon'), t('Baseline'), t('Proposal'), t('Saved##trips')]}
          rows={groups.flatMap(({ name, rows }) => rows.map(([what, ...figures]) => [`${name}: ${what}`, ...figures]))}
        />
      )}
    </Section>
  );
}
