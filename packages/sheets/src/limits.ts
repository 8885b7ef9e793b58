import { inEachLanguage, msg, type Text } from '@chainplan/tables';
import { refuse } from './report.js';

const MB = 1024 * 1024;

/** For all the files that are read together. */
export const LIMITS = {
  files: 100,
  bytes: 50 * MB,
  unpackedBytes: 400 * MB,
  archiveEntries: 5000,
  /** In one sheet, as in Excel. */
  rows: 1_048_576,
  columns: 16_384,
  cells: 10_000_000,
  cellLength: MB,
  xmlDepth: 64,
} as const;

export type Limit = keyof typeof LIMITS;

export function pastLimit(limit: Limit): Text {
  const most = inEachLanguage((language) => LIMITS[limit].toLocaleString(language, { useGrouping: true }));
  const megabytes = LIMITS[limit] / MB;
  const split = (cause: Text): Text => msg('{cause} Split the data, and send it in parts.', { cause });
  return {
    files: split(msg('There are more than {most} files.', { most })),
    bytes: split(msg('The size is over the limit of {megabytes} MB.', { megabytes })),
    unpackedBytes: split(msg('Unpacked, it is over the limit of {megabytes} MB.', { megabytes })),
    archiveEntries: split(msg('It has more than the limit of {most} parts.', { most })),
    rows: split(msg('It has more than the limit of {most} rows.', { most })),
    columns: split(msg('It has more than the limit of {most} columns.', { most })),
    cells: split(msg('It has more than the limit of {most} cells.', { most })),
    cellLength: msg('A cell or a line is over the limit of {megabytes} MB.', { megabytes }),
    xmlDepth: msg('It is nested deeper than the limit of {most} levels.', { most }),
  }[limit];
}

export function requireWithin(limit: Limit, amount: number, file: string): void {
  if (amount > LIMITS[limit]) refuse(file, pastLimit(limit));
}

/** Adds up what the files of one reading use. */
export class Budget {
  private readonly used = { bytes: 0, unpackedBytes: 0, cells: 0, files: 0 };

  spend(limit: keyof Budget['used'], amount: number, file: string): void {
    requireWithin(limit, (this.used[limit] += amount), file);
  }
}
