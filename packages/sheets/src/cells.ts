/** Text that is meant exactly as it stands: never a formula, a total's label, a note or a date. */
export interface Literal {
  literal: string;
}
/** A cell that a workbook holds as a date. `date` is its ISO day, and is absent for a time of day or a day that never was. */
export interface DateCell {
  serial?: number;
  date?: string;
}
/** A number whose format says something: 7 shown as 007, or 0.05 as 5%. */
export interface Formatted {
  number: number;
  padded?: string;
  percent?: true;
}
/** Such as #REF!. It is empty for a formula that was saved without its value. */
export interface ErrorCell {
  error: string;
}

/** Plain text is tidy and never empty. */
export type Cell = undefined | string | number | boolean | Literal | DateCell | Formatted | ErrorCell;

/** Rows and columns count from 0, and both ends are included. */
export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface Sheet {
  /** A workbook's tab, or a CSV's file name. */
  name: string;
  file: string;
  /** For a CSV that was saved with its workbook's other sheets, what its tab was called. */
  tab?: string;
  /** Empty rows may be holes. */
  rows: (Cell[] | undefined)[];
  merges: Range[];
  hidden?: boolean;
  /** Only a CSV has one. */
  delimiter?: string;
  /** Only a workbook says from when its serial dates count. */
  dateSystem?: DateSystem;
}

export type DateSystem = 1900 | 1904;

export type WrittenCell = undefined | null | string | number | boolean | Literal;
/** The first row is the header. */
export interface WrittenSheet {
  name: string;
  rows: readonly (readonly WrittenCell[])[];
}

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

export const isLiteral = (cell: Cell | null): cell is Literal =>
  typeof cell === 'object' && cell !== null && 'literal' in cell;
export const isError = (cell: Cell): cell is ErrorCell => typeof cell === 'object' && 'error' in cell;
export const isFormatted = (cell: Cell): cell is Formatted => typeof cell === 'object' && 'number' in cell;
export const isDate = (cell: Cell): cell is DateCell =>
  typeof cell === 'object' && ('serial' in cell || 'date' in cell);

export function textOf(cell: Cell): string {
  if (typeof cell !== 'object') return cell === undefined ? '' : String(cell);
  if (isLiteral(cell)) return cell.literal;
  if (isError(cell)) return cell.error;
  return isFormatted(cell) ? (cell.padded ?? String(cell.number)) : (cell.date ?? String(cell.serial));
}

const NO_CELLS: readonly Cell[] = [];

/** A row that the sheet lacks is blank. */
export function cellsIn({ rows }: Sheet, row: number): readonly Cell[] {
  return rows[row] ?? NO_CELLS;
}

export function cellAt({ rows }: Sheet, row: number, column: number): Cell {
  return rows[row]?.[column];
}

export function filled(row: readonly Cell[] = []): Cell[] {
  return row.filter((cell) => cell !== undefined);
}

export function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

export function addressOf(row: number, column: number): string {
  return `${columnName(column)}${row + 1}`;
}

const DAY_MS = 86_400_000;
const LAST_SERIAL = 2_950_000;

/** The 1900 system counts a 29 February 1900, which never was. */
export function dayOfSerial(serial: number, system: DateSystem): string | undefined {
  // A sum of times may fall a hair short of midnight.
  const days = Math.floor(serial + 1e-8);
  if (days < (system === 1900 ? 1 : 0) || days > LAST_SERIAL || (system === 1900 && days === 60)) return undefined;
  const start = system === 1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  return new Date(start + days * DAY_MS).toISOString().slice(0, 10);
}

/** What a sheet is called, and what it was called in its workbook. */
export function titlesOf({ name, tab }: Sheet): string[] {
  return tab ? [bareName(name), tab] : [bareName(name)];
}

/** A sheet's name without its workbook's, and a file's without its extension. */
export function bareName(name: string): string {
  return name.replace(/^\[.*\] /, '').replace(/\.(csv|tsv|txt)$/i, '');
}
