import { posix } from 'node:path';
import { type Cell, type DateSystem, dayOfSerial, type Range, type Sheet } from '../cells.js';
import { type Budget, requireWithin } from '../limits.js';
import { refuse } from '../report.js';
import { cellOfStored, cellOfText } from '../spelling/literals.js';
import { type Archive, DAMAGED, type XmlHandlers } from './archive.js';
import { padded, readStyles, type Style } from './xlsx-styles.js';

interface Workbook {
  archive: Archive;
  strings: string[];
  styles: Style[];
  dateSystem: DateSystem;
  spend: (cells: number) => void;
}

interface Relation {
  id: string;
  type: string;
  path: string;
}

/** The worksheets' values as they were last saved. No formula is ever run. */
export async function readXlsx(archive: Archive, budget: Budget): Promise<Sheet[]> {
  const main =
    (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const relations = await relationsOf(archive, main);
  const book: Workbook = {
    archive,
    strings: [],
    styles: [],
    dateSystem: 1900,
    spend: (cells) => budget.spend('cells', cells, archive.name),
  };
  const tabs: { name: string; hidden: boolean; path: string }[] = [];
  await archive.xml(main, {
    open(name, attributes) {
      if (name === 'workbookPr' && isTrue(attributes['date1904'])) book.dateSystem = 1904;
      if (name !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const { type, path } = relations.find((relation) => relation.id === id) ?? refuse(archive.name, DAMAGED);
      if (type === 'worksheet')
        tabs.push({
          name: unescape(attributes['name'] ?? ''),
          hidden: /hidden/i.test(attributes['state'] ?? ''),
          path,
        });
      requireWithin('archiveEntries', tabs.length, archive.name);
    },
  });
  const part = (kind: string): string | undefined =>
    relations.find(({ type, path }) => type === kind && archive.has(path))?.path;
  const [strings, styles] = [part('sharedStrings'), part('styles')];
  if (styles) book.styles = await readStyles(archive, styles, () => book.spend(STYLE_COST));
  if (strings)
    await archive.xml(
      strings,
      richText(archive, 'si', (words) => (book.spend(1), book.strings.push(words))),
    );
  const sheets: Sheet[] = [];
  for (const { path, ...tab } of tabs)
    sheets.push({ ...tab, file: archive.name, dateSystem: book.dateSystem, ...(await readSheet(book, path)) });
  return sheets;
}

/** A style or a merged range takes the memory of several cells. */
const STYLE_COST = 5;

async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
  const folder = posix.dirname(part);
  const path = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
  const relations: Relation[] = [];
  if (!archive.has(path)) return relations;
  await archive.xml(path, {
    open(_, { Id: id, Type: type = '', Target: target = '' }) {
      if (id)
        relations.push({
          id,
          type: posix.basename(type),
          path: posix.resolve('/', folder, target.replaceAll('\\', '/')).slice(1),
        });
      requireWithin('archiveEntries', relations.length, archive.name);
    },
  });
  return relations;
}

/** Joins the runs of each `element`, without the phonetic guides that stand among them. */
function richText(archive: Archive, element: string, take: (words: string) => void): Required<XmlHandlers> {
  let [words, inText, phonetic] = ['', false, false];
  return {
    open(name) {
      if (name === 'rPh') phonetic = true;
      inText = name === 't' && !phonetic;
    },
    text: (more) => void (inText && requireWithin('cellLength', (words += more).length, archive.name)),
    close(name) {
      inText = false;
      if (name === 'rPh') phonetic = false;
      if (name !== element) return;
      take(unescape(words));
      words = '';
    },
  };
}

function unescape(words: string): string {
  return words.includes('_x')
    ? words.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    : words;
}

interface Stored {
  type?: string;
  style?: Style;
  value?: string;
  formula?: boolean;
}

async function readSheet(book: Workbook, path: string): Promise<Pick<Sheet, 'rows' | 'merges'>> {
  const { archive } = book;
  const rows: Sheet['rows'] = [];
  const merges: Range[] = [];
  let [row, column, inValue] = [-1, -1, false];
  let stored: Stored = {};
  const inline = richText(archive, 'is', (words) => (stored = { ...stored, type: 'inline', value: words }));
  await archive.xml(path, {
    open(name, { r, t, s, ref }) {
      if (name === 'c') {
        [row, column] = r ? positionOf(r) : [row, column + 1];
        stored = { type: t, style: book.styles[Number(s ?? 0)] };
      } else if (name === 'v') [inValue, stored.value] = [true, ''];
      else if (name === 'f') stored.formula = true;
      else if (name === 'row') [row, column] = [r ? Number(r) - 1 : row + 1, -1];
      else if (name === 'mergeCell' && ref?.includes(':')) {
        const [top, left, bottom, right] = ref.split(':').flatMap(positionOf) as [number, number, number, number];
        book.spend(STYLE_COST);
        merges.push({ top, left, bottom, right });
      } else inline.open(name, {});
    },
    text: (words) => (inValue ? void (stored.value += words) : inline.text(words)),
    close(name) {
      inValue = false;
      if (name !== 'c') return inline.close(name);
      const cell = cellOf(stored, book);
      if (cell === undefined) return;
      if (!(row >= 0 && Number.isInteger(row))) refuse(archive.name, DAMAGED);
      requireWithin('rows', row + 1, archive.name);
      requireWithin('columns', column + 1, archive.name);
      const cells = (rows[row] ??= []);
      book.spend(Math.max(1, column + 1 - cells.length));
      cells[column] = cell;
    },
  });
  return { rows, merges };
}

function positionOf(address: string): [row: number, column: number] {
  const [, letters, digits] = /^\$?([A-Z]+)\$?(\d+)$/i.exec(address) ?? [];
  // The archive refuses its file as damaged for any error in a handler.
  if (!letters) throw new Error('A cell has no address.');
  let column = 0;
  for (const letter of letters.toUpperCase()) column = column * 26 + letter.charCodeAt(0) - 64;
  return [Number(digits) - 1, column - 1];
}

function cellOf({ type = 'n', style, value, formula }: Stored, { strings, dateSystem, archive }: Workbook): Cell {
  const isText = type === 's' || type === 'str' || type === 'inline' || type === 'inlineStr';
  if (value === undefined || (value.trim() === '' && (!isText || type === 's')))
    return formula ? { error: '' } : undefined;
  if (isText) {
    const words =
      type === 's'
        ? (strings[Number(value)] ?? refuse(archive.name, DAMAGED))
        : type === 'inline'
          ? value
          : unescape(value);
    return style?.literal ? { literal: words } : cellOfStored(words);
  }
  if (type === 'e') return { error: value };
  if (type === 'b') return isTrue(value.trim());
  if (type === 'd') return /^\d{4}-/.test(value) ? { date: value.slice(0, 10) } : value;
  const number = Number(value);
  if (!Number.isFinite(number)) return cellOfText(value);
  if (style?.date || style?.time)
    return { serial: number, date: style.date ? dayOfSerial(number, dateSystem) : undefined };
  if (style?.percent) return { number, percent: true };
  return style?.zeros && Number.isSafeInteger(number) && number >= 0
    ? { number, padded: padded(number, style.zeros) }
    : number;
}

function isTrue(flag: string | undefined): boolean {
  return flag === '1' || flag === 'true';
}
