import { Chip, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { DatesAre, SheetsAre } from '../generated/graphql';
import { useWords } from '../language/preferences';
import type { Change, Layout } from './drafts';

export function SalesChoices({
  layout: { columns, item, sheetsAre, datesAre },
  change,
}: {
  layout: Layout;
  change: Change;
}): ReactNode {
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

export function Totals({ layout: { totals, notTotals }, change }: { layout: Layout; change: Change }): ReactNode {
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
