import { at, groupBy, Lookup, obtain, zip } from '@chainplan/lists';
import { checkValue, LARGEST_NUMBER, msg, quote } from '@chainplan/tables';
import { bareName, type Cell, cellAt, cellsIn, isError, isLiteral, textOf } from '../cells.js';
import { checkOneYear } from '../layout/column-periods.js';
import type { Column } from '../layout/outline.js';
import { completeKeys } from '../layout/table-keys.js';
import type { FigureLine } from '../layout/totals.js';
import { type Place, type Report, Unreadable, WHY } from '../report.js';
import { grainOf } from '../spelling/periods.js';
import type { Spelling } from '../spelling/spelling.js';
import { isDash, isMissingMark, plain, totalLabel } from '../spelling/words.js';
import { MERGED } from '../tables/read-cells.js';
import { readCode, scaleIn } from '../tables/read-value.js';
import { InvoiceLines } from './invoice-lines.js';
import { columnsWith, constantOf, type MappedHistory } from './map-history.js';
import { salesRowsOf } from './sales-rows.js';
import { salesTable } from './sales-table.js';
import type { SalesUnits } from './units.js';
import { checkYearless, takeYearRows } from './years.js';

const EARLY_MONTH = /^((?:0\d|1[0-8])\d\d-(?:0[1-9]|1[0-2]))(?:-01)?$/;

/** A row or a column of a sheet, with one item's sales to one customer. `periods` has the period of each figure. */
export interface Series extends FigureLine {
  item?: string;
  customer?: string;
  periods: readonly (string | undefined)[];
  /** For a row its number, and for a column the column. */
  origin: number | Column;
}

/** What may stand for a period. */
export interface Periods {
  datesOnly?: boolean;
  /** For a case's actual demand: its labels that are no dates. They are taken as they are written. */
  caseLabels?: readonly string[];
}

/** Cells of one kind, and the first of them. */
interface Tally {
  count: number;
  first?: Place;
}

const LONGEST_CODE = 100;
const JOINT = ' / ';

/** Reads one sheet of a history. */
export class SeriesReader {
  private readonly rows: number[];
  private readonly columns: Record<'quantity' | 'item' | 'customer' | 'when', Column[]>;
  private readonly dates: Partial<Record<string, Column>>;
  private readonly labels = new Map<string, string | Unreadable>();
  private readonly codes = new Map<Cell, string | Unreadable>();
  private readonly caseLabels: Map<string, string>;
  private readonly years: Map<number, number>;
  private readonly credits: Set<number>;
  private readonly factors: Map<string, number | undefined>;
  private readonly missing: Tally = { count: 0 };
  private readonly turned: Tally = { count: 0 };
  private hasDashes = false;

  constructor(
    readonly mapped: MappedHistory,
    private readonly spelling: Spelling,
    private readonly report: Report,
    private readonly periods: Periods,
  ) {
    this.caseLabels = new Map(periods.caseLabels?.map((label) => [plain(label), label]));
    const { sheet } = mapped;
    const when = columnsWith(mapped, 'period', 'year', 'month', 'week', 'day');
    this.columns = {
      quantity: columnsWith(mapped, 'quantity'),
      item: columnsWith(mapped, 'item'),
      customer: columnsWith(mapped, 'customer'),
      when,
    };
    this.dates = Object.fromEntries(when.map((column) => [mapped.fields.get(column), column]));
    this.factors = new Map(mapped.mapping?.columns?.map(({ heading, factor }) => [heading, factor]));
    this.years = takeYearRows(mapped, spelling, report);
    completeKeys(mapped, salesTable, report);
    const lines = new InvoiceLines(mapped, report);
    const namesPeriod = (cell: Cell): boolean => !!(spelling.datePartsOf(cell) ?? this.caseLabel(cell));
    this.rows = salesRowsOf(mapped, lines, namesPeriod, report);
    this.credits = lines.creditsAmong(this.rows);
    if (mapped.year === undefined && !this.dates['year'])
      checkYearless(
        mapped,
        this.rows.filter((row) => !this.years.has(row)),
        spelling,
        report,
      );
    for (const columns of [this.columns.quantity, lines.moneyColumns])
      spelling.studyNumbers(
        sheet,
        columns.map(({ index }) => index),
        this.rows,
      );
    spelling.studyPeriods(
      sheet,
      mapped.periodsAcross
        ? this.columns.quantity.map(({ period }) => period)
        : when.flatMap(({ index }) => this.rows.map((row) => cellAt(sheet, row, index))),
    );
  }

