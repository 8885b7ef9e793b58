import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { Column, Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { useLeaveWarning } from '../navigation/use-leave-warning';
import { Section } from '../ui/layout';
import { Refused } from '../ui/states';
import { decimalsFor, type Series } from './series';

const OVERRIDE = graphql(`
  mutation OverrideForecast($id: ID!, $overrides: [OverrideInput!]!) {
    overrideForecast(cycleId: $id, overrides: $overrides) {
      running
    }
  }
`);

/** A series as it was loaded, and its overrides as they are being edited. */
interface Row {
  series: Series;
  typed: Value[];
}

interface OverridesProps {
  periods: string[];
  series: Series[];
  editable: boolean;
}

export function Overrides({ periods, series, editable }: OverridesProps): ReactNode {
  const { t, period } = useWords();
  const { id } = useCycle();
  const save = useAction(OVERRIDE, { inline: true });
  const [draft, setDraft] = useState<readonly Row[]>();
  const rows =
    draft ?? series.map((each) => ({ series: each, typed: each.overrides.map((value) => value ?? undefined) }));
  const isEdited = ({ series, typed }: Row, at: number): boolean => typed[at] !== (series.overrides[at] ?? undefined);
  const edits = rows.flatMap((row) =>
    periods.flatMap((period, at) => {
      const { item, customer } = row.series;
      return isEdited(row, at) ? { item, customer, period, quantity: (row.typed[at] ?? null) as number | null } : [];
    }),
  );
  const discard = (): void => (setDraft(undefined), save.reset());
  useLeaveWarning(edits.length > 0, discard);

  const isUnsound = (value: Value | null): boolean => typeof value === 'string' || Number(value) < 0;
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
      get: (row) => row.typed[at] ?? row.series.statistical[at],
      set: (row, value) => ({
        ...row,
        typed: row.typed.with(at, value === row.series.statistical[at] ? undefined : value),
      }),
      mark: (row) => (isEdited(row, at) ? 'edited' : row.typed[at] === undefined ? undefined : 'changed'),
    })),
  ];
  const title = t('Forecast by period');
  const actions = editable && (
    <>
      {rows.some(({ typed }) => typed.some((value) => value !== undefined)) && (
        <Button
          variant="default"
          onClick={() => setDraft(rows.map((row) => ({ ...row, typed: periods.map(() => undefined) })))}
        >
          {t('Reset all')}
        </Button>
      )}
      {edits.length > 0 && (
        <Button variant="default" onClick={discard}>
          {t('Discard')}
        </Button>
      )}
      <Button
        disabled={edits.length === 0 || edits.some(({ quantity }) => isUnsound(quantity))}
        loading={save.isPending}
        onClick={() => save.mutate({ id, overrides: edits }, { onSuccess: () => setDraft(undefined) })}
      >
        {edits.length > 0 ? t('Save') : t('Saved')}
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
      <Refused error={save.error} />
      <Grid<Row>
        label={title}
        rows={rows}
        columns={columns}
        onChange={editable ? setDraft : undefined}
        busy={save.isPending}
        errorAt={(row, column) =>
          column.isNumber && isUnsound(column.get(row)) ? t('It must be 0 or more.') : undefined
        }
      />
    </Section>
  );
}
