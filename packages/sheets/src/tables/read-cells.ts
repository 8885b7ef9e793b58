import { type Field, type Fields, keyOf, msg, quote } from '@chainplan/tables';
import { type Cell, cellsIn, textOf } from '../cells.js';
import { type Report, Unreadable, WHY } from '../report.js';
import type { Spelling } from '../spelling/spelling.js';
import type { Codes } from './codes.js';
import type { Fixed } from './constants.js';
import type { Conversions, Measure } from './conversions.js';
import { addsUp, countedIn, fieldOf, isNumeric, PER, PERIOD, UNIT, YEAR } from './field-names.js';
import { columnOf, type MappedTable, statedFor } from './mapped-table.js';
import { type ReadRow, requireOneForm, seriesOf } from './read-row.js';
import { readValue, scaleIn } from './read-value.js';
import type { Timeline } from './timeline.js';

export const MERGED = msg(
  'This figure is merged over several cells, so it may be for each or for all. Unmerge it, and fill in each cell.',
);

/** What all the rows of one sheet are read with. */
export interface SheetReading {
  fields: Fields;
  spelling: Spelling;
  report: Report;
  codes: Codes;
  conversions: Conversions;
  place: (cell: Cell, year: number | undefined) => ReturnType<Timeline['place']>;
  /** Among lines that add up, a return is a negative quantity. */
  adds: boolean;
  /** Collects the names that were taken for a code which is written otherwise. */
  respelt: Map<string, string>;
}

/** Reads one row's cells, with `fixed` in the fields that have no column. */
export function rowReader(mapped: MappedTable, fixed: Fixed, reading: SheetReading): (row: number) => ReadRow {
  const { fields, spelling, report, conversions, place, adds } = reading;
  const { sheet, table, headerRow } = mapped;
  const [periodColumn, yearColumn] = [columnOf(mapped, PERIOD), columnOf(mapped, YEAR)];
  const sources = [...mapped.fields].flatMap(([column, name]) => {
    const { index, heading, period, year } = column;
    const field = fieldOf(fields, name);
    if (!field) return [];
    const label = period === undefined || yearColumn ? '' : place(period, year ?? mapped.year);
    const isScaled = isNumeric(field) && statedFor(mapped.mapping, column)?.factor === undefined && scaleIn(heading);
    const fault = label instanceof Unreadable ? label : isScaled;
    if (fault) report.problem({ sheet, row: headerRow, column: index, table, field: name }, fault);
    else if (label === undefined) report.leaveColumn(sheet, column, WHY.otherPeriod);
    if (label === undefined) return [];
    const [convert, signed] = [conversions.of(column, name, field), adds && addsUp(fields, name)];
    const source = { sheet, column: index, heading, spelling, place, signed };
    return { ...source, name, field, period, year, faulty: !!fault, convert };
  });
  const constants = readConstants(mapped, fixed, reading);
  const measureOf = measureReader(mapped, fixed, reading);

  return (row) => {
    const cells = cellsIn(sheet, row);
    const read: ReadRow = { values: { ...constants.values }, from: mapped, row };
    if (constants.faulty) read.faulty = new Set(constants.faulty);
    const fail = (field: string, column: number, why: Unreadable): void => {
      (read.faulty ??= new Set()).add(field);
      report.problem({ sheet, row, column, table, field }, why);
    };
    const year = yearColumn ? spelling.datePartsOf(cells[yearColumn.index])?.year : mapped.year;
    const periodOf = (cell: Cell, year: number | undefined, column: number): string | undefined => {
      const label = place(cell, year) ?? noPeriod(cell);
      return label instanceof Unreadable ? void (read.faulty?.has(PERIOD) || fail(PERIOD, column, label)) : label;
    };
    const own = periodColumn && cells[periodColumn.index];
    const rowPeriod = periodColumn && own !== undefined ? periodOf(own, year, periodColumn.index) : constants.period;
    const measure = measureOf(row);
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
            : readValue(field, cell, source, (figure) => source.convert(figure, measure));
      value = value instanceof Unreadable ? fail(name, column, value) : asKnown(field, value, reading);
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
    requireOneForm(read, report);
    return read;
  };
}

function noPeriod(cell: Cell): Unreadable {
  return new Unreadable(msg('{cell} is not one of the periods.', { cell: quote(textOf(cell)) }));
}

function asKnown(field: Field | undefined, value: unknown, { codes, respelt }: SheetReading): unknown {
  if (field?.type !== 'id' || typeof value !== 'string') return value;
  const code = codes.find(field.refers, value);
  if (code !== value) respelt.set(value, code);
  return code;
}

function readConstants(
  { sheet, table, year }: MappedTable,
  fixed: Fixed,
  reading: SheetReading,
): Pick<ReadRow, 'values' | 'faulty'> & { period?: string } {
  const { fields, spelling, report, place } = reading;
  const read: ReturnType<typeof readConstants> = { values: {} };
  for (const [name, cell] of Object.entries(fixed)) {
    const field = fieldOf(fields, name);
    const value = field
      ? readValue(field, cell, { sheet, column: 0, heading: '', spelling, place })
      : name === PERIOD && (place(cell, year) ?? noPeriod(cell));
    if (value instanceof Unreadable) {
      (read.faulty ??= new Set()).add(name);
      report.problem({ sheet, table, field: name }, value);
    } else if (field) read.values[name] = asKnown(field, value, reading) ?? undefined;
    else if (typeof value === 'string') read.period = value;
  }
  return read;
}

function measureReader(mapped: MappedTable, fixed: Fixed, reading: SheetReading): (row: number) => Measure {
  const { fields, spelling, report, codes } = reading;
  const { sheet, table } = mapped;
  const cellsOf = (name: string): ((row: number) => Cell) => {
    const column = columnOf(mapped, name);
    return (row) => (column ? cellsIn(sheet, row)[column.index] : fixed[name]);
  };
  const isRecipe = !!countedIn(fields);
  const [goods, parents, recipes] = [cellsOf(countedIn(fields) ?? 'item'), cellsOf('item'), cellsOf('recipe')];
  const [units, pers] = [cellsOf(UNIT), cellsOf(PER)];
  // An export gives a recipe's yield on its first line only.
  const yields = new Map<string, number>();
  return (row) => {
    const [cell, parent] = [pers(row), textOf(parents(row))];
    const bill = keyOf(parent, textOf(recipes(row)));
    const figure = cell === undefined ? undefined : spelling.number(sheet, cell);
    const per = figure instanceof Unreadable ? undefined : figure?.value;
    if (figure && !(per && per > 0))
      report.problem(
        { sheet, row, column: columnOf(mapped, PER)?.index, table },
        figure instanceof Unreadable
          ? figure
          : msg('The number of units that a price or a recipe is for must be more than 0.'),
      );
    else if (isRecipe && per) yields.set(bill, per);
    const item = textOf(goods(row));
    return {
      row,
      item: item && codes.find('items', item),
      parent: parent && codes.find('items', parent),
      unit: textOf(units(row)) || undefined,
      per: isRecipe ? yields.get(bill) : per || undefined,
    };
  };
}