  read(units: SalesUnits): Series[] {
    const { mapped, report, columns } = this;
    const { sheet, headerRow } = mapped;
    for (const { heading, index, group } of columns.quantity) {
      const scale = !this.factors.get(group) && scaleIn(heading);
      if (scale) report.problem({ sheet, row: headerRow, column: index }, scale);
    }
    const series = mapped.periodsAcross ? this.readAcross() : this.readDown();
    const { missing, turned } = this;
    if (missing.first)
      report.note(
        missing.first,
        this.periods.caseLabels
          ? msg('Cells that have no figure, and count as 0 if there are sales before and after: {missing}.', {
              missing: missing.count,
            })
          : msg('Cells that have no figure, and are not taken for 0: {missing}.', { missing: missing.count }),
      );
    if (turned.first)
      report.note(
        turned.first,
        msg('Lines of credit notes, whose quantities are taken off the sales: {count}.', { count: turned.count }),
      );
    if (this.hasDashes) dropZerosAhead(series);
    this.convert(series, units);
    return series;
  }

  private convert(all: Series[], units: SalesUnits): void {
    const { sheet, mapping, headerRow } = this.mapped;
    const [column] = columnsWith(this.mapped, 'unit');
    const constant = constantOf(this.mapped, 'unit');
    if (!column && !constant) return;
    for (const series of all) {
      const { item, origin, figures, mark } = series;
      const row = typeof origin === 'number' ? origin : headerRow;
      const unit = column && row !== headerRow ? textOf(cellAt(sheet, row, column.index)) : constant;
      if (!item || !unit || mark === 'surely' || !figures.some(Boolean)) continue;
      const factor = units.factorOf(item, unit, mapping?.units ?? [], { sheet, row, column: column?.index });
      if (factor !== 1) series.figures = figures.map((figure) => figure && times(figure, factor));
    }
  }

  private readAcross(): Series[] {
    const { mapped, spelling, report } = this;
    const { sheet, headerRow } = mapped;
    const yearColumn = this.dates['year'];
    const dated = this.columns.quantity.filter(({ period }) => !this.caseLabel(period));
    if (!yearColumn) checkOneYear(mapped, dated, spelling, report);
    const labelsIn = (year: number | undefined, columns: Column[], row: number): (string | undefined)[] =>
      columns.map((column) => {
        const own = this.years.get(row) ?? column.year ?? year;
        return this.orProblem(this.label(column.period, own), row, yearColumn ?? column);
      });
    // Years and quarters that stand among months are their totals.
    const grains = this.columns.quantity
      .map(({ period }) => spelling.datePartsOf(period))
      .map((parts) => (!parts ? 0 : parts.serial || parts.month || parts.week ? 2 : parts.quarter ? 1 : 0));
    const finest = grains.includes(2) ? 2 : grains.includes(1) ? 1 : 0;
    const columns = this.columns.quantity.filter(
      (column, i) => grains[i] === finest || report.leaveColumn(sheet, column, WHY.total),
    );
    const shared =
      yearColumn || this.years.size > 0
        ? undefined
        : new Lookup(zip(columns, labelsIn(mapped.year, columns, headerRow)));
    const groups = [...groupBy(columns, ({ group }) => group).values()];
    return groups.flatMap((own) => {
      const sharedPeriods = shared && own.map((column) => shared.of(column));
      return this.rows.map((row) => {
        const series = this.named(row, groups.length > 1 ? own[0].names[0] : undefined, row);
        const year = yearColumn ? spelling.datePartsOf(cellAt(sheet, row, yearColumn.index))?.year : mapped.year;
        const isUndated = yearColumn && !year && !spelling.datePartsOf(own[0].period)?.year;
        if (isUndated && series.mark !== 'surely' && !totalLabel(textOf(cellAt(sheet, row, yearColumn.index))))
          this.notAYear(row, yearColumn);
        const periods = sharedPeriods ?? (series.mark === 'surely' || isUndated ? [] : labelsIn(year, own, row));
        return { ...series, periods, figures: own.map((column) => this.figure(row, column)) };
      });
    });
  }

