import type { Program } from '../program.js';

/** A row that lets goods through only while a binary column is on: `sum of flows <= most * gate`. */
export interface Gate {
  row: number;
  column: number;
  most: number;
}

/** What the search needs to know of a programme, beyond its rows. */
export class Structure {
  /** Column `j` is in `rows[k]` with `entries[k]`, for `k` from `starts[j]` up to `starts[j + 1]`. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly entries: Float64Array;
  readonly integers: number[] = [];
  readonly gates: Gate[] = [];
  /** By column, the tightest upper bound that a single row implies. */
  readonly most: Float64Array;

  constructor(readonly program: Program) {
    const { lower, rowLower, rowStarts, columns, coefficients, integer } = program;
    this.starts = new Int32Array(lower.length + 1);
    for (const column of columns) this.starts[column + 1]!++;
    for (let j = 0; j < lower.length; j++) this.starts[j + 1]! += this.starts[j]!;
    this.rows = new Int32Array(columns.length);
    this.entries = new Float64Array(columns.length);
    this.most = program.upper.slice();
    const next = this.starts.slice();
    for (let row = 0; row < rowLower.length; row++) {
      for (let k = rowStarts[row]!; k < rowStarts[row + 1]!; k++) {
        const at = next[columns[k]!]!++;
        this.rows[at] = row;
        this.entries[at] = coefficients[k]!;
      }
      this.study(row);
    }
    integer.forEach((flag, column) => flag && this.integers.push(column));
  }

  isNode(row: number): boolean {
    return this.program.layers[row]! >= 0;
  }

  /** The balance rows that a column leaves, with a positive entry, or enters. */
  placesOf(column: number): { row: number; entry: number }[] {
    const places = [];
    for (let k = this.starts[column]!; k < this.starts[column + 1]!; k++)
      if (this.isNode(this.rows[k]!)) places.push({ row: this.rows[k]!, entry: this.entries[k]! });
    return places;
  }

  /** Where among a column's entries it enters a place of this layer, or -1. */
  entryInto(column: number, layer: number): number {
    for (let k = this.starts[column]!; k < this.starts[column + 1]!; k++)
      if (this.entries[k]! < 0 && this.program.layers[this.rows[k]!] === layer) return k;
    return -1;
  }

  private study(row: number): void {
    const { lower, upper, integer, rowLower, rowUpper, rowStarts, columns, coefficients } = this.program;
    const [from, to] = [rowStarts[row]!, rowStarts[row + 1]!];
    const negatives: number[] = [];
    for (let k = from; k < to; k++) {
      if (lower[columns[k]!]! < 0) return;
      if (coefficients[k]! < 0) negatives.push(k);
    }
    if (negatives.length === 0)
      for (let k = from; k < to; k++)
        this.most[columns[k]!] = Math.min(this.most[columns[k]!]!, rowUpper[row]! / coefficients[k]!);
    if (negatives.length !== 1 || to - from < 2 || rowUpper[row] !== 0 || rowLower[row] !== -Infinity) return;
    const column = columns[negatives[0]!]!;
    if (integer[column] && upper[column]! <= 1) this.gates.push({ row, column, most: -coefficients[negatives[0]!]! });
  }
}
