import { useMemo, useState } from 'react';
import { type Draft, useDraft } from '../drafts/use-draft';
import type { Row } from '../tables/definitions';
import { byGrid, type Grids, gridsOf, inSavedOrder, isFilled, keyIn, markedPeriods, type StudyTables } from './draft';

export interface StudyDraft extends Omit<Draft<Row>, 'rows' | 'edit'> {
  grids: Grids;
  keyOf: (row: Row) => string;
  edit: (grid: string, rows: readonly Row[], from?: readonly Row[]) => void;
  dropBlankRows: () => void;
}

const areSame = (some: readonly Row[], others: readonly Row[] | undefined): others is readonly Row[] =>
  some.length === others?.length && some.every((row, i) => row === others[i]);

/** Unsaved edits to all grids of a study, merged with whatever is saved meanwhile. */
export function useStudyDraft(study: { revision: number; case: Row }, tables: StudyTables): StudyDraft {
  const { revision } = study;
  const keyOf = useMemo(() => keyIn(tables), [tables]);
  const [saved, setSaved] = useState(() => ({ revision, grids: gridsOf(study.case, tables) }));
  const savedRows = useMemo(() => Object.values(saved.grids).flat(), [saved]);
  const draft = useDraft(savedRows, keyOf);
  // A grid can undo only while it gets back the very list that it gave.
  const [given, setGiven] = useState<Grids>({});
  const grids = useMemo(() => {
    const all = byGrid(draft.rows);
    const entries = Object.entries(saved.grids).map(([grid, stored]) => {
      const own = all.get(grid) ?? [];
      const rows = all.has(orderOf(grid)) ? own : inSavedOrder(own, stored, keyOf);
      return [grid, [given[grid], stored].find((known) => areSame(rows, known)) ?? rows];
    });
    return Object.fromEntries(entries) as Grids;
  }, [draft.rows, saved, given, keyOf]);
  if (saved.revision !== revision)
    setSaved({ revision, grids: gridsOf(study.case, tables, saved.grids, grids['periods']) });

  /** The order of stages and periods matters, so another order is an edit, with a row of its own. */
  const asRows = (some: Grids): Row[] =>
    Object.entries(some).flatMap(([grid, rows]) =>
      areSame(inSavedOrder(rows, saved.grids[grid] ?? [], keyOf), rows) ? rows : [...rows, { grid: orderOf(grid) }],
    );
  return {
    ...draft,
    grids,
    keyOf,
    edit(grid, rows, from = grids[grid]) {
      const next = { ...grids, [grid]: rows };
      if (grid !== 'periods' && grids['periods']) next['periods'] = markedPeriods(next, saved.grids, tables);
      setGiven({ [grid]: rows });
      draft.edit(asRows(next), from && from !== grids[grid] ? asRows({ ...grids, [grid]: from }) : undefined);
    },
    dropBlankRows() {
      const rows = asRows(grids).filter((row) => !((row['grid'] as string) in grids) || isFilled(row));
      if (rows.length < draft.rows.length) draft.edit(rows);
    },
  };
}

const orderOf = (grid: string): string => `order of ${grid}`;
