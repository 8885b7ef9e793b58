import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { FinishedYearQuery, ShadowGainsFragment, ShadowStateFragment } from '../generated/graphql';

graphql(`
  fragment ShadowState on ShadowYear {
    id
    status
    askerName
    createdAt
    basis
    length
    window
    error
    runs
    awaited
    fraction
    failure
  }
`);
graphql(`
  fragment ShadowGains on ShadowGain {
    promised
    gain {
      mean
      low
      high
    }
    gainByPeriod {
      mean
      low
      high
    }
    chanceBelowAlone
    fillRate {
      alone
      together
    }
  }
`);
export const SHADOW_YEARS = graphql(`
  query ShadowYears($id: ID!) {
    allowsShadowYears(cycleId: $id)
    latest: shadowYears(cycleId: $id, first: 1) {
      nodes {
        ...ShadowState
        notes
      }
    }
    finished: shadowYears(cycleId: $id, status: DONE, first: 20) {
      nodes {
        id
        createdAt
        result {
          error
        }
      }
    }
  }
`);
const FINISHED = graphql(`
  query FinishedYear($id: ID!) {
    shadowYear(id: $id) {
      id
      askerName
      createdAt
      outdated
      notes
      result {
        periods
        error
        window
        rule
        runs
        isCutShort
        warnings
        chain {
          gains {
            ...ShadowGains
          }
          stockChange
          closingStockChange
          bullwhip {
            tier
            alone
            together
          }
        }
        own {
          gains {
            ...ShadowGains
          }
          profit {
            alone
            together
          }
          compensation
          final
          stock {
            alone
            together
          }
          closingStock {
            alone
            together
          }
        }
      }
    }
  }
`);

type Read = FinishedYearQuery['shadowYear'];
export type Year = Omit<Read, 'result'> & NonNullable<Read['result']>;
export type Gains = ShadowGainsFragment;
export type State = ShadowStateFragment;

export function isOpen(state?: State): state is State & { status: 'WAITING' | 'QUEUED' | 'RUNNING' } {
  return !!state && ['WAITING', 'QUEUED', 'RUNNING'].includes(state.status);
}

/** The chosen one, or else the cycle's latest with a result. Null if there is none for this company. */
export function useFinishedYear(chosenId?: string): Reading<Year | null> {
  const { id: cycleId } = useCycle();
  return useLoad(['shadow year', cycleId, chosenId], async (api) => {
    const id = chosenId ?? (await api.send(SHADOW_YEARS, { id: cycleId })).finished.nodes[0]?.id;
    if (!id) return null;
    const { result, ...year } = (await api.send(FINISHED, { id })).shadowYear;
    return result ? { ...year, ...result } : null;
  });
}
