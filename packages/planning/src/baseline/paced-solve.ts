import { isSolved, type NoSolution, type Solution, solve, type SolveOptions, TimeBudget } from '@chainplan/solver';
import type { Formulation } from '../model/formulation.js';
import type { Decisions } from '../plan/decisions.js';
import type { Allotment } from './pace.js';

/** Where doing nothing is not allowed, a solve that finds no plan in its time is tried again with these multiples of it. */
export const PATIENCE = [1, 8, 64];
/** Where a second thread may help, it joins after this part of the time. */
const ON_ONE_THREAD = 0.2;

export interface PacedOptions extends Pick<SolveOptions, 'solver' | 'gap' | 'signal'> {
  from?: Decisions;
  /** What doing nothing is worth. Where that is not allowed, the solve takes as long as it needs for a plan. */
  least: number;
  /** The setups and lots that it starts from stay, unless others earn more than this beyond them. */
  inertia?: number;
}

/** A solve in the baseline. It starts on one thread: two would break ties by which is sooner, and the rounds would widen that. */
export async function pacedSolve(
  formulation: Formulation,
  { soon, most, mayShare }: Allotment,
  { from, least, inertia = 0, ...options }: PacedOptions,
): Promise<Solution | NoSolution> {
  const { model } = formulation;
  const budget = new TimeBudget(most);
  const attempt = async (more: SolveOptions, variant = model): Promise<Solution | NoSolution> => {
    const result = await solve(variant, { ...options, ...more });
    options.signal?.throwIfAborted();
    return result;
  };
  const start = from && formulation.startFrom(from);
  const isShared = mayShare && options.solver !== 'glpk';
  const first = { start, oneThread: true, contentAfter: isShared ? ON_ONE_THREAD * soon : soon };
  let best: Solution | NoSolution = { status: 'unknown', bound: null };
  for (const multiple of least > -Infinity ? [1] : PATIENCE) {
    best = await attempt({ ...first, timeLimit: most * multiple });
    if (best.status !== 'unknown') break;
  }
  if (!isSolved(best) || !from || !start) return best;

  const choicesOf = ({ value }: Solution): typeof start =>
    new Map([...start.keys()].map((each) => [each, Math.round(value(each))]));
  const timeLimit = Math.min(soon, most) - budget.spent;
  if (isShared && best.isCutShort && timeLimit > 0) {
    const better = await attempt({ start: choicesOf(best), bound: best.bound ?? undefined, timeLimit });
    if (isSolved(better) && better.objective >= best.objective) best = better;
  }
  if (inertia === 0 || [...choicesOf(best)].every(([each, value]) => value === start.get(each))) return best;

  const unchanged = model.withSameRows();
  unchanged.earn(model.objective);
  formulation.fixChoices(from, unchanged);
  const held = await attempt({ oneThread: true, timeLimit: budget.left }, unchanged);
  const stays = isSolved(held) && held.objective >= Math.max(least, best.objective - inertia);
  return stays ? { ...best, objective: held.objective, value: held.value } : best;
}
