import { decimalMarkOf, inEachLanguage, msg, quote, type Text } from '@chainplan/tables';
import { type Cell, cellAt, type ErrorCell, isDate, isError, isFormatted, type Sheet, textOf } from '../cells.js';
import type { Choices, DateOrder } from '../choices.js';
import { type Report, Unreadable } from '../report.js';
import { DecimalMarks } from './marks.js';
import { areDifferentCurrencies, spellNumber } from './numbers.js';
import { dayOfPeriodSerial, labelOf, type DateParts, parsePeriod } from './periods.js';

export interface Figure {
  value: number;
  percent?: boolean;
}

export function errorIn({ error }: ErrorCell): Unreadable {
  return new Unreadable(
    error
      ? msg('The cell holds the error {error}. Mend it in the spreadsheet.', { error })
      : msg('This formula was saved without its value. Open the file in a spreadsheet, and save it again.'),
  );
}

/** What the cells that can be read only one way show, by sheet, by file, and among the files that were saved alike. */
class Evidence<Way> {
  private readonly ways = new Map<string, Set<Way>>();

  private scopes({ file, name, delimiter }: Sheet): string[] {
    return [`sheet ${file}/${name}`, `file ${file}`, `alike ${delimiter ?? file}`];
  }

  add(way: Way, sheet: Sheet): void {
    for (const scope of this.scopes(sheet)) this.ways.set(scope, (this.ways.get(scope) ?? new Set()).add(way));
  }

  /** From the nearest scope that shows anything. */
  shown(sheet: Sheet): Way[] {
    return [
      ...(this.scopes(sheet)
        .map((scope) => this.ways.get(scope))
        .find(Boolean) ?? []),
    ];
  }
}

/** Reads numbers and periods in the light of the rest of their file. All cells are first studied, and then read. */
export class Spelling {
  private readonly marks = new DecimalMarks();
  private readonly orders = new Evidence<DateOrder>();
  private readonly dates = new Map<string, DateParts | undefined>();
  private readonly currencies = new Map<string, string>();
  private readonly noted = new Set<string>();

  constructor(
    private readonly choices: Choices,
    private readonly report: Report,
  ) {}

  /** The columns hold one kind of figure, as the periods of a series do. */
  studyNumbers(sheet: Sheet, columns: readonly number[], rows: readonly number[]): void {
    const cells = columns.flatMap((column) => rows.map((row) => cellAt(sheet, row, column)));
    this.marks.study(
      sheet,
      cells.filter((cell) => typeof cell === 'string'),
    );
  }

  /** `monthly` says that these cells stand for months, so that a date is likely to be a month's first day. */
  studyPeriods(sheet: Sheet, cells: Iterable<Cell>, monthly = false): void {
    const dates = [...new Set(cells)].flatMap((cell) => this.datePartsOf(cell) ?? []);
    const open = dates.filter(({ written }) => written === 'either');
    const shown = new Set(dates.flatMap(({ written }) => (written && written !== 'either' ? written : [])));
    // Nobody keeps a history of only the first twelve days of each January.
    if (
      shown.size === 0 &&
      open.length > 0 &&
      (monthly ? dates.length > 1 : new Set(open.map(({ year }) => year)).size > 1 && open.length > 6)
    ) {
      if (open.every(({ day }) => day === 1)) shown.add('day-first');
      if (open.every(({ month }) => month === 1)) shown.add('month-first');
    }
    for (const order of shown) this.orders.add(order, sheet);
  }

