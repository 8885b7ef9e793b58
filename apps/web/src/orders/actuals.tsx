import { lookupBy } from '@chainplan/lists';
import { Button, TextInput } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { allPages } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { clashAt, Clashes } from '../drafts/clashes';
import { useDraft, useSaving } from '../drafts/use-draft';
import { graphql } from '../generated';
import type { ActualInput, ActualsQuery, LineQuantitiesFragment } from '../generated/graphql';
import type { Column, Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { Section } from '../ui/layout';
import { Loaded, Problems, Refused } from '../ui/states';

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
const RECORDED_KINDS = ['PURCHASE', 'PRODUCTION', 'OVERTIME', 'SHIFTS', 'TRIPS', 'SALE', 'UNMET', 'SCRAP', 'STOCK'];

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
  lineKey: string;
  /** For each firm period. */
  actual: Value[];
}

const keyOf = ({ lineKey }: Row): string => lineKey;

type Recorded = ActualsQuery['actuals']['nodes'];

function rowsOf(lines: LineQuantitiesFragment[], recorded: Recorded, firm: string[]): Row[] {
  const byKey = new Map(recorded.map(({ lineKey, period, quantity }) => [lineKey + period, quantity]));
  return lines
    .filter(({ kind }) => RECORDED_KINDS.includes(kind))
    .map(({ key }) => ({ lineKey: key, actual: firm.map((label) => byKey.get(key + label)) }));
}

/** Each names the figure that it replaces, so that it never overwrites a colleague's unseen. */
function changedCells(saved: readonly Row[], rows: readonly Row[], firm: string[]): ActualInput[] {
  const before = lookupBy(saved, keyOf);
  return rows.flatMap(({ lineKey, actual }) =>
    firm.flatMap((period, i) => {
      const [old = null, quantity = null] = [before.of(lineKey).actual[i], actual[i]] as (number | undefined)[];
      return quantity === old ? [] : { lineKey, period, quantity, replaces: { quantity: old } };
    }),
  );
}

/** The orders to make and to buy outside, and the sales, each beside what really happened. */
export function Actuals({ lines }: { lines: LineQuantitiesFragment[] }): ReactNode {
  const words = useWords();
  const { t, period } = words;
  const { id, periods, firmPeriods, stage, me } = useCycle();
  const firm = useMemo(() => periods.slice(0, firmPeriods), [periods, firmPeriods]);
  const isPlanner = useSession().is('PLANNER');
  // Undefined unless a cycle whose results are out is being corrected.
  const [reason, setReason] = useState<string>();
  const editable = isPlanner && (stage === 'EXECUTION' ? !me.closed : reason !== undefined);
  const reading = useLoad(['actuals', id], (api) =>
    allPages(async (after) => (await api.send(ACTUALS, { id, after })).actuals),
  );
  const saved = useMemo(() => rowsOf(lines, reading.data ?? [], firm), [lines, reading.data, firm]);
  const draft = useDraft(saved, keyOf);
  const { rows, unsaved, clashes } = draft;
  const actuals = changedCells(saved, rows, firm);
  const saving = useSaving(draft, async (api) => {
    await (reason === undefined ? api.send(RECORD, { id, actuals }) : api.send(CORRECT, { id, actuals, reason }));
    setReason(undefined);
  });
  const byKey = lookupBy(lines, ({ key }) => key);
  const lineOf = ({ lineKey }: Row): LineQuantitiesFragment => byKey.of(lineKey);

  if (saved.length === 0) return null;

  const title = t('Production, purchases and sales');
  const about = t(
    'Type what differs from the plan; the rest is taken as planned when you close. Closing stock needs a figure only if you have counted it.',
  );
  const ofTrips = lines.some(({ kind }) => kind === 'TRIPS') && t('Trips without a figure follow what you dispatch.');
  const isSound = actuals.every(({ quantity }) => typeof quantity !== 'string') && reason?.trim() !== '';
  const save = editable ? (
    <Button disabled={!unsaved || clashes.length > 0 || !isSound} loading={saving.isPending} onClick={saving.save}>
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
      get: (row) => lineOf(row).quantities[i],
    },
    {
      id: label,
      label: t('Actual'),
      name: period(label),
      unit: period(label),
      width: 112,
      isNumber: true,
      decimals: 2,
      get: ({ actual }) => actual[i],
      set: (row, value) => ({ ...row, actual: row.actual.with(i, value) }),
    },
  ];
  const leading = [
    wordsColumn(t('What'), rows, (row) => lineKindNames(t)[lineOf(row).kind]),
    wordsColumn(t('Item'), rows, (row) => itemOf(lineOf(row))),
    wordsColumn(t('Where'), rows, (row) => placeOf(lineOf(row))),
  ];
  const columns = [...leading, ...firm.flatMap(pair)];
  const discard = unsaved && (
    <Button variant="default" onClick={() => (draft.discard(), saving.reset())}>
      {t('Discard')}
    </Button>
  );
  return (
    <Section
      title={title}
      about={editable && reason === undefined && [about, ofTrips].filter(Boolean).join(' ')}
      actions={
        (discard || save) && (
          <>
            {discard}
            {save}
          </>
        )
      }
    >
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
      <Refused error={saving.error} />
      {unsaved && !editable && !saving.isPending && (
        <Problems color="orange" lines={[t('The periods were closed before your figures were saved.')]} />
      )}
      <Clashes
        draft={draft}
        columns={columns}
        nameOf={(row) =>
          leading
            .map(({ get }) => get(row))
            .filter(Boolean)
            .join(', ')
        }
      />
      <Loaded reading={reading}>
        {() => (
          <Grid
            label={title}
            rows={rows}
            columns={columns}
            keyOf={keyOf}
            onChange={editable ? draft.edit : undefined}
            errorAt={clashAt(draft, words)}
            busy={saving.isPending}
          />
        )}
      </Loaded>
    </Section>
  );
}
