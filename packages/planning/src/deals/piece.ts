import type { Company, Lane } from '../chain/chain.js';
import { chainProfit } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { sumOf } from '../numbers.js';
import { lanesThatDiffer } from '../smallest/changed-lanes.js';
import { touchedBy } from './touched.js';

/** The baseline with one deal. */
export interface Piece {
  plan: Replay;
  gain: number;
  members: Company[];
  lanes: Lane[];
}

export function pieceOf(plan: Replay, baseline: Replay): Piece {
  return {
    plan,
    gain: chainProfit(plan) - chainProfit(baseline),
    members: touchedBy(plan, baseline),
    lanes: lanesThatDiffer(baseline.chain, baseline.decisions, plan.decisions),
  };
}

/** What is left of a deal's worth for each lane that it changes. */
const PER_LANE = 0.99;
/** How much one member's refusal weighs, and the power by which a greater loss from it weighs more. */
const REFUSAL = { weight: 0.1, power: 4 };

/** Deals are the better, in money, the more they earn, the fewer their lanes, and the less any one refusal costs. */
export function meritOf(deals: readonly Piece[], whole: Piece): number {
  const partIn = (some: readonly Piece[]): number =>
    sumOf(some, ({ gain, lanes }) => gain * PER_LANE ** lanes.length) / whole.gain;
  const safety = sumOf(whole.members, (member) => {
    const lost = 1 - partIn(deals.filter(({ members }) => !members.includes(member)));
    return 1 - Math.max(0, lost) ** REFUSAL.power;
  });
  return whole.gain * (partIn(deals) + REFUSAL.weight * safety);
}
