import { Lookup, obtain } from '@chainplan/lists';
import {
  type AnyRow,
  type Field,
  keyFields,
  keyOf,
  msg,
  type Problem,
  quote,
  type Table,
  type Tables,
} from '@chainplan/tables';
import { addressOf, type Cell, cellAt, cellsIn, textOf } from '../cells.js';
import { checkOneYear } from '../layout/column-periods.js';
import type { Mapped } from '../layout/describe.js';
import type { Column } from '../layout/outline.js';
import { completeKeys, noteBlankDemand } from '../layout/table-keys.js';
import { type Finding, findingAt, type Place, type Report, Unreadable, WHY } from '../report.js';
import type { Spelling } from '../spelling/spelling.js';
import { PERIOD, YEAR } from './map-sheets.js';
import { readValue, scaleIn } from './read-value.js';
import { rowsOfTable } from './table-rows.js';
import type { Timeline } from './timeline.js';

/** Undefined is a blank cell, and null a stated gap. */
export type ByPeriod = Map<string, number | null | undefined>;

/** A table's row as the file gives it. A field without a column is not in `values`, and one with a blank cell is undefined. */
export interface ReadRow {
  values: Record<string, unknown>;
  series?: Map<string, ByPeriod>;
  /** Fields whose problem is already reported. */
  faulty?: Set<string>;
  from: Mapped;
  row: number;
}

export const MERGED = msg(
  'This figure is merged over several cells, so it may be for each or for all. Unmerge it, and fill in each cell.',
);

export function columnOf({ fields }: Mapped, field: string | undefined): Column | undefined {
  return [...fields].find(([, name]) => name === field)?.[0];
}

export function placeOf({ from, row }: ReadRow, field?: string): Place {
  const column = columnOf(from, field?.split(', ')[0]) ?? [...from.fields.keys()][0];
  return { sheet: from.sheet, row, column: column?.index, table: from.table, field };
}

/** Puts a problem of the checked tables back on its cell. Nothing if that cell's own problem is already told. */
export function onItsCell(problem: Problem, read: ReadRow | undefined): Finding[] {
  if (!read) return [problem];
  return problem.field?.split(', ').some((field) => read.faulty?.has(field))
    ? []
    : [findingAt(placeOf(read, problem.field), problem.cause)];
}

/** Reads the mapped sheets in two steps, so that every sheet's spelling is known before any cell is read. */
export class RowReader {
  private readonly sheets = new Map<Mapped, { name: string; table: Table; rows: number[] }>();

  constructor(
    sheets: readonly Mapped[],
    tables: Tables,
    private readonly spelling: Spelling,
    private readonly report: Report,
  ) {
    const definitions = new Lookup(Object.entries(tables));
    for (const mapped of sheets) {
      if (!mapped.table) continue;
      const table = definitions.of(mapped.table);
      completeKeys(mapped, table, report);
      const rows = rowsOfTable(mapped, table, report);
      noteBlankDemand(mapped, table, rows, report);
      this.sheets.set(mapped, { name: mapped.table, table, rows });
      for (const [{ index }, name] of mapped.fields)
        if (isNumeric(table.fields[name])) spelling.studyNumbers(mapped.sheet, index, rows);
    }
  }

  /** The cells that name a sheet's periods, as headings or in a column. */
  periodCells(mapped: Mapped): Cell[] {
    const column = columnOf(mapped, PERIOD);
    const inColumn = column
      ? (this.sheets.get(mapped)?.rows ?? []).map((row) => cellAt(mapped.sheet, row, column.index))
      : [];
    return [...[...mapped.fields.keys()].map(({ period }) => period), ...inColumn].filter((cell) => cell !== undefined);
  }

  /** The rows of each table that has a sheet. */
  read(timeline: Timeline): Record<string, ReadRow[]> {
    const byKey: Record<string, Map<string, ReadRow>> = {};
    for (const mapped of this.sheets.keys())
      this.spelling.studyPeriods(mapped.sheet, this.periodCells(mapped), timeline.monthly);
    for (const [mapped, { name: tableName, table, rows }] of this.sheets) {
      const keys = keyFields(table);
      const requiredKeys = Object.entries(table.fields).flatMap(([name, { key, required }]) =>
        key && required ? name : [],
      );
      const known = (byKey[tableName] ??= new Map<string, ReadRow>());
      const readRow = this.readerOf(mapped, table, timeline);
      if (!requiredKeys.every((name) => columnOf(mapped, name))) continue;
      for (const read of rows.map(readRow)) {
        const isWhole = requiredKeys.every((name) => read.values[name] !== undefined);
        const key =
          isWhole && !read.faulty?.has(PERIOD)
            ? keyOf(...keys.map((name) => read.values[name]))
            : `${mapped.sheet.name} ${read.row}`;
        const first = known.get(key);
        if (first) this.join(first, read, keys);
        else if (!read.faulty?.has(PERIOD)) known.set(key, read);
      }
    }
    return Object.fromEntries(Object.entries(byKey).map(([name, rows]) => [name, [...rows.values()]]));
  }

