import {
  type AnyRow,
  type FilledRow,
  LARGEST_NUMBER,
  type Row,
  type Series,
  type SeriesField,
  type Table,
} from './definition.js';

/** Puts in a checked row's defaults, and writes out each series. */
export function fillRow<T extends Table>(table: T, row: Row<T>, periodCount: number): FilledRow<T> {
  const given: AnyRow = row;
  const filled: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(table.fields)) {
    if (field.type === 'series') {
      const standIn = field.sameAs === undefined ? undefined : (filled[field.sameAs] as number[]);
      filled[name] = fillSeries(field, given[name] as Series | undefined, standIn, periodCount);
    } else {
      filled[name] = given[name] ?? ('default' in field ? field.default : undefined);
    }
  }
  return filled as FilledRow<T>;
}

function fillSeries(
  field: SeriesField,
  series: Series | undefined,
  standIn: number[] | undefined,
  length: number,
): number[] {
  return new Array<number>(length).fill(0).map((_, period) => {
    const value = (typeof series === 'object' ? series[period] : series) ?? standIn?.[period] ?? field.default ?? 0;
    return value > LARGEST_NUMBER ? Infinity : value;
  });
}
