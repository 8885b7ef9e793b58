import { type Money, netPayments, payableParts, writeMoney } from '@chainplan/cycle';
import { at, lookupBy, zip } from '@chainplan/lists';
import type { PoolMember, PoolOutcome } from '@chainplan/sourcing';

type Quantity = PoolOutcome['receipts'][number] & { unit?: string };

/** Outcomes that were stored without the optional parts stay without them. */
export interface ShownOutcome extends Record<'alone' | 'saving' | 'outlay' | 'compensation' | 'final', Money> {
  orders: (Quantity & { supplier: string; cost: number })[];
  receipts: Quantity[];
  isRationed?: boolean;
  payments?: { member: string; amount: Money }[];
  handovers?: (Quantity & { member: string; isIncoming: boolean })[];
}

type Member = PoolMember & { companyId: string; name: string };

/** By company, in the names of its own study. Each holds only the payments and goods that pass through its hands. */
export function shownOutcomes(
  members: readonly Member[],
  outcomes: readonly PoolOutcome[],
  currency: string,
): Map<string, ShownOutcome> {
  const pairs = zip(members, payableOutcomes(outcomes, currency));
  const byId = lookupBy(members, ({ companyId }) => companyId);
  const payments = netPayments(
    pairs.map(([{ companyId }, { compensation }]) => ({ member: companyId, net: compensation })),
  );
  return new Map(
    pairs.map(([{ companyId, tender }, outcome], place) => {
      const { alone, saving, outlay, compensation, orders, receipts, handovers, isRationed } = outcome;
      const [supplierName, itemName] = [namesIn(tender.suppliers), namesIn(tender.items)];
      const items = lookupBy(tender.items, ({ id }) => id);
      const inOwnWords = ({ item, period, quantity }: Quantity): Quantity => ({
        item: itemName(item),
        unit: items.of(item).unit,
        period,
        quantity,
      });
      const shown: ShownOutcome = {
        alone: writeMoney(alone),
        saving: writeMoney(saving),
        outlay: writeMoney(outlay),
        compensation: writeMoney(compensation),
        final: writeMoney(alone - saving),
        isRationed,
        orders: orders.map((order) => ({
          ...inOwnWords(order),
          supplier: supplierName(order.supplier),
          cost: order.cost,
        })),
        receipts: receipts.map(inOwnWords),
        handovers: handovers.map(({ from, to, ...goods }) => ({
          ...inOwnWords(goods),
          member: at(members, to === place ? from : to).name,
          isIncoming: to === place,
        })),
        payments: payments.flatMap(({ payer, payee, amount }) => {
          if (payer === companyId) return { member: byId.of(payee).name, amount: writeMoney(-amount) };
          return payee === companyId ? { member: byId.of(payer).name, amount: writeMoney(amount) } : [];
        }),
      };
      return [companyId, shown];
    }),
  );
}

/** What rounding adds to a member's compensation, it adds to its saving. */
function payableOutcomes(outcomes: readonly PoolOutcome[], currency: string): PoolOutcome[] {
  const paid = payableParts(
    outcomes.map(({ compensation }) => compensation),
    currency,
  );
  return zip(outcomes, paid).map(([outcome, compensation]) => ({
    ...outcome,
    compensation,
    saving: outcome.saving + compensation - outcome.compensation,
  }));
}

/** Rows of one name are told apart by their codes. */
function namesIn(rows: readonly { id: string; name?: string }[]): (id: string) => string {
  const byId = lookupBy(rows, ({ id }) => id);
  return (id) => {
    const { name = id } = byId.of(id);
    return rows.some((other) => other.id !== id && (other.name ?? other.id) === name) ? `${name} (${id})` : name;
  };
}
