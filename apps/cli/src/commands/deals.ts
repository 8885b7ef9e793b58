import {
  type Collaboration,
  describeDeal,
  isNoPlan,
  type NoPlan,
  separateDeals,
  TimeBudget,
} from '@chainplan/planning';
import { type ChainCase, msg } from '@chainplan/tables';
import { type WithDeals, gainOf } from '../output/deals-report.js';
import type { ProgressLine } from '../output/progress-line.js';
import type { CaseOptions } from './case-command.js';

/** Of the time limit. The deals get the rest, and what the collaboration leaves. */
const COLLABORATION_TIME = 0.7;

const UNFINISHED = msg(
  'The search for separate deals did not finish. Those that it found hold, and more time might find smaller ones.',
);

/** Runs a collaboration, and divides its joint plan into separate deals. */
export async function andDeals(
  chainCase: ChainCase,
  { solver, gap, timeLimit, signal }: CaseOptions & { signal: AbortSignal },
  progress: ProgressLine,
  collaborate: (timeLimit: number | undefined) => Promise<Collaboration | NoPlan>,
): Promise<WithDeals | NoPlan> {
  const budget = new TimeBudget(timeLimit);
  const result = await collaborate(timeLimit && COLLABORATION_TIME * timeLimit);
  if (isNoPlan(result)) return result;
  progress.show('Looking for separate deals');
  const { baseline, joint, rule, warnings, companies } = result;
  const options = { solver, gap, signal, timeLimit: budget.left, rule, joint: joint.plan, doubt: baseline.doubt };
  const { deals, isCutShort } = result.withheld
    ? { deals: [] }
    : await separateDeals(chainCase, baseline.plan, options);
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
