// A backup is gzipped text. Its first line is the `Header`. Each table follows as a line of `TableHeader`, its rows in
// the text format of PostgreSQL's COPY, and a line `END_OF_TABLE`. The last line is the `Footer`.
// An encrypted backup is that same gzip file, inside the age format.

export const FORMAT = 'chainplan-backup';
export const FORMAT_VERSION = 1;
export const END_OF_TABLE = '\\.';

export interface Header {
  format: typeof FORMAT;
  formatVersion: number;
  /** The last migration that its tables have had. */
  migration: number;
  madeAt: string;
}

export interface TableHeader {
  table: string;
  columns: string[];
}

export interface Footer {
  /** Those that were waiting or running, as the arguments of `add_job`. */
  jobs: object[];
}

export interface BackupSummary {
  madeAt: string;
  rows: number;
}
