import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { PlanTotalsFragment } from '../generated/graphql';
import type { Translate } from '../language/catalogues';

graphql(`
  fragment PlanTotals on Plan {
    id
    kind
    number
    proven
    moreSeconds
    profit
    datasetId
    datasetName
    outdated
    warnings
  }
`);
export const SOLVE_LOCAL = graphql(`
  mutation SolveLocal($id: ID!, $datasetId: ID!, $requestId: String) {
    startLocalSolve(cycleId: $id, datasetId: $datasetId, requestId: $requestId) {
      id
    }
  }
`);
const PLANS = graphql(`
  query Plans($id: ID!) {
    cycle(id: $id) {
      approvedPlan {
        ...PlanTotals
      }
      agreedPlan {
        ...PlanTotals
      }
    }
    plans(cycleId: $id) {
      nodes {
        ...PlanTotals
      }
    }
  }
`);

export type Plan = PlanTotalsFragment;

export interface Plans {
  /** Newest first. The approved and the agreed one are among them, however old they are. */
  plans: Plan[];
  approvedId?: string;
  agreedId?: string;
}

export function usePlans(): Reading<Plans> {
  const { id } = useCycle();
  return useLoad(['plans', id], async (api) => {
    const {
      cycle: { approvedPlan, agreedPlan },
      plans: { nodes },
    } = await api.send(PLANS, { id });
    const older = [agreedPlan, approvedPlan].flatMap((plan) =>
      !plan || nodes.some((each) => each.id === plan.id) ? [] : plan,
    );
    return { plans: [...nodes, ...older], approvedId: approvedPlan?.id, agreedId: agreedPlan?.id };
  });
}

export function nameOf({ kind, number, datasetName }: Plan, t: Translate): string {
  const names = {
    LOCAL: t('Local plan {number}: {datasetName}', { number, datasetName }),
    BASELINE: number > 1 ? t('Baseline {number}', { number }) : t('Baseline'),
    PROPOSAL: t('Proposal {number}', { number }),
    DEALS: t('Baseline with the signed deals'),
    OUTLOOK: t('Outlook {number}', { number }),
  };
  return names[kind];
}
