import { groupBy, Lookup, obtain, zip } from '@chainplan/lists';
import { checkValue, LARGEST_NUMBER, msg, quote } from '@chainplan/tables';
import { type Cell, cellAt, cellsIn, isError, isLiteral, textOf } from '../cells.js';
import { checkOneYear } from '../layout/column-periods.js';
import { type Column, dataRowsOf } from '../layout/outline.js';
import type { FigureLine } from '../layout/totals.js';
import { type Report, Unreadable, WHY } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { grainOf } from '../spelling/periods.js';
import type { Spelling } from '../spelling/spelling.js';
import { isMissingMark, totalLabel } from '../spelling/words.js';
import { bareName } from '../tables/map-sheets.js';
import { MERGED } from '../tables/read-rows.js';
import { readCode, scaleIn } from '../tables/read-value.js';
import { columnsWith, type MappedHistory } from './map-history.js';
import { salesTable } from './sales-table.js';

const EARLY_MONTH = /^((?:0\d|1[0-8])\d\d-(?:0[1-9]|1[0-2]))(?:-01)?$/;

/** A row or a column of a sheet, with one item's sales to one customer. `periods` has the period of each figure. */
export interface Series extends FigureLine {
  item?: string;
  customer?: string;
  periods: readonly (string | undefined)[];
  /** For a row its number, and for a column the column. */
  origin: number | Column;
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
  private missing = 0;

  constructor(
    readonly mapped: MappedHistory,
    private readonly spelling: Spelling,
    private readonly report: Report,
    private readonly datesOnly: boolean,
  ) {
    const { sheet } = mapped;
    const when = columnsWith(mapped, 'period', 'year', 'month', 'week', 'day');
    this.columns = {
      quantity: columnsWith(mapped, 'quantity'),
      item: columnsWith(mapped, 'item'),
      customer: columnsWith(mapped, 'customer'),
      when,
    };
    this.dates = Object.fromEntries(when.map((column) => [mapped.fields.get(column), column]));
    this.rows = dataRowsOf(mapped, report).filter((row) => this.isData(row) || report.leaveRow(sheet, row, WHY.note));
    for (const { index } of this.columns.quantity) spelling.studyNumbers(sheet, index, this.rows);
    spelling.studyPeriods(
      sheet,
      mapped.periodsAcross
        ? this.columns.quantity.map(({ period }) => period)
        : when.flatMap(({ index }) => this.rows.map((row) => cellAt(sheet, row, index))),
    );
  }

  read(): Series[] {
    const { mapped, report, columns } = this;
    const { sheet, headerRow } = mapped;
    for (const { heading, index } of columns.quantity) {
      const scale = scaleIn(heading);
      if (scale) report.problem({ sheet, row: headerRow, column: index }, scale);
    }
    const series = mapped.periodsAcross ? this.readAcross() : this.readDown();
    const { missing } = this;
    if (missing > 0)
      report.note({ sheet }, msg('Cells that have no figure, and are not taken for 0: {missing}.', { missing }));
    return series;
  }

  /** Rows of units, of metadata and of footnotes have neither a period nor, in a row of their own, figures. */
  private isData(row: number): boolean {
    const cells = cellsIn(this.mapped.sheet, row);
    const { quantity, when } = this.columns;
    const isFigure = (cell: Cell): boolean => cell !== undefined && (typeof cell !== 'string' || !!spellNumber(cell));
    const hasFigure = quantity.some(({ index }) => isFigure(cells[index]));
    if (this.mapped.periodsAcross)
      return (
        hasFigure ||
        quantity.some(({ index }) => /\d/.test(textOf(cells[index])) || isMissingMark(textOf(cells[index])))
      );
    const dates = when.map(({ index }) => cells[index]);
    if (
      dates.some(
        (cell) =>
          cell !== undefined &&
          (typeof cell !== 'string' || /^\d[\d\s/.-]*$/.test(cell) || this.spelling.datePartsOf(cell)),
      )
    )
      return true;
    // Only above the first period may a row with figures be metadata, such as "Decimals, 2, 2".
    const first = this.mapped.body
      .slice(0, 30)
      .find((each) => when.some(({ index }) => this.spelling.datePartsOf(cellAt(this.mapped.sheet, each, index))));
    return (
      hasFigure &&
      !(
        first !== undefined &&
        row < first &&
        dates.some((cell) => typeof cell === 'string' && !/\d/.test(cell)) &&
        this.columns.item.length === 0
      )
    );
  }

