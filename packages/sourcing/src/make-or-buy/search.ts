import { at, zip } from '@chainplan/lists';
import { type Effort, NOISE } from '../proof.js';
import { baseMix, keepsEnoughInHouse, type Line, type Mix } from './line.js';
import { costOf, floorOf, inOrder, type Pairs, passedOn, type Profile } from './pairs.js';
import { MOST_SOURCES_USED, profileOf } from './profile.js';
import { prospectsOf } from './prospect.js';

interface Plan {
  mixes: Mix[];
  cost: number;
}

/** Profiles are kept for this many of each stage's most promising mixes. */
const MOST_KEPT = 2000;

/** The best mix for each stage, and a bound on the cost of any plan. */
export function searchMixes(line: Line, effort: Effort): { mixes: Mix[]; bound: number } {
  const best = improved(
    line,
    line.stages.map((stage) => baseMix(line, stage)),
    effort,
  );
  const prospects = prospectsOf(line, effort);
  const chosen: Mix[] = [];

  /** Tries each way to decide the stages from this one on, and returns a bound on all those plans. */
  function decide(depth: number, spent: number, entering: Pairs, floor: number): number {
    const stage = line.stages[depth];
    if (!stage) {
      if (spent < best.cost) Object.assign(best, { mixes: [...chosen], cost: spent });
      return spent;
    }
    const [{ options, restRegret }, later] = [at(prospects, depth), at(prospects, depth + 1)];
    const allEnter = entering.at(-2) === line.demand ? at(entering, entering.length - 1) : 0;
    let lowest = Infinity;
    for (const [rank, option] of options.entries()) {
      const atLeast = floor + allEnter * Math.min(option.regret, restRegret);
      if (floor + allEnter * option.regret >= effort.cutoff(best.cost) || effort.isOver())
        return Math.min(lowest, atLeast);
      const profile = option.profile ?? inOrder(profileOf(line, stage, option.mix));
      if (rank < MOST_KEPT) option.profile = profile;
      const [cost, leaving] = [spent + costOf(profile, entering), passedOn(profile, entering)];
      const bound = cost + floorOf(later.floors, leaving, line.demand);
      effort.work += leaving.length + profile.bends.length;
      chosen[depth] = option.mix;
      lowest = Math.min(lowest, bound >= effort.cutoff(best.cost) ? bound : decide(depth + 1, cost, leaving, bound));
    }
    return restRegret === Infinity ? lowest : Math.min(lowest, floor + allEnter * restRegret);
  }
  const start = [line.demand, 1];
  const bound = decide(0, 0, start, floorOf(prospects[0].floors, start, line.demand));
  return { mixes: best.mixes, bound };
}

/** Moves shares between two sources of one stage for as long as that saves anything. */
function improved(line: Line, mixes: Mix[], effort: Effort): Plan {
  const profiles = zip(line.stages, mixes).map(([stage, mix]) => inOrder(profileOf(line, stage, mix)));
  let cost = lineCost(line, profiles);
  for (let before = Infinity; cost < before;) {
    before = cost;
    for (const [i, stage] of line.stages.entries()) {
      for (const mix of neighboursOf(at(mixes, i))) {
        if (effort.isOver()) return { mixes, cost };
        if (!keepsEnoughInHouse(stage, mix) || mix.filter(Boolean).length > MOST_SOURCES_USED) continue;
        const profile = inOrder(profileOf(line, stage, mix));
        const tried = lineCost(line, profiles.with(i, profile));
        if (tried < cost * (1 - NOISE)) [cost, mixes[i], profiles[i]] = [tried, mix, profile];
      }
    }
  }
  return { mixes, cost };
}

function* neighboursOf(mix: Mix): Generator<Mix> {
  for (const [from, held] of mix.entries()) {
    for (let moved = held; moved > 0; moved >>= 1) {
      for (const [to, has] of mix.entries()) if (to !== from) yield mix.with(from, held - moved).with(to, has + moved);
    }
  }
}

function lineCost({ demand }: Line, profiles: Profile[]): number {
  let [cost, entering] = [0, [demand, 1]];
  for (const profile of profiles) [cost, entering] = [cost + costOf(profile, entering), passedOn(profile, entering)];
  return cost;
}
