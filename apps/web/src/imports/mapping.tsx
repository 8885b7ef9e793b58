import { Badge, Checkbox, Group, NativeSelect, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { MappingInput } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { DataTable } from '../ui/layout';
import { Constants } from './constants';
import type { Change, Layout, Preview, Table } from './drafts';
import { Factor, Units } from './factors';
import { isFigure, useTargets } from './fields';
import { Fold } from './fold';
import { SalesChoices, Totals } from './sales-choices';

interface MappingProps {
  layout: Layout;
  preview: Pick<Preview, 'tables' | 'codes'>;
  /** Whatever reads the sheet knows what its repeated keys mean, so that is not asked. */
  takesRepeats?: boolean;
  open: boolean;
  onChange: (mapping: MappingInput) => void;
}

/** The heading of period columns that have no other. */
const UNNAMED = '…';
const MOST_NAMED = 4;
const MOST_COLUMNS = 100;

/** How the sheets that share their headings are read. */
export function Mapping({ layout, preview: { tables, codes }, takesRepeats, open, onChange }: MappingProps): ReactNode {
  const { t } = useWords();
  const { sheets, columns, remembered, matrix, repeated, constants, conversions } = layout;
  const table = tables.find(({ name }) => name === layout.table);
  const unused = columns.filter(({ field }) => !field).length;
  const change: Change = (more) => onChange({ layout: layout.layout, ...more });
  const isSales = table?.name === 'sales';
  const leftOut = { value: '', label: t('Left out') };
  const names = sheets.length > MOST_NAMED ? `${sheets[0]} … ${sheets.at(-1)} (${sheets.length})` : sheets.join(', ');
  const marks = [
    matrix && t('Matrix'),
    repeated === 'ADD' && t('Added up'),
    constants.length > 0 && t('One value for all rows'),
    (conversions.length > 0 || columns.some(({ factor }) => factor)) && t('Converted'),
    remembered && t('As last time'),
  ].filter((mark) => typeof mark === 'string');
  const summary = (
    <>
      <b>{names}</b> → {table?.label ?? leftOut.label}
      {table && unused > 0 && (
        <Badge component="span" color="orange" ml={6}>
          {t('Columns left out: {unused}', { unused })}
        </Badge>
      )}
      {marks.map((mark) => (
        <Badge key={mark} component="span" ml={6}>
          {mark}
        </Badge>
      ))}
    </>
  );
  return (
    <Fold summary={summary} open={open}>
      <Group align="flex-end">
        <NativeSelect
          label={t('Table')}
          data={[leftOut, ...tables.map(({ name, label }) => ({ value: name, label }))]}
          value={table?.name ?? ''}
          onChange={({ target }) => change({ table: target.value || null })}
        />
        {isSales && <SalesChoices layout={layout} change={change} />}
        {table && <Constants layout={layout} table={table} codes={codes} change={change} />}
      </Group>
      {table && <Units layout={layout} change={change} />}
      {table && !isSales && <Shape layout={layout} table={table} change={change} takesRepeats={takesRepeats} />}
      {table && <Columns layout={layout} table={table} label={names} change={change} />}
      {isSales && <Totals layout={layout} change={change} />}
    </Fold>
  );
}

interface PartProps {
  layout: Layout;
  table: Table;
  change: Change;
}

/** Whether rows add up, and whether the sheet is a matrix. */
function Shape({
  layout: { repeated, matrix },
  table: { fields },
  change,
  takesRepeats,
}: PartProps & Pick<MappingProps, 'takesRepeats'>): ReactNode {
  const { t } = useWords();
  const [keys, figures] = [fields.filter(({ isKey }) => isKey), fields.filter(isFigure)];
  const ends = keys.filter(({ name }) => ['from', 'to', 'site', 'customer'].includes(name));
  const [down, across] = ends.length > 1 ? ends : keys;
  const parts = [
    { part: 'rows', label: t('Down the side'), options: keys },
    { part: 'columns', label: t('Across the top'), options: keys },
    { part: 'values', label: t('In the cells'), options: [{ name: '', label: '' }, ...figures] },
  ] as const;
  return (
    <>
      <Group>
        {!takesRepeats && (
          <Checkbox
            label={t('Add up rows with the same key')}
            checked={repeated === 'ADD'}
            onChange={({ target }) => change({ repeated: target.checked ? 'ADD' : 'REFUSE' })}
          />
        )}
        {down && across && figures.length > 0 && (
          <Checkbox
            label={t('It is a matrix, such as origins by destinations')}
            checked={!!matrix}
            onChange={({ target }) =>
              change({ matrix: target.checked ? { rows: down.name, columns: across.name, values: '' } : null })
            }
          />
        )}
      </Group>
      {matrix && (
        <Group>
          {parts.map(({ part, label, options }) => (
            <NativeSelect
              key={part}
              label={label}
              data={options.map((field) => ({ value: field.name, label: field.label }))}
              value={matrix[part]}
              onChange={({ target }) => change({ matrix: { ...matrix, [part]: target.value } })}
            />
          ))}
        </Group>
      )}
    </>
  );
}

function Columns({ layout: { columns, matrix }, table, label, change }: PartProps & { label: string }): ReactNode {
  const { t } = useWords();
  const targets = [{ value: '', label: t('Left out') }, ...useTargets(table)];
  const figures = table.fields.filter(isFigure).map(({ name }) => name);
  const rows = columns.slice(0, MOST_COLUMNS).map(({ heading, periods, samples, field, factor }) => {
    const name = [heading !== UNNAMED && heading, periods.length > 1 ? `${periods[0]} … ${periods.at(-1)}` : periods[0]]
      .filter(Boolean)
      .join(': ');
    return [
      <>
        {name}
        <Text size="xs" c="dimmed">
          {samples.join(' · ')}
        </Text>
      </>,
      <NativeSelect
        key="field"
        size="xs"
        miw={120}
        aria-label={t('Field of {name}', { name })}
        data={targets}
        value={field ?? ''}
        disabled={!!matrix && heading === UNNAMED}
        onChange={({ target }) => change({ columns: [{ heading, field: target.value || null }] })}
      />,
      figures.includes(field ?? '') && (
        <Factor
          key="factor"
          label={t('Factor of {name}', { name })}
          factor={factor}
          onChange={(next) => change({ columns: [{ heading, field, factor: next }] })}
        />
      ),
    ];
  });
  return (
    <DataTable label={label} textColumns={3} head={[t('Column in the file'), t('Goes into'), t('Times')]} rows={rows} />
  );
}
