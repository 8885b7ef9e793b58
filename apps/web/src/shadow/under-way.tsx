import { Button, Progress, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useApi, useRefresh } from '../api/hooks';
import { useLive } from '../api/live';
import { useCycle, useMemberName } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Section } from '../ui/layout';
import { LeaveForm } from './leave';
import type { State } from './shadow-year';

const PROGRESS = graphql(`
  query ShadowProgress($id: ID!) {
    shadowYear(id: $id) {
      status
      fraction
    }
  }
`);
const STOP = graphql(`
  mutation StopShadowYear($id: ID!) {
    stopShadowYear(shadowYearId: $id) {
      id
    }
  }
`);

/** A shadow year that waits for members' leave, or runs. */
export function UnderWay({ state }: { state: State }): ReactNode {
  const { t, percent } = useWords();
  const [{ me }, nameOf] = [useCycle(), useMemberName()];
  const [api, refresh, stop] = [useApi(), useRefresh(), useAction(STOP)];
  const mayAct = useSession().is('PLANNER', 'MANAGER');
  const { id, status, askerName: name, awaited, length, runs } = state;
  const [live, setLive] = useState<number | null>();
  const follow = async (): Promise<void> => {
    const now = (await api.send(PROGRESS, { id })).shadowYear;
    return now.status === status ? setLive(now.fraction) : refresh();
  };
  useLive(id, () => void follow().catch(refresh));
  const [isMyTurn, fraction] = [awaited.includes(me.code), live ?? state.fraction ?? 0];
  const title = status === 'WAITING' ? t('A shadow year is waiting') : t('A shadow year is under way');
  const doing =
    status === 'QUEUED'
      ? t('Waiting to start…')
      : t('{part} done', { part: percent(Math.floor(100 * fraction) / 100) });
  return (
    <Section
      title={title}
      about={
        state.basis === 'PAST_SALES'
          ? t('{name} has asked for {length} periods of past sales.', { name, length })
          : t(
              '{name} has asked for {length} periods of the forecast, with an error of {error}, in {runs, plural, one {one run} other {# runs}}.',
              {
                name,
                length,
                runs,
                error: percent(state.error),
              },
            )
      }
      actions={
        mayAct && (
          <Button variant="default" loading={stop.isPending} onClick={() => stop.mutate({ id })}>
            {isMyTurn ? t('Decline it') : t('Stop it')}
          </Button>
        )
      }
    >
      <Text size="sm" role="status">
        {status === 'WAITING' ? t('Awaited: {names}.', { names: awaited.map(nameOf).join(', ') }) : doing}
      </Text>
      {status !== 'WAITING' && <Progress value={100 * fraction} animated aria-label={title} />}
      {isMyTurn && mayAct && <LeaveForm />}
    </Section>
  );
}
