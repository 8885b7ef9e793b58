import { at } from '@chainplan/lists';
import type { Highs, Model } from 'highs';
import { modelData } from '../backends/highs-model.js';
import { type Count, withoutCounts } from '../counts.js';
import { matrixOf, type Terms, termsSum } from '../matrix.js';
import { fixIntegers, type Program } from '../program.js';
import type { SearchState } from './search-state.js';

const WHOLE = 1e-6;
/** By this much a pull grows each time that it fails to hold. */
const GROWTH = 4;
/** A pull beyond this many times the first would drown the programme's own costs. */
const STRONGEST = 1e9;
/** A pull that fails at this many times the first is up against a gate or a lot, so those may move too. */
const STUCK = 1e5;
/** The first pull, in what a unit usually earns or costs. A weaker one finds the cheaper side more often, but takes more rounds. */
const FIRST = 10;
/** A count that is whole already stays put, unless moving it would gain this many times the first pull. */
const HELD = 4;
const MOST_ROUNDS = 200;
const DEVEX = 1;

/**
 * Makes whole the counts of a solution whose other integers are whole already.
 *
 * Each fraction is pulled to the nearest whole number by a charge for straying from it, and the rest is planned again
 * around that. One that strays all the same is pulled to the number on its other side, and harder. So the cheaper side
 * wins, and there always is a solution: nothing is fixed that a tight capacity could later contradict.
 */
export function repair(highs: Highs, counts: readonly Count[], near: Float64Array, progress: SearchState): void {
  const program = withoutCounts(progress.task.program, counts);
  const first = FIRST * usualGain(program, counts);
  const held = new Set<Terms>(counts.filter((count) => isWhole(termsSum(count, near, 0))));
  const coarse = [...program.integer.keys()].flatMap((column) =>
    program.integer[column] ? { columns: [column], coefficients: [1] } : [],
  );
  const start = fixIntegers(program, near);
  for (const { columns } of held)
    for (const column of columns) start.lower[column] = start.upper[column] = at(near, column);

  highs.withModel(modelData(highs, start), (model) => {
    model.options.set({ output_flag: false, simplex_dual_edge_weight_strategy: DEVEX });
    const pulls = new Pulls(model, program);
    const moving: Terms[] = counts.filter((count) => !held.has(count));
    for (let round = 0; round < MOST_ROUNDS && !progress.isOver; round++) {
      model.options.set('time_limit', model.getRunTime() + progress.timeLeft);
      if (model.run().modelStatus !== highs.constants.modelStatus.optimal) return;
      const { colValue, colDual } = model.getSolution();
      const values = colValue.slice(0, near.length);
      const fractions = moving.filter((terms) => !isWhole(termsSum(terms, values, 0)));
      if (fractions.length === 0) {
        for (const count of counts) values[count.column] = termsSum(count, values, 0);
        return void progress.offer(values);
      }
      const letGo = (sums: readonly Terms[], strength: number): void => {
        pulls.add(sums, values, strength);
        for (const terms of sums) {
          held.delete(terms);
          moving.push(terms);
          for (const column of terms.columns)
            model.changeColBounds(column, at(program.lower, column), at(program.upper, column));
        }
      };
      const strongest = pulls.tighten(fractions, values, first);
      letGo(
        [...held].filter((terms) => gainOfMoving(program, terms, values, colDual) > HELD * first),
        HELD * first,
      );
      if (strongest >= STUCK * first) letGo(coarse.splice(0), strongest);
    }
  });
}

/** By the reduced costs, for one unit in the better direction. */
function gainOfMoving({ lower, upper }: Program, terms: Terms, values: Float64Array, costs: Float64Array): number {
  const gains = terms.columns.map((column, i) => {
    const gain = at(costs, column) / at(terms.coefficients, i);
    return at(values, column) === at(gain > 0 ? upper : lower, column) ? 0 : Math.abs(gain);
  });
  return Math.max(...gains);
}

function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= WHOLE;
}

/** The row `sum - over + under = target`, where `over` is the column `stray` and `under` the next. */
interface Pull {
  row: number;
  stray: number;
  target: number;
  strength: number;
}

class Pulls {
  private readonly pulls = new Map<Terms, Pull>();

  constructor(
    private readonly model: Model,
    private readonly program: Program,
  ) {}

  /** Turns the pulls that these sums have, and gives the others one of the `first` strength. It tells the strongest. */
  tighten(sums: readonly Terms[], values: Float64Array, first: number): number {
    const { model, pulls } = this;
    let strongest = first;
    for (const terms of sums) {
      const [pull, value] = [pulls.get(terms), termsSum(terms, values, 0)];
      if (!pull) continue;
      pull.target = value > pull.target ? Math.ceil(value) : Math.floor(value);
      pull.strength = Math.min(GROWTH * pull.strength, STRONGEST * first);
      model.changeRowBounds(pull.row, pull.target, pull.target);
      for (const column of [pull.stray, pull.stray + 1]) model.changeColCost(column, -pull.strength);
      strongest = Math.max(strongest, pull.strength);
    }
    this.add(
      sums.filter((terms) => !pulls.has(terms)),
      values,
      first,
    );
    return strongest;
  }

  add(sums: readonly Terms[], values: Float64Array, strength: number): void {
    const { model, pulls, program } = this;
    if (sums.length === 0) return;
    const [height, width] = [program.rowLower.length + pulls.size, program.lower.length + 2 * pulls.size];
    const [numRows, numCols] = [sums.length, width + 2 * sums.length];
    const targets = Float64Array.from(sums, (terms) => Math.round(termsSum(terms, values, 0)));
    const rows = sums.map((terms, i) => {
      const stray = width + 2 * i;
      pulls.set(terms, { row: height + i, stray, target: at(targets, i), strength });
      return { columns: [...terms.columns, stray, stray + 1], coefficients: [...terms.coefficients, -1, 1] };
    });
    const filled = (value: number): Float64Array => new Float64Array(2 * numRows).fill(value);
    model.addVars(filled(0), filled(Infinity));
    model.changeColsCost({ kind: 'range', from: width, to: numCols - 1 }, filled(-strength));
    const { rowStarts: starts, columns: indices, coefficients } = matrixOf(rows, numCols);
    const matrix = { format: 'csr', numRows, numCols, starts, indices, values: coefficients } as const;
    model.addRows({ lower: targets, upper: targets, matrix });
  }
}

/** What the middle one of the flows earns or costs for one unit. */
function usualGain({ objective }: Program, counts: readonly Count[]): number {
  const gains = counts
    .flatMap(({ columns, coefficients }) =>
      columns.map((column, i) => Math.abs(at(objective, column) / at(coefficients, i))),
    )
    .filter((gain) => gain > 0);
  return gains.sort((a, b) => a - b)[gains.length >> 1] ?? 1;
}
