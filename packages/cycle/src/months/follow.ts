import { zip } from '@chainplan/lists';
import {
  apportion,
  type Cents,
  type ChainOptions,
  type ChainSolution,
  type Collaboration,
  compensate,
  DELAYS_ORDERS,
  evaluatePlan,
  type Evaluation,
  fitBands,
  fromCents,
  gainInCents,
  isNoPlan,
  KEEPS_GOODS,
  leastGain,
  type NoPlan,
  type PlanOptions,
  solveChain,
  type SteeredWeeks,
  TimeBudget,
  toCents,
  total,
  type Widening,
} from '@chainplan/planning';
import { type ChainCase, msg, type Text } from '@chainplan/tables';

// The monthly plan steers only the search for a proposal. The baseline knows nothing of it, and what is found is
// replayed on the cycle's own case. So its closing values are in no statement, no explanation and no payment.

/** What a counter needs, to be steered as the first proposal was. */
export interface Following {
  chainCase: ChainCase;
  /** Of the first proposal, in that case. */
  objective: number;
  /** False where the bands themselves leave a buyer more goods than a proposal may. */
  limitsGoods: boolean;
}

export interface Followed {
  collaboration: Collaboration;
  /** Absent where the proposal does not follow the months, and a warning says why. */
  following?: Following;
  widenings: Widening[];
  warnings: Text[];
  /** More time might let it follow them, or follow them better. */
  isCutShort?: boolean;
}

/** Of the time limit. The rest is for the search within the bands. */
const PART_FOR_BANDS = 0.5;

const NOT_IN_TIME = msg('Time ran out before the weeks could follow the monthly plan, so this proposal does not.');
const ORDERS_FIRST = msg(
  'Following the monthly plan would delay a customer order, so this proposal does not. Ask for a new monthly plan.',
);
const NOT_WORTH_IT = msg(
  'By its own values, following the monthly plan now earns less than planning alone. Ask for a new monthly plan.',
);
const GIVES_UP = msg(
  'These weeks give up some profit for the monthly plan, as to build stock for later months. The proposal counts that as profit. Members advance it in the settlement, and later gains pay it back first.',
);
export const BREAKS_BAND: NoPlan = {
  status: 'infeasible',
  message: msg(
    "These bounds do not fit a month's band. Move quantities within the month, or ask for a new monthly plan.",
  ),
  breaches: [],
};

/** Puts the plan that follows the months in the place of the `free` joint plan. The gain and its shares stay those of the free one. */
export async function followMonths(
  weekly: ChainCase,
  free: Collaboration,
  steered: SteeredWeeks,
  options: PlanOptions = {},
): Promise<Followed> {
  const { baseline } = free;
  const unfollowed = (why: Text): Followed => ({
    collaboration: free,
    widenings: [],
    warnings: [why],
    isCutShort: why === NOT_IN_TIME,
  });
  const budget = new TimeBudget(options.timeLimit);
  const within = (part: number): PlanOptions => ({ ...options, timeLimit: budget.left * part });
  const fitted = baseline.doubt === null ? undefined : await fitBands(steered, within(PART_FOR_BANDS));
  if (!fitted || isNoPlan(fitted)) return unfollowed(NOT_IN_TIME);
  const { chainCase, widenings } = fitted;
  const search = (): ChainOptions => ({ ...within(1), from: free.joint.plan, baseline: baseline.plan });
  const limited = await solveSteered({ chainCase, limitsGoods: true }, search());
  if (limited === DELAYS_ORDERS) return unfollowed(ORDERS_FIRST);
  const limitsGoods = limited !== KEEPS_GOODS;
  const found = limitsGoods ? limited : await solveSteered({ chainCase, limitsGoods }, search());
  if (isNoPlan(found)) return unfollowed(NOT_IN_TIME);

  const asItIs = evaluatePlan(chainCase, free.joint.plan);
  if (asItIs.breaches.length === 0 && toCents(asItIs.objective) >= toCents(found.objective)) {
    const following = { chainCase, objective: asItIs.objective, limitsGoods };
    return { collaboration: free, following, widenings, warnings: [], isCutShort: found.isCutShort };
  }
  const isWorthIt = toCents(found.objective) >= toCents(evaluatePlan(chainCase, baseline.plan).objective);
  if (!isWorthIt && found.status !== 'optimal') return unfollowed(NOT_IN_TIME);
  const collaboration = inPlaceOf(weekly, free, onOwnCase(weekly, found));
  const givesUp = givenUpIn(collaboration.joint).some(Boolean);
  return {
    collaboration,
    following: { chainCase, objective: found.objective, limitsGoods },
    widenings,
    warnings: [...(givesUp ? [GIVES_UP] : []), ...(isWorthIt ? [] : [NOT_WORTH_IT])],
    isCutShort: found.isCutShort,
  };
}