  private readDown(): Series[] {
    const { mapped, columns, rows } = this;
    const periods = rows.map((row) => this.periodOf(row));
    const isOneSeriesEach = columns.item.length + columns.customer.length === 0;
    const several = columns.quantity.length > 1;
    return columns.quantity.flatMap((column): Series | Series[] => {
      const heading =
        several ||
        (columns.item.length === 0 && !mapped.mapping?.item && mapped.mapping?.sheetsAre !== 'item' && isOneSeriesEach)
          ? column.heading
          : undefined;
      if (isOneSeriesEach)
        return {
          ...this.named(mapped.headerRow, heading, column),
          ...(!several && { mark: undefined }),
          periods,
          figures: rows.map((row) => this.figure(row, column)),
        };
      return rows.map((row, i) =>
        Object.assign(this.named(row, heading, row), { periods: [periods[i]], figures: [this.figure(row, column)] }),
      );
    });
  }

  /** Whatever names a series is its item if nothing else is, and otherwise a part of its customer. */
  private named(row: number, heading: string | undefined, origin: Series['origin']): Series {
    const { sheet, mapping } = this.mapped;
    const cells = typeof origin === 'number' ? cellsIn(sheet, row) : [];
    let mark = heading === undefined ? undefined : totalLabel(heading);
    let exempt = false;
    const codes = (columns: Column[]): string[] =>
      columns.flatMap((column) => {
        const cell = cells[column.index];
        exempt ||= isLiteral(cell);
        if (typeof cell === 'string' && mark !== 'surely') mark = totalLabel(cell) ?? mark;
        return (cell === undefined ? undefined : this.orProblem(this.code(cell), row, column)) ?? [];
      });
    const [items, customers] = [codes(this.columns.item), codes(this.columns.customer)];
    const own = [...items, ...customers, ...(heading ? [heading] : [])];
    if (mapping?.sheetsAre === 'item') items.unshift(bareName(sheet.name));
    if (mapping?.sheetsAre === 'customer') customers.unshift(bareName(sheet.name));
    if (mapping?.item && this.columns.item.length === 0 && items.length === 0) items.push(mapping.item);
    const customer = this.columns.customer.length === 0 && constantOf(this.mapped, 'customer');
    if (customer) customers.push(customer);
    if (heading) (items.length === 0 && this.columns.item.length === 0 ? items : customers).push(heading);
    const label = own.join(JOINT).replace(/\s+/g, ' ');
    exempt ||= !!mapping?.notTotals?.includes(label);
    const isHalfNamed =
      mark && (items.length < this.columns.item.length || customers.length < this.columns.customer.length);
    return {
      item: items.join(JOINT) || undefined,
      customer: customers.join(JOINT) || undefined,
      label,
      exempt,
      mark: exempt
        ? undefined
        : isHalfNamed && items.length === 0
          ? 'surely'
          : own.length === 0 && typeof origin === 'number'
            ? 'perhaps'
            : mark,
      origin,
      periods: [],
      figures: [],
    };
  }

  private code(cell: Exclude<Cell, undefined>): string | Unreadable {
    return obtain(this.codes, cell, () => {
      const code = readCode(cell);
      const tooLong = msg('A code has at most {longestCode} characters.', { longestCode: LONGEST_CODE });
      const [cause] =
        code instanceof Unreadable
          ? []
          : code.length > LONGEST_CODE
            ? [tooLong]
            : checkValue(salesTable.fields.item, code, undefined);
      return cause ? new Unreadable(cause) : code;
    });
  }

