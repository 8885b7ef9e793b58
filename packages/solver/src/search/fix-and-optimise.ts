import { at, zip } from '@chainplan/lists';
import type { Highs } from 'highs';
import { hasIntegers, objectiveAt, type Program } from '../program.js';
import { branchBriefly } from './branching.js';
import { Dice } from './dice.js';
import { flipGates } from './flips.js';
import { Neighbourhoods } from './neighbourhoods.js';
import { Relaxation } from './relaxation.js';
import { dive } from './rounding.js';
import type { SearchState } from './search-state.js';
import { weightiest } from './stakes.js';
import { Structure } from './structure.js';
import { tighten } from './tighten.js';
import { Turns } from './turns.js';

/** Of all balances. A part that is nearly the whole would always be the same. */
const LARGEST_SHARE = 0.7;
/** A gain of less than this part of the gap is next to nothing. */
const SLIGHT = 0.01;
const PART_GAP = 1e-6;
const TAILING = 0.01;
const FEW_NODES = { mip_rel_gap: PART_GAP, mip_max_nodes: 100, mip_pscost_minreliable: 0 };
/** The integers that count as costly in a part. */
const COSTLY = 25;

/** A way to draw parts and to improve them. `improve` may tell whether a larger part would have been easy too. */
interface Way {
  /** In balances. */
  size: number;
  periods?: number;
  /** How long a part usually takes, beside those of the other ways. A clock would make runs differ. */
  effort: number;
  improve: (part: Program, progress: SearchState) => boolean | undefined;
}

/**
 * Solves one part of the best solution after another again, with the rest fixed. Parts grow while they are proven to
 * hold no gain, and shrink when they are too hard to tell.
 */
export class PartSearch {
  private readonly neighbourhoods: Neighbourhoods;
  private readonly turns: Turns<Way>;

  constructor(
    highs: Highs,
    private readonly structure: Structure,
    private readonly whole: SearchState,
  ) {
    const dice = new Dice();
    this.neighbourhoods = new Neighbourhoods(structure, dice);
    this.turns = new Turns(waysFor(highs, structure, dice));
  }

  /** Until `patience` parts in a row gain next to nothing. */
  run(patience: number): void {
    const { whole } = this;
    for (let idle = 0; idle < patience && !whole.isOver && whole.values; idle++) {
      const before = whole.objective;
      this.improve(this.turns.next(), whole.values.slice());
      if (whole.objective - before > SLIGHT * (whole.bound - before)) idle = -1;
    }
  }

  private improve(way: Way, merged: Float64Array): void {
    const { program, columns } = this.neighbourhoods.draw(way.size, merged, way.periods);
    const values = Float64Array.from(columns, (column) => at(merged, column));
    const progress = this.whole.forPart(program, PART_GAP);
    progress.adopt(values);
    const isEasy = !hasIntegers(program) || way.improve(program, progress);
    this.turns.note(way, progress.objective - objectiveAt(program, values));
    if (progress.values && progress.values !== values) {
      for (const [column, value] of zip(columns, progress.values)) merged[column] = value;
      this.whole.offer(merged);
    } else if (isEasy !== undefined)
      way.size = Math.min(LARGEST_SHARE * this.structure.balances.length, way.size * (isEasy ? 1.08 : 0.85));
  }
}

function waysFor(highs: Highs, { isIntricate, integers, balances }: Structure, dice: Dice): Way[] {
  // The same part holds several times the integers where there are lots and carry-overs.
  const density = isIntricate ? Math.max(1, (2 * integers.length) / balances.length) : 1;
  const ways: Way[] = [
    { size: 200 / density, effort: 2, improve: (part, progress) => branchOn(highs, part, progress, true) },
    { size: 80 / density, effort: 1, improve: (part, progress) => branchOn(highs, part, progress, false) },
  ];
  if (isIntricate) return ways;
  return [
    ...ways,
    // Time that a move saves on a full line pays only many periods on.
    { size: 750, periods: 24, effort: 3, improve: (part, progress) => void flipGates(highs, part, progress, dice) },
    { size: 300, periods: 8, effort: 4, improve: (part, progress) => costlyFirst(highs, part, progress, dice) },
  ];
}

/** A `guided` search keeps the integers on which the solution and the relaxation agree, as RINS does, so it can be larger. */
function branchOn(highs: Highs, program: Program, progress: SearchState, guided: boolean): boolean {
  const { values } = progress;
  const rest = Relaxation.during(highs, program, progress, (relaxation) => {
    tighten(new Structure(program), relaxation, progress, TAILING);
    const { strengthened, values: relaxed } = relaxation;
    // A relaxation that was not solved has no values, and agrees on nothing.
    if (relaxed.length === 0) return strengthened;
    progress.offer(relaxed);
    if (!guided || !values) return strengthened;
    return fixing(strengthened, values, (column) => Math.abs(at(relaxed, column) - at(values, column)) < 1e-6);
  });
  branchBriefly(highs, rest, progress, FEW_NODES);
  return progress.isProven;
}

/** Branches on the integers that matter most while the others are fractions, and then fits the others around them. */
function costlyFirst(highs: Highs, program: Program, progress: SearchState, dice: Dice): boolean {
  const structure = new Structure(program);
  const { values } = progress;
  const optimum = Relaxation.during(highs, program, progress, (relaxation) => {
    tighten(structure, relaxation, progress, TAILING);
    return relaxation.optimum();
  });
  if (!optimum || !values) return progress.isProven;
  const costly = weightiest(optimum, COSTLY);
  const coarse = { ...optimum.program, integer: program.integer.map((_, column) => +costly.has(column)) };
  const rough = progress.forPart(coarse, PART_GAP);
  rough.adopt(values);
  branchBriefly(highs, coarse, rough, FEW_NODES);
  const found = rough.values ?? values;
  if ([...costly].every((column) => found[column] === values[column])) return rough.isProven;
  const trial = progress.forPart(program, PART_GAP);
  Relaxation.during(
    highs,
    fixing(optimum.program, found, (column) => costly.has(column)),
    trial,
    (relaxation) => dive(structure, relaxation, trial, { cutting: true }),
  );
  flipGates(highs, program, trial, dice);
  if (trial.values) progress.offer(trial.values);
  return rough.isProven;
}

function fixing(program: Program, values: Float64Array, isFixed: (column: number) => boolean): Program {
  const keep = (limit: number, column: number): number =>
    program.integer[column] && isFixed(column) ? at(values, column) : limit;
  return { ...program, lower: program.lower.map(keep), upper: program.upper.map(keep) };
}
