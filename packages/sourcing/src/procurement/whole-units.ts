import { TimeBudget } from '@chainplan/planning';
import {
  DEFAULT_GAP,
  type Expression,
  isSolved,
  type LinearModel,
  type NoSolution,
  relativeGap,
  type Solution,
  solve,
  type SolveOptions,
  type Variable,
} from '@chainplan/solver';
import { isWhole } from '../whole-parts.js';
import type { Formulation } from './formulate.js';

/** A repair moves each quantity by about this many units at most. */
const REACH = 3;
/** The part of the time that is kept for the repair, and the seconds that it may take at least and at most. */
const [REPAIR_PART, LEAST_REPAIR_TIME, MOST_REPAIR_TIME] = [0.03, 1, 5];
/** Where rounding costs less than this part of the whole, a search for better rounding gets only a few seconds. */
const [SLIGHT_LOSS, SLIGHT_LOSS_TIME] = [1e-3, 2];

/**
 * Solves a formulation with its whole items in whole units. It solves in fractions, which gives a bound, and repairs
 * that answer. Only if the repair fails, or `wantsProof` and it misses the gap, is every unit searched for.
 */
export async function solveInWholeUnits(
  formulation: Formulation,
  options: SolveOptions,
  wantsProof = true,
): Promise<Solution | NoSolution> {
  const { model, pieces } = formulation;
  if (pieces.size === 0) return solve(model, options);
  const { solver, gap = DEFAULT_GAP, signal, onProgress } = options;
  const budget = new TimeBudget(options.timeLimit);
  const rough = await solve(model, {
    ...options,
    timeLimit: budget.left * (1 - REPAIR_PART),
    // The cost of fractions is that of no answer.
    onProgress: ({ bound }) => onProgress?.({ objective: null, bound, gap: null }),
  });
  if (!isSolved(rough) || [...pieces].every((units) => isWhole(rough.value(units)))) return rough;

  // A search that is stopped still owes its best answer, so the repair takes no signal.
  const timeLimit = Math.min(MOST_REPAIR_TIME, Math.max(LEAST_REPAIR_TIME, budget.left / 2));
  const near = await solve(nearTo(formulation, rough), { solver, gap: gap / 10, timeLimit });
  const repaired = isSolved(near) ? boundedBy(near, rough.bound, gap) : undefined;
  if (repaired && (repaired.status === 'optimal' || !wantsProof)) return repaired;
  if (signal?.aborted || budget.left === 0) return repaired ?? { status: 'unknown', bound: rough.bound };

  const isSlight = repaired && (relativeGap(repaired.objective, rough.objective) ?? 0) < SLIGHT_LOSS;
  const exact = await solve(inWholeUnits(formulation), {
    ...options,
    start: undefined,
    timeLimit: Math.min(budget.left, isSlight ? SLIGHT_LOSS_TIME : Infinity),
  });
  const bounds = [rough.bound, exact.bound].filter((bound) => bound !== null);
  const bound = bounds.length > 0 ? Math.min(...bounds) : null;
  const best = isSolved(exact) && exact.objective >= (repaired?.objective ?? -Infinity) ? exact : repaired;
  return best ? boundedBy(best, bound, gap) : exact;
}

/** The model with a whole number for each of the formulation's pieces, from `rangeOf`. */
export function inWholeUnits(
  { model, pieces }: Formulation,
  rangeOf: (units: Expression) => [number, number] = () => [0, Infinity],
): Formulation['model'] {
  const whole = model.withSameRows();
  whole.earn(model.objective);
  for (const units of pieces) {
    const [least, most] = rangeOf(units);
    whole.equal(units, whole.variable({ upper: most - least, integer: true }).plus(least), null);
  }
  return whole;
}

/** The same suppliers, tiers and lots, and nearly the same quantities. */
function nearTo(formulation: Formulation, { value }: Solution): LinearModel {
  const near = inWholeUnits(formulation, (units) => {
    const rounded = Math.round(value(units));
    return [Math.max(0, rounded - REACH), rounded + REACH];
  });
  for (const choice of formulation.choices.values())
    if (!choice.isConstant) near.fix(choice as Variable, Math.round(value(choice)));
  return near;
}

function boundedBy(solution: Solution, bound: number | null, wantedGap: number): Solution {
  const gap = relativeGap(solution.objective, bound);
  return { ...solution, bound, gap, status: gap !== null && gap <= wantedGap + 1e-9 ? 'optimal' : 'feasible' };
}
