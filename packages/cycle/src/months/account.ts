import { zip } from '@chainplan/lists';
import { apportion, type Cents, sumCents } from '@chainplan/planning';
import { type Money, readMoney, writeMoney } from '../money.js';

/** What the monthly plan adds to what a member's firm periods carry forward. */
export interface MonthlyAccount {
  /** By how much the stock that was built ahead has risen in worth to it. */
  revalued: Money;
  /** What it had advanced before this cycle, and has after it. */
  advancedBefore: Money;
  advanced: Money;
  /** Its part of what this cycle's gain pays back to companies that have left. */
  paidToFormer: Money;
}

export interface Balance {
  revalued: Cents;
  advancedBefore: Cents;
  /** Its weight in the cycle's gain. */
  share: number;
}

/**
 * Weeks that only prepare later ones lose money. The members advance that loss in the proportions of their shares,
 * and later gains pay it back before anything is shared. Once no monthly plan steers, what is open is a loss like any other.
 */
export function accountsOf(
  firmGain: Cents,
  members: readonly Balance[],
  isSteered: boolean,
  toFormer: Cents = 0n,
): MonthlyAccount[] {
  const gain = gainOf(firmGain, members) - toFormer;
  const [before, shares] = [members.map(({ advancedBefore }) => advancedBefore), members.map(({ share }) => share)];
  const open = sumCents(before);
  const repaid = isSteered && gain < open ? apportion(gain, gain < 0n ? shares : before.map(Number)) : before;
  return zip(members, repaid, apportion(toFormer, shares)).map(([{ revalued, advancedBefore }, back, paid]) => ({
    revalued: writeMoney(revalued),
    advancedBefore: writeMoney(advancedBefore),
    advanced: writeMoney(advancedBefore - back),
    paidToFormer: writeMoney(paid),
  }));
}

/** A gain pays back companies that have left as it does the members. They have no part in a loss. */
export function repaymentsOf(former: readonly Cents[], firmGain: Cents, members: readonly Balance[]): Cents[] {
  const gain = gainOf(firmGain, members);
  const all = [...former, ...members.map(({ advancedBefore }) => advancedBefore)];
  const repaid = gain < sumCents(all) ? apportion(gain > 0n ? gain : 0n, all.map(Number)) : all;
  return repaid.slice(0, former.length);
}

function gainOf(firmGain: Cents, members: readonly Balance[]): Cents {
  return firmGain + sumCents(members.map(({ revalued }) => revalued));
}

export function totalOfAccount({ revalued, advancedBefore, advanced, paidToFormer }: MonthlyAccount): Cents {
  return readMoney(revalued) + readMoney(advanced) - readMoney(advancedBefore) - readMoney(paidToFormer);
}
