import { msg, type Table } from '@chainplan/tables';
import { cellAt } from '../cells.js';
import type { Report } from '../report.js';
import { fillBlockKeys, type KeyColumn } from './block-keys.js';
import type { Mapped } from './describe.js';
import { rewrite } from './outline.js';
import { spellOutWeeks, spellOutYears } from './period-keys.js';

const WHEN = ['period', 'month', 'week', 'day'];
/** Of the flows, receipts and goods in transit are blank in most periods. */
const DEMANDS = ['quantity', 'demand', 'forecast'];
const MOST_BLANKS_NAMED = 10;

/** Writes out what a sheet abbreviates in the columns that say which row is which, and of when. */
export function completeKeys(mapped: Mapped, { fields }: Pick<Table, 'fields'>, report: Report): void {
  const keys = [...mapped.fields].flatMap(([column, name]): KeyColumn | [] => {
    if (name === 'year') return { column, kind: 'year' };
    if (WHEN.includes(name)) return { column, kind: 'required' };
    return fields[name]?.key ? { column, kind: fields[name].required ? 'required' : 'optional' } : [];
  });
  for (const [column, name] of mapped.fields) {
    if (name === 'year') spellOutYears(mapped, column);
    if (['month', 'week', 'day'].includes(name))
      rewrite(mapped, column, (cell) => (typeof cell === 'string' ? cell.replace(/^(\d+)[.,]0$/, '$1') : cell));
    if (name === 'period' || name === 'week') spellOutWeeks(mapped, column, name === 'week');
  }
  fillBlockKeys(mapped, keys, report);
}

/** A blank in a series of demand counts as 0, though the figure may only have been forgotten. */
export function noteBlankDemand(mapped: Mapped, { fields }: Table, rows: readonly number[], report: Report): void {
  const { sheet, table } = mapped;
  const isDown = [...mapped.fields.values()].includes('period');
  let count = 0;
  for (const [field, definition] of Object.entries(fields)) {
    if (definition.type !== 'series' || !definition.flow || !DEMANDS.includes(field)) continue;
    const columns = [...mapped.fields].flatMap(([{ index, period }, name]) =>
      name === field && (isDown || period !== undefined) ? index : [],
    );
    for (const row of rows) {
      const blanks = columns.filter((column) => cellAt(sheet, row, column) === undefined);
      if (blanks.length === columns.length && !isDown) continue;
      for (const column of blanks)
        if (++count <= MOST_BLANKS_NAMED)
          report.note(
            { sheet, row, column, table, field },
            msg('This blank counts as 0. Write the figure, or 0 if there is none.'),
          );
    }
  }
  if (count > MOST_BLANKS_NAMED)
    report.note({ sheet }, msg('More blanks that count as 0: {count}.', { count: count - MOST_BLANKS_NAMED }));
}
