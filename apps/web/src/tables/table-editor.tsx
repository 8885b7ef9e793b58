import { at } from '@chainplan/lists';
import { Button, Chip, Group, Text } from '@mantine/core';
import { type ReactNode, useCallback, useMemo, useState } from 'react';
import { ApiError } from '../api/client';
import { isSame } from '../drafts/cells';
import { clashAt, Clashes } from '../drafts/clashes';
import { Unsavable } from '../drafts/unsavable';
import { useDraft, useSaving } from '../drafts/use-draft';
import type { FileSource } from '../files/export-menu';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { Section } from '../ui/layout';
import { Refused } from '../ui/states';
import { type Changes, changesBetween, keyOf, nameOf } from './changes';
import { columnsOf, isDated, periodsOutside, type Setting } from './columns';
import type { Row, TableDefinition } from './definitions';
import { asShown } from './features';
import { byScenario } from './scenario-totals';

interface EditorProps extends Omit<Setting, 'words'> {
  table: TableDefinition;
  /** Those whose columns are shown even without values. */
  features?: readonly string[];
  /** The saved rows, as of `revision`. */
  rows: readonly Row[];
  revision: number;
  /** Without it, the table is read-only. */
  save?: (changes: Changes, revision: number) => Promise<unknown>;
  /** The saved rows, as an import reads them. */
  file?: FileSource;
  onSaved?: () => void;
  /** What a new row starts with. */
  blank?: Row;
}

/** One table in a grid. Edits stay here until they are saved, whatever becomes of the request. */
export function TableEditor({
  table,
  features = [],
  rows: saved,
  revision,
  save,
  file,
  onSaved,
  blank,
  currency,
  periods,
  codesFor,
  codesIn,
}: EditorProps): ReactNode {
  const words = useWords();
  const { t } = words;
  const [chosen, setChosen] = useState<string[]>([]);
  const keyOfRow = useCallback((row: Row) => keyOf(table, row), [table]);
  const draft = useDraft(saved, keyOfRow);
  const { rows, unsaved } = draft;
  const shown = asShown(table, features, rows === saved ? saved : [...saved, ...rows]);
  const series = shown.fields.filter(({ type }) => type === 'SERIES');
  const [sent, setSent] = useState<readonly Row[]>([]);
  const saving = useSaving(
    draft,
    async () => {
      const changes = changesBetween(table, saved, rows);
      setSent(changes.upsert);
      await save?.(changes, revision);
    },
    onSaved,
  );
  // One cell cannot stand for figures that differ by period, so such a series stays spread.
  const spread = series
    .filter(({ name }) => chosen.includes(name) || [rows, saved].some((all) => all.some((row) => isDated(row[name]))))
    .map(({ name }) => name);
  const outside = useMemo(() => periodsOutside(saved, periods), [saved, periods]);
  const [showsOutside, setShowsOutside] = useState(false);
  const columns = columnsOf(
    shown,
    spread,
    { words, currency, periods, codesFor, codesIn },
    showsOutside ? outside : [],
  );

  const errorAt = (row: Row, column: Column<Row>): string | undefined => {
    const [field, period] = column.id.split(' ');
    const isHere = (path: unknown[], message: string): boolean =>
      path[2] === 'upsert' &&
      isSame(sent[path[3] as number], row) &&
      (path[4] ?? at(table.fields, 0).name) === field &&
      (!period || message.includes(period) || !periods.some((each) => message.includes(each)));
    return (
      saving.error?.problems.find(({ path, message }) => isHere(path, message))?.message ??
      clashAt(draft, words)(row, column)
    );
  };
  const saveFirst: FileSource = () =>
    Promise.reject(new ApiError(t('Save or discard your changes first: the file holds what is saved.'), 'BAD_INPUT'));
  const actions = save && (
    <>
      {unsaved && (
        <Button variant="default" onClick={() => (draft.discard(), saving.reset())}>
          {t('Discard')}
        </Button>
      )}
      <Button disabled={!unsaved || draft.clashes.length > 0} loading={saving.isPending} onClick={saving.save}>
        {unsaved ? t('Save') : t('Saved')}
      </Button>
    </>
  );
  return (
    <Section title={table.label} about={table.help} actions={actions}>
      <Refused error={saving.error} />
      {!save && <Unsavable draft={draft} />}
      {!saving.isPending && <Clashes draft={draft} columns={columns} nameOf={(row) => nameOf(table, row)} />}
      {series.length > 0 && (
        <Group gap={6}>
          <Text size="xs" c="dimmed">
            {t('By period:')}
          </Text>
          <Chip.Group multiple value={spread} onChange={setChosen}>
            {series.map(({ name, label }) => (
              <Chip key={name} value={name} size="xs" variant="light">
                {label}
              </Chip>
            ))}
          </Chip.Group>
          {outside.length > 0 && (
            <Chip checked={showsOutside} onChange={setShowsOutside} size="xs" variant="outline" ml="sm">
              {t('Outside the horizon: {count, plural, one {# period} other {# periods}}', { count: outside.length })}
            </Chip>
          )}
        </Group>
      )}
      <Grid
        label={table.label}
        rows={rows}
        columns={columns}
        newRow={() => ({ ...blank })}
        keyOf={keyOfRow}
        onChange={save && draft.edit}
        busy={saving.isPending}
        errorAt={errorAt}
        totalsOf={(all) => byScenario(table, all, t)}
        file={file && (unsaved ? saveFirst : file)}
      />
      {rows.length === 0 && (
        <Text size="sm" c="dimmed">
          {save
            ? t('No rows yet. Click the first cell and type, or paste a range from your spreadsheet.')
            : t('This table has no rows.')}
        </Text>
      )}
    </Section>
  );
}
