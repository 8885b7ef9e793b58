import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { Stage } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { Problems } from '../ui/states';
import { useCycle } from './cycle';

const APPROVED = graphql(`
  query ApprovedData($id: ID!) {
    cycle(id: $id) {
      approvedPlan {
        outdated
      }
    }
  }
`);

/** Warns that the company's data has moved on since its plan was approved, for as long as that matters. */
export function OldDataNote(): ReactNode {
  const { t } = useWords();
  const { id, stage, me } = useCycle();
  const remedies: Partial<Record<Stage, string>> = {
    LOCAL_PLAN: t('To use your present data, solve again and approve the new plan.'),
    EXCHANGE: t('To use your present data, press “Change my plan” on Exchange, solve again and approve the new plan.'),
    NEGOTIATION: t('No proposal of this cycle counts on that. If a quantity no longer suits you, send a counter.'),
  };
  const remedy = me.approved && remedies[stage];
  const outdated = useRead(APPROVED, { id }, { enabled: !!remedy }).data?.cycle.approvedPlan?.outdated;
  if (!remedy || !outdated) return null;
  const title = t('The joint solve uses your data as it was when you approved your plan');
  return <Problems color="orange" title={title} lines={[`${outdated} ${remedy}`]} />;
}
