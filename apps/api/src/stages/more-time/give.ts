import { at } from '@chainplan/lists';
import { msg } from '@chainplan/tables';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { once } from '../../core/cycles/named-steps.js';
import { countTrial } from '../../core/cycles/trials.js';
import { notify } from '../../core/notifications/notify.js';
import { findSolve } from '../../core/solves/cancel.js';
import { startSolve } from '../../core/solves/solves.js';
import type { Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { requireRole } from '../../platform/graphql/guard.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { queueJointSolve } from '../exchange/joint-solve.js';
import { noteCounter } from '../negotiation/negotiation.js';
import type { CounterInput } from '../negotiation/new-version.js';
import { type Offer, offerFor, type Subject } from './offers.js';

/** `id` is that of a plan, or of a solve that has failed. While its run is under way, asking again returns that. */
export async function giveMoreTime(actor: Actor, id: string, requestId?: string | null): Promise<Solve> {
  const plan = await actor.reader.plan.findFirst({ where: { id } });
  const subject: Subject = plan ? { plan } : { failed: await findSolve(actor, id) };
  // A manager answers for a proposal. All other solves are the planner's.
  if (plan?.kind !== 'PROPOSAL') requireRole('plan:make', actor);
  return changeCycle(actor, (subject.plan ?? subject.failed).cycleId, async (change) => {
    const { tx, app, cycle, me } = change;
    const ids = await once(tx, actor, requestId, ['giveMoreTime', id], async () => {
      const offer = await offerFor({ db: tx, settings: app.settings, cycle, companyId: me.companyId }, subject);
      if (!('why' in offer)) return [(await goOn(change, subject, offer)).id];
      if (!offer.running) throw notNow(offer.why);
      return [offer.running.id];
    });
    return tx.solve.findUniqueOrThrow({ where: { id: at(ids, 0) } });
  });
}

async function goOn(change: Change, { plan }: Subject, { solve, seconds }: Offer): Promise<Solve> {
  const isShared = plan ? plan.kind === 'PROPOSAL' : solve.kind === 'JOINT';
  if (isShared) {
    const { name } = change.me;
    const news = plan
      ? msg('{name} has given proposal {number} more time. A better version may follow.', { name, number: plan.number })
      : msg('{name} has given the joint solve more time.', { name });
    await change.audit('giveMoreTime', news, change.everyone);
    await notify(change, change.others, news, { screen: plan ? 'negotiation' : 'exchange' });
  } else await change.audit('giveMoreTime', msg('Gave a solve more time.'));
  // Without a proposal, members may have agreed another forecast since. If not, the snapshot is the same.
  if (isShared && !plan) return queueJointSolve(change, seconds);

  const { input } = await change.tx.solveInput.findUniqueOrThrow({ where: { solveId: solve.id } });
  if (solve.kind === 'TRIAL') await countTrial(change);
  if (solve.kind === 'COUNTER' && !plan) await noteCounter(change);
  const own =
    plan && 'bounds' in input
      ? ({ ...input, proposalId: plan.id, likeId: undefined, searchId: undefined } satisfies CounterInput)
      : input;
  // A version is every member's, so all follow its search, as they do a joint solve.
  return startSolve(change, isShared ? 'JOINT' : solve.kind, own, plan?.id, seconds);
}
