import { msg } from '@chainplan/tables';
import { carriesOver, type Chain, type DecisionPoint, holdsForAll, type Operation } from '../../chain/chain.js';
import { isPositive, negligible } from '../../numbers.js';
import { rule } from '../rule.js';

/** What an operation starts in a period is a whole number of lots, and nothing or at least its minimum. */
export const batches = rule({
  rows({ chain, model, ceilings, started, mayRun, integer, inLots, onlyIf }): void {
    for (const subject of chain.operations.filter(({ lotSize, minimum }) => lotSize + minimum > 0)) {
      const { lotSize, minimum } = subject;
      for (const when of chain.decisionPoints) {
        const flow = started(subject, when);
        if (flow.isConstant) continue;
        if (lotSize > 0) inLots(flow, (plan) => plan.startedAt(subject, when), { rule: 'batchLot', subject, when });
        if (minimum <= lotSize) continue;
        const tag = { rule: 'batchMinimum', subject, when } as const;
        const isGated = carriesOver(subject) || runsWhenSetUp(chain, subject, when);
        const runs = isGated
          ? mayRun(subject, when)
          : integer(1, (plan) => +(plan.startedAt(subject, when) > negligible(subject)));
        model.atLeast(flow, runs.times(minimum), tag);
        if (!isGated) onlyIf(runs, flow, ceilings.started(subject, when), tag);
      }
    }
  },
  conditions: {
    batchLot: { missed: msg('the batch is # off a whole number of lots'), asks: msg('batches are whole lots of #') },
    batchMinimum: { missed: msg('the batch is # under its minimum'), asks: msg('a batch is nothing or at least #') },
  },
  lines: {},
});

/** A setup may also stand idle, to save a changeover or to serve another scenario. */
function runsWhenSetUp(chain: Chain, { needsSetup, changeoverCost }: Operation, when: DecisionPoint): boolean {
  return needsSetup && !changeoverCost.some(isPositive) && holdsForAll(chain, when);
}
