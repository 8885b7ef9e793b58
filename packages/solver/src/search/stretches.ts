import { at } from '@chainplan/lists';
import type { Highs } from 'highs';
import { addRow, forEachEntry } from '../matrix.js';
import { objectiveAt, type Program, subProgram } from '../program.js';
import { branchBriefly } from './branching.js';
import type { Optimum } from './relaxation.js';
import type { SearchState } from './search-state.js';
import { weightiest } from './stakes.js';
import type { Structure } from './structure.js';

/** The periods from `first` up to `end`, in which so many `integers` are branched on. */
interface Stretch {
  first: number;
  end: number;
  integers: number;
}

/** `loss` is what whole numbers are proven to cost there. With `isExhausted`, more integers would add nothing. */
type Solved = Stretch & { loss: number; isExhausted: boolean };

/** In a shorter stretch, the prices at its ends make up for nearly all that whole numbers cost. */
const SHORTEST = 4;
/** The periods and the integers of a stretch in the first pass through the horizon, and their growth in each further one. */
const FIRST = { periods: 9, integers: 36 };
const GROWTH = { periods: 1.1, integers: 1.25 };
const PASSES = 12;
/** A stretch gets this part of the time that all have taken so far, or these seconds if that is more. */
const TIME = { part: 0.3, least: 3 };
/** Seconds that branching has to itself, in which it settles most programmes. */
const HEAD_START = 1;
/** After that, stretches get this many times its time. */
const TIMES_BRANCHING = { untried: 3, ahead: 5, behind: 0.25 };
/** A stretch is solved to this part of its share of the gap. */
const PRECISION = 0.02;

/**
 * A bound from stretches of a few periods, each branched on by itself. Goods that enter or leave a stretch are traded at
 * the relaxation's prices, so the stretches' optima add up to a bound: a Lagrangian decomposition (Guignard and Kim,
 * 1987). Branching on the whole would have to try each choice in one stretch with each choice in the others.
 */
export class Stretches {
  /** Seconds. */
  private spent = 0;
  private bound: number;
  private readonly columnPeriods: Int32Array;
  private readonly rowPeriods: Int32Array;
  private readonly waiting: Stretch[];
  private readonly solved: Solved[] = [];

  constructor(
    private readonly highs: Highs,
    private readonly structure: Structure,
    private readonly optimum: Optimum,
    private readonly progress: SearchState,
  ) {
    this.bound = optimum.objective;
    this.columnPeriods = periodsOfColumns(structure);
    this.rowPeriods = periodsOfRows(optimum.program, this.columnPeriods, structure.program.rowLower.length);
    this.waiting = everHarder(structure.horizon);
  }

  static suit({ horizon, isIntricate }: Structure): boolean {
    return horizon >= 2 * SHORTEST && !isIntricate;
  }

  /** Solves as many stretches as are due, when this and branching together have had `seconds`. The better bound gets more. */
  takeTurn(seconds: number, boundOfBranching: number): void {
    const branching = seconds - this.spent;
    const hasCovered = (): boolean => this.solved.some(({ end }) => end === this.structure.horizon);
    const times = (): number =>
      !hasCovered() ? TIMES_BRANCHING.untried : TIMES_BRANCHING[this.bound < boundOfBranching ? 'ahead' : 'behind'];
    while (this.waiting.length > 0 && this.spent < times() * (branching - HEAD_START) && !this.progress.isOver)
      this.solveNext();
  }

  private solveNext(): void {
    const stretch = this.waiting.shift();
    const isDone = ({ first, end, isExhausted }: Solved): boolean =>
      isExhausted && first === stretch?.first && end === stretch.end;
    if (!stretch || this.solved.some(isDone)) return;
    const began = performance.now();
    this.solved.push(this.solve(stretch));
    this.bound = this.optimum.objective - greatestLoss(this.solved, this.structure.horizon);
    this.progress.limit(this.bound);
    this.spent += (performance.now() - began) / 1000;
  }

