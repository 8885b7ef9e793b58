import { sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { during, holdsForAll } from '../../chain/chain.js';
import { negligible } from '../../numbers.js';
import { rule } from '../rule.js';

/** Goods from outside the chain are paid for when they are ordered. */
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

/** An order is a whole number of lots, and nothing or at least the supplier's minimum. */
export const orderSteps = rule({
  rows({ chain, model, ceilings, bought, integer, inLots, onlyIf }): void {
    for (const subject of chain.purchases.filter(({ lotSize, minimum }) => lotSize + minimum > 0)) {
      const { lotSize, minimum } = subject;
      for (const when of chain.decisionPoints) {
        const flow = bought(subject, when);
        if (flow.isConstant) continue;
        if (lotSize > 0) inLots(flow, (plan) => plan.bought(subject, when), { rule: 'orderLot', subject, when });
        if (minimum <= lotSize || (during(subject.orderCost, when) > 0 && holdsForAll(chain, when))) continue;
        const tag = { rule: 'orderMinimum', subject, when } as const;
        const ordered = integer(1, (plan) => +(plan.bought(subject, when) > negligible(subject)));
        model.atLeast(flow, ordered.times(minimum), tag);
        onlyIf(ordered, flow, ceilings.bought(subject, when), tag);
      }
    }
  },
  conditions: {
    orderLot: { missed: msg('the order is # off a whole number of lots'), asks: msg('orders are whole lots of #') },
    orderMinimum: {
      missed: msg("the order is # under the supplier's minimum"),
      asks: msg('an order is nothing or at least #'),
    },
  },
  lines: {},
});

/** Each period in which any scenario orders has a cost. Where all scenarios order alike, its gate is also the minimum's. */
export const orderCosts = rule({
  rows({ chain, model, ceilings, bought, integer, onlyIf }): void {
    for (const subject of chain.purchases) {
      subject.orderCost.forEach((cost, period) => {
        if (cost === 0) return;
        const open = chain.decisionPoints.filter((when) => when.period === period && !bought(subject, when).isConstant);
        if (open.length === 0) return;
        const ordered = integer(1, (plan) => +open.some((when) => plan.bought(subject, when) > negligible(subject)));
        model.spend(ordered.times(cost));
        for (const when of open) {
          const flow = bought(subject, when);
          onlyIf(ordered, flow, ceilings.bought(subject, when), { rule: 'ordering', subject, when });
          if (subject.minimum > subject.lotSize && holdsForAll(chain, when))
            model.atLeast(flow, ordered.times(subject.minimum), { rule: 'orderMinimum', subject, when });
        }
      });
    }
  },
  conditions: { ordering: { missed: msg('# are bought without an order'), isLaw: true } },
  lines: { ordering: { label: msg('Order costs'), kind: 'cost', place: 45, move: 'buy' } },
});

/** The cheapest price whose quantity an order reaches holds for all its units. */
export const priceTiers = rule({
  rows({ chain, model, ceilings, bought, quantity, integer, onlyIf }): void {
    for (const subject of chain.purchases.filter(({ tiers }) => tiers.length > 0)) {
      for (const when of chain.decisionPoints.filter((when) => !bought(subject, when).isConstant)) {
        const tag = { rule: 'priceTier', subject, when } as const;
        const listPrice = during(subject.unitCost, when);
        const better = subject.tiers.filter(({ unitCost }, i, tiers) =>
          [listPrice, ...tiers.slice(0, i).map((tier) => tier.unitCost)].every((before) => unitCost < before),
        );
        const parts = better.map((tier) => {
          const units = quantity(subject);
          const chosen = integer(
            1,
            (plan) =>
              +(better.findLast(({ from }) => plan.bought(subject, when) >= from - negligible(subject)) === tier),
          );
          model.earn(units.times((listPrice - tier.unitCost) * when.probability));
          model.atLeast(units, chosen.times(tier.from), tag);
          onlyIf(chosen, units, ceilings.bought(subject, when), tag);
          return { units, chosen };
        });
        model.atMost(sum(parts.map(({ chosen }) => chosen)), 1, tag);
        model.atMost(sum(parts.map(({ units }) => units)), bought(subject, when), tag);
      }
    }
  },
  conditions: { priceTier: { missed: msg('the order is # under its price tier'), isLaw: true } },
  lines: {},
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
