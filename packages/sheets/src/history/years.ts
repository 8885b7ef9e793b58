import { msg, quote } from '@chainplan/tables';
import { type Cell, cellAt, cellsIn, filled, textOf } from '../cells.js';
import { type Report, WHY } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { yearIn, yearOf } from '../spelling/periods.js';
import type { Spelling } from '../spelling/spelling.js';
import { looksLikeNote, totalLabel } from '../spelling/words.js';
import { columnsWith, type MappedHistory } from './map-history.js';

/** A month, week or quarter that does not say of which year it is. */
function lacksYear(cell: Cell, spelling: Spelling): boolean {
  const parts = spelling.datePartsOf(cell);
  return !!parts && !parts.year && !parts.serial;
}

/**
 * Takes out the rows that name the year of the block under them: alone, before the header again, or with the block's
 * subtotals, as a pivot table's compact form has it. Gives the year of each row that stands under one.
 */
export function takeYearRows(mapped: MappedHistory, spelling: Spelling, report: Report): Map<number, number> {
  const { sheet, body, periodsAcross } = mapped;
  const years = new Map<number, number>();
  const [when] = columnsWith(mapped, 'period', 'month', 'week');
  const quantities = columnsWith(mapped, 'quantity');
  const periods = when
    ? body.slice(0, 30).map((row) => cellAt(sheet, row, when.index))
    : quantities.map(({ period }) => period);
  if (columnsWith(mapped, 'year').length > 0 || !periods.some((cell) => lacksYear(cell, spelling))) return years;
  const firstOf = (row: number | undefined): string => textOf(filled(sheet.rows[row ?? -1])[0]);
  const isYear = (words: string): boolean => /\d{4}/.test(words) && !!yearOf(words);
  const isCompact = !periodsAcross || (mapped.year === undefined && isYear(firstOf(body[0])));
  let year: number | undefined;
  mapped.body = body.filter((row) => {
    const [words, cells] = [firstOf(row), cellsIn(sheet, row)];
    const hasFigures = filled(cells).length > 1 && quantities.some(({ index }) => spellNumber(textOf(cells[index])));
    const isTitle = filled(cells).length === 1 && !totalLabel(words) && !/^\W|:\s/.test(words);
    const isDated = !!when && lacksYear(cells[when.index], spelling);
    const own =
      isYear(words) && !isDated && (!hasFigures || isCompact)
        ? yearOf(words)
        : isTitle && !(looksLikeNote(words) && row > (body.at(-5) ?? 0))
          ? yearIn(words)
          : undefined;
    year = own ?? year;
    if (year !== undefined) years.set(row, year);
    return !own || report.leaveRow(sheet, row, WHY.year);
  });
  return years;
}

/** One year that a person names cannot hold for rows whose months come round again: they would be added up. */
export function checkYearless(
  mapped: MappedHistory,
  rows: readonly number[],
  spelling: Spelling,
  report: Report,
): void {
  const { sheet, columns, fields } = mapped;
  const [when] = columnsWith(mapped, 'period', 'month', 'week');
  const [across] = columnsWith(mapped, 'quantity').filter(({ period, year }) => !year && lacksYear(period, spelling));
  const isOfYear = !!when && fields.get(when) !== 'period';
  const seen = new Map<string, Set<Cell>>();
  const last = new Map<string, Cell>();
  for (const row of rows) {
    const cells = cellsIn(sheet, row);
    const period = when ? cells[when.index] : across?.period;
    if (!lacksYear(period, spelling) && !(isOfYear && /^\d\d?$/.test(textOf(period)))) continue;
    // A cell with digits that no field takes may be the year itself.
    const names = columns.flatMap((column) => {
      const [role, words] = [fields.get(column), textOf(cells[column.index])];
      return role === 'item' || role === 'customer' || role === 'day' || (!role && !/\d/.test(words)) ? words : [];
    });
    if (names.some(totalLabel)) continue;
    const key = names.filter(Boolean).join('\0');
    const periods = seen.get(key) ?? new Set();
    if (periods.has(period) && (!when || last.get(key) !== period)) {
      const cause = msg(
        '{period} comes round again here, so the sheet may hold several years. Give each row its year, in a column headed Year.',
        { period: quote(textOf(period)) },
      );
      return report.problem({ sheet, row, column: (when ?? across)?.index }, cause);
    }
    seen.set(key, periods.add(period));
    last.set(key, period);
  }
}
