import { isSolved, relativeGap, solve, type SolveOptions } from '@chainplan/solver';
import { type ChainCase, type Text, text } from '@chainplan/tables';
import type { Breach } from './breach.js';
import { buildChain } from './chain/build-chain.js';
import type { Chain } from './chain/chain.js';
import { chainProfit, type Evaluation, evaluationOf, replayPlan } from './evaluator/evaluate.js';
import type { Replay } from './evaluator/replay.js';
import { formulate, takeDecisions } from './model/formulate.js';
import { type Limit, limitedBy } from './model/limits.js';
import { type Scope, wholeChain } from './model/scope.js';
import { whyNoPlan } from './model/why-no-plan.js';
import { Decisions } from './plan/decisions.js';

export type PlanOptions = Omit<SolveOptions, 'start'>;

export interface Proof {
  /** `optimal` is proven within the gap asked for. */
  status: 'optimal' | 'feasible';
  /** No plan earns more. Null when the search ended before it knew. */
  bound: number | null;
  gap: number | null;
}

export type ChainSolution = Proof & Evaluation;

export interface NoPlan {
  /** `infeasible`: no plan exists. `unknown`: none was found. */
  status: 'infeasible' | 'unknown';
  message: Text;
  /** What would have to give, largest first. */
  breaches: Breach[];
  /** The company that has no plan of its own, when that is the reason. */
  company?: string;
}

export function isNoPlan(result: object): result is NoPlan {
  return 'message' in result;
}

/** The plan that earns the whole chain most. */
export async function solveChain(
  chainCase: ChainCase,
  options: PlanOptions & { limits?: readonly Limit[] } = {},
): Promise<ChainSolution | NoPlan> {
  const chain = buildChain(chainCase);
  const found = await solveScope(chain, { ...wholeChain(chain), ...limitedBy(chain, options.limits ?? []) }, options);
  return isNoPlan(found) ? found : { ...found.proof, ...evaluationOf(found.replay) };
}

export interface ScopePlan {
  proof: Proof;
  replay: Replay;
}

/** `start` is a valid plan in this scope; the result is never worse than it. */
export async function solveScope(
  chain: Chain,
  scope: Scope,
  options: PlanOptions,
  start?: Replay,
): Promise<ScopePlan | NoPlan> {
  const formulation = formulate(chain, scope);
  const solution = await solve(formulation.model, {
    ...options,
    start: start && formulation.startFrom(start.decisions),
  });
  const found = isSolved(solution)
    ? replayPlan(chain, takeDecisions(formulation, solution, new Decisions(chain)))
    : undefined;
  const accepted = found && ownBreaches(found, scope).length === 0 ? found : undefined;
  const replay = accepted && (!start || chainProfit(accepted) >= chainProfit(start)) ? accepted : start;
  if (replay) {
    const profit = chainProfit(replay);
    const bound = solution.bound === null ? null : Math.max(solution.bound, profit);
    const status = accepted && solution.status === 'optimal' ? 'optimal' : 'feasible';
    return { proof: { status, bound, gap: relativeGap(profit, bound) }, replay };
  }
  if (found) return rejected(ownBreaches(found, scope));
  if (solution.status !== 'infeasible') return NONE_IN_TIME;
  return {
    status: 'infeasible',
    message: text('No plan keeps every rule.', 'Ningún plan cumple todas las reglas.'),
    breaches: await whyNoPlan(formulation, options),
  };
}

/** Outsiders have no plan here, so their stocks cannot balance. */
function ownBreaches({ breaches }: Replay, { members }: Scope): Breach[] {
  const ids = new Set([...members].map(({ id }) => id));
  return breaches.filter(({ companies }) => companies.length === 0 || companies.some((id) => ids.has(id)));
}

export const NONE_IN_TIME: NoPlan = {
  status: 'unknown',
  message: text(
    'The search ended before it found a plan. Give it more time.',
    'La búsqueda terminó antes de hallar un plan. Dele más tiempo.',
  ),
  breaches: [],
};

export function rejected(breaches: Breach[]): NoPlan {
  const message = text(
    "The solver's answer breaks rules, so it is no plan. Figures of very different sizes can cause this: try other units, or the other solver.",
    'La respuesta del optimizador incumple reglas, así que no es un plan. Puede deberse a cifras de tamaños muy distintos: pruebe otras unidades u otro optimizador.',
  );
  return { status: 'unknown', message, breaches };
}
