import { msg } from '@chainplan/tables';
import { type Cell, cellAt, cellsIn, filled, textOf } from '../cells.js';
import { type Column, dataRowsOf } from '../layout/outline.js';
import { type Report, WHY } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { isMissingMark, mentionsStatistic, namesStatistic, totalLabel } from '../spelling/words.js';
import type { InvoiceLines } from './invoice-lines.js';
import { columnsWith, type MappedHistory } from './map-history.js';

const NO_ITEM = msg('a line of a document without an item');

/** The rows of a history that may hold sales: without notes, statistics, and lines of invoices that sold nothing. */
export function salesRowsOf(
  mapped: MappedHistory,
  lines: InvoiceLines,
  namesPeriod: (cell: Cell) => boolean,
  report: Report,
): number[] {
  const { sheet, periodsAcross } = mapped;
  const [quantity, items] = [columnsWith(mapped, 'quantity'), columnsWith(mapped, 'item')];
  const when = columnsWith(mapped, 'period', 'year', 'month', 'week', 'day');
  const names = columnsWith(mapped, 'item', 'customer');
  const cellsOf = (row: number, columns: Column[]): Cell[] => columns.map(({ index }) => cellAt(sheet, row, index));
  const firstDated = mapped.body.slice(0, 30).find((row) => cellsOf(row, when).some(namesPeriod));
  const isFigure = (cell: Cell): boolean => cell !== undefined && (typeof cell !== 'string' || !!spellNumber(cell));
  const isDate = (cell: Cell): boolean =>
    cell !== undefined && (typeof cell !== 'string' || /^\d[\d\s/.-]*$/.test(cell) || namesPeriod(cell));

  /** Rows of units, of metadata and of footnotes have neither a period nor, in a row of their own, figures. */
  const isData = (row: number): boolean => {
    const [figures, dates] = [cellsOf(row, quantity), cellsOf(row, when)];
    if (periodsAcross && filled(cellsOf(row, names)).length === 0 && names.length > 0) return figures.some(isFigure);
    if (periodsAcross)
      return figures.some((cell) => isFigure(cell) || /\d/.test(textOf(cell)) || isMissingMark(textOf(cell)));
    if (when.length === 0 || dates.some(isDate)) return when.length > 0 || figures.some((cell) => cell !== undefined);
    // Only above the first period may a row with figures be metadata, such as "Decimals, 2, 2".
    const isMetadata =
      row < (firstDated ?? 0) &&
      items.length === 0 &&
      dates.some((cell) => typeof cell === 'string' && !/\d/.test(cell));
    return figures.some(isFigure) && !isMetadata;
  };
  /** Where a period should stand, "Change 26/25" is no slip. Where an item may stand, only "Average" and the like are none. */
  const isStatistic = (row: number): boolean => {
    const dates = cellsOf(row, when);
    const says = (cells: Cell[], fits: (words: string) => boolean): boolean =>
      cells.some(
        (cell) => typeof cell === 'string' && !isDate(cell) && fits(cell) && !mapped.mapping?.notTotals?.includes(cell),
      );
    if (periodsAcross || when.length === 0) return says([...cellsOf(row, items), ...dates], namesStatistic);
    return says(dates.every((cell) => cell === undefined) ? cellsOf(row, names) : dates, mentionsStatistic);
  };
  const all = dataRowsOf(mapped, report).filter((row) => isData(row) || report.leaveRow(sheet, row, WHY.note));
  /** A list from an ERP ends in its sum, with a star or with no label at all. */
  const isTotal = (row: number): boolean => {
    const dates = cellsOf(row, when);
    const isUndated = dates.includes(undefined);
    const isLabel = (cell: Cell): boolean => typeof cell === 'string' && (!!totalLabel(cell) || /^\*+$/.test(cell));
    const isBare = row === all.at(-1) && names.length > 0 && filled(cellsOf(row, [...names, ...when])).length === 0;
    return !periodsAcross && when.length > 0 && (isBare || (isUndated ? cellsIn(sheet, row) : dates).some(isLabel));
  };
  const mayLackItem = items.length > 0 && lines.documentColumns.length > 0;
  const rows = all.filter((row) => {
    const lacksItem = mayLackItem && filled(cellsOf(row, items)).length === 0;
    const why = isTotal(row) ? WHY.total : isStatistic(row) ? WHY.statistic : lacksItem && NO_ITEM;
    return !why || report.leaveRow(sheet, row, why);
  });
  return lines.withoutVoid(rows);
}
