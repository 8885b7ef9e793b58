import type { ReactNode } from 'react';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';

/** A column of words, as wide as most of them need. */
export function wordsColumn<Row>(label: string, rows: readonly Row[], get: (row: Row) => string): Column<Row> {
  const longest = rows.slice(0, 200).reduce((most, row) => Math.max(most, get(row).length), label.length);
  return { id: label, label, get, isKey: true, width: Math.min(280, 24 + 7.1 * longest) };
}

export function periodColumns<Row extends { quantities: readonly unknown[] }>(
  periods: readonly string[],
  { period }: Words,
  more?: (i: number) => Partial<Column<Row>>,
): Column<Row>[] {
  return periods.map((label, i) => ({
    id: label,
    label: period(label),
    width: 100,
    isNumber: true,
    decimals: 2,
    get: ({ quantities }) => (quantities[i] ?? undefined) as number | undefined,
    ...more?.(i),
  }));
}

interface LineGridProps<Row> {
  label: string;
  periods: readonly string[];
  rows: readonly Row[];
  /** The leading columns, by their labels. */
  describe: Record<string, (row: Row) => string>;
}

/** Quantities by period, to read and to copy. An empty cell is an unlimited capacity, unless its row has a `blank`. */
export function LineGrid<Row extends { quantities: readonly (number | null)[]; blank?: string }>({
  label,
  periods,
  rows,
  describe,
}: LineGridProps<Row>): ReactNode {
  const words = useWords();
  const leading = Object.entries(describe).map(([title, get]) => wordsColumn(title, rows, get));
  return (
    <Grid
      label={label}
      rows={rows}
      columns={[
        ...leading,
        ...periodColumns<Row>(periods, words, (i) => ({
          hint: ({ blank = '∞' }) => blank,
          mark: ({ quantities }) => (quantities[i] ? undefined : 'quiet'),
        })),
      ]}
    />
  );
}
