import { groupBy, Lookup, obtain } from '@chainplan/lists';
import { type AnyRow, listOf, msg, quote, type Table, type Tables } from '@chainplan/tables';
import { type Cell, cellAt, textOf } from '../cells.js';
import type { SheetLayout } from '../choices.js';
import { InvoiceLines } from '../history/invoice-lines.js';
import { checkOneYear } from '../layout/column-periods.js';
import type { Column } from '../layout/outline.js';
import { completeKeys, noteBlankDemand } from '../layout/table-keys.js';
import type { Report } from '../report.js';
import type { Spelling } from '../spelling/spelling.js';
import { meaningsOf } from '../vocabulary/meanings.js';
import { Codes, LISTS } from './codes.js';
import { constantsOf, type Fixed } from './constants.js';
import { Conversions, FactorsOnly } from './conversions.js';
import { addsUp, isNumeric, PER, PERIOD, YEAR } from './field-names.js';
import { JoinedRows } from './join-rows.js';
import { columnOf, type MappedTable, statedFor } from './mapped-table.js';
import { isNoRoute } from './matrix.js';
import { rowReader, type SheetReading } from './read-cells.js';
import type { ReadRow } from './read-row.js';
import { rowsOfTable } from './table-rows.js';
import type { Timeline } from './timeline.js';

/** What reading a sheet settled or left open, beyond its columns. */
export type Outcome = Pick<SheetLayout, 'constants' | 'repeated' | 'lacking' | 'conversions'>;

interface TableSheet {
  mapped: MappedTable;
  name: string;
  table: Table;
  rows: number[];
}

const MOST_RESPELT_NAMED = 5;

/** Reads the mapped sheets in two steps, so that every sheet's spelling is known before any cell is read. */
export class RowReader {
  readonly outcomes = new Map<MappedTable, Outcome>();
  readonly codes: Codes;
  private readonly sheets = new Map<MappedTable, TableSheet>();

  constructor(
    sheets: readonly MappedTable[],
    tables: Tables,
    private readonly spelling: Spelling,
    private readonly report: Report,
    stored?: Record<string, readonly AnyRow[]>,
  ) {
    this.codes = new Codes(stored);
    const definitions = new Lookup(Object.entries(tables));
    for (const mapped of sheets) {
      if (!mapped.table) continue;
      const table = definitions.of(mapped.table);
      completeKeys(mapped, table, report);
      const all = rowsOfTable(mapped, table, report);
      const rows = holdsOrders(mapped, table) ? new InvoiceLines(mapped, report).withoutVoid(all) : all;
      noteBlankDemand(mapped, table, rows, report);
      this.sheets.set(mapped, { mapped, name: mapped.table, table, rows });
      for (const [name, columns] of groupBy([...mapped.fields], ([, name]) => name))
        if (name === PER || isNumeric(table.fields[name]))
          spelling.studyNumbers(
            mapped.sheet,
            columns.map(([{ index }]) => index),
            rows,
          );
      for (const [{ index }, name] of mapped.fields)
        if ('holds' in (table.fields[name] ?? {}))
          spelling.studyPeriods(
            mapped.sheet,
            rows.map((row) => cellAt(mapped.sheet, row, index)),
          );
    }
  }

  /** The cells that name a sheet's periods, as headings or in a column. */
  periodCells(mapped: MappedTable): Cell[] {
    const column = columnOf(mapped, PERIOD);
    const inColumn = column
      ? (this.sheets.get(mapped)?.rows ?? []).map((row) => cellAt(mapped.sheet, row, column.index))
      : [];
    const across = mapped.matrix ? [] : [...mapped.fields.keys()].map(({ period }) => period);
    return [...across, ...inColumn].filter((cell) => cell !== undefined);
  }