  private solve(stretch: Stretch): Solved {
    const { optimum, progress, structure } = this;
    const { program, columns } = this.programOf(stretch);
    const within = (values: Float64Array): Float64Array => Float64Array.from(columns, (column) => at(values, column));
    const share = ((stretch.end - stretch.first) / structure.horizon) * (progress.bound - progress.objective);
    const timeLimit = Math.min(progress.timeLeft, Math.max(TIME.least, TIME.part * this.spent));
    const own = progress.forPart(program, 0, timeLimit);
    if (progress.values) own.adopt(within(progress.values));
    branchBriefly(this.highs, program, own, { mip_rel_gap: 0, mip_abs_gap: progress.values ? PRECISION * share : 0 });
    const loss = Math.max(0, objectiveAt(program, within(optimum.values)) - own.bound);
    return {
      ...stretch,
      loss,
      isExhausted: own.timeLeft > 0 && program.integer.filter(Boolean).length < stretch.integers,
    };
  }

  /** Each row and each reduced cost counts as its period does, so the stretches' objectives add up to the whole's. */
  private programOf({ first, end, integers }: Stretch): { program: Program; columns: number[] } {
    const { program, prices, reducedCosts } = this.optimum;
    const { horizon } = this.structure;
    const weightOf = (period: number): number => partPast(first, period, horizon) - partPast(end, period, horizon);
    const weights = reducedCosts.map((_, column) => weightOf(at(this.columnPeriods, column)));
    const isUsed = weights.map(Math.ceil);
    const objective = reducedCosts.map((cost, column) => at(weights, column) * cost);
    this.rowPeriods.forEach((period, row) => {
      if (weightOf(period) === 0) return;
      addRow(objective, program, row, weightOf(period) * at(prices, row));
      forEachEntry(program, row, (column) => (isUsed[column] = 1));
    });
    const columns = [...isUsed.keys()].filter((column) => isUsed[column]);
    const rows = [...this.rowPeriods.keys()].filter((row) =>
      program.columns
        .subarray(at(program.rowStarts, row), at(program.rowStarts, row + 1))
        .every((each) => isUsed[each]),
    );
    const whole = weightiest(this.optimum, integers, weights);
    const integer = program.integer.map((_, column) => +whole.has(column));
    return { program: subProgram({ ...program, objective, offset: 0, integer }, columns, rows), columns };
  }
}

/**
 * How much of a period counts as past a boundary. Stretches share the two periods around it, since one that paid nothing
 * beyond its end would push its trouble there.
 */
function partPast(boundary: number, period: number, horizon: number): number {
  if (boundary === 0 || boundary === horizon) return +(boundary === 0);
  return Math.max(0, Math.min(1, (period - boundary + 2) / 3));
}

/** The horizon cut evenly into stretches, again and again. */
function everHarder(horizon: number): Stretch[] {
  return Array.from({ length: PASSES }, (_, pass) => {
    const count = Math.max(2, Math.round(horizon / (FIRST.periods * GROWTH.periods ** pass)));
    const [integers, boundary] = [
      FIRST.integers * GROWTH.integers ** pass,
      (i: number) => Math.round((i * horizon) / count),
    ];
    return Array.from({ length: count }, (_, i) => ({
      first: boundary(i),
      end: boundary(i + 1),
      integers: Math.round(integers),
    }));
  }).flat();
}

/** Of stretches that do not overlap. */
function greatestLoss(stretches: readonly Solved[], horizon: number): number {
  const until = [0];
  for (let period = 1; period <= horizon; period++) {
    const ending = stretches.filter(({ end }) => end === period);
    until.push(Math.max(at(until, period - 1), ...ending.map(({ first, loss }) => at(until, first) + loss)));
  }
  return at(until, horizon);
}

/** A flow's is that of its first balance. Any other column takes that of a column with which it shares a row. */
function periodsOfColumns({ program, columns }: Structure): Int32Array {
  const periods = Int32Array.from(columns, ({ ends }) =>
    ends.reduce((first, { balance }) => (first < 0 ? balance.period : Math.min(first, balance.period)), -1),
  );
  for (let step = 0; step < 3; step++)
    for (const { index, rows } of columns)
      for (const row of rows)
        if (at(periods, index) < 0)
          forEachEntry(program, row, (other) => at(periods, index) < 0 && (periods[index] = at(periods, other)));
  return periods.map((period) => Math.max(0, period));
}

/** The mean period of a row's columns; for a cut, of its gates. */
function periodsOfRows(program: Program, ofColumns: Int32Array, firstCut: number): Int32Array {
  return program.periods.map((period, row) => {
    if (period >= 0) return period;
    let [sum, count] = [0, 0];
    forEachEntry(program, row, (column) => {
      if (row >= firstCut && !program.integer[column]) return;
      sum += at(ofColumns, column);
      count++;
    });
    return Math.round(sum / Math.max(1, count));
  });
}
