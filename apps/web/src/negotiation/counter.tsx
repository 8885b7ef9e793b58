import { lookupBy } from '@chainplan/lists';
import { Alert, Button, Group, Text } from '@mantine/core';
import { type ReactNode, useEffect, useState } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { isActive, type Solve, SolveStatus, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import type { BoundInput } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Section } from '../ui/layout';
import { Problems, Refused } from '../ui/states';
import { CounterGrid } from './counter-grid';
import { useCounterLines } from './counter-lines';
import type { Compared } from './pairs';

const TRY = graphql(`
  mutation TryCounter($id: ID!, $bounds: [BoundInput!]!) {
    tryCounter(proposalId: $id, bounds: $bounds) {
      id
    }
  }
`);
const SEND = graphql(`
  mutation SendCounter($id: ID!, $bounds: [BoundInput!]!) {
    counterProposal(proposalId: $id, bounds: $bounds) {
      id
    }
  }
`);
const TRY_AFTER_MS = 400;

interface CounterProps extends Compared {
  /** The solve of the counter that was last sent from this screen. */
  sent?: Solve;
  onSent: (solveId: string) => void;
}

/** Baseline against proposal on the company's own lines. Typing over a quantity fixes it, and shows what that would cost. */
export function Counter({ sent, onSent, ...compared }: CounterProps): ReactNode {
  const { proposal, proposed } = compared;
  const { t, money } = useWords();
  const { me, stage, currency, mostTrials } = useCycle();
  // Where trials are limited, none is spent on a figure that is still being typed.
  const trialsLeft = typeof mostTrials === 'number' ? Math.max(0, mostTrials - me.trials) : undefined;
  const triesAtOnce = trialsLeft === undefined;
  const editable = useSession().is('PLANNER') && stage === 'NEGOTIATION';
  const lines = useCounterLines(compared);
  const { list, nodes, draft } = lines;
  const [trying, send, trial] = [
    useAction(TRY, { inline: true }),
    useAction(SEND, { inline: true }),
    useSolve('TRIAL'),
  ];
  // What was typed stays until its version is on the screen, so a counter that is refused loses nothing.
  const [landedId, setLandedId] = useState<string>();
  const hasLanded = sent?.plan?.id === proposal.id && !list.reading.isPlaceholderData;
  if (hasLanded && landedId !== proposal.id) {
    setLandedId(proposal.id);
    draft.discard();
  }
  const isSending = send.isPending || isActive(sent);
  const counter = (bounds: BoundInput[]): void =>
    send.mutate({ id: proposal.id, bounds }, { onSuccess: ({ counterProposal }) => onSent(counterProposal.id) });

  const planned = lookupBy(nodes, ({ key }) => key);
  const edits = draft.rows.flatMap(({ lineKey, isBaseline, quantities }) =>
    proposed.periods.flatMap((period, i) => {
      const [line, most] = [planned.of(lineKey).now, quantities[i] as number];
      if (isBaseline || most === line.quantities[i]) return [];
      return { lineKey, period, least: line.kind === 'LOAD' ? null : most, most };
    }),
  );
  const earlier = proposal.bounds
    .filter(({ member }) => member === me.code)
    .map(({ lineKey, period, least, most }) => ({ lineKey, period, least, most }));
  const bounds: BoundInput[] = [
    ...earlier.filter((old) => !edits.some(({ lineKey, period }) => lineKey === old.lineKey && period === old.period)),
    ...edits,
  ];
  const hasClashes = draft.clashes.length > 0;
  const wanted =
    editable && !hasClashes && edits.length > 0 && edits.every(({ most }) => typeof most === 'number')
      ? JSON.stringify(bounds)
      : undefined;
  const { mutate: tryCounter } = trying;
  useEffect(() => {
    const timer = setTimeout(
      () => triesAtOnce && wanted && tryCounter({ id: proposal.id, bounds: JSON.parse(wanted) as BoundInput[] }),
      TRY_AFTER_MS,
    );
    return () => clearTimeout(timer);
  }, [wanted, proposal.id, tryCounter, triesAtOnce]);

  const isCurrent =
    !!wanted && trying.variables?.id === proposal.id && JSON.stringify(trying.variables.bounds) === wanted;
  const result = isCurrent && trying.data?.tryCounter.id === trial?.id && !isActive(trial) ? trial : undefined;
  const isUntried = !triesAtOnce && !!wanted && !isCurrent;
  const effect = (cost: string): string =>
    cost.startsWith('-')
      ? t('gains {cost}', { cost: money(cost.slice(1), currency) })
      : t('loses {cost}', { cost: money(cost, currency) });
  const title = proposal.withDeals ? t('Baseline against the signed deals') : t('Baseline against proposal');
  const about = [
    proposal.lapsed && !proposal.withDeals && t('The proposal was not agreed, so none of this changes.'),
    t('Yellow differs from the baseline.'),
    list.isLong && t('The changes that are worth most come first.'),
    !proposal.withDeals && proposal.bounds.length > 0 && t('Purple and underlined is fixed by a counter.'),
    editable && t('To counter, type the quantity that you want: you see what it costs before you send it.'),
    editable && nodes.some(({ now }) => now.fromName) && t('On a load, it is the most that you take.'),
  ]
    .filter(Boolean)
    .join(' ');
  const withdraw = editable && earlier.length > 0 && edits.length === 0 && (
    <Button variant="default" loading={isSending} onClick={() => counter([])}>
      {t('Withdraw my counters')}
    </Button>
  );
  return (
    <Section title={title} about={about} actions={withdraw}>
      <CounterGrid {...compared} label={title} lines={lines} editable={editable} busy={isSending} />
      {edits.length > 0 && stage !== 'NEGOTIATION' && (
        <Problems
          color="orange"
          lines={[
            t('The negotiation ended before your counter was sent. The quantities that you typed are not agreed.'),
          ]}
        >
          <Button variant="default" mt="xs" onClick={draft.discard}>
            {t('Discard')}
          </Button>
        </Problems>
      )}
      {edits.length > 0 && stage === 'NEGOTIATION' && !hasClashes && (
        <Alert>
          <Group justify="space-between" gap="sm">
            <Text size="sm" fw={550} flex="1 1 280px">
              {result?.status === 'DONE' && result.chainCost && result.ownCost
                ? t('With this counter the chain {chainCost}, and your company {ownCost}.', {
                    chainCost: effect(result.chainCost),
                    ownCost: effect(result.ownCost),
                  })
                : result || !wanted || (isCurrent && trying.error)
                  ? t('This counter cannot be sent.')
                  : isUntried
                    ? t('You can see its cost first. Your partners learn that you asked. Questions left: {count}.', {
                        count: trialsLeft,
                      })
                    : t('Working out what this costs…')}
              {list.isLong &&
                ` ${t('It fixes {count, plural, one {# quantity} other {# quantities}}, on all pages together.', { count: edits.length })}`}
            </Text>
            {isUntried && trialsLeft > 0 && (
              <Button variant="default" onClick={() => tryCounter({ id: proposal.id, bounds })}>
                {t('Work out the cost')}
              </Button>
            )}
            <Button variant="default" onClick={draft.discard}>
              {t('Discard')}
            </Button>
            <Button
              disabled={result?.status !== 'DONE' && !isUntried}
              loading={isSending}
              onClick={() => counter(bounds)}
            >
              {t('Send the counter')}
            </Button>
          </Group>
        </Alert>
      )}
      <Refused error={(isCurrent ? trying.error : null) ?? send.error} />
      <SolveStatus solve={result ?? sent} onGoingOn={result ? undefined : onSent} />
      {result && sent?.status === 'FAILED' && <SolveStatus solve={sent} onGoingOn={onSent} />}
    </Section>
  );
}
