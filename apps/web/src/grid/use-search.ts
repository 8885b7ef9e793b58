import { searched } from '@chainplan/lists';
import { useMemo, useState } from 'react';
import type { Words } from '../language/words';
import { writeValue } from './column';
import type { GridContent } from './edits';

interface Search<Row> {
  search: string;
  setSearch: (search: string) => void;
  shown: readonly Row[];
  /** Rows that were just edited stay in view, even if the search no longer finds them. */
  keep: (rows: readonly Row[]) => void;
}

/** The rows whose words a search finds. */
export function useSearch<Row>({ rows, columns }: GridContent<Row>, words: Words): Search<Row> {
  const [{ search, kept }, setState] = useState({ search: '', kept: [] as readonly Row[] });
  const shown = useMemo(() => {
    if (!search) return rows;
    const ofWords = columns.filter(({ isNumber }) => !isNumber);
    const found = searched(rows, search, (row) =>
      ofWords.map((column) => {
        const value = column.get(row);
        return typeof value === 'string' ? value : writeValue(column, value, words);
      }),
    );
    const wanted = new Set([...found, ...kept]);
    return rows.filter((row) => wanted.has(row));
  }, [rows, columns, search, kept, words]);
  return {
    search,
    shown,
    setSearch: (next) => setState({ search: next, kept: [] }),
    keep: (edited) => search && setState({ search, kept: edited }),
  };
}
