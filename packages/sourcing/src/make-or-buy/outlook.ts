import type { Effort } from '../proof.js';
import { keepsEnoughInHouse, type Line, type Mix, type Stage } from './line.js';
import { MOST_USED, type Pairs, type Profile, profileOf } from './profile.js';

export interface Option {
  mix: Mix;
  /** How far this mix lies above the stage's floor when the whole demand enters. */
  regret: number;
  profile?: Profile;
}

/** What is known of a stage and all after it, before the stages ahead of it are decided. */
export interface Outlook {
  /** The least that they cost when so many cells of demand enter. More units never cost less. */
  floors: Float64Array;
  /** Least regret first. */
  options: Option[];
  /** No mix that is left out of `options` has less regret. */
  restRegret: number;
}

const CELLS = 500;
const MOST_OPTIONS = 20_000;

export function floorOf({ demand }: Line, { floors }: Outlook, entering: Pairs): number {
  let floor = 0;
  for (let i = 0; i < entering.length; i += 2) floor += entering[i + 1]! * floors[cellOf(entering[i]!, demand)]!;
  return floor;
}

function cellOf(units: number, demand: number): number {
  return units >= demand ? CELLS : Math.floor((units / demand) * CELLS);
}

/**
 * An outlook for each stage, and one for the end of the line. The floors are those of a planner who could choose each
 * stage's mix after seeing how many units reach it, which no fixed plan can beat.
 */
export function outlooksOf(line: Line, effort: Effort): Outlook[] {
  const outlooks: Outlook[] = [{ floors: new Float64Array(CELLS + 1), options: [], restRegret: Infinity }];
  for (const stage of line.stages.toReversed()) outlooks.unshift(outlookOf(line, stage, outlooks[0]!.floors, effort));
  return outlooks;
}

function outlookOf(line: Line, stage: Stage, later: Float64Array, effort: Effort): Outlook {
  const floors = new Float64Array(CELLS + 1).fill(Infinity);
  let options: Option[] = [];
  let leftOut = Infinity;
  const trim = (): void => {
    options.sort((a, b) => a.regret - b.regret);
    leftOut = Math.min(leftOut, options[MOST_OPTIONS]?.regret ?? Infinity);
    options = options.slice(0, MOST_OPTIONS);
  };
  for (const mix of mixesOf(stage, line.steps)) {
    if (effort.isOver()) return { floors: plainFloors(line, stage, later), options: [], restRegret: 0 };
    const cost = lowerFloors(floors, profileOf(line, stage, mix), later, line.demand);
    if (cost < leftOut && options.push({ mix: [...mix], regret: cost }) > 2 * MOST_OPTIONS) trim();
  }
  if (Math.min(stage.sources.length, line.steps) > MOST_USED) {
    const plain = plainFloors(line, stage, later, MOST_USED + 1);
    floors.forEach((floor, cell) => (floors[cell] = Math.min(floor, plain[cell]!)));
    leftOut = Math.min(leftOut, plain[CELLS]!);
  }
  trim();
  for (const option of options) option.regret -= floors[CELLS]!;
  return { floors, options, restRegret: leftOut - floors[CELLS]! };
}

/** Every allowed mix of at most `MOST_USED` sources. It yields one array again and again. */
function* mixesOf(stage: Stage, steps: number): Generator<Mix> {
  const mix = stage.sources.map(() => 0);
  function* fill(from: number, left: number, places: number): Generator<Mix> {
    if (left === 0 && keepsEnoughInHouse(stage, mix)) yield mix;
    for (let i = from; left > 0 && places > 0 && i < mix.length; i++) {
      for (mix[i] = left; mix[i]! > 0; mix[i]!--) yield* fill(i + 1, left - mix[i]!, places - 1);
    }
  }
  yield* fill(0, steps, MOST_USED);
}

const [slopes, offsets, stops] = [1, 2, 3].map(() => new Float64Array(CELLS + 2)) as [
  Float64Array,
  Float64Array,
  Float64Array,
];

/** Lowers the floors to what this profile and the later floors cost, and returns that for the whole demand. */
function lowerFloors(
  floors: Float64Array,
  { fixedCost, bends, limits }: Profile,
  later: Float64Array,
  demand: number,
): number {
  for (const sums of [slopes, offsets, stops]) sums.fill(0);
  for (let i = 0; i < bends.length; i += 2) {
    const after = cellOf(bends[i]!, demand) + 1;
    slopes[after]! += bends[i + 1]!;
    offsets[after]! += bends[i + 1]! * bends[i]!;
  }
  for (let i = 0; i < limits.length; i += 2) stops[cellOf(limits[i]!, demand)]! += limits[i + 1]!;
  let cost = 0;
  for (let cell = 0, slope = 0, settled = fixedCost, passes = 1; cell <= CELLS; cell++) {
    slope += slopes[cell]!;
    settled -= offsets[cell]!;
    cost = settled + slope * cell * (demand / CELLS) + passes * later[cell]!;
    if (cost < floors[cell]!) floors[cell] = cost;
    settled += stops[cell]! * later[cell]!;
    passes -= stops[cell]!;
  }
  return cost;
}

/** Floors that need no list of mixes: the least fixed costs of `count` sources, and each unit lost or worked at the lowest price. */
function plainFloors({ demand, lossCost }: Line, { sources }: Stage, later: Float64Array, count = 1): Float64Array {
  const fixedCosts = sources.map(({ fixedCost }) => fixedCost).sort((a, b) => a - b);
  const fixedCost = fixedCosts.slice(0, count).reduce((a, b) => a + b);
  const [lose, work] = [lossCost, sources[0]!.unitCost].map((price) => (price * demand) / CELLS) as [number, number];
  let least = Infinity;
  // What is passed on may end anywhere in a cell, so one cell is counted at the lower of the two prices.
  return later.map((floor, cell) => {
    least = Math.min(least + lose, floor + cell * work);
    const floorHere = least;
    least = Math.min(least, floor + (cell + 1) * work - lose);
    return fixedCost + floorHere;
  });
}
