import { at, zip } from '@chainplan/lists';
import { Chip, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { InputProblem } from '../api/client';
import type { Column, Value } from '../grid/column';
import { Grid } from '../grid/grid';
import type { Translate } from '../language/catalogues';
import { asOptions } from '../language/names';
import { columnsOf, isDated } from '../tables/columns';
import type { Field, Row, TableDefinition } from '../tables/definitions';
import { Section } from '../ui/layout';
import { Tabs } from '../ui/tabs';
import { type Draft, newPeriod, rowsIn, settingsIn, type StudyTables } from './draft';
import { FailureRates } from './failure-rates';
import { useFigures } from './figures';

interface InputsProps {
  tables: StudyTables;
  draft: Draft;
  /** Without it, the grids are read-only. */
  onChange?: (draft: Draft) => void;
  busy: boolean;
  /** What the server refused, and the rows that it was sent. */
  refused?: { problems: InputProblem[]; sent: Draft };
}

const newRow = (): Row => ({});

const choiceNames = (t: Translate): Record<string, string> => ({
  cost: t('Cost'),
  defects: t('Defects'),
  lateness: t('Lateness'),
  weights: t('Weights'),
  priority: t('Priority'),
  'all-units': t('All units'),
  incremental: t('Incremental'),
});

export function Inputs({ tables: [settings, ...tables], draft, onChange, busy, refused }: InputsProps): ReactNode {
  const currency = String(settingsIn(draft)['currency'] ?? '¤');
  const words = useFigures();
  const { t, quantity } = words;
  const [name, setName] = useState(at(tables, 0).name);
  const [chosen, setChosen] = useState<string[]>([]);
  const [rows, table] = [rowsIn(draft, name), tables.find((each) => each.name === name)];
  const periods = (draft['periods'] ?? []).filter(({ label }) => label !== undefined);
  const series = table?.fields.filter(({ type }) => type === 'SERIES') ?? [];
  const spread = series
    .map((field) => field.name)
    .filter((each) => chosen.includes(each) || rows.some((row) => isDated(row[each])));

  const codesFor = ({ refers }: Field): string[] | undefined =>
    refers ? rowsIn(draft, refers).flatMap(({ id }) => (typeof id === 'string' ? id : [])) : undefined;
  const columnsFor = (definition: TableDefinition): Column<Row>[] =>
    zip(definition.fields, columnsOf(definition, [], { words, currency, periods: [], codesFor })).flatMap(
      ([field, plain]) => {
        const { choices } = field;
        const options = choices
          ? asOptions(choiceNames(t)).filter(({ value }) => choices.includes(value))
          : plain.options;
        // A tier starts at units or at money, and a number of suppliers has no unit.
        const unit = field.name === 'from' || field.name === 'maxSuppliers' ? undefined : plain.unit;
        const column = { ...plain, options, unit, total: false };
        return spread.includes(field.name) && definition === table
          ? periods.map((period) => periodColumn(column, period, periods, words.period))
          : column;
      },
    );
  const labelColumn: Column<Row> = {
    id: 'label',
    label: t('Period'),
    width: 200,
    get: (row) => row['label'] as Value,
    set: (row, label) => ({ ...row, label }),
  };
  const errorIn =
    (grid: string) =>
    (row: Row, { id }: Column<Row>): string | undefined =>
      refused?.problems.find(({ path: [, place, position, field] }) =>
        grid === 'settings'
          ? place === id
          : place === grid &&
            rowsIn(refused.sent, grid)[position as number] === row &&
            (field ?? id) === id.split(' ')[0],
      )?.message;
  const change = (grid: string): ((rows: readonly Row[]) => void) | undefined =>
    onChange && ((edited) => onChange({ ...draft, [grid]: edited }));

  const periodsTab = {
    name: 'periods',
    label: t('Periods'),
    help: t('In order. To adopt the result into your planning data, write them as the chain does, such as 2027-03.'),
  };
  const tabs = [...tables, ...(draft['periods'] ? [periodsTab] : [])].map((each) => ({
    value: each.name,
    label: each.label,
    mark: (
      <Text span size="xs" aria-hidden>
        {refused?.problems.some(({ path }) => path[1] === each.name) ? '⚠' : quantity(rowsIn(draft, each.name).length)}
      </Text>
    ),
  }));
  const { label, help } = table ?? periodsTab;
  const changeRows = change(name);
  const mayFail = table?.fields.some((field) => field.name === 'failureProbability' || field.name === 'onTimeRate');
  return (
    <>
      <Section title={settings.label}>
        <Grid
          label={settings.label}
          rows={rowsIn(draft, 'settings')}
          columns={columnsFor(settings).flatMap((column) =>
            column.id === 'source' ? [] : column.id === 'name' ? { ...column, width: 260 } : column,
          )}
          onChange={change('settings')}
          busy={busy}
          errorAt={errorIn('settings')}
        />
      </Section>
      <Tabs label={t('Tables')} tabs={tabs} value={name} onChange={(next) => (setName(next), setChosen([]))} />
      <Section
        title={label}
        about={help}
        actions={changeRows && mayFail && <FailureRates draft={draft} table={name} onChange={changeRows} />}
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
          columns={table ? columnsFor(table) : [labelColumn]}
          newRow={table ? newRow : newPeriod}
          onChange={changeRows}
          busy={busy}
          errorAt={errorIn(name)}
        />
      </Section>
    </>
  );
}

function periodColumn(column: Column<Row>, period: Row, periods: Row[], show: (label: string) => string): Column<Row> {
  const [{ id }, key] = [column, period['key'] as string];
  return {
    ...column,
    id: `${id} ${key}`,
    label: show(period['label'] as string),
    unit: column.label,
    width: 104,
    get: (row) => (isDated(row[id]) ? row[id][key] : row[id]) as Value,
    set(row, value) {
      const all = isDated(row[id]) ? row[id] : Object.fromEntries(periods.map((each) => [each['key'], row[id]]));
      const entries = Object.entries({ ...all, [key]: value }).filter(([, each]) => each !== undefined);
      return { ...row, [id]: entries.length > 0 ? Object.fromEntries(entries) : undefined };
    },
  };
}
