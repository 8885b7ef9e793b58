import { at, type Some } from '@chainplan/lists';
import type { Effort } from '../proof.js';
import { keepsEnoughInHouse, type Line, type Mix, type Stage } from './line.js';
import { CELLS, lowerFloors, type Profile } from './pairs.js';
import { MOST_SOURCES_USED, profileOf } from './profile.js';

export interface Option {
  mix: Mix;
  /** How far this mix lies above the stage's floor when the whole demand enters. */
  regret: number;
  profile?: Profile;
}

/** What is known of a stage and all after it, before the stages ahead of it are decided. */
export interface Prospect {
  /** The least that they cost when so many cells of demand enter. More units never cost less. */
  floors: Float64Array;
  /** Least regret first. */
  options: Option[];
  /** No mix that is left out of `options` has less regret. */
  restRegret: number;
}

const MOST_OPTIONS = 20_000;

/**
 * A prospect for each stage, and one for the end of the line. The floors are those of a planner who could choose each
 * stage's mix after seeing how many units reach it, which no fixed plan can beat.
 */
export function prospectsOf(line: Line, effort: Effort): Some<Prospect> {
  const prospects: Some<Prospect> = [{ floors: new Float64Array(CELLS + 1), options: [], restRegret: Infinity }];
  for (const stage of line.stages.toReversed()) prospects.unshift(prospectOf(line, stage, prospects[0].floors, effort));
  return prospects;
}

function prospectOf(line: Line, stage: Stage, later: Float64Array, effort: Effort): Prospect {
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
  if (Math.min(stage.sources.length, line.steps) > MOST_SOURCES_USED) {
    const plain = plainFloors(line, stage, later, MOST_SOURCES_USED + 1);
    floors.forEach((floor, cell) => (floors[cell] = Math.min(floor, at(plain, cell))));
    leftOut = Math.min(leftOut, at(plain, CELLS));
  }
  trim();
  const floorForAll = at(floors, CELLS);
  for (const option of options) option.regret -= floorForAll;
  return { floors, options, restRegret: leftOut - floorForAll };
}

/** Every allowed mix of at most `MOST_SOURCES_USED` sources. It yields one array again and again. */
function* mixesOf(stage: Stage, steps: number): Generator<Mix> {
  const mix = stage.sources.map(() => 0);
  function* fill(from: number, left: number, places: number): Generator<Mix> {
    if (left === 0 && keepsEnoughInHouse(stage, mix)) yield mix;
    for (let i = from; left > 0 && places > 0 && i < mix.length; i++) {
      for (let taken = left; taken > 0; taken--) {
        mix[i] = taken;
        yield* fill(i + 1, left - taken, places - 1);
      }
      mix[i] = 0;
    }
  }
  yield* fill(0, steps, MOST_SOURCES_USED);
}

/** Floors that need no list of mixes: the least fixed costs of `count` sources, and each unit lost or worked at the lowest price. */
function plainFloors({ demand, lossCost }: Line, { sources }: Stage, later: Float64Array, count = 1): Float64Array {
  const fixedCosts = sources.map(({ fixedCost }) => fixedCost).sort((a, b) => a - b);
  const fixedCost = fixedCosts.slice(0, count).reduce((a, b) => a + b);
  const [lose, work] = [(lossCost * demand) / CELLS, (at(sources, 0).unitCost * demand) / CELLS];
  let least = Infinity;
  // What is passed on may end anywhere in a cell, so one cell is counted at the lower of the two prices.
  return later.map((floor, cell) => {
    least = Math.min(least + lose, floor + cell * work);
    const floorHere = least;
    least = Math.min(least, floor + (cell + 1) * work - lose);
    return fixedCost + floorHere;
  });
}
