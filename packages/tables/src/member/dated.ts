import { hasSome } from '@chainplan/lists';
import type { AnyRow, Row, Series, SeriesField, Table } from '../definition.js';

/** One number for all time, or numbers by period. */
export type DatedSeries = number | Readonly<Record<string, number | null>>;

/** A row as a member keeps it: its series are by date, so they outlive any one horizon. */
export type DatedRow<T extends Table> = {
  [Name in keyof Row<T>]: Series extends Row<T>[Name] ? DatedSeries : Row<T>[Name];
};

/** A flow is 0 where it has no value. Any other series keeps its last value, and before its first has that one. */
export function seriesOver(
  { flow }: Pick<SeriesField, 'flow'>,
  series: DatedSeries,
  periods: readonly string[],
): Series | undefined {
  if (typeof series === 'number') return series;
  if (flow) return periods.map((period) => series[period] ?? 0);
  const dates = Object.keys(series).sort();
  if (!hasSome(dates)) return undefined;
  return periods.map((period) => series[dates.findLast((date) => date <= period) ?? dates[0]] ?? null);
}

/** The row as a case over these periods holds it. */
export function overPeriods<T extends Table>(table: T, row: DatedRow<T>, periods: readonly string[]): Row<T> {
  const entries = Object.entries(row as AnyRow).map(([name, value]) => {
    const field = table.fields[name];
    return [
      name,
      field?.type === 'series' && value !== undefined ? seriesOver(field, value as DatedSeries, periods) : value,
    ];
  });
  return Object.fromEntries(entries) as Row<T>;
}
