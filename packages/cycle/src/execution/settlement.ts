import { apportion, type Cents, sumCents, sumOf, toCents } from '@chainplan/planning';
import type { Movement } from './actuals.js';

/** A member's agreed figures. The profits are those of the closed periods, and the share is of the whole gain. */
export interface Agreed {
  member: string;
  baseline: Cents;
  joint: Cents;
  share: Cents;
}

export interface Delivery {
  seller: string;
  buyer: string;
  quantity: number;
  unitValue: number;
  dispatches: Movement[];
}

/** What a member receives; it pays where an amount is negative. */
export interface Account {
  member: string;
  /** Its part of the gain that the agreed plan makes in the closed periods. */
  share: Cents;
  compensation: Cents;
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
 * A seller pays its buyer `shortfallRate` times the contract value of what it did not dispatch.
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
  const charges = deliveries.map(({ seller, buyer, quantity, unitValue, dispatches }) => {
    const missing = quantity - sumOf(dispatches, (dispatch) => dispatch.quantity);
    return { seller, buyer, amount: missing > ORDER_TOLERANCE ? toCents(missing * unitValue * shortfallRate) : 0n };
  });
  const accounts = agreed.map(({ member, baseline, joint }, i) => {
    const compensation = baseline + shares[i]! - joint;
    const shortfall = sumCents(
      charges.map(({ seller, buyer, amount }) => (buyer === member ? amount : 0n) - (seller === member ? amount : 0n)),
    );
    return { member, share: shares[i]!, compensation, shortfall, net: compensation + shortfall };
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
