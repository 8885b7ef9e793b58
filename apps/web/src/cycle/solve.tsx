import { Button, Group, List, Paper, Progress, Text } from '@mantine/core';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { useAction, useApi, useRead, useRefresh } from '../api/hooks';
import { useLive } from '../api/live';
import { graphql } from '../generated';
import type { SolveKind, SolveStateFragment } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Problems } from '../ui/states';
import { useCycle } from './cycle';
import { MoreTime } from './more-time';

graphql(`
  fragment SolveState on Solve {
    id
    status
    step
    fraction
    hasPlan
    gap
    failure
    reasons
    fixes
    moreSeconds
    plan {
      id
    }
    chainCost
    ownCost
    rounds {
      count
      gains {
        round
        gain
      }
    }
  }
`);
const LATEST = graphql(`
  query LatestSolve($id: ID!, $kind: SolveKind!, $first: Int!) {
    solves(cycleId: $id, kind: $kind, first: $first) {
      nodes {
        ...SolveState
      }
    }
  }
`);
const PROGRESS = graphql(`
  query SolveProgress($id: ID!) {
    solve(id: $id) {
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

const TAKE = graphql(`
  mutation TakePlanSoFar($id: ID!) {
    takePlanSoFar(solveId: $id) {
      id
    }
  }
`);

export type Solve = SolveStateFragment;

export function isActive(solve?: Solve): boolean {
  return solve?.status === 'QUEUED' || solve?.status === 'RUNNING';
}

/** Among how many of the latest questions one about a plan is looked for. */
const MOST_QUESTIONS = 50;

/** The cycle's latest solve of a kind, or the latest about one plan, followed live while it runs. */
export function useSolve(kind: SolveKind, planId?: string): Solve | undefined {
  const refresh = useRefresh();
  const solves = useRead(LATEST, { id: useCycle().id, kind, first: planId ? MOST_QUESTIONS : 1 }).data?.solves.nodes;
  const latest = solves?.find(({ plan }) => !planId || plan?.id === planId);
  const [api, [live, setLive]] = [useApi(), useState<Solve>()];
  const active = isActive(latest) ? latest : undefined;
  // Its end shows together with its result, which the whole screen has to read.
  const follow = async (id: string): Promise<void> => {
    const { solve } = await api.send(PROGRESS, { id });
    return isActive(solve) ? setLive(solve) : refresh();
  };
  useLive(active?.id, () => void (active && follow(active.id).catch(refresh)));
  useWhenEnded(solves && (latest && !isActive(latest) ? latest.id : null), refresh);
  return active && live?.id === active.id ? live : latest;
}

/** A quick solve may end between two of a screen's reads, so that the earlier one lacks its result. `ended` is undefined while it loads. */
function useWhenEnded(ended: string | null | undefined, refresh: () => Promise<void>): void {
  const before = useRef(ended);
  const onEnded = useEffectEvent(refresh);
  useEffect(() => {
    if (ended && before.current !== undefined && before.current !== ended) void onEnded();
    before.current = ended;
  }, [ended]);
}

/** A running solve's progress, or why it failed. `onGoingOn` hears of the solve that follows when it is given more time. */
export function SolveStatus({ solve, onGoingOn }: { solve?: Solve; onGoingOn?: (solveId: string) => void }): ReactNode {
  const { t, percent } = useWords();
  const [cancel, take] = [useAction(CANCEL), useAction(TAKE)];
  const mayCancel = useSession().is('PLANNER');
  if (solve?.status === 'FAILED')
    return <Failure {...solve}>{mayCancel && <MoreTime of={solve} onGiven={onGoingOn} />}</Failure>;
  if (!solve || !isActive(solve)) return null;
  const steps = {
    BASELINE: t('Working out what each company earns alone…'),
    PLAN: solve.hasPlan ? t('There is a plan, and a better one is being sought…') : t('Searching for the best plan…'),
    SHARING: t('Sharing the gain…'),
  };
  const most = typeof solve.gap === 'number' && percent(Math.ceil(solve.gap * 1000) / 1000);
  const doing = most
    ? t('There is a plan. A better one could add at most {most}, and is being sought…', { most })
    : solve.step
      ? steps[solve.step]
      : t('Waiting to start…');
  return (
    <Paper withBorder p="md">
      <Group justify="space-between" mb="xs">
        <Text size="sm" role="status">
          {doing}
        </Text>
        {mayCancel && (
          <Group gap="xs">
            {solve.hasPlan && (
              <Button size="compact-sm" loading={take.isPending} onClick={() => take.mutate({ id: solve.id })}>
                {t('Stop and take this plan')}
              </Button>
            )}{' '}
            <Button variant="default" size="compact-sm" onClick={() => cancel.mutate({ id: solve.id })}>
              {t('Cancel')}
            </Button>
          </Group>
        )}
      </Group>
      <Progress value={100 * (solve.fraction ?? 1)} animated aria-label={doing} />
    </Paper>
  );
}

function Failure({ failure, reasons, fixes, children }: Solve & { children: ReactNode }): ReactNode {
  const { t } = useWords();
  const lists = [
    [t('What conflicts:'), reasons] as const,
    ...fixes.map((fix, i) => [i === 0 ? t('The least that has to change:') : t('Or else:'), fix] as const),
  ];
  return (
    <Problems title={failure ?? undefined} lines={[]}>
      {lists.map(
        ([heading, lines], list) =>
          lines.length > 0 && (
            <div key={list}>
              <Text size="sm" fw={600} mt={list > 0 ? 'xs' : 0}>
                {heading}
              </Text>
              <List size="sm" listStyleType="disc">
                {lines.map((line, i) => (
                  <List.Item key={i}>{line}</List.Item>
                ))}
              </List>
            </div>
          ),
      )}
      {children}
    </Problems>
  );
}
