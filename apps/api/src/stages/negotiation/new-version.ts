import { isDeepStrictEqual } from 'node:util';
import type { PlanView } from '@chainplan/cycle';
import { msg, type Text } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { type Bound, viewIn } from '../../core/plans/plans.js';
import { activeSolves, cancelSolves, queueSolve } from '../../core/solves/solves.js';
import type { Plan } from '../../generated/client.js';
import { raiseVersionChanges } from './version-changes.js';

export interface CounterInput {
  code: string;
  proposalId: string;
  /** Every member's. */
  bounds: Bound[];
  /** The version whose plan the search starts from, if not that of `proposalId`. */
  likeId?: string;
}

interface Version {
  plan: Plan;
  /** By member. */
  views: Map<string, PlanView>;
}

export const TOO_LATE = msg('The deadline passed while it was being solved.');
export const NO_BETTER = msg('More time has not given a better proposal yet, so the last one stands.');

/** By member. */
export async function viewsIn({ tx, members }: Change, planId: string): Promise<Map<string, PlanView>> {
  const views = new Map<string, PlanView>();
  for (const { code, companyId } of members) views.set(code, await viewIn(tx, planId, companyId));
  return views;
}

export async function announceCounter(change: Change, author: string, lastId: string, version: Version): Promise<void> {
  const [{ name }, { number }] = [change.memberWith(author), version.plan];
  await replace(change, lastId, version);
  await tell(change, msg("{name} has countered. Proposal {number} needs every member's answer.", { name, number }));
}

/** Acceptances stand where the new version changes no member's plan and no member's money. */
export async function announceMoreTime(change: Change, lastId: string, version: Version, why?: Text): Promise<void> {
  const { id, number } = version.plan;
  // They would be priced against the last version.
  await cancelSolves(change, await activeSolves(change, 'TRIAL'));
  if (isDeepStrictEqual(await termsIn(change, lastId), await termsIn(change, id))) {
    const news = msg('With more time, proposal {number} has the same plan and payments. Acceptances stand.', {
      number,
    });
    return tell(change, news);
  }
  await replace(change, lastId, version);
  await tell(change, msg("More time has given proposal {number}. It needs every member's answer.", { number }), why);
}

/** A new joint plan knows no counters. The bounds of the version that it replaces are sent again, in their author's name. */
export async function counterAgain(change: Change, lastId: string, { id, number }: Plan): Promise<void> {
  const { limits: bounds, plan } = await change.tx.wholePlan.findUniqueOrThrow({
    where: { planId: lastId },
    select: { limits: true, plan: { select: { counteredBy: true } } },
  });
  if (!plan.counteredBy || bounds.length === 0) return;
  const input: CounterInput = { code: plan.counteredBy, proposalId: id, bounds, likeId: lastId };
  await queueSolve(change, { kind: 'COUNTER', companyId: change.memberWith(input.code).companyId }, input);
  const news = msg(
    'The counters are being solved again on proposal {number}. If they are refused, it stands without them.',
    { number },
  );
  await change.audit('counterProposal', news, change.everyone);
  await notify(change, change.everyone, news, { screen: 'negotiation' });
}

async function replace(change: Change, lastId: string, { plan, views }: Version): Promise<void> {
  const last = msg('proposal {number}', { number: plan.number - 1 });
  await raiseVersionChanges(change, await viewsIn(change, lastId), views, last);
  await change.mark(change.everyone, { accepted: false });
}

async function tell(change: Change, news: Text, detail?: Text): Promise<void> {
  await change.audit('newProposal', news, change.everyone);
  await notify(change, change.everyone, news, { screen: 'negotiation', detail });
}

/** All that members accept with a version. */
function termsIn({ tx }: Change, planId: string): Promise<object[]> {
  const select = { companyId: true, outcome: true, carried: true, limits: true, view: true };
  return tx.planView.findMany({ where: { planId }, select, orderBy: { companyId: 'asc' } });
}
