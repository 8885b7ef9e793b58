import type { Value } from '../grid/column';
import { isDated } from '../tables/columns';
import type { Field, Row } from '../tables/definitions';

// A series is one value for all periods, or a cell for each by the period's key, which outlasts a new label.
// An empty cell is null. A period that has no cell at all was added later.

let lastKey = 0;
export const newPeriod = (): Row => ({ grid: 'periods', key: `p${++lastKey}` });
export const keyOfPeriod = (period: Row): string => period['key'] as string;

/** A saved series, on top of the cells that it had before. */
export function cellsOf(field: Field, series: unknown, periods: readonly Row[], before: unknown): unknown {
  if (!Array.isArray(series)) return series ?? null;
  const cells = periods.map((period, t) => [keyOfPeriod(period), series[t] === field.default ? null : series[t]]);
  return { ...(isDated(before) && before), ...Object.fromEntries(cells) };
}

/** An added period keeps the prices and limits of the one before it, and has no flow such as demand. */
export function spread(field: Field, series: unknown, periods: readonly Row[]): [string, Value | null][] {
  const keys = periods.map(keyOfPeriod);
  if (!isDated(series)) return keys.map((key) => [key, (series as Value) ?? null]);
  let last = Object.values(series).at(-1) ?? null;
  return keys.map((key) => [key, (last = key in series ? (series[key] ?? null) : field.isFlow ? null : last)]);
}

export function valueIn(field: Field, series: unknown, periods: readonly Row[], key: string): Value {
  return spread(field, series, periods).find(([each]) => each === key)?.[1] ?? undefined;
}

/** Changes one period's cell, and no other. */
export function withCell(field: Field, series: unknown, periods: readonly Row[], key: string, value: Value): unknown {
  const cells = {
    ...(isDated(series) && series),
    ...Object.fromEntries(spread(field, series, periods)),
    [key]: value === Infinity ? null : (value ?? null),
  };
  return Object.values(cells).some((cell) => cell !== null) ? cells : null;
}
