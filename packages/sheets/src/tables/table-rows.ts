import type { Table } from '@chainplan/tables';
import { type Cell, cellAt, filled, isLiteral, textOf } from '../cells.js';
import type { Mapped } from '../layout/describe.js';
import { dataRowsOf } from '../layout/outline.js';
import { findTotals, type FigureLine } from '../layout/totals.js';
import { type Report, WHY } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { looksLikeNote, totalLabel } from '../spelling/words.js';
import { PERIOD } from './field-names.js';

/** The rows of a sheet that are the table's own: without totals, footnotes, or a row of units. */
export function rowsOfTable(mapped: Mapped, { fields }: Table, report: Report): number[] {
  const { sheet } = mapped;
  const indexes = (wanted: (name: string) => unknown): number[] =>
    [...mapped.fields].flatMap(([{ index }, name]) => (wanted(name) ? index : []));
  const keys = indexes((name) => fields[name]?.key && fields[name].required);
  const labels = indexes((name) => fields[name]?.key || name === PERIOD);
  const numbers = indexes((name) => fields[name]?.type === 'number' || fields[name]?.type === 'series');
  const cellsOf = (row: number, columns: number[]): Cell[] => columns.map((column) => cellAt(sheet, row, column));
  const figureOf = (cell: Cell): number | undefined => {
    const spelt = cell === undefined ? undefined : spellNumber(textOf(cell));
    return spelt?.point ?? spelt?.comma;
  };
  const isKeyed = (row: number): boolean => cellsOf(row, keys).every((cell) => cell !== undefined);
  const isNote = (row: number, position: number): boolean => {
    const cells = filled(sheet.rows[row]);
    const isProse = (cell: Cell): boolean => typeof cell === 'string' && figureOf(cell) === undefined;
    if (!cells.every(isProse)) return false;
    if (position === 0 && cellsOf(row, numbers).some((cell) => cell !== undefined))
      return !isKeyed(row) || cells.every((cell) => /^[([].*[)\]]$/.test(textOf(cell)));
    if (cells.length === 1 && looksLikeNote(textOf(cells[0]))) return true;
    return (
      !isKeyed(row) &&
      (filled(cellsOf(row, [...keys, ...numbers])).length === 0 ||
        (cells.length <= 2 && /:$|\s/.test(textOf(cells[0])) && filled(cellsOf(row, numbers)).length === 0))
    );
  };
  const markOf = (row: number): FigureLine['mark'] => {
    const own = filled(cellsOf(row, labels));
    const marks = (isKeyed(row) ? [...own, ...cellsOf(row, numbers)] : filled(sheet.rows[row])).map((cell) =>
      typeof cell === 'string' ? totalLabel(cell) : undefined,
    );
    // SAP marks its sums with stars.
    if (!isKeyed(row) && /^\*+$/.test(textOf(filled(sheet.rows[row])[0]))) return 'surely';
    if (marks.includes('surely') || (marks.includes('perhaps') && !isKeyed(row))) return 'surely';
    return marks.includes('perhaps') || own.length === 0 ? 'perhaps' : undefined;
  };

  const all = dataRowsOf(mapped, report);
  const lastData = all.findLastIndex((row, position) => !isNote(row, position) && !markOf(row));
  // Among the data, a lone code that reads like a note is still a code.
  const rows = all.filter(
    (row, position) =>
      !(isNote(row, position) && (position > lastData || position === 0 || !isKeyed(row))) ||
      report.leaveRow(sheet, row, WHY.note),
  );
  const marks = rows.map(markOf);
  if (!marks.some(Boolean)) return rows;
  const lines = rows.map((row, i) => ({
    row,
    label: cellsOf(row, labels).map(textOf).join(' '),
    mark: marks[i],
    exempt: !marks[i] || cellsOf(row, labels).some(isLiteral),
    figures: cellsOf(row, numbers).map(figureOf),
  }));
  const totals = findTotals([lines]);
  return lines.filter((line) => !totals.has(line) || report.leaveRow(sheet, line.row, WHY.total)).map(({ row }) => row);
}