  number(sheet: Sheet, cell: Exclude<Cell, undefined>): Figure | Unreadable {
    if (typeof cell === 'number') return { value: cell };
    if (isFormatted(cell)) return { value: cell.number, percent: cell.percent };
    if (isError(cell)) return errorIn(cell);
    const words = textOf(cell).trim();
    if (isDate(cell))
      return new Unreadable(
        msg('This is the date {words}, not a number. Type it again, in a cell formatted as a number.', { words }),
      );
    const spelt = spellNumber(words);
    if (!spelt) return new Unreadable(msg('{words} is not a number.', { words: quote(words) }));
    const { point, comma, percent, currency } = spelt;
    if (currency) {
      const first = this.currencies.get(sheet.file) ?? currency;
      this.currencies.set(sheet.file, first);
      if (areDifferentCurrencies(first, currency))
        return new Unreadable(
          msg('{words} is in another currency than the amounts in {first}. Convert it first.', {
            words: quote(words),
            first,
          }),
        );
    }
    if (point === undefined) return { value: comma, percent };
    if (comma === undefined || point === comma) return { value: point, percent };
    const mark = this.choices.decimal ?? this.marks.markOf(sheet, words);
    if (mark) return { value: mark === 'point' ? point : comma, percent };
    const [large, small] = Math.abs(point) > Math.abs(comma) ? [point, comma] : [comma, point];
    const likely = this.choices.askInDoubt ? undefined : this.marks.likelyMarkOf(sheet, words);
    if (likely) {
      const [value, other] = likely === 'point' ? [point, comma] : [comma, point];
      const note = msg(
        '{words} is read as {value}, though it may be {other}. If so, say which mark is the decimal one.',
        { words: quote(words), value: decimalIn(value), other: decimalIn(other) },
      );
      this.noteOnce(sheet, note, 'mark');
      return { value, percent };
    }
    const others = this.marks.examples(sheet).map(quote).join(', ');
    if (others)
      return new Unreadable(
        msg(
          '{words} is ambiguous: it may be {large} or the decimal {small}. The other numbers ({others}) are too few or too mixed to settle it. Say which mark is the decimal one.',
          { words: quote(words), large, small: decimalIn(small), others },
        ),
        'decimal',
      );
    return new Unreadable(
      msg(
        '{words} is ambiguous: it may be {large} or the decimal {small}, and nothing else in the file settles it. Say which mark is the decimal one.',
        { words: quote(words), large, small: decimalIn(small) },
      ),
      'decimal',
    );
  }

  datePartsOf(cell: Cell): DateParts | undefined {
    if (cell === undefined || (isDate(cell) && !cell.date)) return undefined;
    const words = textOf(cell);
    if (!this.dates.has(words)) this.dates.set(words, parsePeriod(words));
    return this.dates.get(words);
  }

  /** The ISO label of a period. `year` is the one that its surroundings give. */
  label(sheet: Sheet, cell: Cell, year: number | undefined, parts = this.datePartsOf(cell)): string | Unreadable {
    if (isError(cell)) return errorIn(cell);
    const words = textOf(cell);
    if (parts?.serial) {
      const system = sheet.dateSystem ?? this.choices.dateSystem;
      const day = dayOfPeriodSerial(parts.serial, system ?? 1900);
      if (!system)
        this.noteOnce(sheet, msg('{words} is read as {day}: serial dates count from 1900.', { words, day }), 'serial');
      return day;
    }
    const known = parts?.year ?? year ?? this.choices.year;
    if (parts && known === undefined)
      return new Unreadable(msg('{words} has no year. Write it, or say which it is.', { words: quote(words) }), 'year');
    const label = parts && known !== undefined && labelOf({ ...parts, year: known });
    if (!label) return new Unreadable(whyNoPeriod(words, known));
    if (parts.written !== 'either') return label;
    const swapped = labelOf({ year: known, month: parts.day, day: parts.month });
    if (!swapped) throw new Error('A date that may be read either way has only one reading.');
    const orders = this.choices.dateOrder ? [this.choices.dateOrder] : this.orders.shown(sheet);
    // Those who write a date with points put the day first.
    if (orders.length === 0 && /^\d\d\.\d\d\.\d{4}/.test(words)) return label;
    if (orders.length === 1) return orders[0] === 'day-first' ? label : swapped;
    return new Unreadable(
      msg(
        '{words} is ambiguous: it may be {label} or {swapped}, and nothing else in the file settles it. Say whether the day or the month comes first.',
        { words: quote(words), label, swapped },
      ),
      'dateOrder',
    );
  }

  private noteOnce(sheet: Sheet, note: Text, topic: string): void {
    if (this.noted.size < this.noted.add(`${topic} ${sheet.name}`).size) this.report.note({ sheet }, note);
  }
}

function whyNoPeriod(words: string, given: number | undefined): Text {
  const { week, year = given } = parsePeriod(words.replace(/(?<!\d)53(?!\d)/, '52')) ?? {};
  return week === 52 && year
    ? msg(
        '{year} has 52 ISO weeks, so there is no week 53. Its days belong to week 1 of {next}: add them to that week, or write dates.',
        { year: String(year), next: String(year + 1) },
      )
    : msg('{words} is not a period. Write one like 2027-03, 2027-W09 or 2027-03-15.', { words: quote(words) });
}

function decimalIn(value: unknown): Text {
  return inEachLanguage((language) => String(value).replace('.', decimalMarkOf(language)));
}
