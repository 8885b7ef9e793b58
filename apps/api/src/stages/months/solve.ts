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
import { SolverOutOfMemory } from '@chainplan/solver';
import { CaseError, type ChainCase, msg, type Text } from '@chainplan/tables';
import type { RunTime } from '../../core/solves/run-time.js';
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

const NO_MEMORY = msg('The solver ran out of memory while it made the monthly plan.');
const NOT_FOLLOWED = msg(
  'The solver ran out of memory before the weeks could follow the monthly plan, so this proposal does not.',
);

/** Parts of the time that is left when each step begins. What the firm periods carry forward has the rest. */
const TIME = { renewal: 0.35, following: 0.6, revaluation: 0.5 };

/** The part of a joint solve's time that it keeps back for these steps. */
export function partForMonths(input?: MonthlyInput): number {
  return input ? (input.renewal ? 0.6 : 0.5) : 0;
}

/** Makes the monthly plan if one is due, and lets the joint plan follow it. Whatever fails here, the weeks are still planned. */
export async function solveMonths(
  { db, solve, options, report }: Task<unknown>,
  time: RunTime,
  input: MonthlyInput,
  { snapshot, weekly, free }: { snapshot: Snapshot; weekly: ChainCase; free: Collaboration },
): Promise<SolvedMonths> {
  report('PLAN');
  const withoutMemory =
    <Instead>(instead: Instead) =>
    (error: unknown): Instead => {
      if (!(error instanceof SolverOutOfMemory)) throw error;
      options.onFault(error);
      return instead;
    };
  const renewed = await renew(input, weekly, time.within(TIME.renewal));
  const { made, caveats = [], failure = [] } = renewed;
  const steering = (made ?? input.standing)?.steering;
  const steered = steering && steer(weekly, steering, input.bands);
  const unfollowed: Followed = { collaboration: free, widenings: [], warnings: [] };
  const followed = steered
    ? await followMonths(weekly, free, steered, time.within(TIME.following)).catch(
        withoutMemory<Followed>({ ...unfollowed, warnings: [NOT_FOLLOWED] }),
      )
    : unfollowed;
  const lead = await leadInto(db, solve.cycle);
  const revaluation =
    lead &&
    (await revalue(lead, snapshot, free.baseline, time.within(TIME.revaluation)).catch(withoutMemory(undefined)));
  const news = [...(made ? [NEW_PLAN] : failure), ...caveats];
  if (lead && !revaluation) news.push(NOT_REVALUED);
  if (revaluation && [...revaluation.amounts.values()].some(Boolean)) news.push(REVALUED);
  const isCutShort = followed.isCutShort || renewed.isCutShort || (!!lead && !revaluation);
  return { ...followed, isCutShort, input, bands: steered?.bands ?? [], made, caveats, failure, revaluation, news };
}

async function renew(
  { renewal, standing }: MonthlyInput,
  weekly: ChainCase,
  options: PlanOptions,
): Promise<Partial<Pick<SolvedMonths, 'made' | 'caveats' | 'failure' | 'isCutShort'>>> {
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
    if (error instanceof CaseError || error instanceof UnboundedQuantity)
      return { failure: UNUSABLE, isCutShort: false };
    if (error instanceof SolverOutOfMemory) return { failure: NO_MEMORY, isCutShort: false };
    throw error;
  });
  if ('failure' in made) return { ...failed(made.failure), isCutShort: made.isCutShort };
  const { periods } = long.chainCase;
  const caveats = made.proven ? [] : [UNPROVEN];
  if (periods.length < weeks) {
    const week = at(periods, periods.length - 1);
    caveats.push(msg('The monthly plan ends with {week}, since no member has demand after that.', { week }));
  } else if (Object.values(warnings).some(Boolean)) caveats.push(SOME_DEMAND_ENDS);
  return { made, caveats, isCutShort: made.isCutShort };
}
