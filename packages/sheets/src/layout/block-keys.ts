import { msg, quote } from '@chainplan/tables';
import { type Cell, cellAt, cellsIn, filled, textOf } from '../cells.js';
import { type Report, WHY } from '../report.js';
import { looksLikeNote, totalLabel } from '../spelling/words.js';
import { type Column, type Outline, rewrite } from './outline.js';

/** A column that says which row this is. A blank in an `optional` one may be meant. */
export interface KeyColumn {
  column: Column;
  kind: 'required' | 'optional' | 'year';
}

/** What a column's blanks would stand for, if its keys were written once for a block. */
interface Blocks {
  /** For each blank row, the row that has its key. */
  sources: Map<number, number>;
  /** Rows that only open a block, and may hold its subtotal. */
  openings: number[];
  /** The file cannot be read in another way: a subtotal names a block, or rows would repeat without their keys. */
  isProven: boolean;
  /** So few that they may have been forgotten. */
  areFew: boolean;
}

const PIVOT_BLANK = /^\((blank|en blanco|vac[ií]o|em branco)\)$/i;

/**
 * Fills in the keys that stand only in the first row of their block, as in a pivot table or an export of invoices with
 * their lines. A key that was merely forgotten stays blank, and so does an optional one unless the sheet shows its blocks.
 */
export function fillBlockKeys(outline: Outline, keys: readonly KeyColumn[], report: Report): void {
  const inOrder = keys.toSorted((a, b) => a.column.index - b.column.index);
  const gapped = inOrder.filter(({ column }) =>
    outline.body.some((row) => cellAt(outline.sheet, row, column.index) === undefined),
  );
  const rows = gapped.length > 0 ? keyedRows(outline, inOrder) : [];
  const possible = gapped.flatMap((key) => {
    const blocks = blocksOf(outline, rows, key, inOrder);
    return blocks ? { ...key, ...blocks } : [];
  });
  const found = possible.filter(
    ({ areFew, sources }) =>
      !areFew || possible.some((other) => !other.areFew && [...sources.keys()].every((row) => other.sources.has(row))),
  );
  const isPivot = found.some(({ kind, isProven }) => kind === 'required' || (kind === 'optional' && isProven));
  for (const { column, kind, sources, openings } of found) {
    const { sheet } = outline;
    const [[row, source] = []] = sources;
    if (row === undefined || source === undefined) continue;
    const place = { sheet, row, column: column.index };
    const key = quote(textOf(cellAt(sheet, source, column.index)));
    if (kind === 'optional' && !isPivot) {
      if (source === rows[0])
        report.note(place, msg('This blank is read as none. If it stands for {key}, write that in each row.', { key }));
      continue;
    }
    report.note(
      place,
      msg('This blank is read as {key}, from the row above. Blanks filled so in this column: {count}.', {
        key,
        count: sources.size,
      }),
    );
    rewrite(outline, column, (cell, each) => cell ?? cellAt(sheet, sources.get(each) ?? each, column.index));
    const left = new Set(openings);
    outline.body = outline.body.filter((each) => !left.has(each) || report.leaveRow(sheet, each, WHY.total));
  }
  for (const { column, kind } of inOrder)
    if (kind === 'optional')
      rewrite(outline, column, (cell) => (typeof cell === 'string' && PIVOT_BLANK.test(cell) ? undefined : cell));
}

/** Without notes, repeats of the header, and totals that belong to no block. */
function keyedRows({ sheet, body, headerRow }: Outline, keys: readonly KeyColumn[]): number[] {
  return body.filter((row) => {
    const own = filled(keys.map(({ column }) => cellAt(sheet, row, column.index)));
    return (
      own.length > 0 &&
      !own.some((cell) => typeof cell === 'string' && totalLabel(cell) === 'surely') &&
      !(filled(sheet.rows[row]).length === 1 && looksLikeNote(textOf(own[0]))) &&
      !keys.every(({ column }) => cellAt(sheet, row, column.index) === cellAt(sheet, headerRow, column.index))
    );
  });
}

function blocksOf(outline: Outline, rows: number[], key: KeyColumn, keys: readonly KeyColumn[]): Blocks | undefined {
  const { sheet } = outline;
  const { column, kind } = key;
  const others = keys.filter((each) => each !== key);
  const outer = others.filter((each) => each.column.index < column.index);
  // A year may stand on either side of its months.
  const inner = kind === 'year' ? others : others.slice(outer.length);
  const needsInner = inner.some((each) => each.kind === 'required');
  const twins = twinsOf(outline, rows, column);
  const blocks: Blocks = { sources: new Map(), openings: [], isProven: false, areFew: false };
  const current: string[] = [];
  const [inBlock, amongBlanks] = [new Set<string>(), new Set<string>()];
  let [source, previous, count]: [number | undefined, number | undefined, number] = [undefined, undefined, 0];
  const wordsAt = (row: number, { index }: Column): string => textOf(cellAt(sheet, row, index));
  const hasInner = (row: number): boolean => inner.some((each) => wordsAt(row, each.column));
  for (const row of rows) {
    const startsAnew = outer.some((each, i) => ![current[i], ''].includes(wordsAt(row, each.column)));
    others.forEach((each, i) => (current[i] = wordsAt(row, each.column) || (current[i] ?? '')));
    const unsaid = others.map((each) => each.kind === 'optional' && !wordsAt(row, each.column));
    const [words, identity] = [wordsAt(row, column), [...current, ...unsaid].join('\0')];
    if (words && !hasInner(row) && totalLabel(words)) {
      blocks.isProven ||= source !== undefined && words.includes(wordsAt(source, column));
      source = undefined;
    } else if (words) {
      const above = previous;
      const differs = (other: Column): boolean => above === undefined || wordsAt(row, other) !== wordsAt(above, other);
      if (!startsAnew && !differs(column) && !twins.some(differs)) return undefined;
      if (hasInner(row)) count++;
      source = row;
      inBlock.clear();
      inBlock.add(identity);
    } else if (startsAnew && kind !== 'year') source = undefined;
    else if (source !== undefined && (hasInner(row) || kind === 'year')) {
      const isRepeat = inBlock.size === inBlock.add(identity).size;
      if (isRepeat && (twins.length === 0 || (kind === 'optional' && twins.length < 2))) return undefined;
      if (previous === source && needsInner && !hasInner(source)) blocks.openings.push(source);
      blocks.isProven ||= !isRepeat && amongBlanks.has(identity);
      blocks.sources.set(row, source);
      count++;
    }
    if (!words) amongBlanks.add(identity);
    previous = row;
  }
  const { size } = blocks.sources;
  const areMany = size * (size > 1 ? 5 : 3) >= count;
  return size > 0 ? { ...blocks, areFew: !areMany && twins.length < 2 } : undefined;
}

/** The columns that are blank in just the same rows, as an invoice's number, date and customer are. */
function twinsOf({ sheet, columns }: Outline, rows: readonly number[], own: Column): Column[] {
  const isBlank = (cells: readonly Cell[], { index }: Column): boolean => cells[index] === undefined;
  return columns.filter(
    (other) =>
      other !== own && rows.every((row) => isBlank(cellsIn(sheet, row), other) === isBlank(cellsIn(sheet, row), own)),
  );
}
