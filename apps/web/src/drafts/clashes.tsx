import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { IconGitMerge } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Column, showValue } from '../grid/column';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { DataTable } from '../ui/layout';
import { isSame } from './cells';
import type { Clash, Draft } from './use-draft';

/** A grid's columns will do. A form lists its fields. */
export type Shown<Row> = Pick<Column<Row>, 'label' | 'name' | 'get' | 'options' | 'decimals'>;

const MOST_LISTED = 50;

/** Lists what two people have changed differently, and lets the reader choose for each cell. */
export function Clashes<Row>({
  draft: { clashes, settle },
  columns,
  nameOf,
}: {
  draft: Pick<Draft<Row>, 'clashes' | 'settle'>;
  columns: readonly Shown<Row>[];
  /** Names a row. A form has none. */
  nameOf?: (row: Row) => string;
}): ReactNode {
  const words = useWords();
  const { t } = words;
  if (clashes.length === 0) return null;
  const choices = (some: readonly Clash<Row>[], mine: string, theirs: string): ReactNode => (
    <Group gap={6}>
      <Button size="compact-sm" variant="default" onClick={() => settle(some, 'mine')}>
        {mine}
      </Button>
      <Button size="compact-sm" variant="default" onClick={() => settle(some, 'theirs')}>
        {theirs}
      </Button>
    </Group>
  );
  const rows = clashes.slice(0, MOST_LISTED).map((clash) => {
    const row = clash.mine ?? clash.theirs;
    const { cell, mine, theirs } = describe(clash, columns, words);
    const where = [row && nameOf?.(row), cell].filter(Boolean).join(': ');
    return [where, mine, theirs, choices([clash], t('Keep mine'), t('Take theirs'))];
  });
  const title = t('Someone else has changed {count, plural, one {a cell} other {# cells}} that you changed too', {
    count: clashes.length,
  });
  return (
    <Alert color="orange" icon={<IconGitMerge />} title={title}>
      <Stack gap="xs">
        <Text size="sm">{t('Choose what holds, and then save. Your other changes and theirs are both kept.')}</Text>
        <DataTable label={t('Clashes')} head={[t('Where'), t('Yours'), t('Theirs'), '']} rows={rows} textColumns={4} />
        {clashes.length > MOST_LISTED && (
          <Text size="sm">{t('And {more} more.', { more: clashes.length - MOST_LISTED })}</Text>
        )}
        {clashes.length > 1 && choices(clashes, t('Keep all of mine'), t('Take all of theirs'))}
      </Stack>
    </Alert>
  );
}

function describe<Row>(
  { mine, theirs }: Clash<Row>,
  columns: readonly Shown<Row>[],
  words: Words,
): { cell?: string; mine: string; theirs: string } {
  const { t } = words;
  if (mine === undefined) return { mine: t('Removed the row'), theirs: t('Changed the row') };
  if (theirs === undefined) return { mine: t('Changed the row'), theirs: t('Removed the row') };
  const differing = columns.filter(({ get }) => get(mine) !== get(theirs));
  const show = (row: Row): string =>
    differing.map((column) => showValue(column, column.get(row), words) || t('Empty')).join('; ');
  return { cell: differing.map(({ name, label }) => name ?? label).join('; '), mine: show(mine), theirs: show(theirs) };
}

/** For a grid's `errorAt`: marks the cells that clash. */
export function clashAt<Row>(
  { clashes }: Pick<Draft<Row>, 'clashes'>,
  words: Words,
): (row: Row, column: Shown<Row>) => string | undefined {
  return (row, column) => {
    const clash = clashes.find(
      ({ mine, theirs }) => isSame(mine, row) && (theirs === undefined || column.get(theirs) !== column.get(row)),
    );
    if (!clash) return undefined;
    if (clash.theirs === undefined) return words.t('Someone else has removed this row.');
    const value = showValue(column, column.get(clash.theirs), words) || words.t('Empty');
    return words.t('Someone else has saved another value here: {value}', { value });
  };
}
