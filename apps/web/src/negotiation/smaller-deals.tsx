import { Button, Group, Progress, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { isActive, type Solve, SolveStatus } from '../cycle/solve';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Section } from '../ui/layout';
import { Problems, Refused } from '../ui/states';
import { Curve, Limited, type Taking } from './curve';
import { useSearch } from './search';

const LOOK = graphql(`
  mutation LookForSmallerDeals($id: ID!) {
    lookForSmallerDeals(cycleId: $id) {
      id
    }
  }
`);
const STOP = graphql(`
  mutation StopLookingForDeals($id: ID!) {
    stopLookingForDeals(cycleId: $id) {
      id
    }
  }
`);

/** The one search of a negotiation, and what it has found. */
export function SmallerDeals({ taken, ...taking }: Taking & { taken?: Solve }): ReactNode {
  const { t } = useWords();
  const { id } = useCycle();
  const mayAsk = useSession().is('PLANNER', 'MANAGER');
  const [{ found, search, isFinal }, look] = [useSearch(), useAction(LOOK)];
  const { changedLanes, mostChanges } = taking.proposal;
  // Nobody looks for a smaller deal than one lane.
  if (!found || (found.whyNot && typeof mostChanges !== 'number' && (changedLanes ?? Infinity) < 2)) return null;
  const { whyNot, isStale, isCutShort } = found;
  const isCurrent = isFinal || (!isStale && isActive(search));
  return (
    <>
      <Section
        title={t('Smaller deals')}
        about={whyNot ?? t('Not everything has to change. A few lanes often earn most of the gain.')}
        actions={
          mayAsk &&
          !whyNot &&
          !isCurrent && (
            <Button variant="default" loading={look.isPending} onClick={() => look.mutate({ id })}>
              {t('Look for smaller deals')}
            </Button>
          )
        }
      >
        <Limited {...taking} />
        <SolveStatus solve={taken} onGoingOn={taking.onSent} />
        <Refused error={look.error} />
        {isStale && !whyNot && (
          <Text size="sm">{t('A counter or a new baseline has outdated the last search. Look again.')}</Text>
        )}
        {isCutShort && !isStale && !whyNot && (
          <Problems
            color="yellow"
            title={t('Time ended the search. What it found holds, and there may be deals that it did not reach.')}
            lines={[]}
          />
        )}
        {search?.status === 'CANCELLED' && !isStale && !whyNot && (
          <Text size="sm" role="status">
            {t('The search was stopped before it had a result.')}
          </Text>
        )}
        {search && isActive(search) && <Searching search={search} mayStop={mayAsk} />}
        {search?.failure && !isStale && <Problems title={search.failure} lines={[]} />}
      </Section>
      <Curve {...taking} />
    </>
  );
}

function Searching({ search, mayStop }: { search: Solve; mayStop: boolean }): ReactNode {
  const { t } = useWords();
  const [{ id }, stop] = [useCycle(), useAction(STOP)];
  const doing = search.step ? t('Looking for smaller deals…') : t('Waiting to start…');
  return (
    <div>
      <Group justify="space-between" mb="xs">
        <Text size="sm" role="status">
          {doing}
        </Text>
        {mayStop && (
          <Button variant="default" size="compact-sm" loading={stop.isPending} onClick={() => stop.mutate({ id })}>
            {t('Stop the search')}
          </Button>
        )}
      </Group>
      <Progress value={100 * (search.fraction ?? 1)} animated aria-label={doing} />
      <Refused error={stop.error} />
    </div>
  );
}
