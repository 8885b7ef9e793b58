import { type Effort, NOISE } from '../proof.js';
import { baseMix, keepsEnoughInHouse, type Line, type Mix } from './line.js';
import { floorOf, type Outlook, outlooksOf } from './outlook.js';
import { costOf, inOrder, MOST_USED, type Pairs, passedOn, type Profile, profileOf } from './profile.js';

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
  const outlooks = outlooksOf(line, effort);
  const chosen: Mix[] = [];

  /** Tries each way to decide the stages from this one on, and returns a bound on all those plans. */
  function decide(stage: number, spent: number, entering: Pairs, floor: number): number {
    if (stage === line.stages.length) {
      if (spent < best.cost) Object.assign(best, { mixes: [...chosen], cost: spent });
      return spent;
    }
    const [{ options, restRegret }, later] = [outlooks[stage]!, outlooks[stage + 1] as Outlook];
    const allEnter = entering.at(-2) === line.demand ? entering.at(-1)! : 0;
    let lowest = Infinity;
    for (const [rank, option] of options.entries()) {
      const atLeast = floor + allEnter * Math.min(option.regret, restRegret);
      if (floor + allEnter * option.regret >= effort.cutoff(best.cost) || effort.isOver())
        return Math.min(lowest, atLeast);
      const profile = option.profile ?? inOrder(profileOf(line, line.stages[stage]!, option.mix));
      if (rank < MOST_KEPT) option.profile = profile;
      const [cost, leaving] = [spent + costOf(profile, entering), passedOn(profile, entering)];
      const bound = cost + floorOf(line, later, leaving);
      effort.work += leaving.length + profile.bends.length;
      chosen[stage] = option.mix;
      lowest = Math.min(lowest, bound >= effort.cutoff(best.cost) ? bound : decide(stage + 1, cost, leaving, bound));
    }
    return restRegret === Infinity ? lowest : Math.min(lowest, floor + allEnter * restRegret);
  }
  const start = [line.demand, 1];
  const bound = decide(0, 0, start, floorOf(line, outlooks[0]!, start));
  return { mixes: best.mixes, bound };
}

/** Moves shares between two sources of one stage for as long as that saves anything. */
function improved(line: Line, mixes: Mix[], effort: Effort): Plan {
  const profiles = line.stages.map((stage, i) => inOrder(profileOf(line, stage, mixes[i]!)));
  let cost = lineCost(line, profiles);
  for (let before = Infinity; cost < before;) {
    before = cost;
    for (const [i, stage] of line.stages.entries()) {
      for (const mix of neighboursOf(mixes[i]!)) {
        if (effort.isOver()) return { mixes, cost };
        if (!keepsEnoughInHouse(stage, mix) || mix.filter(Boolean).length > MOST_USED) continue;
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
      for (const to of mix.keys()) if (to !== from) yield mix.with(from, held - moved).with(to, mix[to]! + moved);
    }
  }
}

function lineCost({ demand }: Line, profiles: Profile[]): number {
  let [cost, entering] = [0, [demand, 1]];
  for (const profile of profiles) [cost, entering] = [cost + costOf(profile, entering), passedOn(profile, entering)];
  return cost;
}
