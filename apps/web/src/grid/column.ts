import { readAccounting, writeNumber } from '../language/read-number';
import type { Words } from '../language/words';

/** Text in a column of numbers is kept as it was typed, and marked, so that nothing is lost or guessed. */
export type Value = string | number | boolean | undefined;

export interface Column<Row> {
  id: string;
  label: string;
  /** The cell's name, where the label alone does not say it. */
  name?: string;
  /** Shown under the label. */
  unit?: string;
  help?: string;
  width: number;
  /** Says which row this is. Such columns at the start stay in view while the others scroll. */
  isKey?: boolean;
  isNumber?: boolean;
  /** Shows 0.3 as 30%. */
  isPercent?: boolean;
  decimals?: number;
  /** Sums the column under the grid. */
  total?: boolean;
  /** Offered while typing. A label stands for its value. */
  options?: { value: Value; label: string }[];
  /** The labels to offer in one row, if not all. */
  offered?: (row: Row) => readonly string[] | undefined;
  /** Reads the column's own spellings. What it does not know is read as in any column. */
  read?: (typed: string) => Value;
  get: (row: Row) => Value;
  /** Returns a new row. Without it, the column is read-only. */
  set?: (row: Row, value: Value) => Row;
  /** What is wrong with a number, where that can be said as it is typed. */
  check?: (value: number) => string | undefined;
  locked?: (row: Row) => boolean;
  /** Shown faintly in an empty cell: what holds there. */
  hint?: (row: Row) => Value;
  mark?: (row: Row) => 'changed' | 'fixed' | 'edited' | 'quiet' | undefined;
}

type Format = Pick<Column<never>, 'options' | 'decimals' | 'isPercent'>;

/** What spreadsheets and people write for yes and no. */
const TRUTHS: [RegExp, boolean][] = [
  [/^(true|verdadero|verdadeiro|vrai|wahr|yes|y|s[ií]?|x|1|✓|✔)$/i, true],
  [/^(false|falso|faux|falsch|no?|0|[-–—])$/i, false],
];

export function isEditable<Row>(column: Column<Row>, row: Row): boolean {
  return !!column.set && !column.locked?.(row);
}

export function readValue<Row>(column: Column<Row>, typed: string, { language }: Words): Value {
  const words = typed.trim();
  if (words === '') return undefined;
  const own = column.read?.(words);
  if (own !== undefined) return own;
  const options = column.options ?? [];
  const option =
    options.find(({ value }) => value === words) ??
    options.find(({ value, label }) =>
      [label, String(value)].some((name) => name.localeCompare(words, language, { sensitivity: 'base' }) === 0),
    );
  if (option) return option.value;
  const truth = TRUTHS.find(([names]) => names.test(words))?.[1];
  if (truth !== undefined && options.some(({ value }) => value === truth)) return truth;
  return column.isNumber ? (readAccounting(words, language) ?? words) : words;
}

/** For editing and copying: every digit, and no thousands marks. */
export function writeValue(column: Format, value: Value, { language }: Words): string {
  if (value === undefined) return '';
  if (column.isPercent && typeof value === 'number')
    return `${writeNumber(Number((100 * value).toPrecision(15)), language)}%`;
  const label = column.options?.find((option) => option.value === value)?.label;
  return label ?? (typeof value === 'number' ? writeNumber(value, language) : String(value));
}

export function showValue(column: Format, value: Value, words: Words): string {
  return typeof value === 'number' && !column.isPercent
    ? words.quantity(value, column.decimals ?? 6)
    : writeValue(column, value, words);
}
