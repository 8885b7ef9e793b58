import { IconFileUpload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Reading, useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { GuidedStartQuery } from '../generated/graphql';
import { roleNames } from '../language/names';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { useSession } from '../session/session';
import { LinkButton, Notice } from '../ui/states';

const START = graphql(`
  query GuidedStart {
    guidedStart {
      revision
      files
      cycleId
      isSolved
    }
  }
`);

export function useGuidedStart(enabled = true): Reading<GuidedStartQuery> {
  return useRead(START, {}, { enabled });
}

/** Offers the guided start to a company without a chain, and leads back to one that is under way. */
export function StartOffer({ hasChain }: { hasChain: boolean }): ReactNode {
  const { t } = useWords();
  const isPlanner = useSession().is('PLANNER');
  const start = useGuidedStart(isPlanner).data?.guidedStart;
  const isUnderWay = !!start && !start.isSolved;
  if (hasChain && !isUnderWay) return null;
  const action = isPlanner && (
    <LinkButton href={addressOf('start')}>
      {isUnderWay ? t('Go on where you left off') : t('Start from your files')}
    </LinkButton>
  );
  return (
    <Notice icon={<IconFileUpload />} title={t('From your files to a first plan')} action={action}>
      {t(
        'Drop your invoices and a few lists from your ERP, and get a plan for your own company. You need no partner yet.',
      )}{' '}
      {!isPlanner && t('A {role} of your company takes this step.', { role: roleNames(t).PLANNER.toLowerCase() })}
    </Notice>
  );
}
