import { sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { during } from '../../chain/chain.js';
import { departuresOf, isOneEndAlone, owedUnder } from '../owed.js';
import { rule } from '../rule.js';

/** What leaves over a span stays within the agreed volumes. A priced shortfall cancels, so only a buyer alone weighs it. */
export const commitments = rule({
  rows({ chain, model, scope, shipped, isMember }): void {
    for (const subject of chain.commitments) {
      const { least, most, shortfallPrice } = subject;
      for (const scenario of chain.scenarios) {
        const taken = sum(departuresOf(subject, scenario).map(({ lane, when }) => shipped(lane, when)));
        const when = during(scenario.moments, { period: subject.last });
        if (most < Infinity) model.atMost(taken, most, { rule: 'commitmentMost', subject, when });
        const [owed, tag] = [owedUnder(subject, scenario, scope), { rule: 'commitmentLeast', subject, when } as const];
        if (owed > 0) model.atLeast(taken, owed, tag);
        if (!shortfallPrice || least === 0 || !isOneEndAlone(scope, subject) || !isMember(subject.buyer)) continue;
        const short = model.variable({ upper: least, scale: least });
        model.atLeast(taken.plus(short), least, tag);
        model.spend(short.times(shortfallPrice * scenario.probability));
      }
    }
  },
  conditions: {
    commitmentMost: {
      missed: msg('# more leave than the commitment allows'),
      asks: msg('at most # may leave, by the commitment'),
      gives: msg("raise the commitment's most"),
    },
    commitmentLeast: {
      missed: msg('# fewer leave than the commitment asks'),
      asks: msg('at least # must leave, by the commitment'),
      gives: msg('give the commitment a shortfall price, or lower its least'),
    },
  },
  lines: {
    shortfallEarned: { label: msg('Unused reservations, received'), kind: 'betweenMembers', place: 24, move: 'ship' },
    shortfallPaid: { label: msg('Unused reservations, paid'), kind: 'betweenMembers', place: 34, move: 'ship' },
  },
});
