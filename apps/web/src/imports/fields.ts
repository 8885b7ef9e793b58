import { useWords } from '../language/preferences';
import type { Table } from './drafts';

export function isFigure({ type }: Table['fields'][number]): boolean {
  return type === 'NUMBER' || type === 'SERIES';
}

/** What a column can hold: one of the table's fields, or something that it says about them. */
export function useTargets(table: Table | undefined): { value: string; label: string }[] {
  const { t } = useWords();
  const fields = table?.fields ?? [];
  const others: Record<string, string> =
    table?.name === 'sales'
      ? { year: t('Year'), month: t('Month'), week: t('Week'), day: t('Day'), unit: t('Unit') }
      : {
          ...(fields.some(({ type }) => type === 'SERIES') && { period: t('Period'), year: t('Year') }),
          ...(fields.some(({ name }) => name === 'item') && { unit: t('Unit'), per: t('Per how many units') }),
        };
  return [
    ...fields.map(({ name, label }) => ({ value: name, label })),
    ...Object.entries(others)
      .filter(([value]) => !fields.some(({ name }) => name === value))
      .map(([value, label]) => ({ value, label })),
  ];
}
