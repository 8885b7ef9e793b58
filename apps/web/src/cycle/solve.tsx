import { Button, Group, Paper, Progress, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useLive, useRead, useRefresh } from '../api/hooks';
import { graphql } from '../generated';
import type { SolveKind, SolveStateFragment } from '../generated/graphql';
import { useWords } from '../shell/preferences';
import { useSession } from '../shell/session';
import { Problems } from '../ui/states';
import { useCycle } from './cycle';

graphql(`
  fragment SolveState on Solve {
    id
    status
    step
    fraction
    failure
    reasons
    chainCost
    ownCost
  }
`);
const LATEST = graphql(`
  query LatestSolve($id: ID!, $kind: SolveKind!) {
    solves(cycleId: $id, kind: $kind, first: 1) {
      nodes {
        ...SolveState
      }
    }
  }
`);
const CHANGED = graphql(`
  subscription SolveChanged($id: ID!) {
    solveChanged(id: $id) {
      ...SolveState
    }
  }
`);
const CANCEL = graphql(`
  mutation CancelSolve($id: ID!) {
    cancelSolve(solveId: $id) {
      id
    }
  }
`);

export type Solve = SolveStateFragment;

export function isActive(solve?: Solve): boolean {
  return solve?.status === 'QUEUED' || solve?.status === 'RUNNING';
}

/** The cycle's latest solve of a kind, followed live while it runs. */
export function useSolve(kind: SolveKind): Solve | undefined {
  const refresh = useRefresh();
  const latest = useRead(LATEST, { id: useCycle().id, kind }).data?.solves.nodes[0];
  const [live, setLive] = useState<Solve>();
  useLive(CHANGED, isActive(latest) ? { id: latest!.id } : null, ({ solveChanged }) =>
    isActive(solveChanged) ? setLive(solveChanged) : void refresh(),
  );
  return isActive(latest) && live?.id === latest!.id ? live : latest;
}

/** A running solve's progress, or why it failed. */
export function SolveStatus({ solve }: { solve?: Solve }): ReactNode {
  const { t } = useWords();
  const cancel = useAction(CANCEL);
  const mayCancel = useSession().is('PLANNER');
  if (solve?.status === 'FAILED') return <Problems title={solve.failure!} lines={solve.reasons} />;
  if (!solve || !isActive(solve)) return null;
  const steps = {
    BASELINE: t('Working out what each company earns alone…', 'Calculando lo que gana cada empresa a solas…'),
    PLAN: t('Searching for the best plan…', 'Buscando el mejor plan…'),
    SHARING: t('Sharing the gain…', 'Repartiendo la ganancia…'),
  };
  const doing = solve.step ? steps[solve.step] : t('Waiting to start…', 'Esperando para empezar…');
  return (
    <Paper withBorder p="md">
      <Group justify="space-between" mb="xs">
        <Text size="sm" role="status">
          {doing}
        </Text>
        {mayCancel && (
          <Button variant="default" size="compact-sm" onClick={() => cancel.mutate({ id: solve.id })}>
            {t('Cancel', 'Cancelar')}
          </Button>
        )}
      </Group>
      <Progress value={100 * (solve.fraction ?? 1)} animated aria-label={doing} />
    </Paper>
  );
}
