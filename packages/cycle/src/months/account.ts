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
export function accountsOf(firmGain: Cents, members: readonly Balance[], isSteered: boolean): MonthlyAccount[] {
  const gain = firmGain + sumCents(members.map(({ revalued }) => revalued));
  const before = members.map(({ advancedBefore }) => advancedBefore);
  const weights = gain < 0n ? members.map(({ share }) => share) : before.map(Number);
  const open = sumCents(before);
  const repaid = isSteered && gain < open ? apportion(gain, weights) : before;
  return zip(members, repaid).map(([{ revalued, advancedBefore }, back]) => ({
    revalued: writeMoney(revalued),
    advancedBefore: writeMoney(advancedBefore),
    advanced: writeMoney(advancedBefore - back),
  }));
}

export function totalOfAccount({ revalued, advancedBefore, advanced }: MonthlyAccount): Cents {
  return readMoney(revalued) + readMoney(advanced) - readMoney(advancedBefore);
}
