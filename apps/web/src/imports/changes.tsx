import { lookupBy } from '@chainplan/lists';
import { Alert, Badge, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { isDated } from '../tables/columns';
import type { Row } from '../tables/definitions';
import { DataTable } from '../ui/layout';
import type { Preview, Table } from './drafts';
import { Fold } from './fold';

/** What applying would add, change and remove. */
export function Changes({ changes, tables }: Pick<Preview, 'changes' | 'tables'>): ReactNode {
  const { t, quantity, period } = useWords();
  const title = t('What will change');
  const tablesByName = lookupBy(tables, ({ name }) => name);
  const total = changes[0]?.quantity;
  const filled = changes.filter(({ added, changed, removed, unchanged }) => added + changed + removed + unchanged > 0);
  const sampled = changes.filter(({ samples }) => samples.length > 0);
  const onlyAdded = sampled.filter(({ changed, removed }) => changed + removed === 0);
  const folded = onlyAdded.length > 1 ? onlyAdded : [];
  const samplesOf = (change: Preview['changes'][number]): ReactNode => (
    <Samples key={change.table} change={change} table={tablesByName.of(change.table)} />
  );
  const outside = changes
    .filter((change) => change.outside.length > 0)
    .map(({ table, outside: all }) => {
      const periods =
        all.length > 3 ? [...all.slice(0, 1), ...all.slice(-1)].map(period).join(' … ') : all.map(period).join(', ');
      return `${tablesByName.of(table).label} (${periods})`;
    });
  return (
    <>
      <Title order={3}>{title}</Title>
      {filled.length > 0 && (
        <DataTable
          label={title}
          head={[t('Rows of'), t('Added'), t('Changed'), t('Removed'), t('The same')]}
          rows={filled.map(({ table, added, changed, removed, unchanged }) => [
            tablesByName.of(table).label,
            ...[added, changed, removed, unchanged].map((count) => quantity(count)),
          ])}
        />
      )}
      {sampled.length === 0 && <Text size="sm">{t('These files change nothing.')}</Text>}
      {outside.length > 0 && (
        <Alert color="orange" role="note" p="xs">
          {t(
            'Some figures are outside the horizon: {tables}. They are saved too, and the grid shows them under "Outside the horizon".',
            { tables: outside.join('; ') },
          )}
        </Alert>
      )}
      {typeof total === 'number' && (
        <Text size="sm">
          {t('The quantities that were read add up to {total}. Compare that with your own total.', {
            total: quantity(total, 3),
          })}
        </Text>
      )}
      {sampled.filter((change) => !folded.includes(change)).map(samplesOf)}
      {folded.length > 0 && <Fold summary={t('The new rows, table by table')}>{folded.map(samplesOf)}</Fold>}
    </>
  );
}

function Samples({
  change: { samples, added, changed, removed },
  table,
}: {
  change: Preview['changes'][number];
  table: Table;
}): ReactNode {
  const words = useWords();
  const { t } = words;
  const keys = table.fields.filter(({ isKey }) => isKey);
  const title =
    samples.length < added + changed + removed
      ? t('{label}: the first {count} rows', { label: table.label, count: samples.length })
      : t('{label}: row by row', { label: table.label });
  const rows = samples.map(({ before, after }) => {
    const row = { ...before, ...after };
    const [kind, colour] = !before
      ? [t('Added##changes'), 'teal']
      : after
        ? [t('Changed##changes'), 'indigo']
        : [t('Removed##changes'), 'red'];
    return [
      <Badge key="kind" color={colour} miw="max-content">
        {kind}
      </Badge>,
      ...keys.map(({ name }) => String(row[name] ?? '')),
      differences(table, before ?? undefined, after ?? undefined, words).join('; '),
    ];
  });
  return (
    <Fold summary={title} open={changed + removed > 0}>
      <div className="short-list">
        <DataTable
          label={title}
          head={['', ...keys.map(({ label }) => label), t('Figures')]}
          rows={rows}
          textColumns={keys.length + 2}
        />
      </div>
    </Fold>
  );
}

/** As in "Price Jan 2027: 10 → 12". */
export function differences(
  { fields }: Table,
  before: Row | undefined,
  after: Row | undefined,
  { t, quantity, period }: Words,
): string[] {
  const show = (value: unknown): string =>
    typeof value === 'number'
      ? quantity(value, 9)
      : typeof value === 'boolean'
        ? value
          ? t('Yes')
          : t('No')
        : String(value ?? '–');
  const compare = (label: string, old: unknown, next: unknown): string[] => {
    if (old === next) return [];
    if (!isDated(old) && !isDated(next))
      return [`${label}: ${before && after ? `${show(old)} → ${show(next)}` : show(next ?? old)}`];
    const dates = [...new Set([old, next].filter(isDated).flatMap(Object.keys))].sort();
    const at = (series: unknown, date: string): unknown => (isDated(series) ? series[date] : series);
    return dates.flatMap((date) => compare(`${label} ${period(date)}`, at(old, date), at(next, date)));
  };
  return fields
    .filter(({ isKey }) => !isKey)
    .flatMap(({ name, label }) => compare(label, before?.[name], after?.[name]));
}
