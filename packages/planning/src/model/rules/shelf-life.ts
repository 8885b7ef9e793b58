import { sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { during, type Stock } from '../../chain/chain.js';
import { total } from '../../numbers.js';
import { rule } from '../rule.js';

/** Stock leaves oldest first, so what is left came in lately. What is too old is scrapped. */
export const shelfLife = rule({
  rows({ chain, model, closing, entering, scrapped }): void {
    for (const stock of chain.stocks.filter(({ mayScrap }) => mayScrap)) {
      const { maxAge, scrapCost = 0 } = stock;
      for (const when of chain.moments) {
        model.spend(scrapped(stock, when).times(scrapCost * when.probability));
        if (maxAge === undefined) continue;
        const lately = when.scenario.moments.slice(Math.max(0, when.period + 1 - maxAge), when.period + 1);
        // What a count or a loss takes out, as a receipt below zero, is the oldest too.
        const fresh = lately.map((then) => entering(stock, then).minus(Math.min(0, during(stock.receipts, then))));
        const opening = when.period < maxAge ? stillGood(stock, when.period) : 0;
        model.atMost(closing(stock, when), sum([opening, ...fresh]), { rule: 'shelfLife', subject: stock, when });
      }
    }
  },
  conditions: {
    shelfLife: {
      missed: msg('# are kept beyond their shelf life'),
      asks: msg('the shelf life, in periods, is #'),
    },
    scrap: { missed: msg('# are scrapped, though this stock has neither a shelf life nor a scrap cost'), isLaw: true },
  },
  lines: { scrap: { label: msg('Scrap'), kind: 'cost', place: 145, move: 'hold' } },
});

function stillGood({ initial, expiring }: Stock, period: number): number {
  return Math.max(0, initial - total(expiring.slice(0, period + 1)));
}
