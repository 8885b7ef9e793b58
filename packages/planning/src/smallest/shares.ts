import { zip } from '@chainplan/lists';
import type { ChainCase, Text } from '@chainplan/tables';
import type { BaselineFacts } from '../baseline/baseline.js';
import { buildChain } from '../chain/build-chain.js';
import { evaluationOf, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { type Plan, readPlan } from '../plan/plan.js';
import type { GameOptions } from '../sharing/chain-game.js';
import { gainInCents } from '../sharing/compensation.js';
import type { Cents } from '../sharing/money.js';
import { needsGroups, shareGain, type SharingReport, type SharingRule } from '../sharing/share-gain.js';
import { groupsLackedTime, warningsOf } from '../sharing/warnings.js';
import { ValuedGroups } from '../steps/valued-groups.js';
import { lanesThatDiffer } from './changed-lanes.js';

export interface SmallerShares {
  /** By company. */
  shares: Map<string, Cents>;
  report: SharingReport;
  /** Of the baseline and of the shares. */
  warnings: Text[];
  isCutShort: boolean;
}

/** Shares the gain of a plan with few changes as `collaborate` does, for a process that has only the case and the plans. */
export async function shareSmallerDeal(
  chainCase: ChainCase,
  rule: SharingRule,
  plans: { baseline: { plan: Plan } & Partial<BaselineFacts>; joint: { plan: Plan } },
  options: Omit<GameOptions, 'help' | 'joint' | 'lanes' | 'valued'>,
): Promise<SmallerShares> {
  const chain = buildChain(chainCase);
  const replayOf = ({ plan }: { plan: Plan }): Replay => replayPlan(chain, readPlan(chain, plan));
  const [baseline, joint] = [replayOf(plans.baseline), replayOf(plans.joint)];
  const { proven = false, settled = true, rounds = 1 } = plans.baseline;
  const lanes = new Set(lanesThatDiffer(chain, baseline.decisions, joint.decisions));
  const [gain, valued] = [gainInCents(evaluationOf(baseline), evaluationOf(joint)), new ValuedGroups()];
  const game = { ...options, joint, lanes, valued, isBaselineProven: proven };
  const { shares, report } = await shareGain(rule, baseline, gain, game);
  const ofGroups = valued.causes;
  return {
    shares: new Map(zip(chain.companies, shares).map(([{ id }, share]) => [id, share])),
    report,
    warnings: warningsOf({
      rule,
      sharing: report,
      baseline: { proven, settled, rounds },
      isJointProven: true,
      ofGroups,
    }),
    isCutShort: needsGroups(rule) && groupsLackedTime(report, ofGroups),
  };
}
