import { allPages } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { LoadsQuery, TripsQuery } from '../generated/graphql';

const TRIPS = graphql(`
  query Trips($id: ID!, $after: String) {
    trips(cycleId: $id, first: 1000, after: $after) {
      nodes {
        line {
          ...LineWords
        }
        period
        vehicleCapacity
        planned
        confirmed
        ran
        needed
        loads {
          ...LoadFigures
        }
        history {
          ...TripStepFigures
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const LOADS = graphql(`
  query Loads($id: ID!, $after: String) {
    loads(cycleId: $id, first: 1000, after: $after) {
      nodes {
        ...LoadFigures
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
graphql(`
  fragment LoadFigures on Load {
    line {
      ...LineWords
    }
    period
    planned
    asked
    confirmed
    isCut
    reason
    dispatched
    missing
    history {
      ...TripStepFigures
    }
  }
`);
graphql(`
  fragment TripStepFigures on TripStep {
    id
    kind
    quantity
    reason
    isReversed
  }
`);

export type TripOrder = TripsQuery['trips']['nodes'][number];
export type Load = LoadsQuery['loads']['nodes'][number];
export type TripStep = Load['history'][number];

/** The trips that the company runs for other members, and the loads that others carry for it. */
export function useTransport(enabled = true): Reading<{ trips: TripOrder[]; loads: Load[] }> {
  const { id } = useCycle();
  return useLoad(
    ['transport', id],
    async (api) => {
      const [trips, loads] = await Promise.all([
        allPages(async (after) => (await api.send(TRIPS, { id, after })).trips),
        allPages(async (after) => (await api.send(LOADS, { id, after })).loads),
      ]);
      return { trips, loads };
    },
    { enabled },
  );
}

export const keyOf = ({ line, period }: TripOrder | Load): string => line.key + period;

/** The shipper's standing word that the carrier did not come. */
export function reportOf({ history }: Load): TripStep | undefined {
  return history.findLast(({ kind, isReversed }) => kind === 'UNCOLLECTED' && !isReversed);
}
