import { at, zip } from '@chainplan/lists';
import {
  type Cents,
  evaluatePlan,
  type Evaluation,
  fromCents,
  gainInCents,
  isNoPlan,
  planBaseline,
  type PlanOptions,
  profitsInCents,
  type SeparateDeal,
  type StepOptions,
  TimeBudget,
} from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { plannedPosition } from '../execution/position.js';
import { restOfHorizon } from '../execution/roll.js';

const CAUSES = {
  noPlan: msg(
    'After the firm periods, the members would have no feasible plans of their own. So the stock that those periods leave them cannot be valued, nor a settlement worked out. Making every period firm would avoid that.',
  ),
  timeLimit: msg(
    'Time ran out before the stock that the firm periods leave each member was valued, so no settlement can be worked out. More time would help.',
  ),
};

/** Without this figure there is no settlement, and so no deal. Its text names no member and no amount. */
export class CarriedUnknown extends Error {
  override readonly name = 'CarriedUnknown';
  readonly text: Text;
  /** More time might give the figure. */
  readonly isCutShort: boolean;

  constructor(cause: keyof typeof CAUSES) {
    super(CAUSES[cause].en);
    this.text = CAUSES[cause];
    this.isCutShort = cause === 'timeLimit';
  }
}

/**
 * What the joint plan's firm periods leave each member, in stock, goods in transit and backorders, over what the
 * baseline's would: the difference in what it can earn from there when all plan alone. The next cycle counts that
 * as part of its baseline, so this cycle has to share it, or a buyer would be paid for goods that it then keeps.
 * Throws `CarriedUnknown` if a baseline from there fails, or is cut so short that it may be off by the whole gain.
 * `steps` let the search after each of the two plans go on from an earlier one.
 */
export async function carriedForward(
  snapshot: Snapshot,
  baseline: Evaluation,
  joint: Evaluation,
  options: PlanOptions = {},
  steps: readonly [baseline?: StepOptions, joint?: StepOptions] = [],
): Promise<Cents[]> {
  const after: Later = (position, i) =>
    planBaseline(restOfHorizon(snapshot, position).chainCase, { ...options, ...steps[i] });
  return carriedBetween(snapshot, baseline, joint, after);
}

/**
 * The same for each separate deal by itself, so that the figures of a set of deals are the sums of theirs. A company
 * that does not sign a deal carries nothing forward for it. A deal whose figure is not known cannot be offered.
 */
export async function carriedByDeals(
  snapshot: Snapshot,
  baseline: Evaluation,
  deals: readonly Pick<SeparateDeal, 'members' | 'plan'>[],
  options: PlanOptions = {},
): Promise<(Cents[] | CarriedUnknown)[]> {
  const { chainCase } = snapshot;
  const budget = new TimeBudget(options.timeLimit);
  let afterBaseline: ReturnType<Later> | undefined;
  const carried: (Cents[] | CarriedUnknown)[] = [];
  for (const { members, plan } of deals) {
    const within = { ...options, timeLimit: budget.left / (deals.length - carried.length) };
    const after: Later = (position, i) => {
      const search = (): ReturnType<Later> => planBaseline(restOfHorizon(snapshot, position).chainCase, within);
      return i === 0 ? (afterBaseline ??= search()) : search();
    };
    try {
      const all = await carriedBetween(snapshot, baseline, evaluatePlan(chainCase, plan), after);
      carried.push(zip(chainCase.companies, all).map(([{ id }, amount]) => (members.includes(id) ? amount : 0n)));
    } catch (error) {
      if (!(error instanceof CarriedUnknown)) throw error;
      carried.push(error);
    }
  }
  return carried;
}

/** The baseline of the remaining periods, from where the baseline (0) or the other plan (1) leaves the members. */
type Later = (position: ReturnType<typeof plannedPosition>, plan: number) => ReturnType<typeof planBaseline>;

async function carriedBetween(
  snapshot: Snapshot,
  baseline: Evaluation,
  joint: Evaluation,
  after: Later,
): Promise<Cents[]> {
  const { companies, firmPeriods, periods } = snapshot.chainCase;
  const nothing = companies.map(() => 0n);
  const positions = [baseline, joint].map((plan) => plannedPosition(snapshot, plan));
  if (firmPeriods === periods.length || JSON.stringify(positions[0]) === JSON.stringify(positions[1])) return nothing;
  const gain = fromCents(gainInCents(baseline, joint));
  const later = await Promise.all(positions.map(after));
  const profits = later.map((plan) => {
    if (isNoPlan(plan)) throw new CarriedUnknown(plan.status === 'infeasible' ? 'noPlan' : 'timeLimit');
    if (!plan.proven && (plan.doubt ?? Infinity) >= gain) throw new CarriedUnknown('timeLimit');
    return profitsInCents(plan);
  });
  return zip(at(profits, 0), at(profits, 1)).map(([alone, together]) => together - alone);
}
