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
  /** Of a smaller deal: the most lanes that may differ from the baseline. */
  changes?: number;
  /** It asks for another such limit than the last version has, or for none. */
  isOtherSize?: true;
  /** The search for smaller deals that has its plan already. */
  searchId?: string;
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

export async function announceCounter(change: Change, input: CounterInput, version: Version): Promise<void> {
  const { code, proposalId, changes, isOtherSize } = input;
  const [{ name }, { number }] = [change.memberWith(code), version.plan];
  await replace(change, proposalId, version);
  const news = !isOtherSize
    ? msg("{name} has countered. Proposal {number} needs every member's answer.", { name, number })
    : changes === undefined
      ? msg("{name} has gone back to the full plan. Proposal {number} needs every member's answer.", { name, number })
      : msg(
          "{name} proposes to change at most {changes, plural, one {# lane} other {# lanes}}. Proposal {number} needs every member's answer.",
          { name, changes, number },
        );
  await tell(change, news);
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

/** A new joint plan knows no counters. What the version that it replaces asked for is sent again, in its author's name. */
export async function counterAgain(change: Change, lastId: string, { id, number }: Plan): Promise<void> {
  const { limits: bounds, plan } = await change.tx.wholePlan.findUniqueOrThrow({
    where: { planId: lastId },
    select: { limits: true, plan: { select: { counteredBy: true, mostChanges: true } } },
  });
  if (!plan.counteredBy || (bounds.length === 0 && plan.mostChanges === null)) return;
  const size = plan.mostChanges !== null && ({ changes: plan.mostChanges, isOtherSize: true } as const);
  const input: CounterInput = { code: plan.counteredBy, proposalId: id, bounds, likeId: lastId, ...size };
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
