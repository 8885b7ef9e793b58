import { relativeGap } from '@chainplan/solver';
import { chainProfit } from '../evaluator/evaluate.js';
import type { Proof } from '../find-plan.js';
import { servesAsWell } from '../orders/service.js';
import { weighedProfit } from '../uncertainty/worst-case.js';
import type { Proposal } from './find-proposal.js';

/** What a search makes greatest: the chain's profit, with the weight that the worst outcomes have. */
export function worthOf({ replay }: Proposal, { risk }: Proof): number {
  return weighedProfit(replay, new Set(replay.chain.companies), risk?.weight ?? 0);
}

/** What the later search has proven holds for an earlier plan that is as good in every way. */
export function betterOf(later: Proposal, earlier: Proposal): Proposal {
  const { bound, risk } = later.proof;
  const worth = (each: Proposal): number => worthOf(each, later.proof);
  const profit = chainProfit(earlier.replay);
  if (worth(later) >= worth(earlier) || !servesAsWell(earlier.replay, later.replay)) return later;
  // A sparing plan is preferred to one that earns more.
  if (later.isSparing && !earlier.isSparing) return later;
  const proof: Proof = { ...later.proof, ...(risk && { risk: earlier.proof.risk }) };
  if (bound !== null) Object.assign(proof, { bound: Math.max(bound, profit), gap: relativeGap(profit, bound) });
  return { ...later, replay: earlier.replay, proof };
}
