import { Badge, Checkbox, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { useWords } from '../language/preferences';
import { Section } from '../ui/layout';
import { Tabs } from '../ui/tabs';
import type { Change, Preview } from './preview';

type Row = Preview['tables'][number]['rows'][number];

interface RowsProps {
  preview: Preview;
  change: Change;
  onSearch: (words: string) => void;
}

/** The rows that would be saved, each figure with where it came from. */
export function ProposedRows({ preview: { tables, salesLines, matches }, change, onSearch }: RowsProps): ReactNode {
  const { t, quantity } = useWords();
  const [chosen, choose] = useState('OUTLETS');
  const search = useDebouncedCallback(onSearch, 400);
  const shown = tables.find(({ table }) => table === chosen) ?? tables[0];
  if (!shown) return null;
  const tabs = tables.map(({ table, label, kept }) => ({ value: table, label: `${label} (${quantity(kept)})` }));
  return (
    <Section
      title={t('Your data, as the files imply it')}
      about={t('Untick what you do not want to plan. Lines of sales for the history: {lines}.', {
        lines: quantity(salesLines),
      })}
      actions={
        <TextInput
          type="search"
          aria-label={t('Find a row')}
          placeholder={t('Find a row')}
          onChange={({ target }) => search(target.value)}
        />
      }
    >
      <Tabs label={t('Tables')} tabs={tabs} value={shown.table} onChange={choose} />
      <Stack gap={0} role="group" aria-label={shown.label}>
        {shown.rows.map((row) => (
          <ProposedRow
            key={row.key}
            row={row}
            onTick={(isKept) => change(isKept ? { keep: [row.key] } : { leaveOut: [row.key] })}
          />
        ))}
      </Stack>
      {shown.found === 0 && <Text size="sm">{t('No row of this table has that name.')}</Text>}
      {shown.found > shown.rows.length && (
        <Text size="sm">{t('And {more} more.', { more: shown.found - shown.rows.length })}</Text>
      )}
      {matches.length > 0 && (
        <details>
          <Text component="summary" size="sm" style={{ cursor: 'pointer' }}>
            {t('Names that were matched across the files: {count}', { count: matches.length })}
          </Text>
          {matches.map((match) => (
            <Text key={match} size="sm" c="dimmed">
              {match}
            </Text>
          ))}
        </details>
      )}
    </Section>
  );
}

function ProposedRow({ row, onTick }: { row: Row; onTick: (isKept: boolean) => void }): ReactNode {
  const { t, quantity } = useWords();
  const { name, from, figures, isLeftOut, isOrphan } = row;
  return (
    <div className="proposed-row">
      <Checkbox
        key={`${isLeftOut} ${isOrphan}`}
        label={name}
        description={isOrphan ? t('It goes with something that you have left out.') : from}
        defaultChecked={!isLeftOut && !isOrphan}
        disabled={isOrphan}
        onChange={({ target }) => onTick(target.checked)}
      />
      <div>
        {figures.map(({ label, value, from, isAssumed }) => (
          <Text key={label} size="sm">
            {label}: <b>{quantity(value, 4)}</b>{' '}
            {isAssumed && (
              <Badge component="span" color="orange">
                {t('Assumed')}
              </Badge>
            )}{' '}
            <Text span size="xs" c="dimmed">
              {from}
            </Text>
          </Text>
        ))}
      </div>
    </div>
  );
}
