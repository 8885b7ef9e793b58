import { isDeepStrictEqual } from 'node:util';
import { msg, type Text } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { wholeOf } from '../../core/plans/plans.js';
import type { Plan, SeparateDeal } from '../../generated/client.js';
import { markConcluding } from './conclusion.js';
import { isComplete, offeredDeals } from './deals.js';

/** For when their baseline goes, or another search replaces them. Where one had a signature, its signers are told. */
export async function setDealsAside(change: Change): Promise<void> {
  const { tx, cycle } = change;
  const cycleId = cycle.id;
  const deals = await offeredDeals(tx, cycleId);
  if (deals.length === 0) return;
  await tx.separateDeal.updateMany({ where: { cycleId }, data: { isSetAside: true } });
  await forgetDealPlans(change);
  await markConcluding(change, change.everyone, false);
  await tellSigners(change, 'voidDeal', deals, (number) =>
    msg('Separate deal {number} and its signatures are void, because its baseline no longer stands.', { number }),
  );
}

/** When the negotiation ends. */
export async function tellOfLapsedDeals(change: Change, isAccepted: boolean): Promise<void> {
  const lapsed = (await offeredDeals(change.tx, change.cycle.id)).filter((deal) => isAccepted || !isComplete(deal));
  await tellSigners(change, 'lapseDeal', lapsed, (number) =>
    isAccepted
      ? msg('Separate deal {number} has lapsed, because all have accepted the whole proposal.', { number })
      : msg('Separate deal {number} has lapsed, because it lacked a signature when the negotiation ended.', { number }),
  );
}

/** Only of deals that have a signature. */
async function tellSigners(
  change: Change,
  action: string,
  deals: readonly SeparateDeal[],
  newsOf: (number: number) => Text,
): Promise<void> {
  for (const { number, signerIds } of deals.filter(({ signedBy }) => signedBy.length > 0)) {
    const message = newsOf(number);
    // Without an actor, who may be none of its signers.
    await audit(change.tx, undefined, { action, message, cycleId: change.cycle.id, alsoFor: signerIds });
    await notify(change, signerIds, message, { screen: 'negotiation' });
  }
}

/** Deals outlast a new version of the baseline only if that is the same plan. */
export async function checkDealsAgainst(change: Change, { id, cycleId, number }: Plan): Promise<void> {
  const { tx } = change;
  if ((await offeredDeals(tx, cycleId)).length === 0) return;
  const last = await tx.plan.findFirstOrThrow({ where: { cycleId, kind: 'BASELINE', number: number - 1 } });
  const [{ evaluation: before }, { evaluation: now }] = [await wholeOf(tx, last.id), await wholeOf(tx, id)];
  if (!isDeepStrictEqual([before.plan, before.floors], [now.plan, now.floors])) await setDealsAside(change);
}

export async function forgetDealPlans({ tx, cycle }: Change): Promise<void> {
  await tx.wholeDeal.deleteMany({ where: { deal: { cycleId: cycle.id } } });
}
