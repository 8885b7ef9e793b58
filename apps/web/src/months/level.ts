import { allPages } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { FamilyLinesQuery, MonthlyLevelQuery } from '../generated/graphql';
import type { Words } from '../language/words';

const LEVEL = graphql(`
  query MonthlyLevel($id: ID!) {
    cycle(id: $id) {
      monthlyLevel {
        warnings
        plan {
          madeIn
          isAgreed
          months
          renewal
          isRenewalAsked
          weeks {
            week
            month
            isDone
          }
        }
        offers {
          site
          resource
          counted
          reached
          taken
        }
      }
    }
  }
`);
const LINES = graphql(`
  query FamilyLines($id: ID!, $after: String) {
    cycle(id: $id) {
      monthlyLevel {
        plan {
          lines(first: 500, after: $after) {
            nodes {
              key
              kind
              name
              unit
              partnerName
              quantities
              least
              most
              weeks
              items {
                weeks
                line {
                  ...LineWords
                }
              }
            }
            pageInfo {
              hasNextPage
              endCursor
            }
          }
        }
      }
    }
  }
`);

type Answer = NonNullable<MonthlyLevelQuery['cycle']['monthlyLevel']>;
type Lines = NonNullable<NonNullable<FamilyLinesQuery['cycle']['monthlyLevel']>['plan']>['lines'];

export type FamilyLine = Lines['nodes'][number];
export type MonthlyPlan = NonNullable<Answer['plan']>;
export type Level = Answer & { lines: FamilyLine[] };

const NO_LINES: Lines = { nodes: [], pageInfo: { hasNextPage: false, endCursor: null } };

/** Null in a chain without a monthly plan. Its lines are those on which anything happens. */
export function useLevel(): Reading<Level | null> {
  const { id } = useCycle();
  return useLoad(['monthlyLevel', id], async (api) => {
    const [{ cycle }, lines] = await Promise.all([
      api.send(LEVEL, { id }),
      allPages(async (after) => (await api.send(LINES, { id, after })).cycle.monthlyLevel?.plan?.lines ?? NO_LINES),
    ]);
    const moving = lines.filter(({ quantities, weeks }) => [...quantities, ...weeks].some(Boolean));
    return cycle.monthlyLevel ? { ...cycle.monthlyLevel, lines: moving } : null;
  });
}

export function familyOf({ name, unit }: FamilyLine): string {
  return unit ? `${name} (${unit})` : name;
}

/** Trips have a route in place of a family. */
export function familyHeading(lines: readonly FamilyLine[], t: Words['t']): string {
  const trips = lines.filter(({ kind }) => kind === 'TRIPS').length;
  return trips === 0 ? t('Family') : trips === lines.length ? t('Route') : t('Family or route');
}
