import { at, groupBy, type Some } from '@chainplan/lists';
import { type ChainRow, type ChainTableName, chainTables, keyOf, type Series, type Table } from '@chainplan/tables';
import { sumOf } from '../numbers.js';

/** The rows of a family's items that become one row. Where none has any weight, all count the same. */
export class Blend<Row> {
  readonly first: Row;
  private readonly parts: { row: Row; share: number }[];

  constructor(
    readonly rows: Some<Row>,
    weightOf: (row: Row) => number,
  ) {
    const all = sumOf(rows, weightOf);
    this.parts = rows.map((row) => ({ row, share: all > 0 ? weightOf(row) / all : 1 / rows.length }));
    [this.first] = rows;
  }

  mean(figureOf: (row: Row) => number): number {
    return sumOf(this.parts, ({ row, share }) => share * figureOf(row));
  }

  sum(figureOf: (row: Row) => number): number {
    return sumOf(this.rows, figureOf);
  }

  means(seriesOf: (row: Row) => readonly number[]): number[] {
    return added(this.parts.map(({ row, share }) => seriesOf(row).map((figure) => share * figure)));
  }

  sums(seriesOf: (row: Row) => readonly number[]): number[] {
    return added(this.rows.map(seriesOf));
  }

  /** The mean of what each row has of several things, by thing. */
  meansBy<Key>(entriesOf: (row: Row) => (readonly [Key, number])[]): [Key, number][] {
    const means = new Map<Key, number>();
    for (const { row, share } of this.parts)
      for (const [key, figure] of entriesOf(row)) means.set(key, (means.get(key) ?? 0) + share * figure);
    return [...means].filter(([, mean]) => mean > 0);
  }
}

export function blendsOf<Row>(
  rows: readonly Row[],
  idsOf: (row: Row) => unknown[],
  weightOf: (row: Row) => number,
): Blend<Row>[] {
  return [...groupBy(rows, (row) => keyOf(...idsOf(row))).values()].map((own) => new Blend(own, weightOf));
}

export function added(series: readonly (readonly number[])[]): number[] {
  return at(series, 0).map((_, period) => sumOf(series, (each) => at(each, period)));
}

/** A row as a file holds it: without defaults, with one number for an even series, and with gaps for no limit. */
export function written<Name extends ChainTableName>(name: Name, row: ChainRow<Name>): ChainRow<Name> {
  const { fields }: Table = chainTables[name];
  const entries = Object.entries<unknown>(row).flatMap(([key, given]) => {
    const value = Array.isArray(given) ? seriesOf(given as number[]) : typeof given === 'number' ? neat(given) : given;
    const field = fields[key];
    const isDefault = field && !field.required && 'default' in field && field.default === value;
    return value === undefined || isDefault ? [] : [[key, value]];
  });
  return Object.fromEntries(entries) as ChainRow<Name>;
}

function seriesOf(figures: readonly number[]): Series {
  const series = figures.map(neat);
  return new Set(series).size === 1 ? at(series, 0) : series.map((figure) => (figure < Infinity ? figure : null));
}

/** Without the last digits, which sums and means leave uneven. */
export function neat(figure: number): number {
  return Number(figure.toPrecision(13));
}
