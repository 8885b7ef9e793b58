import { obtain } from '@chainplan/lists';
import { type LinearModel, PARALLEL_SOLVES, shadowPrices, TimeBudget } from '@chainplan/solver';
import { CaseError, inEachLanguage, msg, type Text } from '@chainplan/tables';
import pLimit from 'p-limit';
import type { Tag } from '../breach.js';
import { type Company, during, type Subject, twinOf } from '../chain/chain.js';
import type { Fleet, Route } from '../chain/transport.js';
import { profitOfAll, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { findPlan, isNoPlan, type PlanOptions, type ScopePlan } from '../find-plan.js';
import type { Formulation } from '../model/formulation.js';
import type { Setting } from '../model/scope.js';
import { sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { fromCents, toCents } from '../sharing/money.js';
import {
  CAPACITIES,
  capacityOf,
  type CapacityRule,
  changeCapacity,
  isCapacity,
  withCapacityRows,
} from './capacities.js';
import { variantOf } from './variant.js';

/** Each capacity is tried with this much more, in every period. Extra shifts and trips are tried with one more. */
const EXPANSION_STEP = 0.1;
const MOST_CHECKED = 12;
/** From this gap on, a search from the plan finds more by going on than by any expansion. */
const LOOSE_GAP = 1e-3;
/** A capacity counts as used up from here on. Lots and setups seldom fill one to the brim. */
const NEARLY_FULL = 0.9;

interface Candidate {
  rule: CapacityRule;
  subject: Subject;
}

export interface Expansion {
  rule: CapacityRule;
  at: Subject['ids'];
  /** The periods in which the better plan uses the added capacity. */
  periods: string[];
  /** What solving again with a tenth more, or with one more shift or trip, has gained. */
  gain: number;
  /** The true gain is within this of `gain`. Null if the search ended before it knew. */
  error: number | null;
  message: Text;
}

export interface Expansions {
  /** Largest gain first. Capacities that gained nothing are left out. */
  ranked: Expansion[];
  /** Capacities that might gain something, and were not solved again. Null if there was no time to look. */
  unchecked: number | null;
  /** The plan was too far from proven, so its setups and lots were held as they are. */
  held: boolean;
}

/** The capacities that come in whole steps, of which a tenth more would be none. */
const IN_STEPS: Partial<Record<CapacityRule, Text>> = {
  extraShifts: msg('extra shifts (one more in a period, less its cost)'),
  routeTrips: msg('trips (one more in a period, less its cost)'),
  fleetTime: msg('fleet capacity (the time of one more trip in a period, less its cost)'),
};

/** What one more step takes of such a capacity, and 0 for any other. A fleet's is its longest trip. */
function stepOf({ rule, subject }: Candidate): number {
  if (rule === 'fleetTime') return Math.max(0, ...(subject as Fleet).routes.map(({ tripTime }) => tripTime));
  return rule in IN_STEPS ? 1 : 0;
}

function routesOf({ rule, subject }: Candidate): readonly Route[] {
  return rule === 'fleetTime' ? (subject as Fleet).routes : rule === 'routeTrips' ? [subject as Route] : [];
}

export function describeCapacity(place: string, rule: CapacityRule): Text {
  const name = IN_STEPS[rule] ?? CAPACITIES[rule].name;
  return inEachLanguage((language) => `${place}: ${name[language]}`);
}

/** `base` is the best plan known for expected profit. With an `owner`, only its capacities are tried. */
export async function whatToExpand(
  setting: Setting,
  base: ScopePlan,
  options: PlanOptions,
  owner?: Company,
): Promise<Expansions> {
  const budget = new TimeBudget(options.timeLimit);
  const held = (base.proof.gap ?? Infinity) > LOOSE_GAP;
  const candidates = (await promising(setting, base.replay, { ...options, timeLimit: budget.left / 4 }, held)).filter(
    ({ subject }) => !owner || subject.owners.includes(owner),
  );
  const chosen = candidates.slice(0, MOST_CHECKED);
  let checked = 0;
  const found = await pLimit(PARALLEL_SOLVES).map(chosen, async (capacity, i) => {
    if (budget.left === 0 || options.signal?.aborted) return [];
    const timeLimit = budget.left / Math.ceil((chosen.length - i) / PARALLEL_SOLVES);
    const expansion = await expand(setting, base, capacity, { ...options, timeLimit }, held);
    const gains = expansion.gain > 0 && expansion.periods.length > 0;
    if (gains || expansion.error !== null) checked++;
    return gains ? [expansion] : [];
  });
  return { ranked: found.flat().sort((a, b) => b.gain - a.gain), unchecked: candidates.length - checked, held };
}

/** The capacities worth a solve: by their shadow prices, and where whole numbers hide those, by how full they are. */
async function promising(setting: Setting, plan: Replay, options: PlanOptions, held: boolean): Promise<Candidate[]> {
  const scores = new Map<string, Candidate & { price: number; full: number }>();
  const score = (rule: CapacityRule, subject: Subject): { price: number; full: number } => {
    const key = `${rule} ${subject.index}`;
    return obtain(scores, key, () => ({ rule, subject, price: 0, full: 0 }));
  };
  let prices: Map<Tag, number> | undefined;
  let lumpy = true;
  try {
    const formulation = withCapacityRows(setting);
    lumpy = formulation.model.hasIntegers && !held;
    if (held) holdIntegers(formulation, plan);
    prices = await shadowPrices(formulation.model, options);
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
  }
  for (const [{ rule, subject, when }, price] of prices ?? []) {
    const added = isCapacity(rule) && during(capacityOf(rule, subject), when);
    if (added) score(rule, subject).price += price * added;
  }
  replayPlan(setting.chain, plan.decisions, {
    onCheck(load, limit, { rule, subject }) {
      if (!isCapacity(rule) || limit === 0 || !subject.owners.some((owner) => setting.scope.members.has(owner))) return;
      const isFull =
        routesOf({ rule, subject }).length > 0
          ? load + stepOf({ rule, subject }) > limit
          : (lumpy || !prices?.size) && load >= NEARLY_FULL * limit;
      if (isFull) score(rule, subject).full++;
    },
  });
  return [...scores.values()].sort((a, b) => b.price - a.price || b.full - a.full);
}

/** Solves again with more of one capacity, starting from the plan. */
async function expand(
  setting: Setting,
  base: ScopePlan,
  candidate: Candidate,
  options: PlanOptions,
  held: boolean,
): Promise<Expansion> {
  const { rule, subject } = candidate;
  const [variant, step] = [variantOf(setting), stepOf(candidate)];
  changeCapacity(variant.chain, rule, subject, (capacity) =>
    step > 0 ? capacity && capacity + step : capacity * (1 + EXPANSION_STEP),
  );
  const start = replayPlan(variant.chain, base.replay.decisions);
  const adapt = held ? (formulation: Formulation) => holdIntegers(formulation, start, candidate) : undefined;
  const found = await findPlan(variant, options, { start, adapt });
  const better = isNoPlan(found) ? base : found;
  const profit = ({ replay }: ScopePlan): number => profitOfAll(replay, setting.scope.members);
  const doubt = (plan: ScopePlan): number => (plan.proof.bound ?? Infinity) - profit(plan);
  const error = Math.max(doubt(better), held ? 0 : doubt(base));
  const overruns = replayPlan(setting.chain, better.replay.decisions).breaches.filter((breach) => breach.rule === rule);
  return {
    rule,
    at: subject.ids,
    periods: setting.chain.periods.filter((label) => overruns.some(({ period }) => period === label)),
    gain: fromCents(toCents(profit(better) - profit(base))),
    error: error < Infinity ? fromCents(toCents(error)) : null,
    message: describeCapacity(subject.label, rule),
  };
}

/** Only the trips that an `expanded` capacity left no room for may grow, so that nothing else passes for its gain. */
function holdIntegers(formulation: Formulation, { decisions }: Replay, expanded?: Candidate): LinearModel {
  const model: LinearModel = formulation.model;
  const growing = new Set(expanded && blockedTrips(formulation, decisions, expanded));
  for (const [variable, value] of formulation.choicesIn(decisions)) {
    if (growing.has(variable.column)) model.atLeast(variable, value, 'held');
    else model.fix(variable, value);
  }
  return model;
}

/** The columns of the trips of which one more did not fit. */
function blockedTrips({ whole, trips }: Formulation, plan: Decisions, candidate: Candidate): number[] {
  const routes = routesOf(candidate);
  const takes = ({ tripTime }: Route): number => (candidate.rule === 'fleetTime' ? tripTime : 1);
  return whole.decisionPoints.flatMap((when) => {
    const used = sumOf(routes, (route) => plan.tripsAt(route, when) * takes(route));
    const left = during(capacityOf(candidate.rule, candidate.subject), when) - used;
    return routes.flatMap((route) => (takes(route) > left ? trips(twinOf(route, whole.routes), when).columns : []));
  });
}
