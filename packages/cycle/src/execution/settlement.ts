import { apportion, type Cents, sumCents, sumOf, toCents } from '@chainplan/planning';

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
 */
export function settle(
  agreed: readonly Agreed[],
  deliveries: readonly Delivery[],
  shortfallRate: number,
): { accounts: Account[]; payments: Payment[] } {
  const gain = sumCents(agreed.map(({ baseline, joint }) => joint - baseline));
  const shares = apportion(
    gain,
    agreed.map(({ share }) => Number(share)),
  );
  const compensations = agreed.map(({ baseline, joint }, i) => baseline + shares[i]! - joint);
  const unearned = agreed.map(({ member }, i) => {
    const own = deliveries.filter(({ seller }) => seller === member);
    const [value, missing] = [sumOf(own, (order) => order.value), sumOf(own, (order) => order.missing)];
    return compensations[i]! > 0n && missing > 0 ? apportion(compensations[i]!, [missing, value - missing])[0]! : 0n;
  });
  const returned = apportion(
    sumCents(unearned),
    compensations.map((compensation) => -Number(compensation)),
  );
  const charges = deliveries.map(({ seller, buyer, missing }) => ({
    seller,
    buyer,
    amount: toCents(missing * shortfallRate),
  }));
  const accounts = agreed.map(({ member }, i) => {
    const [compensation, withheld] = [compensations[i]!, returned[i]! - unearned[i]!];
    const shortfall = sumCents(
      charges.map(({ seller, buyer, amount }) => (buyer === member ? amount : 0n) - (seller === member ? amount : 0n)),
    );
    return { member, share: shares[i]!, compensation, withheld, shortfall, net: compensation + withheld + shortfall };
  });
  return { accounts, payments: netPayments(accounts) };
}

/** An order this close to its quantity, in the case's units, is complete. */
export const ORDER_TOLERANCE = 1e-6;

/** The largest debtor pays the largest creditor, until all is paid. That takes fewer payments than there are members. */
function netPayments(accounts: readonly Account[]): Payment[] {
  const open = accounts.map(({ member, net }) => ({ member, net }));
  const payments: Payment[] = [];
  for (;;) {
    open.sort((a, b) => Number(a.net - b.net));
    const [payer, payee] = [open[0]!, open.at(-1)!];
    if (payee.net === 0n) return payments;
    const amount = payee.net < -payer.net ? payee.net : -payer.net;
    payments.push({ payer: payer.member, payee: payee.member, amount });
    payer.net += amount;
    payee.net -= amount;
  }
}
