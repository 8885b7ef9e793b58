import { type Cell, cellAt, isDate, isError, textOf } from '../cells.js';
import { areWeekCodes, asWeek, yearOf } from '../spelling/periods.js';
import { plain } from '../spelling/words.js';
import { type Column, type Outline, rewrite } from './outline.js';

const WEEK_HEADING = /week|semana|\b(wk|cw|kw|sem)\b/;

/** A year that was formatted like any figure: 2,026 or 2026.0. */
const AS_FIGURE = /^([12])[.,' ]?(\d{3})(?:[.,]0+)?$/;

const isWritten = (cell: Cell): boolean => cell !== undefined && !isDate(cell) && !isError(cell);

/** 202601 is January, unless its heading or a neighbour such as 202630 shows that the column counts weeks. */
export function spellOutWeeks(outline: Outline, column: Column, holdsWeeks = false): void {
  const { sheet, body } = outline;
  const codes = (): string[] => body.map((row) => textOf(cellAt(sheet, row, column.index)));
  if (holdsWeeks || WEEK_HEADING.test(plain(column.heading)) || areWeekCodes(codes()))
    rewrite(outline, column, (cell) => (isWritten(cell) && asWeek(textOf(cell))) || cell);
}

/** In a column of years, 25 and FY25 are 2025. */
export function spellOutYears(outline: Outline, column: Column): void {
  rewrite(outline, column, (cell) => {
    const year = isWritten(cell) ? yearOf(textOf(cell).replace(AS_FIGURE, '$1$2')) : undefined;
    return year === undefined || String(year) === textOf(cell) ? cell : year;
  });
}
