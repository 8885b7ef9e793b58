import { msg } from '@chainplan/tables';
import { lastMoments } from '../../chain/chain.js';
import { rule } from '../rule.js';

/** The last closing stock, up to a limit, is worth something. Without that, every plan ends with empty shelves. */
export const closingValue = rule({
  rows({ chain, model, quantity, closing }): void {
    for (const stock of chain.stocks.filter(({ closingValue }) => closingValue > 0)) {
      for (const when of lastMoments(chain)) {
        const valued = quantity(stock, stock.closingLimit);
        model.atMost(valued, closing(stock, when), { rule: 'closingValue', subject: stock, when });
        model.earn(valued.times(stock.closingValue * when.probability));
      }
    }
  },
  conditions: {
    closingValue: { missed: msg('# more are valued than are left'), isLaw: true },
  },
  lines: {
    closingValue: {
      label: msg('Value of closing stock'),
      kind: 'income',
      place: 175,
      move: 'hold',
    },
    // No replay books it: a cycle adds it to a proposal that follows a monthly plan.
    monthlyPlan: { label: msg('Given up for the monthly plan'), kind: 'income', place: 176, move: 'hold' },
  },
});