  private readAcross(): Series[] {
    const { mapped, spelling, report } = this;
    const { sheet, headerRow } = mapped;
    const yearColumn = this.dates['year'];
    if (!yearColumn) checkOneYear(mapped, this.columns.quantity, spelling, report);
    const labelsIn = (year: number | undefined, columns: Column[], row: number): (string | undefined)[] =>
      columns.map((column) =>
        this.orProblem(this.label(column.period, column.year ?? year), row, yearColumn ?? column),
      );
    // Years and quarters that stand among months are their totals.
    const grains = this.columns.quantity
      .map(({ period }) => spelling.datePartsOf(period))
      .map((parts) => (!parts ? 0 : parts.serial || parts.month || parts.week ? 2 : parts.quarter ? 1 : 0));
    const finest = grains.includes(2) ? 2 : grains.includes(1) ? 1 : 0;
    const columns = this.columns.quantity.filter(
      (column, i) => grains[i] === finest || report.leaveColumn(sheet, column, WHY.total),
    );
    const shared = yearColumn ? undefined : new Lookup(zip(columns, labelsIn(mapped.year, columns, headerRow)));
    const groups = [...groupBy(columns, ({ group }) => group).values()];
    return groups.flatMap((own) => {
      const sharedPeriods = shared && own.map((column) => shared.of(column));
      return this.rows.map((row) => {
        const series = this.named(row, groups.length > 1 ? own[0].names[0] : undefined, row);
        const year = yearColumn && spelling.datePartsOf(cellAt(sheet, row, yearColumn.index))?.year;
        const periods = sharedPeriods ?? (series.mark === 'surely' ? [] : labelsIn(year, own, row));
        return { ...series, periods, figures: own.map((column) => this.figure(row, column)) };
      });
    });
  }

  private readDown(): Series[] {
    const { mapped, report, columns } = this;
    const { sheet } = mapped;
    const isTotal = (row: number): boolean => {
      const cells = cellsIn(sheet, row);
      const isUndated = columns.when.some(({ index }) => cells[index] === undefined);
      return (isUndated ? cells : columns.when.map(({ index }) => cells[index])).some(
        (cell) => typeof cell === 'string' && totalLabel(cell),
      );
    };
    const rows = this.rows.filter((row) => !isTotal(row) || report.leaveRow(sheet, row, WHY.total));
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
    if (!column) throw new Error('A history with its periods in rows has no column for them.');
    const cell = cells[column.index];
    if (cell === undefined) return this.orProblem(new Unreadable(msg('The period is missing.')), row, column);
    const given = year && this.spelling.datePartsOf(cells[year.index])?.year;
    if (year && !given && !this.spelling.datePartsOf(cell)?.year)
      return this.orProblem(
        new Unreadable(msg('{cells} is not a year.', { cells: quote(textOf(cells[year.index])) })),
        row,
        year,
      );
    const words = textOf(cell);
    const isPart =
      /^\d\d?$/.test(words) &&
      (column === week || column === month || !!year) &&
      (given ?? this.mapped.year) !== undefined;
    const part =
      isPart && column !== period ? `${column === week ? 'W' : `${given ?? this.mapped.year}-`}${words}` : cell;
    const dayOfMonth = day && column === month && textOf(cells[day.index]);
    const label =
      isPart && column === period
        ? new Unreadable(msg('Say whether {words} is a month or a week.', { words }), 'columns')
        : this.label(part, given ?? this.mapped.year);
    return this.orProblem(
      dayOfMonth && typeof label === 'string' && grainOf(label) === 'month'
        ? this.label(`${label}-${dayOfMonth}`, undefined)
        : label,
      row,
      column,
    );
  }

  private label(cell: Cell, year: number | undefined): string | Unreadable {
    const key = `${year} ${textOf(cell)}`;
    return obtain(this.labels, key, () => {
      const isCount = !this.datesOnly && !isError(cell) && /^\d{1,4}$/.test(textOf(cell));
      // Public series go back before 1900, or count their years from 1.
      const early = this.datesOnly ? undefined : EARLY_MONTH.exec(textOf(cell))?.[1];
      const asWritten = isCount ? String(Number(textOf(cell))) : early;
      return asWritten ?? this.spelling.label(this.mapped.sheet, cell, year);
    });
  }

  private figure(row: number, column: Column): number | undefined {
    const { sheet, merged } = this.mapped;
    const cell = cellAt(sheet, row, column.index);
    if (cell === undefined || (typeof cell === 'string' && isMissingMark(cell))) return void this.missing++;
    const figure =
      merged.size > 0 && merged.has(`${row} ${column.index}`)
        ? new Unreadable(MERGED)
        : this.spelling.number(sheet, cell);
    if (figure instanceof Unreadable) return this.orProblem<number>(figure, row, column);
    const isSound = !figure.percent && Math.abs(figure.value) <= LARGEST_NUMBER;
    return this.orProblem<number>(
      isSound
        ? figure.value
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
