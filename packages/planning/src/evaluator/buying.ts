import { arrivesInTime, during, type Moment, type Purchase } from '../chain/chain.js';
import { negligible, sumOf } from '../numbers.js';
import type { Replay } from './replay.js';
import { checkSteps, isUsedInAnyScenario } from './steps.js';

export function replayPurchases(replay: Replay, when: Moment): void {
  const { chain, decisions, statements } = replay;
  for (const subject of chain.purchases) {
    const bought = decisions.purchases.get(subject, when.index);
    replay.within(-bought, 0, { rule: 'notNegative', subject, when });
    replay.within(bought, during(subject.capacity, when), { rule: 'purchaseCapacity', subject, when });
    if (!arrivesInTime(chain, subject, when)) replay.within(bought, 0, { rule: 'horizon', subject, when });
    checkSteps(replay, subject, when, bought, { lot: 'orderLot', minimum: 'orderMinimum' });
    if (subject.maxShare !== undefined) {
      const made = sumOf(subject.stock.makers, (operation) => decisions.started(operation, when.index));
      replay.within(bought, subject.maxShare * made, { rule: 'subcontractShare', subject, when });
    }
    statements.pay(subject.site.company, 'purchases', subject, when, bought * unitPrice(subject, when, bought));
    const orderCost = during(subject.orderCost, when);
    if (orderCost > 0 && isUsedInAnyScenario(chain, decisions.purchases, subject, when))
      statements.pay(subject.site.company, 'ordering', subject, when, orderCost);
  }
}

/** The lowest price that an order of this quantity reaches. It holds for all of its units. */
export function unitPrice(purchase: Purchase, when: Moment, quantity: number): number {
  const reached = purchase.tiers.filter(({ from }) => quantity >= from - negligible(purchase));
  return Math.min(during(purchase.unitCost, when), ...reached.map(({ unitCost }) => unitCost));
}
