import { lookupBy } from '@chainplan/lists';
import type { Demand } from '@chainplan/planning';
import { CaseError, msg, type Problem, type Text } from '@chainplan/tables';
import { marketKey } from '../agreement/ids.js';
import type { Demands, ShadowOptions } from './shadow-year.js';

const MOST_RUNS = 1000;
const MOST_ERROR = 2;

export function checkOptions(firm: number, options: ShadowOptions): void {
  const { window, error = 0, runs = 1, seed = 1, actuals } = options;
  const causes: (Text | false)[] = [
    !(Number.isInteger(window) && window >= firm) &&
      msg('The window must be a whole number of periods, and at least the {firm} that are firm.', { firm }),
    !(error >= 0 && error <= MOST_ERROR) &&
      msg('The error is a part of the forecast, from 0 to {most}. For 20%, give 0.2.', { most: MOST_ERROR }),
    !(Number.isInteger(runs) && runs >= 1 && runs <= MOST_RUNS) &&
      msg('The number of runs must be a whole number from 1 to {most}.', { most: MOST_RUNS }),
    !Number.isSafeInteger(seed) && msg('The seed must be a whole number.'),
    !!actuals && error > 0 && msg('Demand is either given or drawn with an error, not both.'),
  ];
  const problems = causes.flatMap((cause) => (cause ? { cause } : []));
  if (problems.length > 0) throw new CaseError(problems);
}

/** The rows as lists over the periods. Each must be the only one of a market that the case has. */
export function checkDemands(rows: Demands, markets: readonly Demand[], table: 'actuals' | 'forecasts'): Demand[] {
  const [known, problems] = [lookupBy(markets, marketKey), [] as Problem[]];
  const demands = rows.map(({ customer, item, quantity = 0, scenario }, i) => {
    const market = known.get(marketKey({ customer, item }));
    known.delete(marketKey({ customer, item }));
    const list = typeof quantity === 'number' ? (market?.quantity ?? []).map(() => quantity) : quantity.map(Number);
    if (!market || scenario !== undefined)
      problems.push({ table, row: i + 1, cause: msg('Each row must be the only one of a market of the case.') });
    else if (list.length !== market.quantity.length || !list.every((each) => each >= 0 && each < Infinity)) {
      const cause = msg('It needs one figure of 0 or more for each of the {count} periods.', {
        count: market.quantity.length,
      });
      problems.push({ table, row: i + 1, field: 'quantity', cause });
    }
    return { customer, item, quantity: list };
  });
  if (problems.length > 0) throw new CaseError(problems);
  return demands;
}
