import { sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { during } from '../../chain/chain.js';
import { rule } from '../rule.js';

/** Goods from outside the chain are paid for as they arrive. */
export const purchaseCosts = rule({
  rows({ chain, model, bought }): void {
    for (const purchase of chain.purchases) {
      for (const when of chain.decisionPoints) {
        model.spend(bought(purchase, when).times(during(purchase.unitCost, when) * when.probability));
      }
    }
  },
  conditions: {
    purchaseCapacity: {
      missed: msg('# more are bought than can be had'),
      capacity: { table: 'purchases', field: 'capacity', name: msg('purchase capacity') },
    },
  },
  lines: { purchases: { label: msg('Outside purchases'), kind: 'cost', place: 40, move: 'buy' } },
});

/** A site subcontracts at most a share of what it makes itself. */
export const subcontractShare = rule({
  rows({ chain, model, started, bought }): void {
    for (const purchase of chain.purchases) {
      if (purchase.maxShare === undefined) continue;
      for (const when of chain.decisionPoints) {
        const limit = sum(purchase.stock.makers.map((operation) => started(operation, when))).times(purchase.maxShare);
        model.atMost(bought(purchase, when), limit, { rule: 'subcontractShare', subject: purchase, when });
      }
    }
  },
  conditions: {
    subcontractShare: {
      missed: msg('# more are subcontracted than the limit allows'),
      asks: msg('only a share of own output can be subcontracted'),
    },
  },
  lines: {},
});
