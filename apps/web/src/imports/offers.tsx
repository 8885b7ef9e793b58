import { Alert, Button, Checkbox, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { MappingInput } from '../generated/graphql';
import { useWords } from '../language/preferences';
import type { Layout, Preview } from './drafts';
import { useTargets } from './fields';

/** What was said of the last file with these headings, which is used again only if someone says so. */
export function LastTime({
  layout: { layout, lastTime, sheets, table },
  tables,
  onChange,
}: {
  layout: Layout;
  tables: Preview['tables'];
  onChange: (mapping: MappingInput) => void;
}): ReactNode {
  const { t, quantity } = useWords();
  const targets = useTargets(tables.find(({ name }) => name === table));
  if (!lastTime || !table) return null;
  const { item, constants, columns, units } = lastTime;
  const said = [
    ...[...(item ? [{ field: 'item', value: item }] : []), ...constants].map(
      ({ field, value }) => `${targets.find((target) => target.value === field)?.label ?? field}: ${value}`,
    ),
    ...columns.map(({ heading, factor }) => `${heading} × ${quantity(factor ?? 1, 6)}`),
    ...units.map(({ unit, factor }) => `${unit} × ${quantity(factor, 6)}`),
  ];
  return (
    <Alert color="orange" role="group" title={t('Does this hold for {sheets} too?', { sheets: sheets.join(', ') })}>
      <Text size="sm">{t('Last time, for all rows: {said}', { said: said.join('; ') })}</Text>
      <Group mt="xs">
        <Button variant="default" size="xs" onClick={() => onChange({ layout, asLastTime: true })}>
          {t('Yes, the same')}
        </Button>
        <Button variant="default" size="xs" onClick={() => onChange({ layout, asLastTime: false })}>
          {t('No, not for this file')}
        </Button>
      </Group>
    </Alert>
  );
}

const MOST_NAMED = 12;

/** Adding them is a choice, because a typing mistake looks just like a new code. */
export function Unlisted({
  preview: { codes, tables },
  adds,
  onChoose,
}: {
  preview: Preview;
  adds: boolean;
  onChoose: (adds: boolean) => void;
}): ReactNode {
  const { t } = useWords();
  const lists = codes
    .filter(({ unlistedCount }) => unlistedCount > 0)
    .map(({ table, unlisted, unlistedCount }) => {
      const label = tables.find(({ name }) => name === table)?.label;
      return `${label} (${unlistedCount}): ${unlisted.slice(0, MOST_NAMED).join(', ')}${unlistedCount > MOST_NAMED ? '…' : ''}`;
    });
  if (lists.length === 0) return null;
  return (
    <Checkbox
      label={t('Add the items and sites that the files name and your data lacks')}
      description={lists.join(' · ')}
      checked={adds}
      onChange={({ target }) => onChoose(target.checked)}
    />
  );
}
