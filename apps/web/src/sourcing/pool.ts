import { graphql } from '../generated';
import type { PoolsQuery } from '../generated/graphql';

export const POOLS = graphql(`
  query Pools($chainId: ID!) {
    pools(chainId: $chainId, first: 30) {
      nodes {
        id
        name
        status
        rule
        periods
        items {
          id
          name
          unit
        }
        members
        outdatedMembers
        version
        failure
        entry {
          studyId
          studyName
          isOutdated
        }
        isOpener
        isMember
        proven
        isInSettlement
        outcome {
          alone
          saving
          outlay
          compensation
          final
          isRationed
          payments {
            member
            amount
          }
          handovers {
            member
            isIncoming
            item
            unit
            period
            quantity
          }
          orders {
            supplier
            cost
            item
            unit
            period
            quantity
          }
          receipts {
            item
            unit
            period
            quantity
          }
        }
      }
    }
  }
`);

export type Pool = PoolsQuery['pools']['nodes'][number];
