import { obtain } from '@chainplan/lists';
import { type AnyRow, msg, type Problem } from '@chainplan/tables';
import { type Finding, findingAt, type Place, type Report } from '../report.js';
import { columnOf, type MappedTable } from './mapped-table.js';

/** Undefined is a blank cell, and null a stated gap. */
export type ByPeriod = Map<string, number | null | undefined>;

/** A table's row as the file gives it. A field without a column is not in `values`, and one with a blank cell is undefined. */
export interface ReadRow {
  values: Record<string, unknown>;
  series?: Map<string, ByPeriod>;
  /** Fields whose problem is already reported. */
  faulty?: Set<string>;
  from: MappedTable;
  row: number;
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

export function requireOneForm(read: ReadRow, report: Report, at = read): void {
  for (const [name, series] of read.series ?? []) {
    if (
      read.values[name] === undefined ||
      read.faulty?.has(name) ||
      [...series.values()].every((value) => value === undefined)
    )
      continue;
    (read.faulty ??= new Set()).add(name);
    report.problem(
      placeOf(at, name),
      msg('It has one figure for all periods, and also figures by period. Keep one of the two.'),
    );
  }
}

export function seriesOf(read: ReadRow, field: string): ByPeriod {
  return obtain((read.series ??= new Map<string, ByPeriod>()), field, () => new Map());
}

export function withoutBlanks(values: AnyRow): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}
