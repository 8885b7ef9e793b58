import { Button } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { useCycle } from '../cycle/cycle';
import { clashAt, Clashes } from '../drafts/clashes';
import { useDraft, useSaving } from '../drafts/use-draft';
import { graphql } from '../generated';
import type { Column, Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { Section } from '../ui/layout';
import { Problems, Refused } from '../ui/states';
import { decimalsFor, type Series } from './series';

const OVERRIDE = graphql(`
  mutation OverrideForecast($id: ID!, $overrides: [OverrideInput!]!) {
    overrideForecast(cycleId: $id, overrides: $overrides) {
      running
    }
  }
`);

/** A series as it was loaded, and its overrides by period as they are being edited. */
interface Row {
  series: Series;
  typed: Record<string, Value>;
}

const MOST_FAULTS = 5;
const keyOf = ({ series }: Row): string => series.key;

interface OverridesProps {
  periods: string[];
  series: Series[];
  editable: boolean;
}

export function Overrides({ periods, series, editable }: OverridesProps): ReactNode {
  const words = useWords();
  const { t, period } = words;
  const { id } = useCycle();
  const saved = useMemo(
    () =>
      series.map<Row>((each) => ({
        series: each,
        typed: Object.fromEntries(periods.map((label, at) => [label, each.overrides[at] ?? undefined])),
      })),
    [series, periods],
  );
  const draft = useDraft(saved, keyOf);
  const { rows, unsaved } = draft;
  const isEdited = ({ series, typed }: Row, label: string, at: number): boolean =>
    typed[label] !== (series.overrides[at] ?? undefined);
  const edits = rows.flatMap((row) =>
    periods.flatMap((label, at) => {
      const { item, customer, overrides } = row.series;
      const quantity = (row.typed[label] ?? null) as number | null;
      return isEdited(row, label, at) ? { item, customer, period: label, quantity, was: overrides[at] ?? null } : [];
    }),
  );
  const saving = useSaving(draft, (api) => api.send(OVERRIDE, { id, overrides: edits }));
  const clashing = clashAt(draft, words);

  const faultOf = (value: Value): string | undefined =>
    typeof value === 'string' ? t('This is not a number.') : Number(value) < 0 ? t('It must be 0 or more.') : undefined;
  const faults = rows.flatMap(({ series, typed }) =>
    periods.flatMap((label) => {
      const fault = faultOf(typed[label]);
      return fault ? `${series.name}, ${period(label)}: ${fault}` : [];
    }),
  );
  const decimals = decimalsFor(series);
  const columns: Column<Row>[] = [
    wordsColumn<Row>(t('Item and customer'), rows, (row) => row.series.name),
    wordsColumn<Row>(t('Unit'), rows, (row) => row.series.unit),
    ...periods.map<Column<Row>>((label, at) => ({
      id: label,
      label: period(label),
      width: 100,
      isNumber: true,
      decimals,
      get: (row) => row.typed[label] ?? row.series.statistical[at],
      set: (row, value) => ({
        ...row,
        typed: { ...row.typed, [label]: value === row.series.statistical[at] ? undefined : value },
      }),
      mark: (row) => (isEdited(row, label, at) ? 'edited' : row.typed[label] === undefined ? undefined : 'changed'),
    })),
  ];
  const title = t('Forecast by period');
  const actions = editable && (
    <>
      {rows.some(({ typed }) => Object.values(typed).some((value) => value !== undefined)) && (
        <Button variant="default" onClick={() => draft.edit(rows.map((row) => ({ ...row, typed: {} })))}>
          {t('Reset all')}
        </Button>
      )}
      {unsaved && (
        <Button variant="default" onClick={() => (draft.discard(), saving.reset())}>
          {t('Discard')}
        </Button>
      )}
      <Button
        disabled={!unsaved || draft.clashes.length > 0 || faults.length > 0}
        loading={saving.isPending}
        onClick={saving.save}
      >
        {unsaved ? t('Save') : t('Saved')}
      </Button>
    </>
  );
  return (
    <Section
      title={title}
      about={
        !editable
          ? t('Overrides are yellow.')
          : t(
              'Type over a figure to override it. Overrides are yellow, and outlive a new forecast. Empty a cell to reset it.',
            )
      }
      actions={actions}
    >
      <Refused error={saving.error} />
      <Clashes draft={draft} columns={columns} nameOf={(row) => row.series.name} />
      <Grid<Row>
        label={title}
        rows={rows}
        columns={columns}
        keyOf={keyOf}
        onChange={editable ? draft.edit : undefined}
        busy={saving.isPending}
        errorAt={(row, column) => faultOf(row.typed[column.id]) ?? clashing(row, column)}
      />
      <Problems lines={faults.slice(0, MOST_FAULTS)} />
    </Section>
  );
}
