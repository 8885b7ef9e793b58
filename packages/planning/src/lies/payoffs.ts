import { at, zip } from '@chainplan/lists';
import type { ChainCase } from '@chainplan/tables';
import type { Breach } from '../breach.js';
import { evaluatePlan } from '../evaluator/evaluate.js';
import { gainInCents, profitsInCents } from '../sharing/compensation.js';
import { fromCents, toCents } from '../sharing/money.js';
import type { SharingRule } from '../sharing/share-gain.js';
import type { Proposals } from './under-all-rules.js';

/** What a lie changes under one rule, at the true figures, against everyone being honest. */
export interface Payoff {
  rule: SharingRule;
  /** Of the liar's final profit. It is the sum of the three parts, and a win only if it is above `doubt`. */
  change: number;
  doubt: number;
  /** The lie changes what the companies plan alone, and so the profit that the liar is guaranteed. */
  fromBaseline: number;
  /** Of its share of the gain. */
  fromShare: number;
  /** Compensation makes up for what the joint plan costs the liar over the baseline, at the costs that it has stated. */
  fromCosts: number;
  /** Of the other members' final profits, together. */
  toOthers: number;
  toChain: number;
}

export type Consequence =
  /** With `noDeal`, no money moves, and everyone carries out the baseline of the stated case. */
  | { outcome: 'deal' | 'noDeal'; payoffs: Payoff[] }
  /** The liar could not carry out the plan. `breach` is the first of its true limits that this breaks. */
  | { outcome: 'impossible'; breach: Breach }
  /** The stated case has no plan, so the liar would have to correct it. */
  | { outcome: 'noPlan' }
  /** Its solves did not end, or time ran out before its turn. */
  | { outcome: 'untried' };

/** Carries out what was proposed for a stated case in the true one. `liar` is the company's place in the case. */
export function consequenceOf(truth: ChainCase, liar: number, honest: Proposals, stated: Proposals): Consequence {
  const carriedOut = evaluatePlan(truth, stated.joint.plan);
  const [breach] = carriedOut.breaches;
  if (breach) return { outcome: 'impossible', breach };

  // A baseline that gives way to a deal is never carried out, so it may claim capacity that is not there.
  const alone = at(profitsInCents(evaluatePlan(truth, stated.baseline.plan)), liar);
  const together = at(profitsInCents(carriedOut), liar);
  const toChain = gainInCents(honest.joint, carriedOut);
  const payoffs = zip(honest.splits, stated.splits).map(([fair, skewed]): Payoff => {
    const [was, is] = [at(fair.companies, liar), at(skewed.companies, liar)];
    const change = together + toCents(is.compensation) - toCents(was.final);
    const fromBaseline = alone - toCents(was.baseline);
    const fromShare = toCents(is.share) - toCents(was.share);
    return {
      rule: fair.rule,
      change: fromCents(change),
      doubt: fromCents(toCents(fair.doubt + skewed.doubt)),
      fromBaseline: fromCents(fromBaseline),
      fromShare: fromCents(fromShare),
      fromCosts: fromCents(change - fromBaseline - fromShare),
      toOthers: fromCents(toChain - change),
      toChain: fromCents(toChain),
    };
  });
  return { outcome: stated.withheld ? 'noDeal' : 'deal', payoffs };
}
