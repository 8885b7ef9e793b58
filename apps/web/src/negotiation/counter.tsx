import { at, Lookup } from '@chainplan/lists';
import { Alert, Button, Group, Text } from '@mantine/core';
import { type ReactNode, useEffect, useState } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import type { BoundInput } from '../generated/graphql';
import type { Column, Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { periodColumns, wordsColumn } from '../lines/line-grid';
import { itemOf, placeOf, type PlanLine, type View } from '../lines/view';
import { useLeaveWarning } from '../navigation/use-leave-warning';
import { useSession } from '../session/session';
import { Section } from '../ui/layout';
import { Refused } from '../ui/states';
import type { Proposal } from './outcome';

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
const COUNTERED_KINDS = ['INBOUND', 'OUTBOUND', 'PRODUCTION', 'PURCHASE', 'TRANSFER'];

/** A line's quantities in the baseline, or in the proposal as the planner has edited it. */
interface Row {
  line: PlanLine;
  baseline: number[];
  isBaseline: boolean;
  quantities: Value[];
}

export interface Edit {
  lineKey: string;
  period: string;
  quantity: Value;
}

function rowsOf(baseline: View, proposed: View, typed: readonly Edit[]): Row[] {
  const before = new Lookup(baseline.lines.map(({ key, quantities }) => [key, quantities]));
  return COUNTERED_KINDS.flatMap((kind) => proposed.lines.filter((line) => line.kind === kind)).flatMap((line) => {
    const common = { line, baseline: before.of(line.key) };
    return [
      { ...common, isBaseline: true, quantities: common.baseline },
      {
        ...common,
        isBaseline: false,
        quantities: line.quantities.map(
          (quantity, i) =>
            typed.find(({ lineKey, period }) => lineKey === line.key && period === proposed.periods[i])?.quantity ??
            quantity,
        ),
      },
    ];
  });
}

/** Baseline against proposal on the company's own lines. Typing over a quantity fixes it, and shows what that would cost. */
export function Counter({
  proposal,
  baseline,
  proposed,
  typed,
  onTyped,
}: {
  proposal: Proposal;
  baseline: View;
  proposed: View;
  typed: Edit[];
  onTyped: (edits: Edit[]) => void;
}): ReactNode {
  const words = useWords();
  const { t, money } = words;
  const { me, periods, stage, currency, mostTrials } = useCycle();
  // Where trials are limited, none is spent on a figure that is still being typed.
  const trialsLeft = typeof mostTrials === 'number' ? Math.max(0, mostTrials - me.trials) : undefined;
  const triesAtOnce = trialsLeft === undefined;
  const editable = useSession().is('PLANNER') && stage === 'NEGOTIATION';
  const [rows, setRows] = useState<readonly Row[]>(() => rowsOf(baseline, proposed, typed));
  const [trying, send] = [useAction(TRY, { inline: true }), useAction(SEND, { inline: true })];
  const [trial, sent] = [useSolve('TRIAL'), useSolve('COUNTER')];

  const isEdited = ({ line, isBaseline, quantities }: Row, i: number): boolean =>
    !isBaseline && quantities[i] !== line.quantities[i];
  const editsIn = (all: readonly Row[]): Edit[] =>
    all.flatMap((row) =>
      periods.flatMap((period, i) =>
        isEdited(row, i) ? { lineKey: row.line.key, period, quantity: row.quantities[i] } : [],
      ),
    );
  const edit = (edited: readonly Row[]): void => (setRows(edited), onTyped(editsIn(edited)));
  const discard = (): void => edit(rowsOf(baseline, proposed, []));
  const edits = editsIn(rows).map(({ lineKey, period, quantity }) => ({
    lineKey,
    period,
    least: quantity as number,
    most: quantity as number,
  }));
  const earlier = proposal.bounds
    .filter(({ member }) => member === me.code)
    .map(({ lineKey, period, least, most }) => ({ lineKey, period, least, most }));
  const bounds: BoundInput[] = [
    ...earlier.filter((old) => !edits.some(({ lineKey, period }) => lineKey === old.lineKey && period === old.period)),
    ...edits,
  ];
  const wanted =
    edits.length > 0 && edits.every(({ least }) => typeof least === 'number') ? JSON.stringify(bounds) : undefined;
  const { mutate: tryCounter } = trying;
  useEffect(() => {
    const timer = setTimeout(
      () => triesAtOnce && wanted && tryCounter({ id: proposal.id, bounds: JSON.parse(wanted) as BoundInput[] }),
      TRY_AFTER_MS,
    );
    return () => clearTimeout(timer);
  }, [wanted, proposal.id, tryCounter, triesAtOnce]);
  useLeaveWarning(editable && edits.length > 0 && !isActive(sent), discard);

  const isCurrent = !!wanted && JSON.stringify(trying.variables?.bounds) === wanted;
  const result = isCurrent && trying.data?.tryCounter.id === trial?.id && !isActive(trial) ? trial : undefined;
  const isUntried = !triesAtOnce && !!wanted && !isCurrent;
  const cell = (i: number): Partial<Column<Row>> => ({
    set: (row, value) => ({ ...row, quantities: row.quantities.with(i, value ?? row.line.quantities[i]) }),
    locked: ({ isBaseline }) => isBaseline,
    mark: (row) =>
      row.isBaseline
        ? 'quiet'
        : isEdited(row, i)
          ? 'edited'
          : Math.abs(at(row.line.quantities, i) - at(row.baseline, i)) > 0.005
            ? 'changed'
            : undefined,
  });
  const columns = [
    wordsColumn(t('Item'), rows, ({ line, isBaseline }) => (isBaseline ? itemOf(line) : '')),
    wordsColumn(t('Lane or site'), rows, ({ line, isBaseline }) =>
      !isBaseline ? '' : line.kind === 'PURCHASE' ? t('Outside → {site}', { site: line.site }) : placeOf(line),
    ),
    wordsColumn(t('Version'), rows, ({ isBaseline }) => (isBaseline ? t('Baseline') : t('Proposal'))),
    ...periodColumns<Row>(periods, words, cell),
  ];
  const effect = (cost: string): string =>
    cost.startsWith('-')
      ? t('gains {cost}', { cost: money(cost.slice(1), currency) })
      : t('loses {cost}', { cost: money(cost, currency) });
  const title = t('Baseline against proposal');
  const about = editable
    ? t(
        'Yellow differs from the baseline. To counter, type the quantity that you want: you see what it costs before you send it.',
      )
    : t('Yellow differs from the baseline.');
  const withdraw = editable && earlier.length > 0 && edits.length === 0 && (
    <Button variant="default" onClick={() => send.mutate({ id: proposal.id, bounds: [] })}>
      {t('Withdraw my counters')}
    </Button>
  );
  return (
    <Section title={title} about={about} actions={withdraw}>
      <Grid label={title} rows={rows} columns={columns} onChange={editable ? edit : undefined} />
      {editable && edits.length > 0 && (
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
            </Text>
            {isUntried && trialsLeft > 0 && (
              <Button variant="default" onClick={() => tryCounter({ id: proposal.id, bounds })}>
                {t('Work out the cost')}
              </Button>
            )}
            <Button variant="default" onClick={discard}>
              {t('Discard')}
            </Button>
            <Button
              disabled={result?.status !== 'DONE' && !isUntried}
              loading={send.isPending || isActive(sent)}
              onClick={() => send.mutate({ id: proposal.id, bounds }, { onSuccess: () => onTyped([]) })}
            >
              {t('Send the counter')}
            </Button>
          </Group>
        </Alert>
      )}
      <Refused error={(isCurrent ? trying.error : null) ?? send.error} />
      <SolveStatus solve={result ?? (send.data ? sent : undefined)} />
      {result && sent?.status === 'FAILED' && send.data && <SolveStatus solve={sent} />}
    </Section>
  );
}
