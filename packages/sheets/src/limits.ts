import { type Text, text } from '@chainplan/tables';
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
  const [en, es] = ['en', 'es'].map((language) => LIMITS[limit].toLocaleString(language, { useGrouping: true }));
  const megabytes = LIMITS[limit] / MB;
  const split = (en: string, es: string): Text =>
    text(`${en} Split the data, and send it in parts.`, `${es} Divida los datos y envíelos por partes.`);
  return {
    files: split(`There are more than ${en} files.`, `Hay más de ${es} archivos.`),
    bytes: split(`The size is over the limit of ${megabytes} MB.`, `El tamaño supera el límite de ${megabytes} MB.`),
    unpackedBytes: split(
      `Unpacked, it is over the limit of ${megabytes} MB.`,
      `Descomprimido, supera el límite de ${megabytes} MB.`,
    ),
    archiveEntries: split(`It has more than the limit of ${en} parts.`, `Supera el límite de ${es} partes.`),
    rows: split(`It has more than the limit of ${en} rows.`, `Supera el límite de ${es} filas.`),
    columns: split(`It has more than the limit of ${en} columns.`, `Supera el límite de ${es} columnas.`),
    cells: split(`It has more than the limit of ${en} cells.`, `Supera el límite de ${es} celdas.`),
    cellLength: text(
      `A cell or a line is over the limit of ${megabytes} MB.`,
      `Una celda o una línea supera el límite de ${megabytes} MB.`,
    ),
    xmlDepth: text(
      `It is nested deeper than the limit of ${en} levels.`,
      `Supera el límite de ${es} niveles de anidación.`,
    ),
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
