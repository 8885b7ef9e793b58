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

type Quantities = { quantities: readonly (number | null)[]; blank?: string };

interface Lines<Row> {
  periods: readonly string[];
  rows: readonly Row[];
  /** The leading columns, by their labels. */
  describe: Record<string, (row: Row) => string>;
}

/** An empty cell is an unlimited capacity, unless its row has a `blank`. */
export function lineColumns<Row extends Quantities>(
  { periods, rows, describe }: Lines<Row>,
  words: Words,
): Column<Row>[] {
  return [
    ...Object.entries(describe).map(([title, get]) => wordsColumn(title, rows, get)),
    ...periodColumns<Row>(periods, words, (i) => ({
      hint: ({ blank = '∞' }) => blank,
      mark: ({ quantities }) => (quantities[i] ? undefined : 'quiet'),
    })),
  ];
}

/** Quantities by period, to read and to copy. */
export function LineGrid<Row extends Quantities>({ label, ...lines }: Lines<Row> & { label: string }): ReactNode {
  return <Grid label={label} rows={lines.rows} columns={lineColumns(lines, useWords())} />;
}
