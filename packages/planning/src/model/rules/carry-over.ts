import { sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { carriesOver } from '../../chain/chain.js';
import { rule } from '../rule.js';

/** A resource ends a period set up for one operation at most: one set up in it, or, if none was, the one carried in. */
export const carryOver = rule({
  rows({ chain, model, setUp, carried }): void {
    for (const resource of chain.resources) {
      const operations = resource.operations.filter(carriesOver);
      for (const period of operations.length > 0 ? chain.periods.keys() : []) {
        const tag = { rule: 'carryOver', subject: resource, when: { period } } as const;
        model.atMost(sum(operations.map((operation) => carried(operation, period))), 1, tag);
        if (period === 0) continue;
        // A setup passes through the period before only if the resource stays untouched then.
        const untouched = model.variable({ upper: 1 });
        const passing = operations.map((operation) => {
          const [through, before] = [model.variable({ upper: 1 }), setUp(operation, period - 1)];
          model.atMost(carried(operation, period), before.plus(through), tag);
          model.atMost(through, carried(operation, period - 1), tag);
          model.atMost(before.plus(untouched), 1, tag);
          return through;
        });
        model.atMost(sum(passing), untouched, tag);
      }
    }
  },
  conditions: {
    carryOver: { missed: msg('a setup is carried in that the resource was not left with'), isLaw: true },
  },
  lines: {},
});
