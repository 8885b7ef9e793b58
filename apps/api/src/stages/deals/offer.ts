import type { Money } from '@chainplan/cycle';
import type { Plan } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Transaction } from '../../platform/database/database.js';
import { insertRows, type NewRow } from '../../platform/database/rows.js';
import { setDealsAside } from './set-aside.js';

export interface NewDeal {
  /** The baseline with only this deal. */
  plan: Plan;
  gain: Money;
  /** One for each signer. */
  parts: ({ code: string } & Omit<NewRow<'DealPart'>, 'dealId' | 'companyId'>)[];
}

export async function hasSignedDeals(tx: Transaction, cycleId: string): Promise<boolean> {
  return (await tx.separateDeal.count({ where: { cycleId, isSetAside: false, signedBy: { isEmpty: false } } })) > 0;
}

/** They replace those of an earlier search, unless one of those has a signature. Their numbers go on from there. */
export async function offerDeals(change: Change, deals: readonly NewDeal[]): Promise<void> {
  const { tx } = change;
  const cycleId = change.cycle.id;
  if (deals.length === 0 || change.isOverdue || (await hasSignedDeals(tx, cycleId))) return;
  await setDealsAside(change);
  let number = await tx.separateDeal.count({ where: { cycleId } });
  const signers = new Set<string>();
  for (const { plan, gain, parts } of deals) {
    const own = parts.map(({ code, ...part }) => ({ ...part, companyId: change.memberWith(code).companyId }));
    const signerIds = own.map(({ companyId }) => companyId);
    const { id: dealId } = await tx.separateDeal.create({
      data: { cycleId, number: ++number, gain, signerIds, signedBy: [], declinedBy: [] },
    });
    await insertRows(tx, 'WholeDeal', [{ dealId, plan }]);
    await insertRows(
      tx,
      'DealPart',
      own.map((part) => ({ ...part, dealId })),
    );
    for (const id of signerIds) signers.add(id);
  }
  const news = msg('There are separate deals for your company to sign or decline.');
  await notify(change, [...signers], news, { screen: 'negotiation' });
}
