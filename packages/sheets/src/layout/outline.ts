import { createHash } from 'node:crypto';
import { at, groupBy } from '@chainplan/lists';
import { msg } from '@chainplan/tables';
import { type Cell, cellAt, cellsIn, columnName, filled, type Sheet, textOf } from '../cells.js';
import { requireWithin } from '../limits.js';
import { type Report, WHY } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { areWeekCodes, asWeek, yearIn } from '../spelling/periods.js';
import { fold, totalLabel } from '../spelling/words.js';
import type { Vocabulary } from './headings.js';

export interface Column {
  index: number;
  heading: string;
  /** What a mapping calls it. The columns of one series, a period each, share theirs. */
  group: string;
  /** What may be its field's name, the likeliest first. */
  names: string[];
  period?: Cell;
  /** From a heading above it, for a month or a week that lacks one. */
  year?: number;
}

/** Where the table stands in a sheet. */
export interface Outline {
  sheet: Sheet;
  headerRow: number;
  titles: number[];
  columns: Column[];
  /** The rows under the header that hold anything. */
  body: number[];
  /** The one that the sheet's name and titles mention. */
  year?: number;
  /** "row column" of each cell that is merged with other cells of the table. */
  merged: Set<string>;
  /** It is in Chainplan's own words, so what else it holds is the planner's, and is not guessed at. */
  isOwn?: boolean;
}

/** The group of the columns that are headed by a period alone. */
export const PERIOD_COLUMNS = '…';
const ROWS_SEARCHED = 60;
const OTHER_DATE = /export|print|impres|genera[td][eo]|crea[td]|updat|actualiz|date|fecha|©/i;

/** Nothing for an empty sheet. */
export function outlineOf(sheet: Sheet, vocabulary: Vocabulary): Outline | undefined {
  const rows: number[] = [];
  sheet.rows.forEach((cells, row) => cells?.some((cell) => cell !== undefined) && rows.push(row));
  if (rows.length === 0) return undefined;
  const anchor = findHeader(sheet, rows.slice(0, ROWS_SEARCHED), vocabulary);
  const headerRow = continuesHeader(sheet, anchor, vocabulary) ? anchor + 1 : anchor;
  const body = rows.filter((row) => row > headerRow);
  const { columns, used } = columnsOf(sheet, headerRow, body, vocabulary);
  const titles = rows.filter((row) => row < headerRow && !used.has(row));
  const mentions = [sheet.name, ...titles.map((row) => filled(sheet.rows[row]).map(textOf).join(' '))];
  const year = yearIn(mentions.filter((words) => !OTHER_DATE.test(words)).join(' '));
  return { sheet, headerRow, titles, columns, body, year, merged: spreadMerges(sheet, headerRow, columns) };
}

/** The row with most known names; without one, the first that is about as wide as the table. */
function findHeader(sheet: Sheet, rows: number[], vocabulary: Vocabulary): number {
  const isNamed = (cell: Cell): boolean => typeof cell !== 'number' && vocabulary.isName(textOf(cell));
  const candidates = rows.map((row) => {
    const cells = filled(sheet.rows[row]);
    return { row, cells, names: new Set(cells.filter(isNamed).map(textOf)).size };
  });
  const mostNamed = candidates.reduce((best, each) => (each.names > best.names ? each : best));
  const widest = Math.max(...candidates.map(({ cells }) => cells.length));
  if (mostNamed.names >= 2 || (widest === 1 && mostNamed.names === 1)) return mostNamed.row;
  const position = candidates.findIndex(({ cells }) => cells.length > 0.7 * widest);
  const { row, cells } = at(candidates, position);
  // The first column often has no heading.
  const first = cellsIn(sheet, row).findIndex((cell) => cell !== undefined);
  const hasFigures = cells.some((cell) => spellNumber(textOf(cell)));
  return hasFigures &&
    filled(sheet.rows[row - 1]).length === cells.length - 1 &&
    position > 0 &&
    cellAt(sheet, row - 1, first) === undefined
    ? row - 1
    : row;
}

function continuesHeader(sheet: Sheet, anchor: number, vocabulary: Vocabulary): boolean {
  const [upper, lower] = [cellsIn(sheet, anchor), cellsIn(sheet, anchor + 1)];
  const words = filled(lower).map(textOf);
  const isUnderBlank = lower.some((cell, column) => cell !== undefined && upper[column] === undefined);
  const hasNoKey = lower[upper.findIndex((cell) => cell !== undefined)] === undefined;
  const isHeading = (each: string): boolean =>
    vocabulary.isName(each) ||
    !!totalLabel(each) ||
    (vocabulary.isPeriod(each) && (isUnderBlank || !spellNumber(each)));
  // A column of periods often has no heading.
  const startsWithPeriod = upper[0] === undefined && vocabulary.isPeriod(textOf(lower[0]));
  return words.length > 0 && !startsWithPeriod && (isUnderBlank || hasNoKey) && words.every(isHeading);
}

