import { type AnyRow, LEAD_TIMES } from '@chainplan/tables';
import { type ReadRow, withoutBlanks } from './read-row.js';

/**
 * The stored row with what the file says of it. Fields and periods that the file has no column for stay as they are.
 * One figure for all time, under figures for some periods, stays for the rest of the `horizon`.
 */
export function overlay(stored: AnyRow, { values, series }: ReadRow, horizon: readonly string[]): AnyRow {
  const row = { ...stored, ...values };
  // A lead time in one form takes the place of that in another.
  if (LEAD_TIMES.some((name) => values[name] !== undefined)) for (const name of LEAD_TIMES) row[name] = values[name];
  for (const [name, given] of series ?? []) {
    if (values[name] !== undefined) continue;
    const before = row[name] ?? {};
    const kept = typeof before === 'number' ? Object.fromEntries(horizon.map((period) => [period, before])) : before;
    const byPeriod = withoutBlanks({ ...kept, ...Object.fromEntries(given) });
    const isSame = typeof before === 'number' && [...given.values()].every((value) => value === before);
    row[name] = isSame ? before : Object.keys(byPeriod).length > 0 ? byPeriod : undefined;
  }
  return withoutBlanks(row);
}
