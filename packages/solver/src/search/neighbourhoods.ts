import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { objectiveAt, type Program } from '../program.js';
import type { Structure } from './structure.js';

/** A programme over some of another's columns, with the rest as they are in a solution. */
export interface Part {
  program: Program;
  /** The other programme's number of each column. */
  columns: number[];
}

const SEED = 1958;
const SHORTEST_WINDOW = 3;

/** Draws parts of a programme: some groups, often with those that they are made of, over a window of periods. */
export class Neighbourhoods {
  readonly places: number;
  private readonly random: ReturnType<typeof xoroshiro128plus>;
  private readonly horizon: number;
  private readonly sizes = new Map<number, number>();
  private readonly inputs = new Map<number, Set<number>>();

  constructor(private readonly structure: Structure) {
    const { groups, periods, lower } = structure.program;
    this.random = xoroshiro128plus(SEED);
    this.horizon = 1 + periods.reduce((last, period) => Math.max(last, period), 0);
    for (const group of groups) if (group >= 0) this.sizes.set(group, (this.sizes.get(group) ?? 0) + 1);
    for (const group of this.sizes.keys()) this.inputs.set(group, new Set());
    for (let column = 0; column < lower.length; column++) {
      const ends = structure.placesOf(column);
      const head = ends.find(({ entry }) => entry < 0);
      if (head) for (const { row } of ends) this.inputs.get(groups[head.row]!)!.add(groups[row]!);
    }
    this.places = [...this.sizes.values()].reduce((sum, size) => sum + size, 0);
  }

  /** A part with about this many places. */
  draw(size: number, values: Float64Array): Part {
    const { horizon, sizes } = this;
    const { groups, periods } = this.structure.program;
    const between = (least: number, most: number): number => uniformInt(this.random, least, most);
    const shortest = Math.min(SHORTEST_WINDOW, horizon);
    const wanted = Math.min(between(shortest, horizon), between(shortest, horizon));
    const withInputs = between(0, 2) > 0;
    const chosen = new Set<number>();
    let perPeriod = 0;
    for (const left = [...sizes.keys()]; left.length > 0 && perPeriod * wanted < size;) {
      const added = new Set(left.splice(between(0, left.length - 1), 1));
      for (const group of added) {
        if (!chosen.has(group)) perPeriod += sizes.get(group)! / horizon;
        chosen.add(group);
        if (withInputs) for (const input of this.inputs.get(group)!) added.add(input);
      }
    }
    const length = Math.max(shortest, Math.min(horizon, Math.round(size / perPeriod)));
    // Windows may overhang the horizon, or its ends would seldom be drawn.
    const first = Math.max(0, Math.min(horizon - length, between(-(length >> 1), horizon - (length >> 1))));
    return this.partAround(
      (row) => chosen.has(groups[row]!) && periods[row]! >= first && periods[row]! < first + length,
      values,
    );
  }

  /** Flows between these places are free, and so is what is no flow and shares a row with them, such as a setup and its changeover. */
  private partAround(isInside: (row: number) => boolean, values: Float64Array): Part {
    const { program, starts, rows } = this.structure;
    const [isFree, isTouched] = [new Uint8Array(values.length), new Uint8Array(program.rowLower.length)];
    const free = (column: number): void => {
      isFree[column] = 1;
      for (let k = starts[column]!; k < starts[column + 1]!; k++) isTouched[rows[k]!] = 1;
    };
    let others: number[] = [];
    for (let column = 0; column < values.length; column++) {
      let [places, inside] = [0, 0];
      for (let k = starts[column]!; k < starts[column + 1]!; k++)
        if (this.structure.isNode(rows[k]!)) [places, inside] = [places + 1, inside + +isInside(rows[k]!)];
      if (places === 0) others.push(column);
      else if (inside === places) free(column);
    }
    for (let step = 0; step < 2; step++) {
      others
        .filter((column) => rows.subarray(starts[column], starts[column + 1]).some((row) => isTouched[row]))
        .forEach(free);
      others = others.filter((column) => !isFree[column]);
    }
    return partOf(program, isFree, isTouched, values);
  }
}

function partOf(whole: Program, isFree: Uint8Array, isTouched: Uint8Array, values: Float64Array): Part {
  const [columns, rows] = [isFree, isTouched].map((flags) => [...flags.keys()].filter((i) => flags[i])) as [
    number[],
    number[],
  ];
  const numberOf = new Int32Array(values.length);
  columns.forEach((column, i) => (numberOf[column] = i));
  const matrix = { rowStarts: [0], columns: [] as number[], coefficients: [] as number[] };
  const fixed = rows.map((row) => {
    let sum = 0;
    for (let k = whole.rowStarts[row]!; k < whole.rowStarts[row + 1]!; k++) {
      const column = whole.columns[k]!;
      if (!isFree[column]) sum += whole.coefficients[k]! * values[column]!;
      else {
        matrix.columns.push(numberOf[column]!);
        matrix.coefficients.push(whole.coefficients[k]!);
      }
    }
    matrix.rowStarts.push(matrix.columns.length);
    return sum;
  });
  const pick = (from: ArrayLike<number>, indices: number[]): number[] => indices.map((i) => from[i]!);
  const program = {
    objective: new Float64Array(pick(whole.objective, columns)),
    offset: objectiveAt(
      whole,
      values.map((value, column) => (isFree[column] ? 0 : value)),
    ),
    gapFloor: whole.gapFloor,
    lower: new Float64Array(pick(whole.lower, columns)),
    upper: new Float64Array(pick(whole.upper, columns)),
    integer: new Int32Array(pick(whole.integer, columns)),
    rowLower: new Float64Array(rows.map((row, i) => whole.rowLower[row]! - fixed[i]!)),
    rowUpper: new Float64Array(rows.map((row, i) => whole.rowUpper[row]! - fixed[i]!)),
    rowStarts: new Int32Array(matrix.rowStarts),
    columns: new Int32Array(matrix.columns),
    coefficients: new Float64Array(matrix.coefficients),
    layers: new Int32Array(pick(whole.layers, rows)),
    periods: new Int32Array(pick(whole.periods, rows)),
    groups: new Int32Array(pick(whole.groups, rows)),
  };
  return { program, columns };
}
