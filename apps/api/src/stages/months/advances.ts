import { accountsOf, type Balance, type MonthlyAccount, readMoney, repaymentsOf, writeMoney } from '@chainplan/cycle';
import { zip } from '@chainplan/lists';
import { type Cents, sumCents } from '@chainplan/planning';
import type { Change } from '../../core/cycles/change.js';
import { agreedIn, type FormerAdvance, levelBefore, recordOf } from './records.js';

/** By company, what the cycle before has left open. Some may be members no longer. */
export async function openAdvances({ tx, cycle }: Change): Promise<Map<string, Cents>> {
  const last = await levelBefore(tx, cycle);
  if (!last) return new Map();
  const open = [
    ...last.views.map(({ companyId, view }) => ({ companyId, ...view.accounts[last.agreed] })),
    ...((await recordOf(tx, last.cycle.id))?.former?.[last.agreed] ?? []),
  ];
  const amounts = open.map(({ companyId, advanced }) => [companyId, readMoney(advanced)] as const);
  return new Map(amounts.filter(([, amount]) => amount > 0n));
}

/** What one plan's firm periods make of the advances: those of the members, and those of companies that have `left`. */
export function advancesAfter(
  firmGain: Cents,
  members: readonly Balance[],
  left: readonly [companyId: string, open: Cents][],
  isSteered: boolean,
): { accounts: MonthlyAccount[]; former: FormerAdvance[] } {
  const repaid = repaymentsOf(
    left.map(([, open]) => open),
    firmGain,
    members,
  );
  return {
    accounts: accountsOf(firmGain, members, isSteered, sumCents(repaid)),
    former: zip(left, repaid).map(([[companyId, open], back]) => ({
      companyId,
      repaid: writeMoney(back),
      advanced: writeMoney(isSteered ? open - back : 0n),
    })),
  };
}

/** What each company receives in a cycle's settlement for the advances of those that have left. It sums to zero. */
export async function repaidToFormer({ tx, cycle }: Change): Promise<(readonly [companyId: string, amount: Cents])[]> {
  const views = await tx.monthlyView.findMany({ where: { cycleId: cycle.id } });
  const agreed = views.length > 0 && (await agreedIn(tx, cycle));
  const former = agreed && (await recordOf(tx, cycle.id))?.former?.[agreed];
  if (!former) return [];
  return [
    ...former.map(({ companyId, repaid }) => [companyId, readMoney(repaid)] as const),
    ...views.map(({ companyId, view }) => [companyId, -readMoney(view.accounts[agreed].paidToFormer)] as const),
  ];
}
