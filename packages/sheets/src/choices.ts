import type { DateSystem } from './cells.js';

export type DecimalMark = 'point' | 'comma';
export type DateOrder = 'day-first' | 'month-first';

/** The fields that a from-to matrix has down its side, across its top and in its cells. */
export interface Matrix {
  rows: string;
  columns: string;
  values: string;
}

/** How to read the sheets that share one set of headings. It holds for next month's file too. */
export interface Mapping {
  /** As a `SheetLayout` gives it. */
  layout: string;
  /** Null leaves the sheets out. */
  table?: string | null;
  /** Null leaves a column out. Those that are not named are recognised by their headings. `factor` multiplies its figures. */
  columns?: readonly { heading: string; field: string | null; factor?: number }[];
  /** What every row holds in a field that has no column. */
  constants?: readonly { field: string; value: string }[];
  /** Whether the quantities of rows with one key add up. Without it, they do where the rows are plainly order lines. */
  repeated?: 'add' | 'refuse';
  /** Null says that the sheets are none. */
  matrix?: Matrix | null;
  /** Where a column names each row's unit: how many of the item's own units one `unit` is. */
  units?: readonly { unit: string; item?: string; factor: number }[];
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
  /**
   * Someone is there to answer. So a decimal mark that is merely likely is asked about, and not assumed with a note;
   * and the usual names are tried even in files that have Chainplan's own.
   */
  askInDoubt?: boolean;
  dateOrder?: DateOrder;
  /** For serial dates in a CSV; a workbook states its own. */
  dateSystem?: DateSystem;
  /** For months and weeks that are written without one. */
  year?: number;
  /** For a sales history, where its mapping has none. */
  units?: Mapping['units'];
  notTotals?: Mapping['notTotals'];
  mappings?: readonly Mapping[];
  skipSheets?: readonly string[];
}

/** How the sheets with one set of headings were read, for a person to confirm or change. */
export interface SheetLayout {
  layout: string;
  sheets: string[];
  table: string | null;
  /** The columns of one series, a period each, stand as one. */
  columns: { heading: string; periods: string[]; samples: string[]; field: string | null; factor?: number }[];
  /** As the mapping gives them, or as they were proposed. */
  constants?: Mapping['constants'];
  repeated?: Mapping['repeated'];
  matrix?: Mapping['matrix'];
  /** The required fields that have neither a column nor a constant. */
  lacking?: string[];
  /** The units that were converted into an item's own, and without a `factor` those that could not be. */
  conversions?: { unit: string; into: string; item?: string; factor?: number }[];
  /** The labels of what was left out as a total. */
  totals: string[];
}