  private readerOf(mapped: Mapped, { fields }: Table, timeline: Timeline): (row: number) => ReadRow {
    const { spelling, report } = this;
    const { sheet, table, headerRow } = mapped;
    const [periodColumn, yearColumn] = [columnOf(mapped, PERIOD), columnOf(mapped, YEAR)];
    if (!yearColumn) checkOneYear(mapped, [...mapped.fields.keys()], spelling, report);
    const placed = new Map<string, ReturnType<Timeline['place']>>();
    const place = (cell: Cell, year: number | undefined): ReturnType<Timeline['place']> => {
      const key = `${year} ${textOf(cell)}`;
      if (!placed.has(key)) placed.set(key, timeline.place(sheet, cell, year));
      return placed.get(key);
    };
    const sources = [...mapped.fields].flatMap(([column, name]) => {
      const { index, heading, period } = column;
      const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
      if (!field) return [];
      const label = period === undefined || yearColumn ? '' : place(period, column.year ?? mapped.year);
      const fault = label instanceof Unreadable ? label : isNumeric(field) && scaleIn(heading);
      if (fault) report.problem({ sheet, row: headerRow, column: index, table, field: name }, fault);
      else if (label === undefined) report.leaveColumn(sheet, column, WHY.otherPeriod);
      return label === undefined
        ? []
        : {
            name,
            field,
            period,
            year: column.year,
            faulty: !!fault,
            sheet,
            column: index,
            heading,
            spelling,
          };
    });

    return (row) => {
      const cells = cellsIn(sheet, row);
      const read: ReadRow = { values: {}, from: mapped, row };
      const fail = (field: string, column: number, why: Unreadable): void => {
        (read.faulty ??= new Set()).add(field);
        report.problem({ sheet, row, column, table, field }, why);
      };
      const year = yearColumn ? spelling.datePartsOf(cells[yearColumn.index])?.year : mapped.year;
      const periodOf = (cell: Cell, year: number | undefined, column: number): string | undefined => {
        const label =
          place(cell, year) ?? new Unreadable(msg('{cell} is not one of the periods.', { cell: quote(textOf(cell)) }));
        return label instanceof Unreadable ? void (read.faulty?.has(PERIOD) || fail(PERIOD, column, label)) : label;
      };
      const own = periodColumn && cells[periodColumn.index];
      const rowPeriod = periodColumn && own !== undefined ? periodOf(own, year, periodColumn.index) : undefined;
      for (const source of sources) {
        const { name, field, column } = source;
        const cell = cells[column];
        if (source.faulty) {
          (read.faulty ??= new Set()).add(name);
          continue;
        }
        let value =
          cell === undefined
            ? undefined
            : isNumeric(field) && mapped.merged.size > 0 && mapped.merged.has(`${row} ${column}`)
              ? new Unreadable(MERGED)
              : readValue(field, cell, source);
        if (value instanceof Unreadable) value = fail(name, column, value);
        const period =
          source.period !== undefined
            ? periodOf(source.period, source.year ?? year, column)
            : field.type === 'series'
              ? rowPeriod
              : undefined;
        if (period === undefined) {
          if (source.period === undefined) read.values[name] = value ?? undefined;
          continue;
        }
        const series = seriesOf(read, name);
        if (series.has(period)) fail(name, column, new Unreadable(msg('Period {period} is given twice.', { period })));
        series.set(period, value as number | null | undefined);
      }
      this.requireOneForm(read);
      return read;
    };
  }

  private requireOneForm(read: ReadRow, at = read): void {
    for (const [name, series] of read.series ?? []) {
      if (
        read.values[name] === undefined ||
        read.faulty?.has(name) ||
        [...series.values()].every((value) => value === undefined)
      )
        continue;
      (read.faulty ??= new Set()).add(name);
      this.report.problem(
        placeOf(at, name),
        msg('It has one figure for all periods, and also figures by period. Keep one of the two.'),
      );
    }
  }

  /** Rows of one key are parts of one row if they are of different periods, and agree on all else. */
  private join(first: ReadRow, next: ReadRow, keys: string[]): void {
    const { sheet, column = 0 } = placeOf(first, keys[0]);
    const other = `${sheet === next.from.sheet ? '' : `${sheet.name} `}${addressOf(first.row, column)}`;
    const overlaps = [...(next.series ?? [])].some(([name, series]) =>
      [...series.keys()].some((period) => first.series?.get(name)?.has(period)),
    );
    if (overlaps || (!first.series && !next.series)) {
      const shown = keys
        .flatMap((name) => (next.values[name] === undefined ? [] : quote(next.values[name])))
        .join(', ');
      return this.report.problem(
        placeOf(next, keys.join(', ')),
        msg('Duplicate key: the row at {other} already has {shown}.', { other, shown }),
      );
    }
    for (const [name, value] of Object.entries(next.values)) {
      const present = (first.values[name] ??= value);
      if (value !== undefined && value !== present)
        this.report.problem(
          placeOf(next, name),
          msg('It has one value for all periods, but the row at {other} gives {present}.', {
            other,
            present: quote(present),
          }),
        );
    }
    for (const [name, series] of next.series ?? []) {
      const all = seriesOf(first, name);
      for (const [period, value] of series) all.set(period, value);
    }
    for (const name of next.faulty ?? []) (first.faulty ??= new Set()).add(name);
    this.requireOneForm(first, next);
  }
}

function seriesOf(read: ReadRow, field: string): ByPeriod {
  return obtain((read.series ??= new Map<string, ByPeriod>()), field, () => new Map());
}

export function isNumeric(field: Field | undefined): boolean {
  return field?.type === 'number' || field?.type === 'series';
}

export function withoutBlanks(values: AnyRow): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}
