import { NativeSelect, TagsInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useWords } from '../language/preferences';
import type { Change, Layout, Preview, Table } from './drafts';
import { isFigure, useTargets } from './fields';

const LIST_OF: Record<string, string> = {
  item: 'items',
  component: 'items',
  product: 'items',
  site: 'sites',
  from: 'sites',
  to: 'sites',
};
/** A row of these may stand for several items, since it holds no quantity that would be counted twice. */
const ROUTES = ['transfers', 'lanes', 'outlets'];
const ONLY_COLUMNS = ['year', 'month', 'week', 'day', 'per'];

/** One value for all rows, in each field that has no column and needs or was given one. */
export function Constants({
  layout: { columns, constants, lacking, matrix },
  table,
  codes,
  change,
}: {
  layout: Layout;
  table: Table;
  codes: Preview['codes'];
  change: Change;
}): ReactNode {
  const { t } = useWords();
  const [chosen, setChosen] = useState<string[]>([]);
  // A sales history has its own box for the item.
  const isOffered = (name: string): boolean =>
    table.name === 'sales' ? ['customer', 'unit'].includes(name) : !ONLY_COLUMNS.includes(name);
  const free = useTargets(table).filter(
    ({ value }) => isOffered(value) && value !== matrix?.columns && !columns.some(({ field }) => field === value),
  );
  const shown = new Set([...lacking, ...constants.map(({ field }) => field), ...chosen]);
  const others = free.filter(({ value }) => !shown.has(value));
  const isQuantity = (name: string): boolean => table.fields.some((field) => field.name === name && isFigure(field));
  const give = (name: string, values: string[]): void => {
    const kept = name === 'item' && ROUTES.includes(table.name) ? values : values.slice(-1);
    change({
      constants: [...constants.filter(({ field }) => field !== name), ...kept.map((value) => ({ field: name, value }))],
    });
  };
  return (
    <>
      {free
        .filter(({ value }) => shown.has(value))
        .map(({ value: name, label }) => (
          <TagsInput
            key={name}
            label={t('{label} of all rows', { label })}
            w={240}
            splitChars={[]}
            limit={50}
            data={codes.find((list) => list.table === LIST_OF[name] && !isQuantity(name))?.listed}
            value={constants.flatMap(({ field, value }) => (field === name ? value : []))}
            error={lacking.includes(name)}
            comboboxProps={{ withinPortal: false }}
            onChange={(values) => give(name, values)}
          />
        ))}
      {others.length > 0 && (
        <NativeSelect
          label={t('Give all rows one value in')}
          data={[{ value: '', label: '' }, ...others]}
          value=""
          onChange={({ target }) => setChosen([...chosen, target.value])}
        />
      )}
    </>
  );
}
