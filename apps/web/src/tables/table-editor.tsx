import { at } from '@chainplan/lists';
import { Button, Chip, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { ApiError } from '../api/client';
import { useRefresh } from '../api/hooks';
import type { FileSource } from '../files/export-menu';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { useLeaveWarning } from '../navigation/use-leave-warning';
import { Section } from '../ui/layout';
import { Refused } from '../ui/states';
import { type Changes, changesBetween, conflicts } from './changes';
import { columnsOf, isDated, type Setting } from './columns';
import type { Row, TableDefinition } from './definitions';

interface EditorProps extends Omit<Setting, 'words'> {
  table: TableDefinition;
  /** The saved rows, as of `revision`. */
  rows: readonly Row[];
  revision: number;
  /** Without it, the table is read-only. */
  save?: (changes: Changes, revision: number) => Promise<unknown>;
  /** The saved rows, as an import reads them. */
  file?: FileSource;
}

const newRow = (): Row => ({});

/** One table in a grid. Edits stay here until they are saved, whatever becomes of the request. */
export function TableEditor({
  table,
  rows: saved,
  revision,
  save,
  file,
  currency,
  periods,
  codesFor,
}: EditorProps): ReactNode {
  const words = useWords();
  const { t } = words;
  const refresh = useRefresh();
  const series = table.fields.filter(({ type }) => type === 'SERIES');
  const [chosen, setChosen] = useState<string[]>([]);
  const [draft, setDraft] = useState<{ base: readonly Row[]; rows: readonly Row[] }>();
  const [failure, setFailure] = useState<{ error: ApiError; sent: Row[] }>();
  const [saving, setSaving] = useState(false);
  const unsaved = !!draft && draft.rows !== draft.base;
  const rows = unsaved ? draft.rows : saved;
  // One cell cannot stand for figures that differ by period, so such a series stays spread.
  const spread = series
    .filter(({ name }) => chosen.includes(name) || [rows, saved].some((all) => all.some((row) => isDated(row[name]))))
    .map(({ name }) => name);
  const columns = columnsOf(table, spread, { words, currency, periods, codesFor });

  const discard = (): void => (setDraft(undefined), setFailure(undefined));
  useLeaveWarning(unsaved, discard);

  async function send(): Promise<void> {
    if (!draft || !save) return;
    const changes = changesBetween(table, draft.base, rows);
    setSaving(true);
    try {
      if (conflicts(table, changes, draft.base, saved)) {
        throw new ApiError(
          t('Someone else has changed these rows. Copy what you need, and discard your changes to see theirs.'),
          'STALE',
        );
      }
      await save(changes, revision);
      await refresh();
      discard();
    } catch (error) {
      const outdated = (error as ApiError).code === 'STALE' && !conflicts(table, changes, draft.base, saved);
      if (outdated) await refresh();
      const again = new ApiError(
        t('Something else was saved meanwhile. Your changes are still here: save again.'),
        'STALE',
      );
      setFailure({ error: outdated ? again : (error as ApiError), sent: changes.upsert });
    }
    setSaving(false);
  }

  const errorAt = (row: Row, { id }: Column<Row>): string | undefined => {
    if (!failure) return undefined;
    const [field, period] = id.split(' ');
    const isHere = (path: unknown[], message: string): boolean =>
      path[2] === 'upsert' &&
      failure.sent[path[3] as number] === row &&
      (path[4] ?? at(table.fields, 0).name) === field &&
      (!period || message.includes(period) || !periods.some((each) => message.includes(each)));
    return failure.error.problems.find(({ path, message }) => isHere(path, message))?.message;
  };
  const saveFirst: FileSource = () =>
    Promise.reject(new ApiError(t('Save or discard your changes first: the file holds what is saved.'), 'BAD_INPUT'));
  const edit = (edited: readonly Row[]): void => setDraft({ base: unsaved ? draft.base : saved, rows: edited });
  const actions = save && (
    <>
      {unsaved && (
        <Button variant="default" onClick={discard}>
          {t('Discard')}
        </Button>
      )}
      <Button disabled={!unsaved} loading={saving} onClick={send}>
        {unsaved ? t('Save') : t('Saved')}
      </Button>
    </>
  );
  return (
    <Section title={table.label} about={table.help} actions={actions}>
      <Refused error={failure?.error ?? null} />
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
        </Group>
      )}
      <Grid
        label={table.label}
        rows={rows}
        columns={columns}
        newRow={newRow}
        onChange={save && edit}
        busy={saving}
        errorAt={errorAt}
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
