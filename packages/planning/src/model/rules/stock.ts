import { sum, weighedSum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { during, earlier } from '../../chain/chain.js';
import { placeOf } from '../formulation.js';
import { rule } from '../rule.js';

/** Closing stock is what was there and came, less what went. It is never negative: nobody ships what does not exist. */
export const stockBalance = rule({
  rows({ chain, model, closing, started, scrapped, entering, leaving }): void {
    for (const stock of chain.stocks) {
      const quantities = stock.uses.map(({ quantity }) => quantity);
      for (const when of chain.moments) {
        const before = earlier(when, 1);
        const available = sum([before ? closing(stock, before) : stock.initial, entering(stock, when)]);
        const used = weighedSum(
          stock.uses.map(({ operation }) => started(operation, when.point)),
          quantities,
        );
        model.equal(
          sum([closing(stock, when), used, leaving(stock, when), scrapped(stock, when)]),
          available,
          { rule: 'stockBalance', subject: stock, when },
          placeOf(stock.item, when, 'leaves'),
        );
      }
    }
  },
  conditions: {
    stockBalance: {
      missed: msg('# more leave than exist'),
      isLaw: true,
    },
  },
  lines: {},
});

/** Closing stock stays within its row's capacity. */
export const stockCapacity = rule({
  rows({ chain, model, closing }): void {
    for (const stock of chain.stocks) {
      for (const when of chain.moments) {
        model.atMost(closing(stock, when), during(stock.capacity, when), {
          rule: 'stockCapacity',
          subject: stock,
          when,
        });
      }
    }
  },
  conditions: {
    stockCapacity: {
      missed: msg('closing stock is # over its capacity'),
      capacity: { table: 'stocks', field: 'capacity', name: msg('stock capacity') },
    },
  },
  lines: {},
});

/** A site pays for what it holds, and for what it loads or unloads. */
export const stockCosts = rule({
  rows({ chain, model, closing, arriving, leaving }): void {
    for (const stock of chain.stocks) {
      for (const when of chain.moments) {
        model.spend(closing(stock, when).times(during(stock.holdingCost, when) * when.probability));
        if (stock.handlingCost === 0) continue;
        model.spend(
          arriving(stock, when)
            .plus(leaving(stock, when))
            .times(stock.handlingCost * when.probability),
        );
      }
    }
  },
  conditions: {},
  lines: {
    handling: { label: msg('Handling'), kind: 'cost', place: 130, move: 'handle' },
    holding: { label: msg('Holding stock##stock'), kind: 'cost', place: 140, move: 'hold' },
  },
});

/** Weighted by size, what a site holds, takes in and sends out stays within its three capacities. */
export const siteCapacities = rule({
  rows({ chain, model, closing, arriving, leaving }): void {
    const limits = [
      ['storageCapacity', closing],
      ['inboundCapacity', arriving],
      ['outboundCapacity', leaving],
    ] as const;
    for (const site of chain.sites) {
      for (const [name, quantity] of limits) {
        for (const when of chain.moments.filter((when) => during(site[name], when) < Infinity)) {
          const load = sum(site.stocks.map((stock) => quantity(stock, when).times(stock.size)));
          model.atMost(load, during(site[name], when), { rule: name, subject: site, when });
        }
      }
    }
  },
  conditions: {
    storageCapacity: {
      missed: msg('the storage capacity is exceeded by #'),
      capacity: {
        table: 'sites',
        field: 'storageCapacity',
        name: msg('storage capacity'),
      },
    },
    inboundCapacity: {
      missed: msg('the inbound capacity is exceeded by #'),
      capacity: { table: 'sites', field: 'inboundCapacity', name: msg('inbound capacity') },
    },
    outboundCapacity: {
      missed: msg('the outbound capacity is exceeded by #'),
      capacity: {
        table: 'sites',
        field: 'outboundCapacity',
        name: msg('outbound capacity'),
      },
    },
  },
  lines: {},
});

/** Each unit under the safety stock has a cost. Without that cost, the level is a hard floor. */
export const safetyStock = rule({
  rows({ chain, model, closing }): void {
    for (const stock of chain.stocks) {
      for (const when of chain.moments.filter((when) => during(stock.safetyStock, when) > 0)) {
        let covered = closing(stock, when);
        if (stock.safetyStockCost !== undefined) {
          const under = model.variable();
          model.spend(under.times(stock.safetyStockCost * when.probability));
          covered = covered.plus(under);
        }
        model.atLeast(covered, during(stock.safetyStock, when), { rule: 'safetyStock', subject: stock, when });
      }
    }
  },
  conditions: {
    safetyStock: {
      missed: msg('closing stock is # under a safety stock that is a hard floor'),
      asks: msg('a safety stock of # must be kept'),
      gives: msg('lower the safety stock'),
    },
  },
  lines: {
    safetyStock: {
      label: msg('Under safety stock'),
      kind: 'cost',
      place: 150,
      move: 'hold',
    },
  },
});

/** Closing stock never falls under its floor. */
export const stockFloor = rule({
  rows({ chain, model, closing }): void {
    for (const stock of chain.stocks) {
      for (const when of chain.moments.filter((when) => during(stock.floor, when) > 0)) {
        model.atLeast(closing(stock, when), during(stock.floor, when), { rule: 'stockFloor', subject: stock, when });
      }
    }
  },
  conditions: {
    stockFloor: {
      missed: msg('closing stock is # under its floor'),
      asks: msg('closing stock must be at least #'),
      gives: msg('lower the stock floor'),
    },
  },
  lines: {},
});
