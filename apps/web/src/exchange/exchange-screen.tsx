'use client';
import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Agents } from '../agents/agents';
import { GainByRound } from '../agents/gain-by-round';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { Exceptions } from '../cycle/exceptions';
import { OldDataNote } from '../cycle/old-data-note';
import { NotYet, StageBar } from '../cycle/progress';
import { REOPEN } from '../cycle/reopen';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { OutcomeFigures, useProposal } from '../negotiation/outcome';
import { ConfirmButton } from '../ui/form';
import { Heading } from '../ui/layout';
import { LoadAnswers } from './load-answers';
import { Publications } from './publications';
import { RequestsAndOffers } from './requests-and-offers';
import { SharedMarkets } from './shared-markets';

const PUBLISH = graphql(`
  mutation Publish($id: ID!) {
    publishPlan(cycleId: $id) {
      id
    }
  }
`);
const SOLVE = graphql(`
  mutation SolveJointly($id: ID!) {
    startJointSolve(cycleId: $id) {
      id
    }
  }
`);

export function ExchangeScreen(): ReactNode {
  const { t } = useWords();
  const { id, stage, me, members, onlyCarries } = useCycle();
  const [publish, start, reopen] = [useAction(PUBLISH), useAction(SOLVE), useAction(REOPEN)];
  const [solve, proposal] = [useSolve('JOINT'), useProposal().data];
  const [hasUnsavedLimits, setHasUnsavedLimits] = useState(false);
  const about = onlyCarries
    ? t('Each shipper sees your answer to its own loads. Never your costs or trips, or another’s loads.')
    : t(
        'Partners see the orders and shipments that you plan on their lanes, and whatever you chose to share. Never your costs.',
      );
  const heading = <Heading title={t('Exchange')} about={about} />;
  if (stage === 'DEFINITION' || stage === 'LOCAL_PLAN')
    return (
      <>
        {heading}
        <NotYet title={t('The exchange starts once all have approved a plan')} />
      </>
    );
  return (
    <>
      {heading}
      <StageBar stage="EXCHANGE" roles={['PLANNER']}>
        <ConfirmButton
          variant="default"
          label={t('Change my plan')}
          question={t('The cycle goes back to the local plans, and every member publishes again.')}
          onConfirm={() => reopen.mutate({ id, stage: 'LOCAL_PLAN' })}
        />
        {!me.published && (
          <Button disabled={hasUnsavedLimits} loading={publish.isPending} onClick={() => publish.mutate({ id })}>
            {onlyCarries ? t('Publish my answers') : t('Publish my plan')}
          </Button>
        )}
        {members.every(({ published }) => published) && (
          <Button
            disabled={hasUnsavedLimits}
            loading={start.isPending || isActive(solve)}
            onClick={() => start.mutate({ id })}
          >
            {t('Start the joint solve')}
          </Button>
        )}
      </StageBar>
      <OldDataNote />
      <SolveStatus solve={solve} />
      <Agents />
      <GainByRound solve={solve} />
      {proposal && <OutcomeFigures proposal={proposal} />}
      <SharedMarkets />
      {!onlyCarries && <RequestsAndOffers />}
      <LoadAnswers onUnsaved={setHasUnsavedLimits} />
      {stage === 'EXCHANGE' && <Exceptions />}
      <Publications side="to" title={t('What partners show you')} />
      <Publications side="from" title={t('What you show partners')} />
    </>
  );
}
