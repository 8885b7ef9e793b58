import { type Collaboration, type DealOptions, describeDeal, separateDeals } from '@chainplan/planning';
import { type ChainCase, msg } from '@chainplan/tables';
import { gainOf, type WithDeals } from '../output/deals-report.js';

const UNFINISHED = msg(
  'The search for separate deals did not finish. Those that it found hold, and more time might find smaller ones.',
);

/** A collaboration, with its joint plan divided into separate deals. */
export async function andDeals(chainCase: ChainCase, result: Collaboration, options: DealOptions): Promise<WithDeals> {
  const { baseline, joint, rule, warnings, companies, withheld } = result;
  const { deals, isCutShort } = withheld
    ? { deals: [] }
    : await separateDeals(chainCase, baseline.plan, { ...options, rule, joint: joint.plan, doubt: baseline.doubt });
  return {
    ...result,
    ...(isCutShort && { isCutShort, warnings: [...warnings, UNFINISHED] }),
    deals: deals.map((deal) => ({ sentence: describeDeal(chainCase, deal.lanes), ...deal })),
    leftWithout: companies.map(({ id }) => ({
      id,
      gain: gainOf(deals.filter(({ members }) => !members.includes(id))),
    })),
  };
}
