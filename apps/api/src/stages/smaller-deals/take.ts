import { at } from '@chainplan/lists';
import { msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { once } from '../../core/cycles/named-steps.js';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import { latestPlanOrThrow } from '../../core/plans/plans.js';
import { startSolve } from '../../core/solves/solves.js';
import type { Plan, Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { badInput, found, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { noteCounter, requireLatest, requireNoCounter } from '../negotiation/negotiation.js';
import type { CounterInput } from '../negotiation/new-version.js';
import { isStale, latestSearch } from './standing.js';

/** Makes a point of the curve the next version, as a counter does. Without `changes`, it goes back to the full plan. */
export async function takeSmallerDeal(
  actor: Actor,
  id: string,
  changes: number | null,
  requestId?: string | null,
): Promise<Solve> {
  const proposal = found(await actor.reader.plan.findFirst({ where: { id, kind: 'PROPOSAL' } }));
  return changeCycle(actor, proposal.cycleId, async (change) => {
    const { tx, me } = change;
    const ids = await once(tx, actor, requestId, ['takeSmallerDeal', id, changes], async () => {
      await requireLatest(change, proposal);
      if (changes === proposal.mostChanges) throw notNow(msg('That is the proposal already.'));
      await requireNoCounter(change);
      const { limits: bounds } = await tx.wholePlan.findUniqueOrThrow({
        where: { planId: id },
        select: { limits: true },
      });
      const aim = await (changes === null ? fullPlan(change) : pointOf(change, proposal, changes));
      await noteCounter(
        change,
        changes === null
          ? msg('Asked to go back to the full plan.')
          : msg('Asked for a deal that changes at most {changes, plural, one {# lane} other {# lanes}}.', { changes }),
      );
      const input: CounterInput = { code: me.code, proposalId: id, bounds, isOtherSize: true, ...aim };
      return [(await startSolve(change, 'COUNTER', input)).id];
    });
    return tx.solve.findUniqueOrThrow({ where: { id: at(ids, 0) } });
  });
}

async function fullPlan({ tx, cycle }: Change): Promise<Pick<CounterInput, 'likeId'>> {
  return { likeId: (await latestPlanOrThrow(tx, { cycleId: cycle.id, kind: 'PROPOSAL', mostChanges: null })).id };
}

async function pointOf({ tx, cycle }: Change, latest: Plan, changes: number): Promise<Partial<CounterInput>> {
  const search = await latestSearch(tx, cycle.id);
  if (search?.status !== 'DONE') throw notNow(msg('Look for smaller deals first.'));
  if (await isStale(tx, search, latest))
    throw new Refusal('STALE', msg('A counter or a new baseline has outdated the last search. Look again.'));
  if (!(await tx.curvePlan.count({ where: { solveId: search.id, changes } })))
    throw badInput({
      path: ['changes'],
      message: msg('The search has found no smaller deal with this number of lanes.'),
    });
  return { changes, searchId: search.id };
}
