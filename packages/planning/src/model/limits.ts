import { obtain } from '@chainplan/lists';
import { CaseError, msg } from '@chainplan/tables';
import { type Chain, during, type Subject, type When } from '../chain/chain.js';
import { loadsOf } from '../chain/transport.js';
import { finder } from '../plan/plan.js';
import { ANY, type Range, type Scope, wholeChain } from './scope.js';

/** A bound on one quantity of a plan, in every scenario. */
export interface Limit {
  decision: 'shipments' | 'production' | 'purchases' | 'trips' | 'loads';
  /** The key of the lane, operation, purchase, route or load. A load has only a `most`. */
  at: Subject['ids'];
  period: string;
  least?: number;
  most?: number;
}

/** The whole chain, within some limits. */
export function jointScope(chain: Chain, limits: readonly Limit[] = []): Scope {
  return { ...wholeChain(chain), ...limitedBy(chain, limits) };
}

/** Where several limits meet, all of them hold. */
export function limitedBy(
  chain: Chain,
  limits: readonly Limit[],
): Required<Pick<Scope, 'shipped' | 'supplied' | 'trips' | 'carried'>> {
  const find = {
    shipments: finder(chain.lanes),
    production: finder(chain.operations),
    purchases: finder(chain.purchases),
    trips: finder(chain.routes),
    loads: finder(loadsOf(chain)),
  };
  const ranges = new Map<Subject, Range[]>();
  limits.forEach(({ decision, at, period: label, least = 0, most = Infinity }, i) => {
    const subject = find[decision](at);
    const period = chain.periods.indexOf(label);
    if (!subject || period < 0) {
      throw new CaseError([
        {
          table: 'limits',
          row: i + 1,
          cause: msg('The case has no such row and period.'),
        },
      ]);
    }
    const byPeriod = obtain(ranges, subject, () => chain.periods.map(() => ANY));
    const before = during(byPeriod, { period });
    byPeriod[period] = { least: Math.max(least, before.least), most: Math.min(most, before.most) };
  });
  const rangeOf = (subject: Subject, { period }: When): Range => ranges.get(subject)?.[period] ?? ANY;
  return { shipped: rangeOf, supplied: rangeOf, trips: rangeOf, carried: rangeOf };
}
