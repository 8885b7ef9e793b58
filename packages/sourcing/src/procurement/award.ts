import type { TimeBudget } from '@chainplan/planning';
import { DEFAULT_GAP, type Expression, isSolved, type SolveOptions } from '@chainplan/solver';
import { type Proof, proofOf } from '../proof.js';
import type { Breach } from './breach.js';
import type { Formulation } from './formulate.js';
import { Replay } from './replay.js';
import { solveInWholeUnits } from './whole-units.js';

export type StudyOptions = Omit<SolveOptions, 'start'>;

export interface Awarded {
  proof: Proof;
  replay: Replay;
}

export interface NotAwarded {
  status: 'infeasible' | 'unknown';
  bound: number | null;
  /** What the solver's answer breaks, when it gave one. */
  breaches: Breach[];
}

/** The options for the next of `solves` solves that share a budget. */
export function withShareOf(budget: TimeBudget, solves: number, options: StudyOptions): StudyOptions {
  return { ...options, timeLimit: budget.left / solves };
}

/** The awards that make `aim` least, as the evaluator accepts them. The proof is of `aim`; by default, of the cost. */
export async function findAwards(
  formulation: Formulation,
  options: SolveOptions,
  aim?: Expression,
): Promise<Awarded | NotAwarded> {
  const { model, tender, goals } = formulation;
  const negated = (value: number | null): number | null => (value === null ? null : -value);
  model.clearObjective();
  model.spend(aim ?? goals.cost);
  const solution = await solveInWholeUnits(formulation, {
    ...options,
    onProgress: ({ objective, bound, gap }) =>
      aim ?? options.onProgress?.({ objective: negated(objective), bound: negated(bound), gap }),
  });
  const bound = negated(solution.bound);
  if (!isSolved(solution))
    return { status: solution.status === 'infeasible' ? 'infeasible' : 'unknown', bound, breaches: [] };
  const replay = new Replay(tender, formulation.awardsIn(solution));
  if (replay.breaches.length > 0) return { status: 'unknown', bound, breaches: replay.breaches };
  const reached = aim ? -solution.objective : replay.cost;
  return { replay, proof: proofOf(reached, bound, options.gap ?? DEFAULT_GAP) };
}

/** The solver's answer, unless awards that were known before cost less. */
export function cheaperOf(found: Awarded | NotAwarded, known: Replay, { gap = DEFAULT_GAP }: StudyOptions): Awarded {
  if ('replay' in found && found.replay.cost <= known.cost) return found;
  return { replay: known, proof: proofOf(known.cost, ('proof' in found ? found.proof : found).bound, gap) };
}
