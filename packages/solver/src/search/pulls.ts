import { at } from '@chainplan/lists';
import type { Highs, Model } from 'highs';
import { modelData } from '../backends/highs-model.js';
import { matrixOf, type Terms, termsSum } from '../matrix.js';
import type { Program } from '../program.js';
import type { SearchState } from './search-state.js';

const WHOLE = 1e-6;
/** By this much a pull grows each time that it fails to hold. */
const GROWTH = 4;
/** A pull beyond this many times the first would drown the programme's own costs. */
const STRONGEST = 1e9;
const MOST_ROUNDS = 200;
const DEVEX = 1;

export function isWhole(terms: Terms, values: Float64Array): boolean {
  const value = termsSum(terms, values, 0);
  return Math.abs(value - Math.round(value)) <= WHOLE;
}

export function alone(column: number): Terms {
  return { columns: [column], coefficients: [1] };
}

/** One solve that left fractions: its values, its reduced costs, and the strongest of the pulls that failed. */
interface Round {
  values: Float64Array;
  costs: Float64Array;
  strongest: number;
}

/**
 * Makes `sums` whole in a programme's relaxation, and gives the values. Each fraction is pulled to the nearest whole
 * number by a charge for straying from it, and the rest is planned again around that. One that strays all the same is
 * pulled to the number on its other side, and harder. So the cheaper side wins, and there always is a solution: nothing
 * is fixed that a tight capacity could later contradict. After each round, `between` may free further sums.
 */
export function pullToWhole(
  highs: Highs,
  program: Program,
  { sums, first }: { sums: readonly Terms[]; first: number },
  progress: SearchState,
  between?: (round: Round, letGo: (sums: readonly Terms[], strength: number, within: Program) => void) => void,
): Float64Array | undefined {
  return highs.withModel(modelData(highs, { ...program, integer: new Int32Array() }), (model) => {
    model.options.set({ output_flag: false, simplex_dual_edge_weight_strategy: DEVEX });
    const [pulls, moving] = [new Pulls(model, program), [...sums]];
    for (let round = 0; round < MOST_ROUNDS && !progress.isOver; round++) {
      model.options.set('time_limit', model.getRunTime() + progress.timeLeft);
      if (model.run().modelStatus !== highs.constants.modelStatus.optimal) break;
      const { colValue, colDual: costs } = model.getSolution();
      const values = colValue.slice(0, program.lower.length);
      const fractions = moving.filter((terms) => !isWhole(terms, values));
      if (fractions.length === 0) return values;
      const strongest = pulls.tighten(fractions, values, first);
      between?.({ values, costs, strongest }, (freed, strength, { lower, upper }) => {
        pulls.add(freed, values, strength);
        for (const terms of freed) {
          moving.push(terms);
          for (const column of terms.columns) model.changeColBounds(column, at(lower, column), at(upper, column));
        }
      });
    }
    return undefined;
  });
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
