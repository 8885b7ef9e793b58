import type { Progress } from '@chainplan/solver';
import { CaseError, type ChainCase, text } from '@chainplan/tables';
import { findBaseline } from './baseline/baseline.js';
import { buildChain } from './chain/build-chain.js';
import { chainProfit, type Evaluation, evaluationOf } from './evaluator/evaluate.js';
import { wholeChain } from './model/scope.js';
import type { GroupHelp } from './sharing/chain-game.js';
import { compensate, gainInCents, type Outcome } from './sharing/compensation.js';
import { fromCents, toCents } from './sharing/money.js';
import { shareGain, type SharingReport, type SharingRule } from './sharing/share-gain.js';
import { type ChainSolution, findPlan, isNoPlan, type NoPlan, type PlanOptions } from './solve-chain.js';
import { TimeBudget } from './time-budget.js';

export type CollaborationProgress =
  { step: 'baseline'; round: number } | ({ step: 'joint' } & Progress) | { step: 'sharing'; done: number; of: number };

/** `timeLimit` is for all steps together. `signal` cancels: the promise then rejects with its reason. */
export interface CollaborationOptions extends Omit<PlanOptions, 'onProgress' | 'onPlan'> {
  /** Default `shapley`. */
  rule?: SharingRule;
  onProgress?: (progress: CollaborationProgress) => void;
  help?: GroupHelp;
}

export interface Collaboration {
  /** `optimal` when the baseline's solves and the joint plan are all proven within the gap. */
  status: ChainSolution['status'];
  rule: SharingRule;
  gain: number;
  companies: Outcome[];
  sharing: SharingReport;
  baseline: Evaluation & { rounds: number; settled: boolean; proven: boolean };
  joint: ChainSolution;
}

/** What the companies reach when each plans alone. */
export async function planBaseline(
  chainCase: ChainCase,
  { solver, gap, signal, timeLimit }: PlanOptions = {},
): Promise<Evaluation | NoPlan> {
  const alone = await findBaseline(buildChain(chainCase), { solver, gap, signal, timeLimit });
  return isNoPlan(alone) ? alone : evaluationOf(alone.replay);
}

/** Parts of the time that is left when each step begins. A baseline that overruns takes nothing from the joint solve. */
const BASELINE_TIME = 0.3;
const JOINT_TIME = 0.6;

/** The baseline, the joint plan, and the payments that leave every company better off. */
export async function collaborate(
  chainCase: ChainCase,
  options: CollaborationOptions = {},
): Promise<Collaboration | NoPlan> {
  const { rule = 'shapley', solver, gap, signal, onProgress } = options;
  const chain = buildChain(chainCase);
  if (rule === 'weights' && chain.companies.every(({ weight }) => weight === 0)) {
    const cause = text(
      'To share by weights, at least one must be above 0.',
      'Para repartir por pesos, al menos uno debe ser mayor que 0.',
    );
    throw new CaseError([{ table: 'companies', field: 'weight', cause }]);
  }
  const budget = new TimeBudget(options.timeLimit);
  const within = (part: number): PlanOptions => ({ solver, gap, signal, timeLimit: budget.left * part });

  const alone = await findBaseline(chain, {
    ...within(BASELINE_TIME),
    onRound: (round) => onProgress?.({ step: 'baseline', round }),
  });
  if (isNoPlan(alone)) return alone;

  const watchJoint = (progress: Progress): void => onProgress?.({ step: 'joint', ...progress });
  watchJoint({ objective: null, bound: null, gap: null });
  const together = await findPlan(
    { chain, scope: wholeChain(chain) },
    {
      solver,
      gap,
      signal,
      enough: options.enough,
      timeLimit: Math.max(budget.left, (options.timeLimit ?? 0) * (1 - BASELINE_TIME)) * JOINT_TIME,
      onProgress: watchJoint,
    },
    { start: alone.replay, riskWeight: chainCase.riskWeight, leastExpected: chainProfit(alone.replay) },
  );
  signal?.throwIfAborted();
  if (isNoPlan(together)) return together;

  const [baseline, joint] = [evaluationOf(alone.replay), evaluationOf(together.replay)];
  const gain = gainInCents(baseline, joint);
  const { shares, report } = await shareGain(rule, alone.replay, gain, {
    ...within(1),
    help: options.help,
    onGroup: (done, of) => onProgress?.({ step: 'sharing', done, of }),
  });
  const toTheCent = ({ objective }: Evaluation): { objective: number } => ({
    objective: fromCents(toCents(objective)),
  });
  return {
    status: alone.proven ? together.proof.status : 'feasible',
    rule,
    gain: fromCents(gain),
    companies: compensate(baseline, joint, shares),
    sharing: report,
    baseline: {
      rounds: alone.rounds,
      settled: alone.settled,
      proven: alone.proven,
      ...baseline,
      ...toTheCent(baseline),
    },
    joint: { ...together.proof, ...joint, ...toTheCent(joint) },
  };
}
