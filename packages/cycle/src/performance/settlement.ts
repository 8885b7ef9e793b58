import { at, zip } from '@chainplan/lists';
import { apportion, type Cents, sumCents, sumOf } from '@chainplan/planning';
import { payableParts, toPayable } from '../payable.js';

/** A member's agreed figures. The profits are those of the closed periods, and the share is of the whole gain. */
export interface Agreed {
  member: string;
  baseline: Cents;
  /** With what those periods carry forward for it. */
  joint: Cents;
  share: Cents;
}

export interface Delivery {
  seller: string;
  buyer: string;
  /** The order's contract value, and that of what was not dispatched in its period. */
  value: number;
  missing: number;
  /** The part of `missing` that both ends cancelled. It earns no compensation, and costs no charge. */
  cancelled?: number;
}

/** The size of the loads that a carrier had to take, and of what it cut or did not come for. */
export interface Carried {
  carrier: string;
  planned: number;
  missing: number;
}

/** What a member receives; it pays where an amount is negative. */
export interface Account {
  member: string;
  /** Its part of the gain that the agreed plan makes in the closed periods. */
  share: Cents;
  compensation: Cents;
  /** Compensation that a seller has not earned, and that goes back to those who pay. */
  withheld: Cents;
  /** Received for partners' short deliveries, less paid for its own. */
  shortfall: Cents;
  net: Cents;
}

export interface Payment {
  payer: string;
  payee: string;
  amount: Cents;
}

/**
 * Settles the closed periods alone: each member is brought to its baseline for them, plus its part of their gain.
 * The rest of the horizon is planned and shared anew in the next cycle, so no period is paid for twice.
 * A seller that falls short loses that part of its compensation, and pays its buyer `shortfallRate` of the value.
 * Every amount can be paid in `currency`.
 */
export function settle(
  agreed: readonly Agreed[],
  deliveries: readonly Delivery[],
  shortfallRate: number,
  carried: readonly Carried[] = [],
  currency?: string,
): { accounts: Account[]; payments: Payment[] } {
  const moves = agreed.map(({ baseline, joint }) => joint - baseline);
  const weights = agreed.map(({ share }) => Number(share));
  const shares = payableParts(apportion(sumCents(moves), weights), currency);
  const members = zip(agreed, shares, payableParts(moves, currency)).map(([{ member }, share, move]) => ({
    ...{ member, share },
    compensation: share - move,
  }));
  const accounts = zip(members, withheldOf(members, deliveries, carried, currency)).map(([own, withheld]) => {
    const shortfall = sumCents(
      deliveries.map((delivery) => {
        const sign = BigInt(delivery.buyer === own.member) - BigInt(delivery.seller === own.member);
        return sign && sign * chargeFor(delivery, shortfallRate, currency);
      }),
    );
    return { ...own, withheld, shortfall, net: own.compensation + withheld + shortfall };
  });
  return { accounts, payments: netPayments(accounts) };
}

export function chargeFor({ missing, cancelled = 0 }: Delivery, shortfallRate: number, currency?: string): Cents {
  return toPayable((missing - cancelled) * shortfallRate, currency);
}

/**
 * For each member: the compensation that it has not earned by delivering, or its part of what others have not. One
 * that both sells and carries loses by whichever it has failed more.
 */
export function withheldOf(
  members: readonly Pick<Account, 'member' | 'compensation'>[],
  deliveries: readonly Delivery[],
  carried: readonly Carried[] = [],
  currency?: string,
): Cents[] {
  const unearned = members.map(({ member, compensation }) => {
    const own = deliveries.filter(({ seller }) => seller === member);
    const partOf = (missing: number, all: number): Cents =>
      compensation > 0n && missing > 0 ? at(apportion(compensation, [missing, all - missing]), 0) : 0n;
    const { missing = 0, planned = 0 } = carried.find(({ carrier }) => carrier === member) ?? {};
    const asCarrier = partOf(missing, planned);
    const asSeller = partOf(
      sumOf(own, (order) => order.missing),
      sumOf(own, (order) => order.value),
    );
    return asSeller > asCarrier ? asSeller : asCarrier;
  });
  const returned = apportion(
    sumCents(unearned),
    members.map(({ compensation }) => -Number(compensation)),
  );
  const amounts = zip(returned, unearned).map(([back, lost]) => back - lost);
  return payableParts(amounts, currency);
}

/** The largest debtor pays the largest creditor, until all is paid. That takes fewer payments than there are members. */
export function netPayments(accounts: readonly Pick<Account, 'member' | 'net'>[]): Payment[] {
  if (sumCents(accounts.map(({ net }) => net)) !== 0n)
    throw new RangeError('What is paid and received must sum to zero.');
  const open = accounts.map(({ member, net }) => ({ member, net }));
  const payments: Payment[] = [];
  for (;;) {
    open.sort((a, b) => Number(a.net - b.net));
    const [payer, payee] = [open.at(0), open.at(-1)];
    if (!payer || !payee || payee.net === 0n) return payments;
    const amount = payee.net < -payer.net ? payee.net : -payer.net;
    payments.push({ payer: payer.member, payee: payee.member, amount });
    payer.net += amount;
    payee.net -= amount;
  }
}

/**
 * Between whom a member's line of a settlement passes. `item` holds all members' lines for the same thing, which sum
 * to zero. The largest on the other side are taken first, as payments are.
 */
export function counterparts(member: string, item: readonly Pick<Account, 'member' | 'net'>[]): Payment[] {
  const own = sumCents(item.map((line) => (line.member === member ? line.net : 0n)));
  const sign = own < 0n ? -1n : 1n;
  let rest = sign * own;
  return item
    .filter(({ net }) => sign * net < 0n)
    .toSorted((a, b) => Number(sign * (a.net - b.net)))
    .flatMap((other) => {
      const amount = rest < -sign * other.net ? rest : -sign * other.net;
      rest -= amount;
      const [payer, payee] = own < 0n ? [member, other.member] : [other.member, member];
      return amount > 0n ? { payer, payee, amount } : [];
    });
}
