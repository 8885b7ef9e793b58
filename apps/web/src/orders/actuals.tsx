import { Button, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { allPages } from '../api/client';
import { type Reading, useAction, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { LineQuantitiesFragment } from '../generated/graphql';
import type { Column, Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { itemOf, placeOf } from '../lines/view';
import { useLeaveWarning } from '../navigation/use-leave-warning';
import { useSession } from '../session/session';
import { Section } from '../ui/layout';
import { Loaded, Refused } from '../ui/states';

const ACTUALS = graphql(`
  query Actuals($id: ID!, $after: String) {
    actuals(cycleId: $id, first: 5000, after: $after) {
      nodes {
        lineKey
        period
        quantity
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const RECORD = graphql(`
  mutation Record($id: ID!, $actuals: [ActualInput!]!) {
    recordActuals(cycleId: $id, actuals: $actuals) {
      id
    }
  }
`);
const CORRECT = graphql(`
  mutation Correct($id: ID!, $actuals: [ActualInput!]!, $reason: String!) {
    correctActuals(cycleId: $id, actuals: $actuals, reason: $reason) {
      id
    }
  }
`);
const LINES = graphql(`
  query StandingLines($id: ID!, $after: String) {
    cycle(id: $id) {
      standingView {
        lines(first: 5000, after: $after) {
          nodes {
            ...LineQuantities
          }
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  }
`);
const RECORDED_KINDS = ['PURCHASE', 'PRODUCTION', 'OVERTIME', 'SALE', 'UNMET', 'STOCK'];

/** The company's lines in the agreed plan, with the changes since. */
export function useStandingLines(): Reading<LineQuantitiesFragment[]> {
  const { id } = useCycle();
  const none = { nodes: [], pageInfo: { hasNextPage: false } };
  return useLoad(['standing', id], (api) =>
    allPages<LineQuantitiesFragment>(
      async (after) => (await api.send(LINES, { id, after })).cycle.standingView?.lines ?? none,
    ),
  );
}

interface Row {
  line: LineQuantitiesFragment;
  saved: Value[];
  actual: Value[];
}

/** The orders to make and to buy outside, and the sales, each beside what really happened. */
export function Actuals({ lines }: { lines: LineQuantitiesFragment[] }): ReactNode {
  const { t, period } = useWords();
  const { id, periods, firmPeriods, stage, me } = useCycle();
  const firm = periods.slice(0, firmPeriods);
  const isPlanner = useSession().is('PLANNER');
  // Undefined unless a cycle whose results are out is being corrected.
  const [reason, setReason] = useState<string>();
  const editable = isPlanner && (stage === 'EXECUTION' ? !me.closed : reason !== undefined);
  const [record, correct] = [useAction(RECORD, { inline: true }), useAction(CORRECT, { inline: true })];
  const [draft, setDraft] = useState<readonly Row[]>();
  const reading = useLoad(['actuals', id], (api) =>
    allPages(async (after) => (await api.send(ACTUALS, { id, after })).actuals),
  );
  const actuals = (draft ?? []).flatMap(({ line, saved, actual }) =>
    firm.flatMap((period, i) =>
      actual[i] === saved[i] ? [] : { lineKey: line.key, period, quantity: (actual[i] ?? null) as number | null },
    ),
  );
  useLeaveWarning(actuals.length > 0, () => setDraft(undefined));

  const title = t('Production, purchases and sales');
  const about = t(
    'Type what differs from the plan; the rest is taken as planned when you close. Closing stock needs a figure only if you have counted it.',
  );
  const done = { onSuccess: () => (setDraft(undefined), setReason(undefined)) };
  const busy = record.isPending || correct.isPending;
  const save = editable ? (
    <Button
      disabled={
        actuals.length === 0 || actuals.some(({ quantity }) => typeof quantity === 'string') || reason?.trim() === ''
      }
      loading={busy}
      onClick={() =>
        reason === undefined ? record.mutate({ id, actuals }, done) : correct.mutate({ id, actuals, reason }, done)
      }
    >
      {t('Save actuals')}
    </Button>
  ) : (
    isPlanner &&
    stage !== 'EXECUTION' && (
      <Button variant="default" onClick={() => setReason('')}>
        {t('Correct actuals')}
      </Button>
    )
  );
  const pair = (label: string, i: number): Column<Row>[] => [
    {
      id: `plan ${label}`,
      label: t('Planned'),
      unit: period(label),
      width: 112,
      isNumber: true,
      decimals: 2,
      get: ({ line }) => line.quantities[i],
    },
    {
      id: label,
      label: t('Actual'),
      unit: period(label),
      width: 112,
      isNumber: true,
      decimals: 2,
      get: ({ actual }) => actual[i],
      set: (row, value) => ({ ...row, actual: row.actual.with(i, value) }),
    },
  ];
  return (
    <Section title={title} about={editable && reason === undefined && about} actions={save}>
      {reason !== undefined && (
        <TextInput
          required
          label={t('Reason')}
          description={t(
            'This cycle’s results stay as they are. Your ledger and your next results take the difference.',
          )}
          value={reason}
          onChange={({ target }) => setReason(target.value)}
        />
      )}
      <Refused error={record.error ?? correct.error} />
      <Loaded reading={reading}>
        {(recorded) => {
          const byKey = new Map(recorded.map(({ lineKey, period, quantity }) => [lineKey + period, quantity]));
          const rows =
            draft ??
            lines
              .filter(({ kind }) => RECORDED_KINDS.includes(kind))
              .map((line): Row => {
                const saved = firm.map((label) => byKey.get(line.key + label));
                return { line, saved, actual: saved };
              });
          const leading = [
            wordsColumn(t('What'), rows, ({ line }) => lineKindNames(t)[line.kind]),
            wordsColumn(t('Item'), rows, ({ line }) => itemOf(line)),
            wordsColumn(t('Where'), rows, ({ line }) => placeOf(line)),
          ];
          return (
            <Grid
              label={title}
              rows={rows}
              columns={[...leading, ...firm.flatMap(pair)]}
              onChange={editable ? setDraft : undefined}
              busy={busy}
            />
          );
        }}
      </Loaded>
    </Section>
  );
}
