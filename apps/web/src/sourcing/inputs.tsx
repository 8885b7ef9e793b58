import { at } from '@chainplan/lists';
import { Chip, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { InputProblem } from '../api/client';
import { clashAt } from '../drafts/clashes';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import type { Row } from '../tables/definitions';
import { Section } from '../ui/layout';
import { Tabs } from '../ui/tabs';
import { datedIn, periodLabel, studyColumns } from './columns';
import { type Grids, rowsIn, type StudyTables } from './draft';
import { FailureRates } from './failure-rates';
import { useFigures } from './figures';
import { Guide } from './guide';
import { newPeriod } from './series';
import type { StudyDraft } from './use-study-draft';

interface InputsProps {
  tables: StudyTables;
  draft: StudyDraft;
  mayEdit: boolean;
  /** Shows the steps that make a study whole. */
  guided: boolean;
  busy: boolean;
  /** What the server refused, and the rows that it was sent. */
  refused?: { problems: InputProblem[]; sent: Grids };
}

export function Inputs({
  tables: [settings, ...tables],
  draft,
  mayEdit,
  guided,
  busy,
  refused,
}: InputsProps): ReactNode {
  const words = useFigures();
  const { t, quantity } = words;
  const { grids, keyOf } = draft;
  const [name, setName] = useState(at(tables, 0).name);
  const [chosen, setChosen] = useState<string[]>([]);
  const open = (next: string): void => (setName(next), setChosen([]));
  const [rows, table] = [rowsIn(grids, name), tables.find((each) => each.name === name)];
  const series = table?.fields.filter(({ type }) => type === 'SERIES') ?? [];
  const spread = table ? [...new Set([...chosen, ...datedIn(table, rows)])] : [];

  const clashIn = clashAt(draft, words);
  const errorIn =
    (grid: string) =>
    (row: Row, column: Column<Row>): string | undefined =>
      clashIn(row, column) ??
      refused?.problems.find(({ path: [, place, position, field] }) =>
        grid === 'settings'
          ? place === column.id
          : place === grid &&
            rowsIn(refused.sent, grid)[position as number] === row &&
            (field ?? column.id) === column.id.split(' ')[0],
      )?.message;
  const change = (grid: string): ((rows: readonly Row[], from?: readonly Row[]) => void) | undefined =>
    mayEdit ? (edited, from) => draft.edit(grid, edited, from) : undefined;

  const periodsTab = {
    name: 'periods',
    label: t('Periods'),
    help: `${t('In order. To adopt the result into your planning data, write them as the chain does, such as 2027-03.')} ${t('A new period keeps the prices and limits of the one before it.')}`,
  };
  const tabs = [...tables, ...(grids['periods'] ? [periodsTab] : [])].map((each) => ({
    value: each.name,
    label: each.label,
    mark: (
      <Text span size="xs" aria-hidden>
        {refused?.problems.some(({ path }) => path[1] === each.name) ? '⚠' : quantity(rowsIn(grids, each.name).length)}
      </Text>
    ),
  }));
  const { label, help } = table ?? periodsTab;
  const changeRows = change(name);
  const mayFail = table?.fields.some((field) => field.name === 'failureProbability' || field.name === 'onTimeRate');
  return (
    <>
      {guided && <Guide grids={grids} onOpen={open} />}
      <Section title={settings.label}>
        <Grid
          label={settings.label}
          rows={rowsIn(grids, 'settings')}
          keyOf={keyOf}
          columns={studyColumns(settings, grids, [], words).flatMap((column) =>
            column.id === 'source' ? [] : column.id === 'name' ? { ...column, width: 260 } : column,
          )}
          onChange={change('settings')}
          busy={busy}
          errorAt={errorIn('settings')}
        />
      </Section>
      <Tabs label={t('Tables')} tabs={tabs} value={name} onChange={open} />
      <Section
        title={label}
        about={help}
        actions={changeRows && mayFail && <FailureRates grids={grids} table={name} onChange={changeRows} />}
      >
        {series.length > 0 && (
          <Group gap={6}>
            <Text size="xs" c="dimmed">
              {t('By period:')}
            </Text>
            <Chip.Group multiple value={spread} onChange={setChosen}>
              {series.map((field) => (
                <Chip key={field.name} value={field.name} size="xs" variant="light">
                  {field.label}
                </Chip>
              ))}
            </Chip.Group>
          </Group>
        )}
        <Grid
          key={name}
          label={label}
          rows={rows}
          keyOf={keyOf}
          columns={table ? studyColumns(table, grids, spread, words) : [periodLabel(t)]}
          newRow={table ? () => ({ grid: name }) : newPeriod}
          onChange={changeRows}
          busy={busy}
          errorAt={errorIn(name)}
        />
      </Section>
    </>
  );
}
