import { allowsGaps, chainTables, checkValue, type Field, msg, quote, type Text } from '@chainplan/tables';
import { type Cell, isDate, isError, isFormatted, type Sheet, textOf } from '../cells.js';
import { Names } from '../layout/headings.js';
import { Unreadable } from '../report.js';
import { errorIn, type Spelling } from '../spelling/spelling.js';
import { fold, isRoundedCode, plain } from '../spelling/words.js';

/** What an export writes for a period that has no limit, or that takes another field's value. */
export const GAPS = { limit: msg('unlimited'), sameAs: msg('default') };
export const FLAGS = { yes: msg('yes'), no: msg('no') };

const GAP_WORDS = new Set(
  [...Object.values(GAPS).flatMap((words) => Object.values(words)), 'ilimitado', 'no limit', 'null'].map(fold),
);
const TRUTHS = new Names([
  ...['true', 'yes', 'y', 'sí', 'verdadero', 'x', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', 'falso', '0'].map((word) => [word, false] as const),
]);
const CHOICES_IN_SPANISH: Record<string, string[]> = {
  lost: ['Se pierde', 'perdida'],
  backorder: ['Queda pendiente', 'pendiente'],
  forbidden: ['No se permite', 'prohibida'],
  'all-units': ['Todas las unidades'],
  cost: ['Costo', 'coste'],
  defects: ['Defectos'],
  lateness: ['Retrasos'],
  weights: ['Pesos'],
  priority: ['Prioridad'],
};
/** A customer order's priority in words, from 1 on. */
const PRIORITIES = [
  ['high', 'alta', 'alto'],
  ['medium', 'normal', 'media', 'medio'],
  ['low', 'baja', 'bajo'],
];
const SCALED = /[([].*(thousand|million|\bmiles\b|millones|(^|\D)000|\b(k|mm)\s*[$€£]|[$€£]\s*[km]\b|\bx\s*1[.,]?000)/i;

export interface Source {
  sheet: Sheet;
  column: number;
  heading: string;
  spelling: Spelling;
  /** Finds the period that a cell names. */
  place?: (cell: Cell, year: number | undefined) => string | Unreadable | undefined;
  /** Its figures are parts of a sum, and may be negative. */
  signed?: boolean;
}

/** A heading such as "Demand (thousands)" would make every figure under it wrong. */
export function scaleIn(heading: string): Unreadable | undefined {
  if (!SCALED.test(heading.slice(0, 200))) return undefined;
  return new Unreadable(
    msg('{heading} is scaled. Write the figures in full, and take the scale out of the heading.', {
      heading: quote(heading),
    }),
  );
}

export function readCode(cell: Exclude<Cell, undefined>): string | Unreadable {
  if (isError(cell)) return errorIn(cell);
  const words = textOf(cell);
  const retype = (what: Text): Unreadable =>
    new Unreadable(
      msg('A spreadsheet has turned this code into {what}, {words}. Format the column as text, and type it again.', {
        what,
        words,
      }),
    );
  if (isDate(cell)) return retype(msg('a date'));
  const isRounded = typeof cell === 'number' ? Math.abs(cell) >= 1e15 : typeof cell === 'string' && isRoundedCode(cell);
  return isRounded ? retype(msg('a rounded number')) : words;
}

/** A sound value of the field, or null for a gap in a series. */
export function readValue(
  field: Field,
  cell: Exclude<Cell, undefined>,
  source: Source,
  inOwnUnit?: (figure: number) => number,
): unknown {
  const written = isError(cell) ? errorIn(cell) : convert(field, cell, source);
  const value = typeof written === 'number' && inOwnUnit ? inOwnUnit(written) : written;
  const checked = source.signed && typeof value === 'number' ? Math.abs(value) : value;
  const [cause] = value === null || value instanceof Unreadable ? [] : checkValue(field, checked, undefined);
  return cause ? new Unreadable(cause) : value;
}

/** A date stays a date, though it lies in a period. Only what is none may name a period. */
function readDate(mayBePeriod: boolean, cell: Cell, { sheet, spelling, place }: Source): string | Unreadable {
  const parts = spelling.datePartsOf(cell);
  if (parts?.day ?? parts?.serial) return spelling.label(sheet, cell, undefined);
  return (mayBePeriod ? place?.(cell, undefined) : undefined) ?? textOf(cell);
}

function convert(field: Field, cell: Exclude<Cell, undefined>, source: Source): unknown {
  if ('holds' in field) return readDate(field.holds === 'dateOrPeriod', cell, source);
  if (field.type === 'id') return readCode(cell);
  const words = textOf(cell);
  if (field === chainTables.customerOrders.fields.priority) {
    const rank = PRIORITIES.findIndex((names) => names.includes(plain(words)));
    if (rank >= 0) return rank + 1;
  }
  switch (field.type) {
    case 'text':
      return words;
    case 'flag':
      return (/^\d|\d$/.test(words) && words.length > 1 ? undefined : TRUTHS.find(words)) ?? words;
    case 'choice':
      return (
        field.choices.find((choice) =>
          [choice, ...(CHOICES_IN_SPANISH[choice] ?? [])].some((name) => fold(name) === fold(words)),
        ) ?? words
      );
    case 'series':
      if (
        typeof cell === 'string' &&
        allowsGaps(field) &&
        ((cell === '∞' && field.default === Infinity) || GAP_WORDS.has(fold(cell)))
      )
        return null;
      // The accounting format shows a zero as a dash.
      if (field.flow && /^[-–—]$/.test(words)) return 0;
  }
  const figure = source.spelling.number(source.sheet, cell);
  if (figure instanceof Unreadable) return figure;
  const isShare = field.unit === 'fraction' || field.unit === 'ratio';
  if (figure.percent && !isShare) {
    const shown = isFormatted(cell) ? `${+(100 * figure.value).toPrecision(15)}%` : words;
    return new Unreadable(msg('{shown} is a percentage, and this field is not a share.', { shown: quote(shown) }));
  }
  if (!isShare || figure.percent || figure.value === 0 || !source.heading.includes('%')) return figure.value;
  if (isInPercent(source)) return +(figure.value / 100).toPrecision(15);
  return new Unreadable(
    msg('Under a heading with %, {words} is ambiguous. Write it with its % sign, or take the % out of the heading.', {
      words,
    }),
  );
}

const inPercent = new WeakMap<Source, boolean>();

/** Under "Defects (%)", a 5 anywhere in the column shows that 0.5 is half of one percent. */
function isInPercent(source: Source): boolean {
  const { sheet, column, spelling } = source;
  const isOverOne = (cell: Cell): boolean => {
    const figure = cell !== undefined && spelling.number(sheet, cell);
    return !!figure && !(figure instanceof Unreadable) && !figure.percent && figure.value > 1;
  };
  const isSo =
    inPercent.get(source) ??
    sheet.rows.some((cells) => !/total/i.test(cells?.map(textOf).join() ?? '') && isOverOne(cells?.[column]));
  inPercent.set(source, isSo);
  return isSo;
}