  private periodOf(row: number): string | undefined {
    const cells = cellsIn(this.mapped.sheet, row);
    const { period, year, month, week, day } = this.dates;
    const column = period ?? week ?? month ?? day ?? year;
    const around = this.years.get(row) ?? this.mapped.year;
    if (!column)
      return this.orProblem(
        this.label(constantOf(this.mapped, 'period'), around),
        this.mapped.headerRow,
        at(this.columns.quantity, 0),
      );
    const cell = cells[column.index];
    if (cell === undefined) return this.orProblem(new Unreadable(msg('The period is missing.')), row, column);
    const given = year && this.spelling.datePartsOf(cells[year.index])?.year;
    if (year && !given && !this.spelling.datePartsOf(cell)?.year) return this.notAYear(row, year);
    const words = textOf(cell);
    const isPart =
      /^\d\d?$/.test(words) && (column === week || column === month || !!year) && (given ?? around) !== undefined;
    const part = isPart && column !== period ? `${column === week ? 'W' : `${given ?? around}-`}${words}` : cell;
    const dayOfMonth = day && column === month && textOf(cells[day.index]);
    const label =
      isPart && column === period
        ? new Unreadable(msg('Say whether {words} is a month or a week.', { words }), 'columns')
        : this.label(part, given ?? around);
    return this.orProblem(
      dayOfMonth && typeof label === 'string' && grainOf(label) === 'month'
        ? this.label(`${label}-${dayOfMonth}`, undefined)
        : label,
      row,
      column,
    );
  }

  private notAYear(row: number, column: Column): undefined {
    const cells = quote(textOf(cellAt(this.mapped.sheet, row, column.index)));
    return void this.orProblem(new Unreadable(msg('{cells} is not a year.', { cells })), row, column);
  }

  private caseLabel(cell: Cell): string | undefined {
    return this.caseLabels.get(plain(textOf(cell)));
  }

  private label(cell: Cell, year: number | undefined): string | Unreadable {
    const key = `${year} ${textOf(cell)}`;
    return obtain(this.labels, key, () => {
      const count = this.periods.caseLabels ? /^-?\d{1,4}$/ : /^\d{1,4}$/;
      const isCount = !this.periods.datesOnly && !isError(cell) && count.test(textOf(cell));
      // Public series go back before 1900, or count their years from 1.
      const early = this.periods.datesOnly ? undefined : EARLY_MONTH.exec(textOf(cell))?.[1];
      const asWritten = isCount ? String(Number(textOf(cell))) : early;
      return this.caseLabel(cell) ?? asWritten ?? this.spelling.label(this.mapped.sheet, cell, year);
    });
  }

  private figure(row: number, column: Column): number | undefined {
    const { sheet, merged } = this.mapped;
    const cell = cellAt(sheet, row, column.index);
    const count = (tally: Tally): void => void (tally.count++, (tally.first ??= { sheet, row, column: column.index }));
    if (typeof cell === 'string' && isDash(cell)) return ((this.hasDashes = true), 0);
    if (cell === undefined || (typeof cell === 'string' && isMissingMark(cell))) return void count(this.missing);
    const figure =
      merged.size > 0 && merged.has(`${row} ${column.index}`)
        ? new Unreadable(MERGED)
        : this.spelling.number(sheet, cell);
    if (figure instanceof Unreadable) return this.orProblem<number>(figure, row, column);
    const isTurned = figure.value > 0 && this.credits.has(row);
    if (isTurned) count(this.turned);
    const value = times(figure.value, (this.factors.get(column.group) ?? 1) * (isTurned ? -1 : 1));
    const isSound = !figure.percent && Math.abs(value) <= LARGEST_NUMBER;
    return this.orProblem<number>(
      isSound
        ? value
        : new Unreadable(
            msg('{cell} is a percentage or too large, and cannot be a quantity.', { cell: quote(textOf(cell)) }),
          ),
      row,
      column,
    );
  }

  private orProblem<Value = string>(
    value: NoInfer<Value> | Unreadable,
    row: number,
    column: Column,
  ): Value | undefined {
    if (!(value instanceof Unreadable)) return value;
    return void this.report.problem(
      { sheet: this.mapped.sheet, row, column: column.index, field: this.mapped.fields.get(column) },
      value,
    );
  }
}

function times(figure: number, factor: number): number {
  return factor === 1 ? figure : +(figure * factor).toPrecision(15);
}

/** A dash is an accountant's 0, but it also fills the months that are still to come. */
function dropZerosAhead(all: Series[]): void {
  let last = '';
  for (const { figures, periods } of all)
    periods.forEach((period = '', i) => figures[i] && isLater(period, last) && (last = period));
  for (const series of all)
    series.figures = series.figures.map((figure, i) => (isLater(series.periods[i] ?? '', last) ? undefined : figure));
}

/** Numbered periods differ in length. */
function isLater(period: string, other: string): boolean {
  return period.length === other.length ? period > other : period.length > other.length;
}
