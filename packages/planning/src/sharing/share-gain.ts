import { at } from '@chainplan/lists';
import { type Chain, isLumpy } from '../chain/chain.js';
import type { Replay } from '../evaluator/replay.js';
import { operatingCosts } from '../evaluator/statements.js';
import { sumOf } from '../numbers.js';
import { ChainGame, decisionsOf, type GameOptions } from './chain-game.js';
import type { Estimate } from './game.js';
import { apportion, type Cents, fromCents, toCents } from './money.js';
import { nucleolus } from './nucleolus.js';
import { shapley } from './shapley.js';
import { type Survey, survey, surveyedGroups } from './survey.js';

export const SHARING_RULES = ['equal', 'proportional', 'weights', 'shapley', 'nucleolus'] as const;
export type SharingRule = (typeof SHARING_RULES)[number];

export function needsGroups(rule: SharingRule): boolean {
  return rule === 'shapley' || rule === 'nucleolus';
}

/** How the shares were found, and whether they hold the chain together. */
export interface SharingReport {
  /** The rule that gave the shares. It is `equal` where time ran out for one that needs the worth of groups. */
  rule: SharingRule;
  /** Whether the worth of every group is known, or of a seeded sample. With `none`, time ran out. */
  method: Survey['method'] | 'none';
  /** How far sampling may have moved a share, in money. */
  error: number;
  /** The groups whose worth is known. */
  groups: number;
  /** Solves of groups that ended before they were proven, so that their worth may be understated. */
  unprovenGroups: number;
  /** No known group would do better by leaving. Null when time ran out before that could be told. */
  stable: boolean | null;
  /** The group that would gain most by leaving, if any would. */
  leavers: { companies: string[]; worth: number; share: number } | null;
}

export async function shareGain(
  rule: SharingRule,
  baseline: Replay,
  gain: Cents,
  { skipsStability, ...options }: GameOptions & { skipsStability?: boolean },
): Promise<{ shares: Cents[]; report: SharingReport }> {
  const { chain } = baseline;
  const game = new ChainGame(baseline, fromCents(gain), options);
  const surveyed =
    skipsStability && !needsGroups(rule)
      ? undefined
      : await survey(game, quickSolves(chain, rule), rule === 'nucleolus' ? NUCLEOLUS_ROUNDS : undefined);
  const byWeights = (shares: number[]): Estimate => ({ shares, error: 0 });
  const rules = {
    equal: () => byWeights(chain.companies.map(() => 1)),
    proportional: () => byWeights(chain.companies.map((company) => operatingCosts(baseline.statements.of(company)))),
    weights: () => byWeights(chain.companies.map(({ weight }) => weight)),
    shapley: surveyed && (() => shapley(surveyed)),
    nucleolus: surveyed && (() => nucleolus(surveyed, game.gain, options.solver)),
  } satisfies Record<SharingRule, (() => Estimate | Promise<Estimate>) | undefined>;
  const applied = rules[rule] ? rule : 'equal';
  const estimate = await (rules[rule] ?? rules.equal)();
  const shares = apportion(gain, estimate.shares);

  const groups = surveyed ? surveyedGroups(surveyed) : [];
  const [tempted] = groups
    .map(({ group, worth }) => ({ group, worth, share: sumOf(group, (player) => fromCents(at(shares, player))) }))
    // Rounding to cents is no reason to leave.
    .filter(({ group, worth, share }) => worth - share > 0.01 * (group.length + 1) + 1e-9 * game.gain)
    .sort((a, b) => b.worth - b.share - (a.worth - a.share));
  const rounded = (amount: number): number => fromCents(toCents(amount));
  const leavers = tempted
    ? {
        companies: tempted.group.map((player) => at(chain.companies, player).id),
        worth: rounded(tempted.worth),
        share: rounded(tempted.share),
      }
    : null;
  const report = {
    rule: applied,
    method: surveyed?.method ?? ('none' as const),
    error: rounded(estimate.error),
    groups: groups.length,
    unprovenGroups: game.unproven,
    stable: leavers ? false : (surveyed && game.unproven === 0) || null,
    leavers,
  };
  return { shares, report };
}

/** Decisions that may be solved in all, over the groups. It is a count and not a time, so that every run samples alike. */
const QUICK_DECISIONS = 2_000_000;
/** Whole-number decisions make a solve about this much slower. */
const INTEGER_EFFORT = 20;
/** Rules that need no groups for their shares survey them only to report on stability. */
const STABILITY_ONLY = 0.25;

/** The nucleolus learns nothing of the groups that it has not seen, so it takes a larger sample. */
const NUCLEOLUS_ROUNDS = 4;

function quickSolves(chain: Chain, rule: SharingRule): number {
  const part = needsGroups(rule) ? 1 : STABILITY_ONLY;
  return (part * QUICK_DECISIONS) / Math.max(500, decisionsOf(chain) * (isLumpy(chain) ? INTEGER_EFFORT : 1));
}
