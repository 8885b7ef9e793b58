import { lookupBy } from '@chainplan/lists';
import { Badge, Paper, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { isDated } from '../tables/columns';
import type { Row } from '../tables/definitions';
import { DataTable } from '../ui/layout';
import type { Preview } from './drafts';

type Table = Preview['tables'][number];

/** What applying would add, change and remove. */
export function Changes({ changes, tables }: Pick<Preview, 'changes' | 'tables'>): ReactNode {
  const { t, quantity } = useWords();
  const title = t('What will change');
  const tablesByName = lookupBy(tables, ({ name }) => name);
  const total = changes[0]?.quantity;
  return (
    <>
      <Title order={3}>{title}</Title>
      <DataTable
        label={title}
        head={[t('Rows of'), t('Added'), t('Changed'), t('Removed'), t('The same')]}
        rows={changes.map(({ table, added, changed, removed, unchanged }) => [
          tablesByName.of(table).label,
          ...[added, changed, removed, unchanged].map((count) => quantity(count)),
        ])}
      />
      {typeof total === 'number' && (
        <Text size="sm">
          {t('The quantities that were read add up to {total}. Compare that with your own total.', {
            total: quantity(total, 3),
          })}
        </Text>
      )}
      {changes
        .filter(({ samples }) => samples.length > 0)
        .map((change) => (
          <Samples key={change.table} change={change} table={tablesByName.of(change.table)} />
        ))}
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
    <Paper component="details" withBorder p="sm" open={changed + removed > 0}>
      <Text component="summary" size="sm" style={{ cursor: 'pointer' }}>
        {title}
      </Text>
      <div className="short-list">
        <DataTable
          label={title}
          head={['', ...keys.map(({ label }) => label), t('Figures')]}
          rows={rows}
          textColumns={keys.length + 2}
        />
      </div>
    </Paper>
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