  /** The rows of each table that has a sheet. */
  read(timeline: Timeline): Record<string, ReadRow[]> {
    const tables = new Map<string, JoinedRows>();
    for (const mapped of this.sheets.keys())
      this.spelling.studyPeriods(mapped.sheet, this.periodCells(mapped), timeline.monthly);
    const isList = ({ name }: TableSheet): number => Number(LISTS.includes(name));
    for (const sheet of [...this.sheets.values()].sort((a, b) => isList(b) - isList(a))) {
      const joined = obtain(tables, sheet.name, () => new JoinedRows(sheet.table, this.report));
      this.readSheet(sheet, timeline, joined);
      if (isList(sheet))
        this.codes.learn(
          sheet.name,
          joined.rows.map(({ values }) => values),
        );
    }
    return Object.fromEntries([...tables].map(([name, { rows }]) => [name, rows]));
  }

  /** Every row of each sheet as it stands, whatever its key, and in the unit that it names. */
  lines(): ReadRow[] {
    const { spelling, report, codes } = this;
    return [...this.sheets.values()].flatMap(({ mapped, table: { fields }, rows }) => {
      const { sets, constants, lacking } = constantsOf(mapped, fields, codes, report);
      const conversions = new FactorsOnly(mapped, fields, codes, undefined, report);
      const reading = {
        fields,
        spelling,
        report,
        codes,
        conversions,
        place: () => undefined,
        adds: false,
        respelt: new Map(),
      };
      this.outcomes.set(mapped, { constants, lacking });
      return sets.flatMap((fixed) =>
        mapped.matrix ? readMatrix(mapped, rows, fixed, reading) : rows.map(rowReader(mapped, fixed, reading)),
      );
    });
  }

  private readSheet({ mapped, table, rows }: TableSheet, timeline: Timeline, joined: JoinedRows): void {
    const { spelling, report, codes } = this;
    const { sheet, mapping, matrix } = mapped;
    const { fields } = table;
    if (!columnOf(mapped, YEAR) && !matrix) checkOneYear(mapped, [...mapped.fields.keys()], spelling, report);
    requireOneCurrency(mapped, table, rows, report);
    const placed = new Map<string, ReturnType<Timeline['place']>>();
    const place: SheetReading['place'] = (cell, year) => {
      const key = `${year} ${textOf(cell)}`;
      if (!placed.has(key)) placed.set(key, timeline.place(sheet, cell, year));
      return placed.get(key);
    };
    const { sets, constants, lacking } = constantsOf(mapped, fields, codes, report);
    const adds = mapping?.repeated ? mapping.repeated === 'add' : this.holdsLines(mapped, table, place);
    const conversions = new Conversions(mapped, fields, codes, timeline.grain, report);
    const reading = { fields, spelling, report, codes, conversions, place, adds, respelt: new Map<string, string>() };
    // Lines that were not asked to add up do so only within their sheet: another may be a copy of it.
    const own = adds && !mapping?.repeated ? new JoinedRows(table, report) : joined;
    const before = own.added;
    for (const fixed of sets)
      for (const read of matrix
        ? readMatrix(mapped, rows, fixed, reading)
        : rows.map(rowReader(mapped, fixed, reading)))
        own.put(read, adds);
    if (own !== joined) for (const read of own.rows) joined.put(read, false);

    if (own.added > before)
      report.note(
        { sheet },
        msg('The quantities of rows with the same key and period were added up. Rows read: {count}.', {
          count: rows.length,
        }),
      );
    else if (mapped.hasRepeats && codes.stored && [...mapped.fields.values()].some((name) => addsUp(fields, name)))
      report.note({ sheet }, msg('If its rows are parts of one quantity, choose to add up rows with the same key.'));
    const isUndated = !columnOf(mapped, PERIOD) && !constants.some(({ field }) => field === PERIOD);
    const hasOrders = adds || mapped.columns.some(({ heading }) => meaningsOf(heading).includes('document'));
    const isFlow = ([{ period }, name]: [Column, string]): boolean =>
      period === undefined && fields[name]?.type === 'series' && addsUp(fields, name);
    if (isUndated && hasOrders && [...mapped.fields].some(isFlow))
      report.note(
        { sheet },
        msg(
          'No column holds the period, so each quantity counts in every period. If it is for one, give all rows that period.',
        ),
      );
    const respelt = [...reading.respelt].map(([name, code]) => `${quote(name)} → ${quote(code)}`);
    if (respelt.length > 0)
      report.note(
        { sheet },
        msg('Names that were taken for your codes ({count}): {names}.', {
          count: respelt.length,
          names: respelt.slice(0, MOST_RESPELT_NAMED).join(', ') + (respelt.length > MOST_RESPELT_NAMED ? ', …' : ''),
        }),
      );
    this.outcomes.set(mapped, {
      constants,
      lacking,
      repeated: adds ? 'add' : mapping?.repeated,
      conversions: conversions.all,
    });
  }

