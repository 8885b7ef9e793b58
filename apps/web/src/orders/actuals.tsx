import { lookupBy } from '@chainplan/lists';
import { Button, TextInput } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { useCycle } from '../cycle/cycle';
import { clashAt, Clashes } from '../drafts/clashes';
import { useSaving } from '../drafts/use-draft';
import { graphql } from '../generated';
import type { ActualInput, LineQuantitiesFragment } from '../generated/graphql';
import type { Column } from '../grid/column';
import type { GridContent } from '../grid/edits';
import { PagedGrid } from '../grid/paged-grid';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import { KindFilter } from '../lines/kind-filter';
import { wordsColumn } from '../lines/line-grid';
import { itemOf, placeOf, type View } from '../lines/view';
import { useSession } from '../session/session';
import { Section } from '../ui/layout';
import { Loaded, Problems, Refused } from '../ui/states';
import { keyOf, type Recorded, RECORDED_KINDS, type Row, useActualLines } from './actual-lines';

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

/** The orders to make and to buy outside, and the sales, each beside what really happened. `without` are keys of lines. */
export function Actuals({ agreed, without = [] }: { agreed: View; without?: string[] }): ReactNode {
  const words = useWords();
  const { t, period } = words;
  const { id, periods, firmPeriods, stage, me } = useCycle();
  const firm = useMemo(() => periods.slice(0, firmPeriods), [periods, firmPeriods]);
  const isPlanner = useSession().is('PLANNER');
  // Undefined unless a cycle whose results are out is being corrected.
  const [reason, setReason] = useState<string>();
  const editable = isPlanner && (stage === 'EXECUTION' ? !me.closed : reason !== undefined);
  const { list, nodes, saved, draft, rowsOf, kind, setKind } = useActualLines(agreed, without);
  const { rows, unsaved, clashes } = draft;
  const actuals = changedCells(saved, rows, firm);
  const saving = useSaving(draft, async (api) => {
    await (reason === undefined ? api.send(RECORD, { id, actuals }) : api.send(CORRECT, { id, actuals, reason }));
    setReason(undefined);
  });

  if (saved.length === 0 && !list.isLong) return <Loaded reading={list.reading}>{() => null}</Loaded>;

  const title = t('Production, purchases and sales');
  const about = t(
    'Type what differs from the plan; the rest is taken as planned when you close. Closing stock needs a figure only if you have counted it.',
  );
  const ofTrips =
    nodes.some(({ line, rows }) => line.kind === 'TRIPS' && rows.length > 0) &&
    t('Trips without a figure follow what you dispatch.');
  const isSound = actuals.every(({ quantity }) => typeof quantity !== 'string') && reason?.trim() !== '';
  const save = editable ? (
    <Button disabled={!unsaved || clashes.length > 0 || !isSound} loading={saving.isPending} onClick={saving.save}>
      {list.isLong && unsaved ? `${t('Save actuals')} (${actuals.length})` : t('Save actuals')}
    </Button>
  ) : (
    isPlanner &&
    stage !== 'EXECUTION' && (
      <Button variant="default" onClick={() => setReason('')}>
        {t('Correct actuals')}
      </Button>
    )
  );
  const pair = (label: string, i: number, lineOf: (row: Row) => LineQuantitiesFragment): Column<Row>[] => [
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
  const kinds = lineKindNames(t);
  const contentOf = (some: readonly Recorded[]): GridContent<Row> => {
    const [byKey, shown] = [lookupBy(some, ({ key }) => key), rowsOf(some)];
    const lineOf = ({ lineKey }: Row): LineQuantitiesFragment => byKey.of(lineKey).line;
    const columns = [
      wordsColumn(t('What'), shown, (row) => kinds[lineOf(row).kind]),
      wordsColumn(t('Item'), shown, (row) => itemOf(lineOf(row))),
      wordsColumn(t('Where'), shown, (row) => placeOf(lineOf(row))),
      ...firm.flatMap((label, i) => pair(label, i, lineOf)),
    ];
    return { rows: shown, columns };
  };
  const { columns } = contentOf(nodes);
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
          columns
            .filter(({ isKey }) => isKey)
            .map(({ get }) => get(row))
            .filter(Boolean)
            .join(', ')
        }
      />
      <PagedGrid
        label={title}
        list={list}
        contentOf={contentOf}
        filters={<KindFilter view={agreed} among={RECORDED_KINDS} value={kind} onChange={setKind} />}
        keyOf={keyOf}
        onChange={editable ? draft.edit : undefined}
        errorAt={clashAt(draft, words)}
        busy={saving.isPending}
      />
    </Section>
  );
}
