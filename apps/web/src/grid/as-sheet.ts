import type { SheetInput } from '../generated/graphql';
import type { Words } from '../language/words';
import { writeValue } from './column';
import type { GridContent } from './edits';

/** The grid as it stands, with every digit of its numbers. */
export function asSheet<Row>(name: string, { rows, columns }: GridContent<Row>, words: Words): SheetInput {
  const cells = (row: Row): (string | number | null)[] =>
    columns.map((column) => {
      const value = column.get(row);
      return typeof value === 'number' ? value : writeValue(column, value, words) || null;
    });
  return { name, rows: [columns.map(({ label }) => label), ...rows.map(cells)] };
}
