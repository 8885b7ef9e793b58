import { Badge, Chip, Group, NativeSelect, Paper, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { DatesAre, MappingInput, SheetsAre } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { DataTable } from '../ui/layout';
import type { Preview } from './drafts';

interface MappingProps {
  layout: Preview['layouts'][number];
  tables: Preview['tables'];
  startsOpen: boolean;
  onChange: (mapping: MappingInput) => void;
}

type Change = (change: Omit<MappingInput, 'layout'>) => void;

/** The heading of period columns that have no other. */
const UNNAMED = '…';
const MOST_NAMED = 4;
const MOST_COLUMNS = 100;

/** How the sheets that share their headings are read. */
export function Mapping({ layout, tables, startsOpen, onChange }: MappingProps): ReactNode {
  const { t } = useWords();
  const { sheets, columns, remembered } = layout;
  const table = tables.find(({ name }) => name === layout.table);
  const unused = columns.filter(({ field }) => !field).length;
  const [open] = useState(startsOpen || (!!table && unused > 0));
  const change: Change = (more) => onChange({ layout: layout.layout, ...more });
  const isSales = table?.name === 'sales';
  const dateParts = {
    year: t('Year'),
    month: t('Month'),
    week: t('Week'),
    day: t('Day'),
  };
  const leftOut = { value: '', label: t('Left out') };
  const fields = [
    leftOut,
    ...(table?.fields ?? []).map(({ name, label }) => ({ value: name, label })),
    ...(isSales ? Object.entries(dateParts).map(([value, label]) => ({ value, label })) : []),
  ];
  const names = sheets.length > MOST_NAMED ? `${sheets[0]} … ${sheets.at(-1)} (${sheets.length})` : sheets.join(', ');
  const rows = columns.slice(0, MOST_COLUMNS).map(({ heading, periods, samples, field }) => {
    const name = [heading !== UNNAMED && heading, periods.length > 1 ? `${periods[0]} … ${periods.at(-1)}` : periods[0]]
      .filter(Boolean)
      .join(': ');
    return [
      name,
      <Text key="samples" span size="sm" c="dimmed">
        {samples.join(' · ')}
      </Text>,
      <NativeSelect
        key="field"
        size="xs"
        miw={150}
        aria-label={t('Field of {name}', { name })}
        data={fields}
        value={field ?? ''}
        onChange={({ target }) => change({ columns: [{ heading, field: target.value || null }] })}
      />,
    ];
  });
  return (
    <Paper component="details" withBorder p="sm" open={open}>
      <Text component="summary" size="sm" style={{ cursor: 'pointer' }}>
        <b>{names}</b> → {table?.label ?? leftOut.label}{' '}
        {table && unused > 0 && (
          <Badge component="span" color="orange">
            {t('Columns left out: {unused}', { unused })}
          </Badge>
        )}{' '}
        {remembered && <Badge component="span">{t('As last time')}</Badge>}
      </Text>
      <Stack gap="sm" mt="sm">
        <Group align="flex-end">
          <NativeSelect
            label={t('Table')}
            data={[leftOut, ...tables.map(({ name, label }) => ({ value: name, label }))]}
            value={table?.name ?? ''}
            onChange={({ target }) => change({ table: target.value || null })}
          />
          {isSales && <SalesChoices layout={layout} change={change} />}
        </Group>
        {table && (
          <DataTable
            label={names}
            textColumns={3}
            head={[t('Column in the file'), t('Some values'), t('Goes into')]}
            rows={rows}
          />
        )}
        {isSales && <Totals layout={layout} change={change} />}
      </Stack>
    </Paper>
  );
}

function SalesChoices({
  layout: { columns, item, sheetsAre, datesAre },
  change,
}: Pick<MappingProps, 'layout'> & { change: Change }): ReactNode {
  const { t } = useWords();
  const name = (typed: string): void => void (typed.trim() !== (item ?? '') && change({ item: typed.trim() || null }));
  return (
    <>
      {!columns.some(({ field }) => field === 'item') && sheetsAre !== 'ITEM' && (
        <TextInput
          label={t('Item of all rows')}
          defaultValue={item ?? ''}
          onBlur={({ target }) => name(target.value)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        />
      )}
      <NativeSelect
        label={t("A sheet's name is")}
        value={sheetsAre ?? ''}
        data={[
          { value: '', label: t('Only a name') },
          { value: 'ITEM', label: t('The item') },
          { value: 'CUSTOMER', label: t('The customer') },
          { value: 'PARTS', label: t('A part: add the sheets up') },
        ]}
        onChange={({ target }) => change({ sheetsAre: (target.value as SheetsAre) || null })}
      />
      <NativeSelect
        label={t('Add dates up')}
        value={datesAre ?? ''}
        data={[
          { value: '', label: t('As the file has them') },
          { value: 'DAY', label: t('By day') },
          { value: 'WEEK', label: t('By week') },
          { value: 'MONTH', label: t('By month') },
        ]}
        onChange={({ target }) => change({ datesAre: (target.value as DatesAre) || null })}
      />
    </>
  );
}

function Totals({
  layout: { totals, notTotals },
  change,
}: Pick<MappingProps, 'layout'> & { change: Change }): ReactNode {
  const { t } = useWords();
  const labels = [...new Set([...totals, ...notTotals])].sort();
  if (labels.length === 0) return null;
  return (
    <Group gap={6}>
      <Text size="sm">{t('Totals, which are not counted twice:')}</Text>
      <Chip.Group
        multiple
        value={totals}
        onChange={(kept) => change({ notTotals: labels.filter((label) => !kept.includes(label)) })}
      >
        {labels.map((label) => (
          <Chip key={label} value={label} size="xs" variant="light">
            {label}
          </Chip>
        ))}
      </Chip.Group>
    </Group>
  );
}
