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
    year: t('Year', 'Año'),
    month: t('Month', 'Mes'),
    week: t('Week', 'Semana'),
    day: t('Day', 'Día'),
  };
  const leftOut = { value: '', label: t('Left out', 'Se omite') };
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
        aria-label={t(`Field of ${name}`, `Campo de ${name}`)}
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
            {t(`Columns left out: ${unused}`, `Columnas omitidas: ${unused}`)}
          </Badge>
        )}{' '}
        {remembered && <Badge component="span">{t('As last time', 'Como la última vez')}</Badge>}
      </Text>
      <Stack gap="sm" mt="sm">
        <Group align="flex-end">
          <NativeSelect
            label={t('Table', 'Tabla')}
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
            head={[
              t('Column in the file', 'Columna del archivo'),
              t('Some values', 'Algunos valores'),
              t('Goes into', 'Va a'),
            ]}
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
          label={t('Item of all rows', 'Artículo de todas las filas')}
          defaultValue={item ?? ''}
          onBlur={({ target }) => name(target.value)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        />
      )}
      <NativeSelect
        label={t("A sheet's name is", 'El nombre de una hoja es')}
        value={sheetsAre ?? ''}
        data={[
          { value: '', label: t('Only a name', 'Solo un nombre') },
          { value: 'ITEM', label: t('The item', 'El artículo') },
          { value: 'CUSTOMER', label: t('The customer', 'El cliente') },
          { value: 'PARTS', label: t('A part: add the sheets up', 'Una parte: sumar las hojas') },
        ]}
        onChange={({ target }) => change({ sheetsAre: (target.value as SheetsAre) || null })}
      />
      <NativeSelect
        label={t('Add dates up', 'Sumar las fechas')}
        value={datesAre ?? ''}
        data={[
          { value: '', label: t('As the file has them', 'Como vienen en el archivo') },
          { value: 'DAY', label: t('By day', 'Por día') },
          { value: 'WEEK', label: t('By week', 'Por semana') },
          { value: 'MONTH', label: t('By month', 'Por mes') },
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
      <Text size="sm">{t('Totals, which are not counted twice:', 'Totales, que no se cuentan dos veces:')}</Text>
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