/** A counter costs what the steered case loses by it, so it neither gains nor pays for dropping what is built ahead. */
export async function followInCounter(
  weekly: ChainCase,
  following: Following,
  { baseline, first }: Record<'baseline' | 'first', Evaluation>,
  options: ChainOptions,
): Promise<ChainSolution | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const found = await solveSteered(following, { ...options, bound: undefined });
  if (isNoPlan(found)) {
    if (found.status !== 'infeasible' || found === KEEPS_GOODS || found === DELAYS_ORDERS) return found;
    // The reasons come from the cycle's own case, whose every row a member can be told of.
    const unsteered = await solveChain(weekly, { ...options, bound: undefined, timeLimit: budget.left });
    return isNoPlan(unsteered) ? unsteered : BREAKS_BAND;
  }
  const cost = toCents(Math.max(0, following.objective - found.objective));
  const gain = gainInCents(baseline, first) - cost;
  return withGain(weekly, onOwnCase(weekly, found), { baseline, gain, weights: givenUpIn(first) });
}

/** The best plan that follows the months, with no baseline to keep to. */
export async function followInOutlook(
  weekly: ChainCase,
  steered: SteeredWeeks,
  options: PlanOptions = {},
): Promise<ChainSolution | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const within = (part: number): PlanOptions => ({ ...options, timeLimit: budget.left * part });
  const fitted = await fitBands(steered, within(PART_FOR_BANDS));
  const found = isNoPlan(fitted) ? fitted : await solveChain(fitted.chainCase, { ...within(1), from: fitted.plan });
  return isNoPlan(found) ? solveChain(weekly, within(1)) : onOwnCase(weekly, found);
}

function solveSteered(
  { chainCase, limitsGoods }: Omit<Following, 'objective'>,
  { baseline, ...options }: ChainOptions,
): Promise<ChainSolution | NoPlan> {
  return solveChain(chainCase, { ...options, ...(limitsGoods && { baseline, keepsValued: true }) });
}

/** The steered case's bound and gap are of a profit that nobody earns. */
function onOwnCase(weekly: ChainCase, { plan, status, isCutShort }: ChainSolution): ChainSolution {
  const { breaches, ...evaluation } = evaluatePlan(weekly, plan);
  if (breaches.length > 0) throw new Error("A steered plan breaks a rule of the cycle's own case.");
  return { ...evaluation, status, bound: null, gap: null, ...(isCutShort && { isCutShort }) };
}

function inPlaceOf(weekly: ChainCase, free: Collaboration, plan: ChainSolution): Collaboration {
  const { baseline, withheld } = free;
  const losses = zip(free.joint.companies, plan.companies).map(([before, after]) => before.profit - after.profit);
  const joint = withGain(weekly, plan, { baseline, gain: toCents(free.gain), weights: losses });
  const gain = gainInCents(baseline, joint);
  const shares = apportion(
    gain,
    free.companies.map(({ share }) => share),
  );
  return {
    ...free,
    joint,
    status: plan.status === 'optimal' ? free.status : plan.status,
    gain: fromCents(gain),
    gainLow: fromCents(leastGain(gain, baseline.doubt ?? Infinity)),
    gainHigh: Math.max(free.gainHigh, fromCents(gain)),
    companies: compensate(baseline, joint, shares),
    withheld: null,
    warnings: withheld ? [] : free.warnings,
  };
}

function givenUpIn({ companies }: Evaluation): number[] {
  return companies.map(({ statement }) => total(statement.monthlyPlan ?? []));
}

/** Books what a plan lacks of a gain as given up. It stands in the last period, which is never firm, so nobody is paid it. */
function withGain(
  weekly: ChainCase,
  plan: ChainSolution,
  { baseline, gain, weights }: { baseline: Evaluation; gain: Cents; weights: number[] },
): ChainSolution {
  const lacking = gain - gainInCents(baseline, plan);
  if (lacking <= 0n) return plan;
  const companies = zip(plan.companies, apportion(lacking, weights).map(fromCents)).map(([company, amount]) => {
    if (amount === 0) return company;
    const monthlyPlan = weekly.periods.map((_, period, { length }) => (period === length - 1 ? amount : 0));
    return { ...company, profit: company.profit + amount, statement: { ...company.statement, monthlyPlan } };
  });
  return { ...plan, companies, objective: plan.objective + fromCents(lacking) };
}
