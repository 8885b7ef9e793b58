import { sum } from '@chainplan/solver';
import type { Formulation } from '../formulation.js';

/** Goods from outside the chain are paid for as they arrive. */
export function purchaseCosts({ chain, model, bought }: Formulation): void {
  for (const purchase of chain.purchases) {
    for (const when of chain.decisionPoints) {
      model.spend(bought(purchase, when).times(purchase.unitCost[when.period]! * when.probability));
    }
  }
}

/** A site subcontracts at most a share of what it makes itself. */
export function subcontractShare({ chain, model, started, bought }: Formulation): void {
  for (const purchase of chain.purchases) {
    if (purchase.maxShare === undefined) continue;
    for (const when of chain.decisionPoints) {
      const limit = sum(purchase.stock.makers.map((operation) => started(operation, when))).times(purchase.maxShare);
      model.atMost(bought(purchase, when), limit, { rule: 'subcontractShare', subject: purchase, when });
    }
  }
}
