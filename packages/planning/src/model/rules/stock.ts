import { sum } from '@chainplan/solver';
import { earlier } from '../../chain/chain.js';
import { type Formulation, placeOf } from '../formulation.js';

/** Closing stock is what was there and came, less what went. It is never negative: nobody ships what does not exist. */
export function stockBalance({ chain, model, closing, started, bought, arriving, leaving }: Formulation): void {
  for (const stock of chain.stocks) {
    for (const when of chain.moments) {
      const before = earlier(when, 1);
      const goodOutput = stock.makers.map((operation) => {
        const start = earlier(when, operation.leadTime);
        return start ? started(operation, start.point).times(1 - operation.defectRate) : 0;
      });
      const available = sum([
        before ? closing(stock, before) : stock.initial,
        stock.receipts[when.period]!,
        ...goodOutput,
        ...stock.purchases.map((purchase) => bought(purchase, when.point)),
        arriving(stock, when),
      ]);
      const used = sum(stock.uses.map(({ operation, quantity }) => started(operation, when.point).times(quantity)));
      model.equal(
        sum([closing(stock, when), used, leaving(stock, when)]),
        available,
        { rule: 'stockBalance', subject: stock, when },
        placeOf(stock.item, when, 'leaves'),
      );
    }
  }
}

/** Closing stock stays within its row's capacity. */
export function stockCapacity({ chain, model, closing }: Formulation): void {
  for (const stock of chain.stocks) {
    for (const when of chain.moments) {
      model.atMost(closing(stock, when), stock.capacity[when.period]!, { rule: 'stockCapacity', subject: stock, when });
    }
  }
}

/** A site pays for what it holds, and for what it loads or unloads. */
export function stockCosts({ chain, model, closing, arriving, leaving }: Formulation): void {
  for (const stock of chain.stocks) {
    for (const when of chain.moments) {
      model.spend(closing(stock, when).times(stock.holdingCost[when.period]! * when.probability));
      model.spend(
        arriving(stock, when)
          .plus(leaving(stock, when))
          .times(stock.handlingCost * when.probability),
      );
    }
  }
}

/** Weighted by size, what a site holds, takes in and sends out stays within its three capacities. */
export function siteCapacities({ chain, model, closing, arriving, leaving }: Formulation): void {
  const limits = [
    ['storageCapacity', closing],
    ['inboundCapacity', arriving],
    ['outboundCapacity', leaving],
  ] as const;
  for (const site of chain.sites) {
    for (const [rule, quantity] of limits) {
      for (const when of chain.moments.filter(({ period }) => site[rule][period]! < Infinity)) {
        const load = sum(site.stocks.map((stock) => quantity(stock, when).times(stock.size)));
        model.atMost(load, site[rule][when.period]!, { rule, subject: site, when });
      }
    }
  }
}

/** Each unit under the safety stock has a cost. Without that cost, the level is a hard floor. */
export function safetyStock({ chain, model, closing }: Formulation): void {
  for (const stock of chain.stocks) {
    for (const when of chain.moments.filter(({ period }) => stock.safetyStock[period]! > 0)) {
      let covered = closing(stock, when);
      if (stock.safetyStockCost !== undefined) {
        const under = model.variable();
        model.spend(under.times(stock.safetyStockCost * when.probability));
        covered = covered.plus(under);
      }
      model.atLeast(covered, stock.safetyStock[when.period]!, { rule: 'safetyStock', subject: stock, when });
    }
  }
}

/** Closing stock never falls under its floor. */
export function stockFloor({ chain, model, closing }: Formulation): void {
  for (const stock of chain.stocks) {
    for (const when of chain.moments.filter(({ period }) => stock.floor[period]! > 0)) {
      model.atLeast(closing(stock, when), stock.floor[when.period]!, { rule: 'stockFloor', subject: stock, when });
    }
  }
}
