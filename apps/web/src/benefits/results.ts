import { at } from '@chainplan/lists';
import { graphql } from '../generated';
import type { HistoryQuery } from '../generated/graphql';

export const HISTORY = graphql(`
  query History($chainId: ID!, $isManager: Boolean!) {
    cycles(chainId: $chainId) {
      nodes {
        id
        number
        stage
        periods
        firmPeriods
        inventedActuals
        members {
          name
          isMe
          isSilent
          settled
        }
        chainResults {
          plannedGain
          actualGain
          indicators {
            name
            actual
          }
          bullwhip {
            tier
            planned
            actual
          }
        }
        ownResults {
          baselineProfit
          plannedProfit
          actualProfit
          carried
          unplannedStock
          correctedProfit
          indicators {
            name
            planned
            actual
          }
        }
        settlement @include(if: $isManager) {
          version
          share
          compensation
          due
          disputed
          actualGain
          lines {
            id
            kind
            label
            amount
            isDisputed
          }
          disputes {
            id
            label
            reason
            status
            settledIn
            payerName
            payeeName
            isOutgoing
            amount
          }
          heldPayments {
            payerName
            payeeName
            isOutgoing
            amount
          }
          payments {
            payerName
            payeeName
            isOutgoing
            amount
          }
        }
      }
    }
  }
`);

type Past = HistoryQuery['cycles']['nodes'][number];

/** A cycle whose results are out. Only a manager reads its settlement. */
export type Results = Past & { [Part in 'ownResults' | 'chainResults']: NonNullable<Past[Part]> };
export type OwnSettlement = NonNullable<Past['settlement']>;

export function hasResults(cycle: Past): cycle is Results {
  return !!cycle.ownResults && !!cycle.chainResults;
}

export function closedPeriods({ periods, firmPeriods }: Results, name: (period: string) => string): string {
  return [...new Set([at(periods, 0), at(periods, firmPeriods - 1)])].map(name).join(' – ');
}
