import { graphql } from '../generated';
import type { HistoryQuery } from '../generated/graphql';

export const HISTORY = graphql(`
  query History($chainId: ID!, $isManager: Boolean!) {
    cycles(chainId: $chainId) {
      nodes {
        id
        number
        periods
        firmPeriods
        inventedActuals
        members {
          name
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
          indicators {
            name
            planned
            actual
          }
        }
        settlement @include(if: $isManager) {
          share
          compensation
          withheld
          shortfall
          net
          actualGain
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

export type Results = HistoryQuery['cycles']['nodes'][number];

export function closedPeriods({ periods, firmPeriods }: Results, name: (period: string) => string): string {
  return [...new Set([periods[0]!, periods[firmPeriods - 1]!])].map(name).join(' – ');
}
