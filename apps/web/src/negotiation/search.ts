import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { type Solve, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import type { SmallerDealsQuery } from '../generated/graphql';

const SMALLER_DEALS = graphql(`
  query SmallerDeals($id: ID!) {
    smallerDeals(cycleId: $id) {
      whyNot
      isStale
      isCutShort
    }
  }
`);

interface Searched {
  search?: Solve;
  found?: SmallerDealsQuery['smallerDeals'];
  /** It ran to its end and still holds. Only then may the page say that there is no deal. */
  isFinal: boolean;
}

/** The latest search for smaller deals. */
export function useSearch(): Searched {
  const [found, search] = [useRead(SMALLER_DEALS, { id: useCycle().id }).data?.smallerDeals, useSolve('SMALLER_DEALS')];
  return { search, found, isFinal: search?.status === 'DONE' && !!found && !found.isStale && !found.isCutShort };
}
