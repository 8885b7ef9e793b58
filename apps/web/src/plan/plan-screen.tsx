'use client';
import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Agents } from '../agents/agents';
import { PrivateNote } from '../agents/private-note';
import { useNamedAction } from '../api/hooks';
import { CommitmentUse } from '../commitments/commitment-use';
import { WhatToReserve } from '../commitments/what-to-reserve';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import { MoreTime } from '../cycle/more-time';
import { OldDataNote } from '../cycle/old-data-note';
import { NotYet, StageBar } from '../cycle/progress';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { DataCheck } from '../data/data-check';
import { useDatasets } from '../data/datasets';
import { Analysis } from '../explanations/analysis';
import { Shortages } from '../explanations/shortages';
import { StressTest } from '../explanations/stress-test';
import { useWords } from '../language/preferences';
import { hasScenarios, useView } from '../lines/view';
import { addressOf, useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { Heading } from '../ui/layout';
import { useAsRead } from '../ui/sign-button';
import { LinkButton, Loaded, Notice, Problems, Refused } from '../ui/states';
import { Approve } from './approve';
import { Comparison } from './comparison';
import { CustomerOrders } from './customer-orders';
import { PlanDetails } from './plan-details';
import { PlanSoFar } from './plan-so-far';
import { PlanningAlone } from './planning-alone';
import { SOLVE_LOCAL, usePlans } from './plans';
import { RoutesAndFleet } from './transport';

export function PlanScreen(): ReactNode {
  const { t } = useWords();
  const { id, stage, me, members, onlyCarries } = useCycle();
  const hasPrivateMembers = useHasPrivateMembers();
  const [chosen, choose] = useChoice('plan');
  const [reading, datasets, solve] = [usePlans(), useDatasets().data ?? [], useSolve('LOCAL')];
  const start = useNamedAction(SOLVE_LOCAL);
  const [isPlanner, [goingOnId, setGoingOnId]] = [useSession().is('PLANNER'), useState<string>()];
  const onGoingOn = (solveId: string): void => {
    setGoingOnId(solveId);
    if (chosen) choose(null);
  };
  const all = reading.data?.plans ?? [];
  // What a carrier approves has no loads, so it cannot be compared with the chain's plans.
  const plans =
    onlyCarries && all.some(({ kind }) => kind !== 'LOCAL') ? all.filter(({ kind }) => kind !== 'LOCAL') : all;
  const plan = plans.find((each) => each.id === (chosen ?? reading.data?.agreedId)) ?? plans[0];
  const view = useView(plan?.id);
  const isOpen = !!plan?.datasetName && plan.id !== reading.data?.approvedId && !me.isPrivate;
  const mayApprove = isOpen && !plan.outdated;
  // A plan that the reader has picked or solved is no surprise. One that a colleague has solved meanwhile is.
  const asRead = useAsRead(plan, (each) => each?.id);
  const isOwn =
    plan?.id === chosen ||
    ([start.data?.startLocalSolve.id, goingOnId].includes(solve?.id) && solve?.plan?.id === plan?.id);
  if (asRead.changed && (isOwn || !asRead.read)) asRead.accept(plan);
  const heading = <Heading title={t('Plans')} about={t('Your company’s own part of each plan.')} />;
  const isAlone = stage === 'DEFINITION' && members.length === 1 && !me.isPrivate;
  const isSolving = stage === 'LOCAL_PLAN' || isAlone;
  if (stage === 'DEFINITION' && !isAlone)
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
  const solveButtons = (me.isPrivate ? [] : datasets).map(({ id: datasetId, name }) => (
    <Button
      key={datasetId}
      variant={mayApprove || isAlone ? 'default' : 'filled'}
      loading={start.isPending || isActive(solve)}
      onClick={() => start.mutate({ id, datasetId }, { onSuccess: () => chosen && choose(null) })}
    >
      {onlyCarries ? t('Review “{name}”', { name }) : t('Solve “{name}”', { name })}
    </Button>
  ));
  return (
    <>
      {heading}
      {isAlone ? (
        <PlanningAlone>{solveButtons}</PlanningAlone>
      ) : (
        <StageBar stage="LOCAL_PLAN" roles={['PLANNER']}>
          {solveButtons}
          {mayApprove && <Approve plan={plan} asRead={asRead} />}
        </StageBar>
      )}
      {isSolving && isOpen && plan.outdated && (
        <Problems
          color="orange"
          title={isAlone ? undefined : t('Plan {number} cannot be approved', { number: plan.number })}
          lines={[t('{reason} Solve again.', { reason: plan.outdated })]}
        />
      )}
      {isSolving && plan?.kind === 'LOCAL' && <Problems color="orange" lines={plan.warnings} />}
      {plan?.kind === 'LOCAL' && !!plan.moreSeconds && (
        <Problems
          color="orange"
          lines={[t('The search for plan {number} ended early, so a better one may exist.', { number: plan.number })]}
        >
          {isPlanner && <MoreTime of={plan} onGiven={onGoingOn} />}
        </Problems>
      )}
      <OldDataNote />
      <PrivateNote />
      {stage === 'LOCAL_PLAN' && me.isPrivate && <Agents />}
      <Refused error={start.error} />
      {isSolving && <SolveStatus solve={solve} onGoingOn={onGoingOn} />}
      {solve && isActive(solve) && <PlanSoFar key={solve.id} solveId={solve.id} />}
      {isSolving &&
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
        {(read) =>
          plan ? (
            <>
              {(!onlyCarries || plans.length > 1) && (
                <Comparison {...read} plans={plans} shown={plan} choose={choose} />
              )}
              <CustomerOrders key={plan.id} planId={plan.id} />
              <Loaded reading={view}>
                {(view) =>
                  onlyCarries && plan.kind === 'LOCAL' && view.transport ? (
                    <RoutesAndFleet periods={view.periods} transport={view.transport} />
                  ) : (
                    <PlanDetails key={plan.id} view={view} localPlanId={plan.datasetId ? plan.id : undefined}>
                      <CommitmentUse planId={plan.id} />
                      <Shortages planId={plan.id} />
                      {(!hasPrivateMembers || plan.datasetId) && (
                        <Analysis
                          planId={plan.id}
                          weighs={hasScenarios(view) && (plan.kind === 'LOCAL' || plan.kind === 'PROPOSAL')}
                        />
                      )}
                      {plan.kind !== 'LOCAL' && <StressTest planId={plan.id} />}
                      {(!hasPrivateMembers || plan.datasetId) && plan.kind !== 'OUTLOOK' && (
                        <WhatToReserve view={view} />
                      )}
                    </PlanDetails>
                  )
                }
              </Loaded>
            </>
          ) : (
            !me.isPrivate && (
              <Notice title={t('You have no plan yet')} action={toData}>
                {onlyCarries
                  ? t(
                      'Enter your routes and fleet, review them here, and approve them. You plan your trips in the exchange, once shippers have asked for room.',
                    )
                  : t(
                      'Enter your data, solve it, and approve the plan. You can keep alternatives and compare them here.',
                    )}
              </Notice>
            )
          )
        }
      </Loaded>
    </>
  );
}
