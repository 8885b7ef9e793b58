import type { DateSystem } from './cells.js';

export type DecimalMark = 'point' | 'comma';
export type DateOrder = 'day-first' | 'month-first';

/** How to read the sheets that share one set of headings. It holds for next month's file too. */
export interface Mapping {
  /** As a `SheetLayout` gives it. */
  layout: string;
  /** Null leaves the sheets out. */
  table?: string | null;
  /** Null leaves a column out. Those that are not named are recognised by their headings. */
  columns?: readonly { heading: string; field: string | null }[];
  /** In a sales history: the item, where the file names none. */
  item?: string;
  /** In a sales history: what the sheets' names are, or that their figures add up. */
  sheetsAre?: 'item' | 'customer' | 'parts';
  /** In a sales history: what each date stands for. */
  datesAre?: 'day' | 'week' | 'month';
  /** In a sales history: rows and columns that look like totals, and are not. */
  notTotals?: readonly string[];
}

/** A person's answers to what a file cannot settle. */
export interface Choices {
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  /** For serial dates in a CSV; a workbook states its own. */
  dateSystem?: DateSystem;
  /** For months and weeks that are written without one. */
  year?: number;
  mappings?: readonly Mapping[];
  skipSheets?: readonly string[];
}

/** How the sheets with one set of headings were read, for a person to confirm or change. */
export interface SheetLayout {
  layout: string;
  sheets: string[];
  table: string | null;
  /** The columns of one series, a period each, stand as one. */
  columns: { heading: string; periods: string[]; samples: string[]; field: string | null }[];
  /** The labels of what was left out as a total. */
  totals: string[];
}
