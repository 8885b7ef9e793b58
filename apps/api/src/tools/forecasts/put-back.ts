import { isDeepStrictEqual } from 'node:util';
import { type AnyRow, type DatedRow, overPeriods, type Table } from '@chainplan/tables';
import { isSame } from '../files/difference.js';

type Dated = Record<string, number>;

/** A cell that stays. Without a field, the whole row does. */
export interface Kept {
  field?: string;
  period?: string;
}

const isDated = (value: unknown): value is Dated => typeof value === 'object' && value !== null;

/**
 * A row without what a take wrote into it. Whatever has been changed since stays, cell by cell. A row that the take
 * added has no earlier figures, so it goes or stays whole.
 */
export function putBack(
  table: Table,
  { before, after }: { before?: AnyRow; after: AnyRow },
  present: AnyRow | undefined,
): { row: AnyRow | undefined; kept: Kept[] } {
  if (isSame(present, after) || isSame(present, before)) return { row: before, kept: [] };
  if (!present || !before) return { row: present, kept: [{}] };
  const kept: Kept[] = [];
  const written = Object.keys(after).filter((field) => !isDeepStrictEqual(before[field], after[field]));
  const cells = written.map((field): [string, unknown] => {
    const [old, taken, now] = [before[field], after[field], present[field]];
    if (isDeepStrictEqual(now, taken) || isDeepStrictEqual(now, old)) return [field, old];
    if (!isDated(taken) || !isDated(now)) {
      kept.push({ field });
      return [field, now];
    }
    // Each period gets the figure that held in it, though that may have been one for all periods or an earlier date's.
    const periods = Object.keys(taken).sort();
    const held = [overPeriods(table, before as DatedRow<Table>, periods)[field]].flat() as (number | undefined)[];
    const series = { ...now };
    for (const [t, period] of periods.entries()) {
      const wasWritten = !isDated(old) || old[period] !== taken[period];
      if (now[period] === taken[period]) series[period] = held[t] ?? held[0] ?? 0;
      else if (wasWritten) kept.push({ field, period });
    }
    return [field, series];
  });
  // A safety stock that stays keeps the cost that came with it, without which it would be a hard floor.
  const restored = cells.filter(([, value]) => value !== undefined || kept.length === 0);
  const row = Object.entries({ ...present, ...Object.fromEntries(restored) }).filter(
    ([, value]) => value !== undefined,
  );
  return { row: Object.fromEntries(row), kept };
}