function columnsOf(
  sheet: Sheet,
  headerRow: number,
  body: number[],
  vocabulary: Vocabulary,
): { columns: Column[]; used: Set<number> } {
  const { rows, delimiter } = sheet;
  const header = cellsIn(sheet, headerRow);
  const upperRows = [headerRow - 1, headerRow - 2].filter(
    (row) => filled(rows[row]).length > 0 && filled(rows[headerRow - 1]).length > 0,
  );
  const hasData: boolean[] = [];
  for (const row of body) cellsIn(sheet, row).forEach((cell, index) => (hasData[index] ||= cell !== undefined));
  const width = delimiter ? header.length : Math.max(header.length, hasData.length);
  const alike = groupBy(filled(header), textOf);
  const isRepeated = (words: string): boolean => (alike.get(words)?.length ?? 0) > 1;

  const countsWeeks = areWeekCodes(header.map(textOf));

  const used = new Set<number>();
  const columns: Column[] = [];
  // A heading above stands for the columns up to the next one, as a merged cell does.
  const above = upperRows.map((row) => ({ row, words: '' }));
  const take = (upper?: { row: number; words: string }): string | undefined =>
    upper && (used.add(upper.row), upper.words);
  for (let index = 0; index < width; index++) {
    for (const upper of above) upper.words = textOf(cellAt(sheet, upper.row, index)) || upper.words;
    const nearest = above[0]?.words;
    const ownRow = header[index] === undefined && filled(rows[headerRow - 1]).length > 1 ? headerRow - 1 : headerRow;
    const cell = rows[ownRow]?.[index];
    if (cell === undefined && !hasData[index]) continue;
    if (cell !== undefined) used.add(ownRow);
    const own = textOf(cell);
    const split =
      vocabulary.split((countsWeeks && asWeek(own)) || cell) ??
      (nearest && vocabulary.isName(own) && isRepeated(own) && vocabulary.isPeriod(nearest)
        ? { name: own, period: nearest }
        : undefined);
    const parent = isRepeated(own) && nearest ? take(above[0]) : undefined;
    const heading = parent ? `${parent} / ${own}` : own;
    if (split) {
      const year = take(above.find(({ words }) => /^(\D{0,5}\s)?\d{4}\*?$/.test(words) && yearIn(words)));
      const name =
        split.name ||
        take(above.find(({ words }) => vocabulary.isName(words))) ||
        (year === parent ? '' : (parent ?? ''));
      columns.push({
        index,
        heading,
        group: `${name} ${PERIOD_COLUMNS}`.trim(),
        names: name ? [name] : [],
        period: split.period,
        year: year ? yearIn(year) : undefined,
      });
    } else {
      const names = own ? [own, `${nearest} ${own}`, `${own} ${nearest}`] : [];
      columns.push({ index, heading, group: heading || `(${columnName(index)})`, names });
    }
  }
  return { columns: withOwnGroups(columns), used };
}

/** Two columns of one heading can still be mapped apart. */
function withOwnGroups(columns: Column[]): Column[] {
  const seen = new Set<string>();
  return columns.map((column) => {
    const isRepeat = column.period === undefined && seen.size === seen.add(fold(column.group) || column.group).size;
    return isRepeat ? { ...column, group: `${column.group} (${columnName(column.index)})` } : column;
  });
}

/** A cell that is merged down several rows stands in each of them. */
function spreadMerges({ rows, merges, name }: Sheet, headerRow: number, columns: Column[]): Set<string> {
  const merged = new Set<string>();
  const headed = columns.filter(({ heading }) => heading).map(({ index }) => index);
  let work = 0;
  for (const { top, left, bottom, right } of merges) {
    const cell = rows[top]?.[left];
    if (top <= headerRow || cell === undefined) continue;
    const last = Math.min(bottom, rows.length - 1);
    requireWithin('cells', (work += (last - top + 1) * (left + 1) + headed.length), name);
    const spanned = rows.slice(top + 1, last + 1).filter((cells) => cells !== undefined);
    for (const cells of spanned) cells[left] ??= cell;
    if (spanned.length > 0 || headed.some((index) => index > left && index <= right)) merged.add(`${top} ${left}`);
  }
  return merged;
}

/** Changes a column's cells in the sheet itself, so that all who read it see the same. */
export function rewrite({ sheet, body }: Outline, { index }: Column, change: (cell: Cell, row: number) => Cell): void {
  for (const row of body) {
    const cells = sheet.rows[row];
    const changed = change(cells?.[index], row);
    if (cells && changed !== cells[index]) cells[index] = changed;
  }
}

/** The same for all sheets with these headings, whatever their periods. */
export function layoutOf({ columns }: Outline, table = ''): string {
  const groups = [...new Set(columns.map(({ group }) => fold(group) || group))];
  return createHash('sha256')
    .update(JSON.stringify([table, groups.sort()]))
    .digest('base64url')
    .slice(0, 22);
}

/** The body without repeats of the header. Lists the titles, and refuses a line of a CSV whose fields have slipped. */
export function dataRowsOf({ sheet, headerRow, titles, body, columns }: Outline, report: Report): number[] {
  for (const row of titles) report.leaveRow(sheet, row, WHY.title);
  const header = cellsIn(sheet, headerRow);
  const headed = columns.filter(({ index }) => header[index] !== undefined);
  const mostFit = body.filter((row) => cellsIn(sheet, row).length <= header.length).length * 2 >= body.length;
  return body.filter((row) => {
    const cells = cellsIn(sheet, row);
    if (headed.length > 1 && headed.every(({ index }) => cells[index] === header[index]))
      return report.leaveRow(sheet, row, WHY.header);
    if (!sheet.delimiter || cells.length <= header.length) return true;
    const inside = filled(cells.slice(0, header.length));
    if (!mostFit && filled(cells).length === inside.length) return true;
    if (filled(cells).every((cell) => !/^-?\d/.test(textOf(cell))) && row >= (body.at(-5) ?? 0) && inside.length < 3)
      return report.leaveRow(sheet, row, WHY.note);
    const [given, wanted] = [cells.length, header.length];
    return report.problem(
      { sheet, row, column: wanted },
      msg(
        'The line has {given, plural, one {# field} other {# fields}}, and the header has {wanted}, so its figures may stand in the wrong columns. Put quotes around a value that holds a "{delimiter}".',
        { given, wanted, delimiter: sheet.delimiter },
      ),
    );
  });
}
