'use client';
import { Badge, Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Agents } from '../agents/agents';
import { PrivateNote } from '../agents/private-note';
import { useAction, useRead } from '../api/hooks';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import { NotYet, StageBar } from '../cycle/progress';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { useDatasets } from '../data/datasets';
import { Analysis } from '../explanations/analysis';
import { Shortages } from '../explanations/shortages';
import { StressTest } from '../explanations/stress-test';
import { graphql } from '../generated';
import type { PlansQuery } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import { hasScenarios, useView } from '../lines/view';
import { addressOf, useChoice } from '../navigation/address';
import { DataTable, Heading, Section } from '../ui/layout';
import { LinkButton, Loaded, Notice, Refused } from '../ui/states';
import { PlanDetails } from './plan-details';
import { PlanSoFar } from './plan-so-far';

const PLANS = graphql(`
  query Plans($id: ID!) {
    cycle(id: $id) {
      approvedPlan {
        id
      }
      agreedPlan {
        id
      }
    }
    plans(cycleId: $id) {
      nodes {
        id
        kind
        number
        proven
        profit
        datasetId
        datasetName
        datasetRevision
        view {
          statement {
            line
            label
            total
          }
        }
      }
    }
  }
`);
const SOLVE = graphql(`
  mutation SolveLocal($id: ID!, $datasetId: ID!) {
    startLocalSolve(cycleId: $id, datasetId: $datasetId) {
      id
    }
  }
`);
const APPROVE = graphql(`
  mutation Approve($id: ID!) {
    approvePlan(planId: $id) {
      id
    }
  }
`);
const MOST_COMPARED = 5;

type Plan = PlansQuery['plans']['nodes'][number];

function nameOf({ kind, number, datasetName }: Plan, t: Translate): string {
  const names = {
    LOCAL: t('Local plan {number}: {datasetName}', { number, datasetName }),
    BASELINE: t('Baseline'),
    PROPOSAL: t('Proposal {number}', { number }),
    OUTLOOK: t('Outlook {number}', { number }),
  };
  return names[kind];
}

export function PlanScreen(): ReactNode {
  const { t } = useWords();
  const { id, stage, me } = useCycle();
  const hasPrivateMembers = useHasPrivateMembers();
  const [chosen, choose] = useChoice('plan');
  const [reading, datasets, solve] = [useRead(PLANS, { id }), useDatasets().data ?? [], useSolve('LOCAL')];
  const [start, approve] = [useAction(SOLVE, { inline: true }), useAction(APPROVE)];
  const plans = reading.data?.plans.nodes ?? [];
  const plan = plans.find((each) => each.id === (chosen ?? reading.data?.cycle.agreedPlan?.id)) ?? plans[0];
  const view = useView(plan?.id);
  const mayApprove =
    plan &&
    plan.id !== reading.data?.cycle.approvedPlan?.id &&
    datasets.some((each) => each.id === plan.datasetId && each.revision === plan.datasetRevision);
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
        {mayApprove && (
          <Button loading={approve.isPending} onClick={() => approve.mutate({ id: plan.id })}>
            {t('Approve plan {number}', { number: plan.number })}
          </Button>
        )}
      </StageBar>
      <PrivateNote />
      {stage === 'LOCAL_PLAN' && me.isPrivate && <Agents />}
      <Refused error={start.error} />
      {stage === 'LOCAL_PLAN' && <SolveStatus solve={solve} />}
      {solve && isActive(solve) && <PlanSoFar key={solve.id} solveId={solve.id} />}
      <Loaded reading={reading}>
        {({ cycle }) =>
          plan ? (
            <>
              <Comparison
                plans={plans.filter((each, i) => i < MOST_COMPARED || each === plan)}
                shown={plan}
                choose={choose}
                cycle={cycle}
              />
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

function Comparison({
  plans,
  shown,
  choose,
  cycle,
}: {
  plans: Plan[];
  shown: Plan;
  choose: (id: string) => void;
  cycle: PlansQuery['cycle'];
}): ReactNode {
  const { t, amount } = useWords();
  const { currency } = useCycle();
  const lines = new Map(plans.flatMap(({ view }) => view.statement.map(({ line, label }) => [line, label] as const)));
  const title = t('Side by side');
  const marks = (plan: Plan): ReactNode => (
    <>
      {plan.id === cycle.approvedPlan?.id && (
        <Badge color="teal" mr={6}>
          {t('Approved')}
        </Badge>
      )}
      {plan.id === cycle.agreedPlan?.id && (
        <Badge color="teal" mr={6}>
          {t('Agreed')}
        </Badge>
      )}
      {!plan.proven && (
        <Badge color="orange" mr={6}>
          {t('Best found in time')}
        </Badge>
      )}
      <Button size="compact-xs" variant={plan === shown ? 'filled' : 'default'} onClick={() => choose(plan.id)}>
        {plan === shown ? t('Shown below') : t('Show')}
      </Button>
    </>
  );
  return (
    <Section title={title} about={t('Totals in {currency}, newest first.', { currency })}>
      <DataTable
        label={title}
        head={['', ...plans.map((plan) => nameOf(plan, t))]}
        rows={[
          ['', ...plans.map(marks)],
          ...[...lines].map(([line, label]) => [
            label,
            ...plans.map(({ view }) => amount(view.statement.find((row) => row.line === line)?.total ?? 0)),
          ]),
        ]}
        foot={[t('Profit'), ...plans.map(({ profit }) => amount(profit))]}
      />
    </Section>
  );
}
