import {
  type Followed,
  followMonths,
  type NewMonthlyPlan,
  planMonths,
  type Revaluation,
  revalue,
  type Snapshot,
} from '@chainplan/cycle';
import { at } from '@chainplan/lists';
import { type Collaboration, type PlanOptions, steer, type SteeredWeeks, UnboundedQuantity } from '@chainplan/planning';
import { CaseError, type ChainCase, msg, type Text } from '@chainplan/tables';
import type { Task } from '../../core/solves/task.js';
import { leadInto, type MonthlyInput } from './input.js';

/** What a joint solve finds at the monthly level. All members may read its texts. */
export interface SolvedMonths extends Followed {
  input: MonthlyInput;
  bands: SteeredWeeks['bands'];
  made?: NewMonthlyPlan;
  /** Of the new plan, for as long as it stands. */
  caveats: Text[];
  /** Why the plan that was due was not made. */
  failure: Text[];
  revaluation?: Revaluation;
  /** These hold whichever plan is proposed, and `warnings` only for the one that follows the months. */
  news: Text[];
}

const NO_DEMAND = msg("No member has demand beyond this cycle's weeks, so there is nothing to plan by months.");
const UNUSABLE = msg("The members' data for the later months cannot be used together.");
const UNPROVEN = msg('The monthly plan is not proven optimal, so a better one may exist.');
const SOME_DEMAND_ENDS = msg(
  'Some demand has no figures for the later months, and counts as 0 there. Its owner has been told.',
);
const NEW_PLAN = msg('This proposal comes with a new monthly plan, which is agreed with it. See Months.');
const NOT_REVALUED = msg(
  'The stock that was built ahead could not be valued again, so it keeps the worth that the last settlement gave it.',
);
const REVALUED = msg(
  'What was built ahead has changed in worth. The settlement shares that, whichever plan is agreed. See Months.',
);

/** Makes the monthly plan if one is due, and lets the joint plan follow it. Whatever fails here, the weeks are still planned. */
export async function solveMonths(
  { db, solve, options, report }: Task<unknown>,
  input: MonthlyInput,
  { snapshot, weekly, free }: { snapshot: Snapshot; weekly: ChainCase; free: Collaboration },
): Promise<SolvedMonths> {
  report('PLAN');
  const { made, caveats = [], failure = [] } = await renew(input, weekly, options);
  const steering = (made ?? input.standing)?.steering;
  const steered = steering && steer(weekly, steering, input.bands);
  const followed = steered
    ? await followMonths(weekly, free, steered, options)
    : { collaboration: free, widenings: [], warnings: [] };
  const lead = await leadInto(db, solve.cycle);
  const revaluation = lead && (await revalue(lead, snapshot, free.baseline, options));
  const news = [...(made ? [NEW_PLAN] : failure), ...caveats];
  if (lead && !revaluation) news.push(NOT_REVALUED);
  if (revaluation && [...revaluation.amounts.values()].some(Boolean)) news.push(REVALUED);
  return { ...followed, input, bands: steered?.bands ?? [], made, caveats, failure, revaluation, news };
}

async function renew(
  { renewal, standing }: MonthlyInput,
  weekly: ChainCase,
  options: PlanOptions,
): Promise<Partial<Pick<SolvedMonths, 'made' | 'caveats' | 'failure'>>> {
  if (!renewal) return {};
  const { long, reached, weeks, warnings } = renewal;
  const failed = (why: Text): { failure: Text[] } => ({
    failure: [
      standing
        ? msg('{why} The last monthly plan stands, and the next cycle tries again.', { why })
        : msg('{why} The weeks are planned without a monthly plan, and the next cycle tries again.', { why }),
    ],
  });
  if (!long) return failed(NO_DEMAND);
  const made = await planMonths(long, weekly, reached, options).catch((error: unknown) => {
    if (error instanceof CaseError || error instanceof UnboundedQuantity) return { failure: UNUSABLE };
    throw error;
  });
  if ('failure' in made) return failed(made.failure);
  const { periods } = long.chainCase;
  const caveats = made.proven ? [] : [UNPROVEN];
  if (periods.length < weeks) {
    const week = at(periods, periods.length - 1);
    caveats.push(msg('The monthly plan ends with {week}, since no member has demand after that.', { week }));
  } else if (Object.values(warnings).some(Boolean)) caveats.push(SOME_DEMAND_ENDS);
  return { made, caveats };
}
