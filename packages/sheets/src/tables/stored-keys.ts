import { groupBy } from '@chainplan/lists';
import { type AnyRow, msg, rowKey, type Table } from '@chainplan/tables';
import type { Report } from '../report.js';
import { placeOf, type ReadRow } from './read-row.js';

/**
 * A price list without a column of suppliers is about the supplier that an item has, and adds no nameless second one.
 * The same goes for recipes. Where an item has several, the file has to say which.
 */
export function matchStoredKeys(
  table: Table,
  read: readonly ReadRow[],
  stored: readonly AnyRow[],
  report: Report,
): void {
  for (const [name, { extendsKey, label }] of Object.entries(table.fields)) {
    if (!extendsKey || read.length === 0) continue;
    const restOf = (row: AnyRow): string => rowKey(table, { ...row, [name]: undefined });
    const known = groupBy(stored, restOf);
    const [listed, had] = [
      new Set(read.map(({ values }) => rowKey(table, values))),
      new Set(stored.map((row) => rowKey(table, row))),
    ];
    let beside: ReadRow | undefined;
    for (const row of read) {
      const rest = restOf(row.values);
      const [only, second] = known.get(rest) ?? [];
      if (!only || had.has(rowKey(table, row.values))) continue;
      if (name in row.values) beside ??= had.has(rest) && !listed.has(rest) ? row : undefined;
      else if (!second) row.values[name] = only[name];
      else
        report.problem(
          placeOf(row),
          msg('You have several such rows, which differ in "{label}". Add that column, to say which this is.', {
            label,
          }),
        );
    }
    if (beside)
      report.note(
        placeOf(beside, name),
        msg(
          'You have this row already, without "{label}". If the two are the same, tick the removal of rows that the files lack.',
          { label },
        ),
      );
  }
}
