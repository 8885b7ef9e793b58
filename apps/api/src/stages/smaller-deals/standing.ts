import { isDeepStrictEqual } from 'node:util';
import { msg, type Text } from '@chainplan/tables';
import { uncounteredProposal } from '../../core/plans/plans.js';
import { BUT_PLAN, type SolveState } from '../../core/solves/cancel.js';
import type { Plan } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';

const OF_AGENTS = msg(
  "Smaller deals are found from all members' data together, and a member in private mode keeps its own to itself.",
);
const OF_FALLBACK = msg('Smaller deals are looked for once a proposal shares a gain by the agreed rule.');
const OF_MONTHS = msg(
  'This proposal follows the monthly plan, so its lanes cannot be left as they are in the baseline.',
);
const TOO_FEW = msg('This proposal changes fewer than two lanes, so there is no smaller deal.');

/** Why no smaller deals can be looked for beside this proposal, which is the latest. Null if they can. */
export async function whyNoSearch(db: Transaction, proposal: Plan): Promise<Text | null> {
  const { cycleId, changedLanes, mostChanges } = proposal;
  if (await db.participant.count({ where: { cycleId, isPrivate: true } })) return OF_AGENTS;
  const { withheld, sharing } = await uncounteredProposal(db, cycleId);
  const { sharingRule } = await db.cycle.findUniqueOrThrow({ where: { id: cycleId }, select: { sharingRule: true } });
  if (withheld || (sharing && sharing.rule !== sharingRule)) return OF_FALLBACK;
  if (await followsMonths(db, cycleId)) return OF_MONTHS;
  // A proposal of an earlier release has no count.
  const isSmallest = mostChanges === null && changedLanes !== null && changedLanes < 2;
  // Even one lane makes a separate deal, where there are members that it does not touch.
  return isSmallest && (await db.participant.count({ where: { cycleId } })) < 3 ? TOO_FEW : null;
}

/** The record holds a whole case, so it is not read for this. */
async function followsMonths(db: Transaction, cycleId: string): Promise<boolean> {
  const rows = await db.$queryRaw<unknown[]>`
    SELECT 1 FROM "MonthlyLevel" WHERE "cycleId" = ${cycleId} AND record -> 'following' IS NOT NULL`;
  return rows.length > 0;
}

export function latestSearch(db: Transaction, cycleId: string): Promise<SolveState | null> {
  return db.solve.findFirst({ where: { cycleId, kind: 'SMALLER_DEALS' }, orderBy: { id: 'desc' }, omit: BUT_PLAN });
}

/** A search holds for as long as the baseline and the counters' bounds are those of the version that it began on. */
export async function isStale(db: Transaction, { planId }: SolveState, latest: Plan): Promise<boolean> {
  if (planId === latest.id) return false;
  const basisOf = (id: string): Promise<{ limits: unknown; plan: { number: number } }> =>
    db.wholePlan.findUniqueOrThrow({
      where: { planId: id },
      select: { limits: true, plan: { select: { number: true } } },
    });
  const [then, now] = [await basisOf(planId ?? ''), await basisOf(latest.id)];
  const { number: since } = await uncounteredProposal(db, latest.cycleId);
  return then.plan.number < since || !isDeepStrictEqual(then.limits, now.limits);
}
