import { at } from '@chainplan/lists';
import { dot, forEachEntry, type Matrix, MatrixBuilder, rowSum, termSizes } from './matrix.js';

/** A model as flat arrays: what crosses to a worker thread. It is always maximised. */
export interface Program extends Matrix {
  objective: Float64Array;
  offset: number;
  /** A gap is a part of the objective's size, or of this if that is more. */
  gapFloor: number;
  lower: Float64Array;
  upper: Float64Array;
  /** 1 for a column that must be a whole number. */
  integer: Int32Array;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  /** By row, the parts of its `Place` if it balances goods, and otherwise -1. In such a row, what leaves is positive. */
  layers: Int32Array;
  periods: Int32Array;
  groups: Int32Array;
}

export function hasIntegers(program: Program): boolean {
  return program.integer.includes(1);
}

export function hasPlaces(program: Program): boolean {
  return program.layers.some((layer) => layer >= 0);
}

export function objectiveAt(program: Program, values: Float64Array): number {
  return dot(program.objective, values, program.offset);
}

/** What a solution earns and spends, added up. */
export function turnover({ objective }: Program, values: Float64Array): number {
  return objective.reduce((sum, gain, column) => sum + Math.abs(gain * at(values, column)), 0);
}

export function roundIntegers(program: Program, values: Float64Array): Float64Array {
  return values.map((value, column) => (program.integer[column] ? Math.round(value) : value));
}

/** The linear programme that is left when every integer column keeps its given value. */
export function fixIntegers(program: Program, values: Float64Array): Program {
  const fix = (limit: number, column: number): number => (program.integer[column] ? at(values, column) : limit);
  return {
    ...program,
    lower: program.lower.map(fix),
    upper: program.upper.map(fix),
    integer: new Int32Array(program.integer.length),
  };
}

/** Some rows over some columns. Other columns in these rows keep their `values`. */
export function subProgram(
  whole: Program,
  columns: readonly number[],
  rows: readonly number[],
  values: Float64Array = new Float64Array(),
): Program {
  const numbers = new Int32Array(whole.lower.length).fill(-1);
  columns.forEach((column, i) => (numbers[column] = i));
  const builder = new MatrixBuilder(columns.length);
  const fixed = rows.map((row) => {
    let sum = 0;
    forEachEntry(whole, row, (column, coefficient) => {
      const number = at(numbers, column);
      if (number < 0) sum += coefficient * at(values, column);
      else builder.add(number, coefficient);
    });
    builder.endRow();
    return sum;
  });
  const pick = (from: ArrayLike<number>, indices: readonly number[]): number[] => indices.map((i) => at(from, i));
  const limits = (from: Float64Array): Float64Array =>
    new Float64Array(rows.map((row, i) => at(from, row) - at(fixed, i)));
  return {
    ...builder.matrix,
    objective: new Float64Array(pick(whole.objective, columns)),
    offset: whole.offset,
    gapFloor: whole.gapFloor,
    lower: new Float64Array(pick(whole.lower, columns)),
    upper: new Float64Array(pick(whole.upper, columns)),
    integer: new Int32Array(pick(whole.integer, columns)),
    rowLower: limits(whole.rowLower),
    rowUpper: limits(whole.rowUpper),
    layers: new Int32Array(pick(whole.layers, rows)),
    periods: new Int32Array(pick(whole.periods, rows)),
    groups: new Int32Array(pick(whole.groups, rows)),
  };
}

/** With one more row: the columns, each times its entry of `dense`, sum to at least `least`. */
export function withRow(program: Program, dense: Float64Array, least: number): Program {
  const columns = [...dense.keys()].filter((column) => dense[column] !== 0);
  const coefficients = dense.filter((coefficient) => coefficient !== 0);
  return withRows(program, { rowStarts: [0, columns.length], columns, coefficients }, least, Infinity);
}

/** With further rows, which balance no goods and all have the same limits. */
export function withRows(
  program: Program,
  added: Record<keyof Matrix, ArrayLike<number>>,
  least: number,
  most: number,
): Program {
  const ends = Array.from(added.rowStarts, (start) => start + program.columns.length).slice(1);
  const fill = (value: number): number[] => ends.map(() => value);
  return {
    ...program,
    rowLower: joined(program.rowLower, fill(least)),
    rowUpper: joined(program.rowUpper, fill(most)),
    rowStarts: joined(program.rowStarts, ends),
    columns: joined(program.columns, added.columns),
    coefficients: joined(program.coefficients, added.coefficients),
    layers: joined(program.layers, fill(-1)),
    periods: joined(program.periods, fill(-1)),
    groups: joined(program.groups, fill(-1)),
  };
}

function joined<Numbers extends Int32Array | Float64Array>(first: Numbers, second: ArrayLike<number>): Numbers {
  const both = new (first.constructor as new (length: number) => Numbers)(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Where rounded values overfill a row, raises by one the integers that make room in it. Nothing if no row is overfilled. */
export function openLeaks(program: Program, rounded: Float64Array): Float64Array | undefined {
  const { integer, upper, rowUpper } = program;
  let opened: Float64Array | undefined;
  rowUpper.forEach((most, row) => {
    if (rowSum(program, row, rounded) <= most + 1e-6 * Math.max(1, Math.abs(most))) return;
    forEachEntry(program, row, (column, coefficient) => {
      if (coefficient < 0 && integer[column])
        (opened ??= rounded.slice())[column] = Math.min(at(upper, column), at(rounded, column) + 1);
    });
  });
  return opened;
}

export function relativeGap(objective: number, bound: number, floor?: number): number;
export function relativeGap(objective: number | null, bound: number | null, floor?: number): number | null;
export function relativeGap(objective: number | null, bound: number | null, floor = 1): number | null {
  return objective === null || bound === null
    ? null
    : Math.max(0, bound - objective) / Math.max(floor, Math.abs(objective));
}

/** What a solver's own tolerance lets a row be off by. */
const SLACK = 1e-6;
/** And what floating point does, relative to the row's largest term. */
const ROUNDING = 1e-14;

/** Whether the values keep the limits of every column and row. */
export function holds(program: Program, values: Float64Array): boolean {
  const { lower, upper, rowLower, rowUpper } = program;
  const missOf = (value: number, least: number, most: number): number => Math.max(least - value, value - most);
  return (
    values.every(
      (value, column) => missOf(value, at(lower, column), at(upper, column)) <= SLACK + ROUNDING * Math.abs(value),
    ) &&
    rowLower.every((least, row) => {
      const miss = missOf(rowSum(program, row, values), least, at(rowUpper, row));
      return miss <= SLACK || miss <= SLACK + ROUNDING * termSizes(program, row, values).most;
    })
  );
}