  /** Order lines have a document's number, or several dates in one period. A stock list may go by batch or by shelf. */
  private holdsLines(mapped: MappedTable, { fields }: Table, place: SheetReading['place']): boolean {
    if (![...mapped.fields.values()].some((name) => addsUp(fields, name))) return false;
    const others = mapped.columns.flatMap((column) => (mapped.fields.has(column) ? [] : meaningsOf(column.heading)));
    if (!columnOf(mapped, PERIOD))
      return !!columnOf(mapped, 'initial') && (others.includes('batch') || others.includes('site'));
    if (others.includes('document')) return true;
    if (columnOf(mapped, YEAR)) return false;
    const dates = [...new Map(this.periodCells(mapped).map((cell) => [textOf(cell), cell])).values()];
    const periods = dates.map((cell) => place(cell, mapped.year)).filter((period) => typeof period === 'string');
    return new Set(periods).size < periods.length;
  }
}

function holdsOrders({ isOwn, fields, columns }: MappedTable, table: Table): boolean {
  const isFlow = (name: string): boolean => table.fields[name]?.type === 'series' && addsUp(table.fields, name);
  const names = [...fields.values()];
  const isDated = names.includes(PERIOD);
  const hasNumbers = columns.some(({ heading }) => meaningsOf(heading).includes('document'));
  return names.some(isFlow) && (isOwn ? hasNumbers && isDated : hasNumbers || isDated);
}

function requireOneCurrency(mapped: MappedTable, { fields }: Table, rows: number[], report: Report): void {
  const { sheet, columns, mapping, headerRow } = mapped;
  const column = columns.find((each) => meaningsOf(each.heading).includes('currency') && !statedFor(mapping, each));
  const hasMoney = [...mapped.fields.values()].some((name) => {
    const field = fields[name];
    return field && 'unit' in field && ['money', 'moneyPerUnit'].includes(field.unit);
  });
  if (!column || !hasMoney || mapped.isOwn) return;
  const named = new Set(rows.map((row) => textOf(cellAt(sheet, row, column.index)).toUpperCase()).filter(Boolean));
  if (named.size > 1)
    report.problem(
      { sheet, row: headerRow, column: column.index },
      msg('The files have amounts in {named}. Convert them to one currency first.', {
        named: listOf([...named].slice(0, 5), 'and'),
      }),
    );
}

/** Each column across the top is a sheet of its own, whose heading is a constant. */
function readMatrix(mapped: MappedTable, rows: number[], fixed: Fixed, reading: SheetReading): ReadRow[] {
  const { matrix, sheet } = mapped;
  if (!matrix) return [];
  const sides = [...mapped.fields].filter(([{ period }]) => period === undefined);
  const across = [...mapped.fields.keys()].filter(({ period }) => period !== undefined);
  const [down, along] = [matrix.rows, matrix.columns].map((name) => reading.fields[name]);
  const isRoundTrip = down?.type === 'id' && along?.type === 'id' && down.refers === along.refers;
  return across.flatMap((column) => {
    const fields = new Map([...sides, [{ ...column, period: undefined }, matrix.values]]);
    const part = { ...mapped, fields };
    return rows
      .filter((row) => !isNoRoute(cellAt(sheet, row, column.index)))
      .map(rowReader(part, { ...fixed, [matrix.columns]: column.heading }, reading))
      .filter(({ values }) => !isRoundTrip || values[matrix.rows] !== values[matrix.columns]);
  });
}
