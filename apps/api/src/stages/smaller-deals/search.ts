import { msg } from '@chainplan/tables';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import { notify } from '../../core/notifications/notify.js';
import { latestPlanOrThrow } from '../../core/plans/plans.js';
import type { SolveState } from '../../core/solves/cancel.js';
import { activeSolves, cancelSolves, startSolve } from '../../core/solves/solves.js';
import type { Actor } from '../../platform/app/actor.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { isStale, latestSearch, whyNoSearch } from './standing.js';
import type { SearchInput } from './step.js';

/** While a search runs, or its whole result still holds, asking again returns it. */
export function lookForSmallerDeals(actor: Actor, cycleId: string): Promise<SolveState> {
  return changeCycle(actor, cycleId, async (change) => {
    const { tx, me } = change;
    change.requireStage('NEGOTIATION');
    if (change.isOverdue) throw notNow(msg('The deadline has passed.'));
    const proposal = await latestPlanOrThrow(tx, { cycleId, kind: 'PROPOSAL' });
    const why = await whyNoSearch(tx, proposal);
    if (why) throw notNow(why);
    const last = await latestSearch(tx, cycleId);
    const isUnfinished = last?.status === 'FAILED' || last?.status === 'CANCELLED' || last?.isCutShort;
    if (last && !isUnfinished && !(await isStale(tx, last, proposal))) return last;
    await cancelSolves(change, await activeSolves(change, 'SMALLER_DEALS'));
    const news = msg('{name} is looking for smaller deals.', { name: me.name });
    await change.audit('lookForSmallerDeals', news, change.everyone);
    await notify(change, change.others, news, { screen: 'negotiation' });
    return startSolve(change, 'SMALLER_DEALS', { searchedId: proposal.id } satisfies SearchInput, proposal.id);
  });
}

/** Returns the latest search, also if that has ended meanwhile. */
export function stopLookingForDeals(actor: Actor, cycleId: string): Promise<SolveState | null> {
  return changeCycle(actor, cycleId, async (change) => {
    const running = await activeSolves(change, 'SMALLER_DEALS');
    await cancelSolves(change, running);
    if (running.length > 0)
      await change.audit('stopLookingForDeals', msg('Stopped the search for smaller deals.'), change.everyone);
    return latestSearch(change.tx, cycleId);
  });
}
