import { readMoney, type Snapshot } from '@chainplan/cycle';
import { Lookup } from '@chainplan/lists';
import { type Cents, type Evaluation, shareSmallerDeal, type SharingRule } from '@chainplan/planning';
import { checkJoinedCase, msg, type Text } from '@chainplan/tables';
import { moneyOf, type Sharing, type WholeEvaluation } from '../../core/plans/plans.js';
import { NOT_EXPLAINED } from '../../core/solves/explained.js';
import type { RunTime } from '../../core/solves/run-time.js';
import type { Task } from '../../core/solves/task.js';
import type { Plan } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { CounterInput } from './new-version.js';

/** The proportions in which a version's gain is shared, and what members should know of them. */
export interface Proportions {
  /** By member. */
  weights: Lookup<string, Cents>;
  sharing?: Sharing;
  warnings: Text[];
  isCutShort?: boolean;
}

/** Of the time that is left once there is a plan. The rest is for what it carries forward. */
export const PART_FOR_SHARES = 0.4;

const AS_IN_FULL_PLAN = msg(
  'The agreed rule for sharing could not be worked out for this smaller deal, so its gain is shared in the proportions of the full plan.',
);

export function sharesAnew({ changes, isOtherSize }: CounterInput): boolean {
  return changes !== undefined && !!isOtherSize;
}

/**
 * A counter keeps the proportions of the joint solve's proposal, which is the `first`. A smaller deal needs fewer
 * members, so the agreed rule shares it anew, and counters on it keep those proportions.
 */
export async function proportionsFor(
  { db, solve, input, report }: Task<CounterInput>,
  time: RunTime,
  { chainCase }: Snapshot,
  { first, baseline, joint }: { first: Plan; baseline: WholeEvaluation; joint: Evaluation },
): Promise<Proportions> {
  if (input.changes === undefined) return proportionsOf(db, first);
  if (!sharesAnew(input))
    return proportionsOf(db, await db.plan.findUniqueOrThrow({ where: { id: input.proposalId } }));

  const rule = solve.cycle.sharingRule as SharingRule;
  const found = await shareSmallerDeal(
    checkJoinedCase(chainCase),
    rule,
    { baseline, joint },
    { ...time.within(PART_FOR_SHARES), onGroup: (done, of) => report('SHARING', { fraction: done / of }) },
  );
  const { shares, report: sharing, warnings, isCutShort } = found;
  if (sharing.rule !== rule) {
    const kept = await proportionsOf(db, first);
    return { ...kept, warnings: [AS_IN_FULL_PLAN, ...kept.warnings], isCutShort };
  }
  const weights = new Lookup(shares);
  return { weights, sharing: { rule, error: moneyOf(sharing.error), stable: sharing.stable }, warnings, isCutShort };
}

async function proportionsOf(
  db: Transaction,
  { id, cycleId, withheld, warnings, sharing }: Plan,
): Promise<Proportions> {
  return {
    weights: await sharesIn(db, cycleId, id),
    sharing: sharing ? { ...sharing, stable: null } : undefined,
    warnings: withheld ? [] : warnings.filter(({ en }) => en !== NOT_EXPLAINED.en),
  };
}

/** By member. */
export async function sharesIn(db: Transaction, cycleId: string, planId: string): Promise<Lookup<string, Cents>> {
  const members = await db.participant.findMany({ where: { cycleId }, select: { companyId: true, code: true } });
  const codes = new Lookup(members.map(({ companyId, code }) => [companyId, code]));
  const views = await db.planView.findMany({ where: { planId }, select: { companyId: true, outcome: true } });
  return new Lookup(
    views.flatMap(({ companyId, outcome }) => (outcome ? [[codes.of(companyId), readMoney(outcome.share)]] : [])),
  );
}
