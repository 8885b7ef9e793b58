import { Anchor, TextInput, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import type { TripStepKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Form } from '../ui/form';
import { DataTable } from '../ui/layout';
import type { TripStep } from './trips';

const REVERSE = graphql(`
  mutation ReverseTripStep($tripStepId: ID!, $reason: String!) {
    reverseTripStep(tripStepId: $tripStepId, reason: $reason) {
      id
    }
  }
`);

/** The company's steps so far, and under them the form for the next one, or for a reversal. */
export function TripHistory({ history, children }: { history: TripStep[]; children: ReactNode }): ReactNode {
  const { t, quantity } = useWords();
  const isPlanner = useSession().is('PLANNER');
  const [reversing, setReversing] = useState<TripStep>();
  const reverse = useAction(REVERSE, { inline: true });
  const names: Record<TripStepKind, string> = {
    CONFIRMATION: t('Trips confirmed'),
    CHANGE: t('Changed by agreement'),
    RUN: t('Trips run'),
    UNCOLLECTED: t('Not collected'),
    REVERSAL: t('Reversal'),
  };
  const latest = history.findLast(({ kind, isReversed }) => kind !== 'RUN' && kind !== 'REVERSAL' && !isReversed);
  const rows = history.map((step) => [
    <div key={step.id} className="two-lines">
      {step.isReversed ? <del>{names[step.kind]}</del> : names[step.kind]}
      <small>{step.reason}</small>
    </div>,
    quantity(step.quantity),
    step.isReversed
      ? t('Reversed')
      : isPlanner &&
        (step.kind === 'RUN' || (step === latest && step.kind !== 'CHANGE')) && (
          <Anchor component="button" size="sm" onClick={() => setReversing(step)}>
            {t('Reverse')}
          </Anchor>
        ),
  ]);
  const done = (): void => setReversing(undefined);
  return (
    <>
      {rows.length > 0 && <DataTable label={t('Steps')} head={[t('Step'), t('Quantity'), '']} rows={rows} />}
      {reversing ? (
        <Form
          submit={t('Reverse this step')}
          state={reverse}
          onSubmit={({ text }) =>
            reverse.mutate({ tripStepId: reversing.id, reason: text('reason') }, { onSuccess: done })
          }
        >
          <Title order={3}>{`${names[reversing.kind]}: ${quantity(reversing.quantity)}`}</Title>
          <TextInput name="reason" required autoFocus label={t('Reason')} />
          <Anchor component="button" type="button" size="sm" ta="left" onClick={done}>
            {t('Leave it as it is')}
          </Anchor>
        </Form>
      ) : (
        isPlanner && children
      )}
    </>
  );
}
