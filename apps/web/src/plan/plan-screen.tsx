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
import { useWords } from '../language/preferences';
import type { Translate } from '../language/words';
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
    LOCAL: t(`Local plan ${number}: ${datasetName}`, `Plan local ${number}: ${datasetName}`),
    BASELINE: t('Baseline', 'Línea base'),
    PROPOSAL: t(`Proposal ${number}`, `Propuesta ${number}`),
    OUTLOOK: t(`Outlook ${number}`, `Perspectiva ${number}`),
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
  const heading = (
    <Heading
      title={t('Plans', 'Planes')}
      about={t('Your company’s own part of each plan.', 'La parte de su empresa en cada plan.')}
    />
  );
  if (stage === 'DEFINITION')
    return (
      <>
        {heading}
        <NotYet
          title={t(
            'Planning starts once the definition is signed',
            'La planeación empieza cuando se firma la definición',
          )}
        />
      </>
    );
  const toData = (
    <LinkButton href={addressOf('data', { id })} variant="default">
      {t('Enter your data', 'Ingresar sus datos')}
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
            {t(`Solve “${name}”`, `Optimizar «${name}»`)}
          </Button>
        ))}
        {mayApprove && (
          <Button loading={approve.isPending} onClick={() => approve.mutate({ id: plan.id })}>
            {t(`Approve plan ${plan.number}`, `Aprobar el plan ${plan.number}`)}
          </Button>
        )}
      </StageBar>
      <PrivateNote />
      {stage === 'LOCAL_PLAN' && me.isPrivate && <Agents />}
      <Refused error={start.error} />
      {stage === 'LOCAL_PLAN' && <SolveStatus solve={solve} />}
      {isActive(solve) && <PlanSoFar key={solve!.id} solveId={solve!.id} />}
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
                  <PlanDetails key={plan.id} view={view}>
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
              <Notice title={t('You have no plan yet', 'Aún no tiene un plan')} action={toData}>
                {t(
                  'Enter your data, solve it, and approve the plan. You can keep alternatives and compare them here.',
                  'Ingrese sus datos, optimícelos y apruebe el plan. Puede mantener alternativas y compararlas aquí.',
                )}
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
  const title = t('Side by side', 'Lado a lado');
  const marks = (plan: Plan): ReactNode => (
    <>
      {plan.id === cycle.approvedPlan?.id && (
        <Badge color="teal" mr={6}>
          {t('Approved', 'Aprobado')}
        </Badge>
      )}
      {plan.id === cycle.agreedPlan?.id && (
        <Badge color="teal" mr={6}>
          {t('Agreed', 'Acordado')}
        </Badge>
      )}
      {!plan.proven && (
        <Badge color="orange" mr={6}>
          {t('Best found in time', 'El mejor hallado a tiempo')}
        </Badge>
      )}
      <Button size="compact-xs" variant={plan === shown ? 'filled' : 'default'} onClick={() => choose(plan.id)}>
        {plan === shown ? t('Shown below', 'Se muestra abajo') : t('Show', 'Mostrar')}
      </Button>
    </>
  );
  return (
    <Section
      title={title}
      about={t(`Totals in ${currency}, newest first.`, `Totales en ${currency}, del más reciente al más antiguo.`)}
    >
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
        foot={[t('Profit', 'Utilidad'), ...plans.map(({ profit }) => amount(profit))]}
      />
    </Section>
  );
}
