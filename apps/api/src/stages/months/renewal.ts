import { at } from '@chainplan/lists';
import { type Month, monthsOf } from '@chainplan/planning';
import { CALENDARS, msg } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import { notify } from '../../core/notifications/notify.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import { levelBefore, type Offer } from './records.js';

/** The month whose first cycle makes the next monthly plan, unless one is due sooner. */
export function renewalOf(months: readonly Month[], { renewalMonths }: Cycle): string {
  return CALENDARS.MONTH.shift(at(months, 0).id, renewalMonths);
}

/** Whether a plan is old, or ends before there is anything beyond the cycle's weeks. */
export function hasRunOut(months: readonly Month[], cycle: Cycle): boolean {
  const beyond = CALENDARS.WEEK.shift(cycle.startPeriod, cycle.horizon);
  const now = at(monthsOf([cycle.startPeriod]), 0).id;
  return now >= renewalOf(months, cycle) || !months.some(({ periods }) => periods.includes(beyond));
}

export async function isRenewalAsked(db: Transaction | Reader, { chainId }: Cycle, since: string): Promise<boolean> {
  return (await (db as Reader).cycle.count({ where: { chainId, renewalAskedAt: { gt: since } } })) > 0;
}

/** Asking again changes nothing, until a joint solve has started. */
export function askForRenewal(actor: Actor, cycleId: string): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    if (change.cycle.months === null) throw notNow(msg('This chain has no monthly plan. Turn it on in the rules.'));
    if (change.cycle.stage === 'CLOSED') throw notNow(CLOSED);
    const { renewalAskedAt: asked } = change.cycle;
    if (asked && !(await change.tx.solve.count({ where: { cycleId, kind: 'JOINT', createdAt: { gte: asked } } })))
      return;
    await change.update({ renewalAskedAt: new Date() });
    const news = msg('{name} has asked for a new monthly plan. The next joint solve makes it.', {
      name: change.me.name,
    });
    await change.audit('renewMonthlyPlan', news, change.everyone);
    await notify(change, change.others, news, { screen: 'months' });
  });
}

/** Only the owner learns of it. The next monthly plan then counts on what the weeks reached, or again on its own estimate. */
export function takeOffer(
  actor: Actor,
  cycleId: string,
  { site, resource }: Pick<Offer, 'site' | 'resource'>,
  take: boolean,
): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const { tx, cycle, me } = change;
    if (cycle.stage === 'CLOSED') throw notNow(CLOSED);
    const { companyId } = me;
    const last = await levelBefore(tx, cycle);
    const own = await tx.monthlyView.findFirst({ where: { cycleId, companyId } });
    const row = found(own ?? last?.views.find((view) => view.companyId === companyId));
    const offer = found(row.offers.find((each) => each.site === site && each.resource === resource));
    const taken = take ? offer.reached : null;
    if (taken === offer.taken) return;
    const offers = row.offers.map((each) => (each === offer ? { ...each, taken } : each));
    await tx.monthlyView.updateMany({ where: { cycleId: row.cycleId, companyId }, data: { offers } });
    await change.audit(
      'takeReachedCapacity',
      take
        ? msg('Took the capacity that the weeks reached on {resource}.', { resource })
        : msg('Gave back the capacity that the weeks reached on {resource}.', { resource }),
    );
  });
}

const CLOSED = msg('This cycle is closed. Do that in the open one.');
