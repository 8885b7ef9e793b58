import { isDeepStrictEqual } from 'node:util';
import { at } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { isLumpy } from '../chain/chain.js';
import { collaborate, type Collaboration } from '../collaborate.js';
import { isNoPlan, type NoPlan, type PlanOptions } from '../find-plan.js';
import { gapForGroup, type GroupHelp } from '../sharing/chain-game.js';
import type { Outcome } from '../sharing/compensation.js';
import type { Group } from '../sharing/game.js';
import type { Valuation } from '../sharing/group-worth.js';
import { needsGroups, SHARING_RULES, type SharingRule } from '../sharing/share-gain.js';
import type { Steps } from '../steps/steps.js';

export type SolveLimits = Pick<PlanOptions, 'solver' | 'gap' | 'signal' | 'timeLimit'>;

/** What `collaborate` proposes for a case. Only the money differs from rule to rule. */
export interface Proposals extends Pick<Collaboration, 'gain' | 'withheld' | 'warnings' | 'baseline' | 'joint'> {
  splits: Split[];
  groups: Steps['groups'];
}

export interface Split {
  rule: SharingRule;
  companies: Outcome[];
  /** How far gaps, sampling and rounding may have moved a company's final profit. */
  doubt: number;
}

/** Of the chain's profit: a solver's tolerance. */
const NOISE = 1e-8;
const CENT = 0.01;

/**
 * Solves the baseline, the joint plan and the groups once, and shares the gain by each rule that the case allows.
 * Nothing if any solve did not end, since its figures would then tell of the clock and not of the case.
 */
export async function underAllRules(
  chainCase: ChainCase,
  options: SolveLimits & { help?: GroupHelp },
): Promise<Proposals | NoPlan | undefined> {
  const budget = new TimeBudget(options.timeLimit);
  let steps: Steps | undefined;
  const under = (rule: SharingRule): Promise<Collaboration | NoPlan> =>
    collaborate(chainCase, { ...options, timeLimit: budget.left, rule, from: steps, onStep: (now) => (steps = now) });

  // The nucleolus values the most groups, so the other rules find all of theirs among its steps.
  const first = await under('nucleolus');
  if (isNoPlan(first)) return first.status === 'infeasible' ? first : undefined;
  if (!isFinished(first)) return undefined;

  const { gain, gainLow, gainHigh, withheld, warnings, baseline, joint } = first;
  const profit = Math.abs(baseline.objective);
  const ofPlans = Math.max(baseline.doubt ?? 0, gainHigh - gainLow) + NOISE * profit + CENT;
  const ofGroups = gain > 0 && isLumpy(buildChain(chainCase)) ? gapForGroup(gain, profit, options.gap) * profit : 0;
  const hasWeights = chainCase.companies.some(({ weight }) => weight !== 0);
  const splits: Split[] = [];
  for (const rule of SHARING_RULES.filter((each) => each !== 'weights' || hasWeights)) {
    const result = withheld || rule === first.rule ? first : await under(rule);
    if (isNoPlan(result) || !isFinished(result)) return undefined;
    const doubt = ofPlans + (needsGroups(rule) ? ofGroups + result.sharing.error : 0);
    splits.push({ rule, companies: result.companies, doubt });
  }
  return { gain, withheld, warnings, baseline, joint, splits, groups: steps?.groups };
}

/** A group without the liar is worth what it was, unless the lie has changed the baseline. That saves half the solves. */
export function groupsKnownFrom(honest: Proposals, liar: number): GroupHelp {
  return async (baseline, groups) => {
    const known = isDeepStrictEqual(baseline, honest.baseline.plan) ? honest.groups : undefined;
    const valuationOf = (group: Group): Valuation | undefined =>
      group.includes(liar) ? undefined : known?.[group.join()];
    return { take: async (index, value) => valuationOf(at(groups, index)) ?? value() };
  };
}

function isFinished({ baseline, joint, rule, sharing }: Collaboration): boolean {
  const areGroupsKnown = sharing.rule === rule && sharing.unprovenGroups === 0;
  return baseline.proven && baseline.doubt !== null && !joint.isCutShort && areGroupsKnown;
}
