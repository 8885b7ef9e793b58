import { at, Lookup, obtain } from '@chainplan/lists';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { forEachEntry } from '../matrix.js';
import { objectiveAt, type Program } from '../program.js';
import type { Balance, Column, Structure } from './structure.js';

/** A programme over some of another's columns, with the rest as they are in a solution. */
export interface Part {
  program: Program;
  /** The other programme's number of each column. */
  columns: number[];
}

interface Group {
  balances: number;
  /** The groups from which goods come to it. */
  inputs: Set<Group>;
}

const SEED = 1958;
const SHORTEST_WINDOW = 3;

/** Draws parts of a programme: some groups, often with those that they are made of, over a window of periods. */
export class Neighbourhoods {
  private readonly random: ReturnType<typeof xoroshiro128plus>;
  private readonly horizon: number;
  private readonly groups = new Lookup<number, Group>();

  constructor(private readonly structure: Structure) {
    const { groups } = this;
    const { balances, columns } = structure;
    this.random = xoroshiro128plus(SEED);
    this.horizon = 1 + balances.reduce((last, { period }) => Math.max(last, period), 0);
    for (const { group } of balances)
      obtain(groups, group, () => ({ balances: 0, inputs: new Set<Group>() })).balances++;
    for (const { ends } of columns) {
      const head = ends.find(({ enters }) => enters);
      if (head) for (const { balance } of ends) groups.of(head.balance.group).inputs.add(groups.of(balance.group));
    }
  }

  /** A part with about this many balances. */
  draw(size: number, values: Float64Array): Part {
    const { horizon, groups } = this;
    const between = (least: number, most: number): number => uniformInt(this.random, least, most);
    const shortest = Math.min(SHORTEST_WINDOW, horizon);
    const wanted = Math.min(between(shortest, horizon), between(shortest, horizon));
    const withInputs = between(0, 2) > 0;
    const chosen = new Set<Group>();
    let perPeriod = 0;
    for (const left = [...groups.values()]; left.length > 0 && perPeriod * wanted < size;) {
      const added = new Set(left.splice(between(0, left.length - 1), 1));
      for (const group of added) {
        if (!chosen.has(group)) perPeriod += group.balances / horizon;
        chosen.add(group);
        if (withInputs) for (const input of group.inputs) added.add(input);
      }
    }
    const length = Math.max(shortest, Math.min(horizon, Math.round(size / perPeriod)));
    // Windows may overhang the horizon, or its ends would seldom be drawn.
    const first = Math.max(0, Math.min(horizon - length, between(-(length >> 1), horizon - (length >> 1))));
    return this.partAround(
      ({ group, period }) => period >= first && period < first + length && chosen.has(groups.of(group)),
      values,
    );
  }

  /** Flows between these balances are free, and so is what is no flow and shares a row with them, such as a setup and its changeover. */
  private partAround(isInside: (balance: Balance) => boolean, values: Float64Array): Part {
    const { program, columns } = this.structure;
    const [isFree, isTouched] = [new Uint8Array(values.length), new Uint8Array(program.rowLower.length)];
    const free = ({ index, rows }: Column): void => {
      isFree[index] = 1;
      for (const row of rows) isTouched[row] = 1;
    };
    let others: Column[] = [];
    for (const column of columns) {
      if (column.ends.length === 0) others.push(column);
      else if (column.ends.every(({ balance }) => isInside(balance))) free(column);
    }
    // Integers are freed two steps from the flows. What merely follows from them is freed two steps further.
    for (let step = 0; step < 4; step++) {
      others.filter(({ rows }) => rows.some((row) => isTouched[row])).forEach(free);
      others = others.filter(({ index }) => !isFree[index] && (step === 0 || !program.integer[index]));
    }
    return partOf(program, isFree, isTouched, values);
  }
}

function partOf(whole: Program, isFree: Uint8Array, isTouched: Uint8Array, values: Float64Array): Part {
  const flagged = (flags: Uint8Array): number[] => [...flags.keys()].filter((i) => flags[i]);
  const [columns, rows] = [flagged(isFree), flagged(isTouched)];
  const numberOf = new Map(columns.map((column, i) => [column, i]));
  const matrix = { rowStarts: [0], columns: [] as number[], coefficients: [] as number[] };
  const limits = rows.map((row) => {
    let fixed = 0;
    forEachEntry(whole, row, (column, coefficient) => {
      const number = numberOf.get(column);
      if (number === undefined) fixed += coefficient * at(values, column);
      else {
        matrix.columns.push(number);
        matrix.coefficients.push(coefficient);
      }
    });
    matrix.rowStarts.push(matrix.columns.length);
    return { least: at(whole.rowLower, row) - fixed, most: at(whole.rowUpper, row) - fixed };
  });
  const pick = (from: ArrayLike<number>, indices: number[]): number[] => indices.map((i) => at(from, i));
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
    rowLower: new Float64Array(limits.map(({ least }) => least)),
    rowUpper: new Float64Array(limits.map(({ most }) => most)),
    rowStarts: new Int32Array(matrix.rowStarts),
    columns: new Int32Array(matrix.columns),
    coefficients: new Float64Array(matrix.coefficients),
    layers: new Int32Array(pick(whole.layers, rows)),
    periods: new Int32Array(pick(whole.periods, rows)),
    groups: new Int32Array(pick(whole.groups, rows)),
  };
  return { program, columns };
}
