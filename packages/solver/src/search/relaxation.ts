import { at } from '@chainplan/lists';
import type { Highs, Model } from 'highs';
import { modelData } from '../backends/highs-model.js';
import type { Matrix } from '../matrix.js';
import { type Program, withRows } from '../program.js';
import type { Cut } from './flow-cuts.js';
import type { SearchState } from './search-state.js';

/** A programme, and the optimum of its relaxation. */
export interface Optimum {
  program: Program;
  objective: number;
  values: Float64Array;
  /** By row. */
  prices: Float64Array;
  reducedCosts: Float64Array;
}

const FEW_CUTS = 1500;

/** A programme's linear relaxation, kept in the solver so that each solve starts from the last one's basis. */
export class Relaxation {
  values: Float64Array = new Float64Array();
  reducedCosts: Float64Array = new Float64Array();
  objective = NaN;
  private cuts: Cut[] = [];
  private readonly model: Model;

  private constructor(
    private readonly highs: Highs,
    readonly program: Program,
    private readonly progress: SearchState,
  ) {
    this.model = highs.createModel(modelData(highs, { ...program, integer: new Int32Array() }));
    this.model.options.set({ output_flag: false });
  }

  /** The solver's memory is given back when the work is done. */
  static during<Result>(
    highs: Highs,
    program: Program,
    progress: SearchState,
    work: (relaxation: Relaxation) => Result,
  ): Result {
    const relaxation = new Relaxation(highs, program, progress);
    try {
      return work(relaxation);
    } finally {
      relaxation.model.dispose();
    }
  }

  /** Whether it found the optimum in the time that is left. */
  solve(): boolean {
    const { model, progress } = this;
    if (progress.isOver) return false;
    model.options.set('time_limit', model.getRunTime() + progress.timeLeft);
    if (model.run().modelStatus !== this.highs.constants.modelStatus.optimal) return false;
    ({ colValue: this.values, colDual: this.reducedCosts } = model.getSolution());
    this.objective = model.getObjectiveValue();
    return true;
  }

  /** Works on a new relaxation of the programme. With many columns fixed, presolve beats any basis. */
  afresh(work: (relaxation: Relaxation) => void): void {
    Relaxation.during(this.highs, this.program, this.progress, work);
  }

  setCosts(costs: Float64Array): void {
    this.model.changeColsCost({ kind: 'range', from: 0, to: costs.length - 1 }, costs);
  }

  fix(column: number, value: number): void {
    this.model.changeColBounds(column, value, value);
  }

  free(column: number): void {
    this.model.changeColBounds(column, at(this.program.lower, column), at(this.program.upper, column));
  }

  addCuts(cuts: readonly Cut[]): void {
    const { rowStarts: starts, columns: indices, coefficients: values } = rowsOf(cuts);
    this.model.addRows({
      lower: new Float64Array(cuts.length).fill(-Infinity),
      upper: new Float64Array(cuts.length),
      matrix: { format: 'csr', numRows: cuts.length, numCols: this.program.lower.length, starts, indices, values },
    });
    this.cuts = this.cuts.concat(cuts);
  }

  /** The last optimum stays one without them. While there are few, they stay, to bind again when integers are fixed. */
  dropSlackCuts(): void {
    if (this.cuts.length <= FEW_CUTS) return;
    const first = this.program.rowLower.length;
    const { rowStatus } = this.model.getBasis();
    const isSlack = (i: number): boolean => rowStatus[first + i] === this.highs.constants.basisStatus.basic;
    const indices = this.cuts.flatMap((_, i) => (isSlack(i) ? first + i : []));
    if (indices.length > 0) this.model.deleteRows({ kind: 'set', indices });
    this.cuts = this.cuts.filter((_, i) => !isSlack(i));
  }

  /** Solves it as it stands now, with its cuts. */
  optimum(): Optimum | undefined {
    if (!this.solve()) return undefined;
    const { strengthened: program, objective, values, reducedCosts } = this;
    return { program, objective, values, reducedCosts, prices: this.model.getSolution().rowDual };
  }

  /** The programme with the cuts as rows of its own. */
  get strengthened(): Program {
    return withRows(this.program, rowsOf(this.cuts), -Infinity, 0);
  }
}

function rowsOf(cuts: readonly Cut[]): Matrix {
  let end = 0;
  return {
    rowStarts: Int32Array.from([0, ...cuts.map(({ terms }) => (end += terms.size))]),
    columns: Int32Array.from(cuts.flatMap(({ terms }) => [...terms.keys()])),
    coefficients: Float64Array.from(cuts.flatMap(({ terms }) => [...terms.values()])),
  };
}
