'use client';
import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Agents } from '../agents/agents';
import { PrivateNote } from '../agents/private-note';
import { useAction } from '../api/hooks';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import { OldDataNote } from '../cycle/old-data-note';
import { NotYet, StageBar } from '../cycle/progress';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { DataCheck } from '../data/data-check';
import { useDatasets } from '../data/datasets';
import { Analysis } from '../explanations/analysis';
import { Shortages } from '../explanations/shortages';
import { StressTest } from '../explanations/stress-test';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { hasScenarios, useView } from '../lines/view';
import { addressOf, useChoice } from '../navigation/address';
import { Heading } from '../ui/layout';
import { useAsRead } from '../ui/sign-button';
import { LinkButton, Loaded, Notice, Problems, Refused } from '../ui/states';
import { Approve } from './approve';
import { Comparison } from './comparison';
import { PlanDetails } from './plan-details';
import { PlanSoFar } from './plan-so-far';
import { usePlans } from './plans';

const SOLVE = graphql(`
  mutation SolveLocal($id: ID!, $datasetId: ID!) {
    startLocalSolve(cycleId: $id, datasetId: $datasetId) {
      id
    }
  }
`);

export function PlanScreen(): ReactNode {
  const { t } = useWords();
  const { id, stage, me } = useCycle();
  const hasPrivateMembers = useHasPrivateMembers();
  const [chosen, choose] = useChoice('plan');
  const [reading, datasets, solve] = [usePlans(), useDatasets().data ?? [], useSolve('LOCAL')];
  const start = useAction(SOLVE, { inline: true });
  const plans = reading.data?.plans ?? [];
  const plan = plans.find((each) => each.id === (chosen ?? reading.data?.agreedId)) ?? plans[0];
  const view = useView(plan?.id);
  const isOpen = !!plan?.datasetName && plan.id !== reading.data?.approvedId && !me.isPrivate;
  const mayApprove = isOpen && !plan.outdated;
  // A plan that the reader has picked or solved is no surprise. One that a colleague has solved meanwhile is.
  const asRead = useAsRead(plan, (each) => each?.id);
  const isOwn = plan?.id === chosen || (solve?.id === start.data?.startLocalSolve.id && solve?.plan?.id === plan?.id);
  if (asRead.changed && (isOwn || !asRead.read)) asRead.accept(plan);
  const heading = <Heading title={t('Plans')} about={t('Your company’s own part of each plan.')} />;
  if (stage === 'DEFINITION')
    return (
      <>
        {heading}
        <NotYet title={t('Planning starts once the definition is signed')} />
      </>
    );
  const toData = (
    <LinkButton href={addressOf('data', { id })} variant="default">
      {t('Enter your data')}
    </LinkButton>
  );
  return (
    <>
      {heading}
      <StageBar stage="LOCAL_PLAN" roles={['PLANNER']}>
        {(me.isPrivate ? [] : datasets).map(({ id: datasetId, name }) => (
          <Button
            key={datasetId}
            variant={mayApprove ? 'default' : 'filled'}
            loading={start.isPending || isActive(solve)}
            onClick={() => start.mutate({ id, datasetId }, { onSuccess: () => chosen && choose(null) })}
          >
            {t('Solve “{name}”', { name })}
          </Button>
        ))}
        {mayApprove && <Approve plan={plan} asRead={asRead} />}
      </StageBar>
      {stage === 'LOCAL_PLAN' && isOpen && plan.outdated && (
        <Problems
          color="orange"
          title={t('Plan {number} cannot be approved', { number: plan.number })}
          lines={[t('{reason} Solve again.', { reason: plan.outdated })]}
        />
      )}
      <OldDataNote />
      <PrivateNote />
      {stage === 'LOCAL_PLAN' && me.isPrivate && <Agents />}
      <Refused error={start.error} />
      {stage === 'LOCAL_PLAN' && <SolveStatus solve={solve} />}
      {solve && isActive(solve) && <PlanSoFar key={solve.id} solveId={solve.id} />}
      {stage === 'LOCAL_PLAN' &&
        !me.isPrivate &&
        datasets.map((each) => (
          <DataCheck
            key={each.id}
            cycleId={id}
            datasetId={each.id}
            name={datasets.length > 1 ? each.name : undefined}
            isFolded={!!plan || datasets.length > 1}
          />
        ))}
      <Loaded reading={reading}>
        {(all) =>
          plan ? (
            <>
              <Comparison {...all} shown={plan} choose={choose} />
              <Loaded reading={view}>
                {(view) => (
                  <PlanDetails key={plan.id} view={view} localPlanId={plan.datasetId ? plan.id : undefined}>
                    <Shortages planId={plan.id} />
                    {(!hasPrivateMembers || plan.datasetId) && (
                      <Analysis
                        planId={plan.id}
                        weighs={hasScenarios(view) && (plan.kind === 'LOCAL' || plan.kind === 'PROPOSAL')}
                      />
                    )}
                    {plan.kind !== 'LOCAL' && <StressTest planId={plan.id} />}
                  </PlanDetails>
                )}
              </Loaded>
            </>
          ) : (
            !me.isPrivate && (
              <Notice title={t('You have no plan yet')} action={toData}>
                {t('Enter your data, solve it, and approve the plan. You can keep alternatives and compare them here.')}
              </Notice>
            )
          )
        }
      </Loaded>
    </>
  );
}
