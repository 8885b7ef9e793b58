import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { evaluationOf, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { type Plan, readPlan } from '../plan/plan.js';
import type { GameOptions } from '../sharing/chain-game.js';
import { gainInCents } from '../sharing/compensation.js';
import { shareGain, type SharingRule } from '../sharing/share-gain.js';
import { lanesThatDiffer } from './changed-lanes.js';

/** Shares the gain of a plan with few changes as `collaborate` does, for a process that has only the case and the plans. */
export function shareSmallerDeal(
  chainCase: ChainCase,
  rule: SharingRule,
  plans: Record<'baseline' | 'joint', Plan>,
  options: Omit<GameOptions, 'help' | 'joint' | 'lanes' | 'valued'>,
): ReturnType<typeof shareGain> {
  const chain = buildChain(chainCase);
  const replayOf = (plan: Plan): Replay => replayPlan(chain, readPlan(chain, plan));
  const [baseline, joint] = [replayOf(plans.baseline), replayOf(plans.joint)];
  const lanes = new Set(lanesThatDiffer(chain, baseline.decisions, joint.decisions));
  return shareGain(rule, baseline, gainInCents(evaluationOf(baseline), evaluationOf(joint)), {
    ...options,
    joint,
    lanes,
  });
}
