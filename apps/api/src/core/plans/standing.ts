import { lastPlanOf, type PlanLine, type PlanView, type Snapshot, withinBand, withMoves } from '@chainplan/cycle';
import { Lookup } from '@chainplan/lists';
import type { LastPlan } from '@chainplan/planning';
import type { Cycle } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { WHOLE_CYCLE, type WholeCycle } from '../cycles/change.js';
import { snapshotOf } from './plans.js';

export function agreedPlanIdOf({ agreedPlanId }: Cycle): string {
  if (agreedPlanId === null) throw new Error('The cycle has no agreed plan yet.');
  return agreedPlanId;
}

/** A company's view of the agreed plan, whose lines have the changes that were agreed since. */
export async function standingView(db: Transaction | Reader, cycle: Cycle, companyId: string): Promise<PlanView> {
  const [agreed] = await (db as Reader).planView.findMany({ where: { planId: agreedPlanIdOf(cycle), companyId } });
  if (!agreed) throw new Error('The company has no part in the agreed plan.');
  return withAgreedChanges(db, cycle, companyId, agreed.view);
}

export async function withAgreedChanges(
  db: Transaction | Reader,
  cycle: Cycle,
  companyId: string,
  view: PlanView,
): Promise<PlanView> {
  const parts = await (db as Reader).changePart.findMany({
    where: { companyId, request: { cycleId: cycle.id, status: 'AGREED' } },
    orderBy: { requestId: 'asc' },
  });
  const moves = parts.flatMap((part) => part.moves);
  return { ...view, lines: withMoves(view.lines, view.periods, moves) };
}

/** By member's code. */
export async function standingLines(tx: Transaction, cycle: WholeCycle): Promise<Lookup<string, PlanLine[]>> {
  const lines = new Lookup<string, PlanLine[]>();
  for (const { code, companyId } of cycle.participants)
    lines.set(code, (await standingView(tx, cycle, companyId)).lines);
  return lines;
}

/** What the cycle before this one had planned for this one's periods. */
export async function lastPlanBefore(tx: Transaction, { chainId, number }: Cycle): Promise<LastPlan | undefined> {
  const last = await tx.cycle.findFirst({ where: { chainId, number: number - 1 }, include: WHOLE_CYCLE });
  return last ? lastPlanOf(await snapshotOf(tx, last.id), await standingLines(tx, last)) : undefined;
}

export function withinBandOf({ band, bandPeriods }: Cycle, snapshot: Snapshot, last: LastPlan | undefined): Snapshot {
  return band !== null && last ? withinBand(snapshot, last, { width: band, periods: bandPeriods }) : snapshot;
}
