import { Lookup } from '@chainplan/lists';
import {
  apportion,
  buildChain,
  type Collaboration,
  type CollaborationOptions,
  compensate,
  evaluatePlan,
  type Evaluation,
  fromCents,
  gainInCents,
  isNoPlan,
  mostRevenue,
  type NoPlan,
  rejected,
  TimeBudget,
  toCents,
} from '@chainplan/planning';
import { CaseError, type ChainCase, msg } from '@chainplan/tables';
import { Agent } from './agent/agent.js';
import { Coordinator } from './coordinator/coordinator.js';
import type { Deal } from './coordinator/valuing.js';
import { localChannel } from './local-channel.js';
import type { Question } from './messages.js';
import { commonTerms, ownCaseOf, wholePlan } from './parts.js';
import { judgeGain } from './private-gain.js';
import { whyNotPrivate } from './sharing.js';

export interface PrivateOptions extends Omit<CollaborationOptions, 'onProgress'> {
  onProgress?: (progress: { round: number; gain: number | undefined }) => void;
}

export interface PrivateCollaboration extends Collaboration {
  /** Those of the baseline included. */
  rounds: number;
  /** The best gain that all agents had confirmed, after each try at a deal. */
  progress: { round: number; gain: number }[];
}

/** Runs private mode in one process: each agent gets only its own part, and the coordinator only the common terms. */
export async function collaboratePrivately(
  chainCase: ChainCase,
  options: PrivateOptions = {},
): Promise<PrivateCollaboration | NoPlan> {
  const { rule = 'equal', solver, gap, signal, enough, onProgress } = options;
  const weights = chainCase.companies.map(({ weight = 1 }) => (rule === 'weights' ? weight : 1));
  const obstacle = whyNotPrivate(rule);
  if (obstacle) throw new CaseError([{ cause: obstacle }]);
  if (weights.every((weight) => weight === 0)) {
    const cause = msg('Every weight is 0, so there is nothing to share by.');
    throw new CaseError([{ table: 'companies', field: 'weight', cause }]);
  }

  const budget = new TimeBudget(options.timeLimit);
  const agents = new Lookup(
    chainCase.companies.map(({ id }) => [id, new Agent(ownCaseOf(chainCase, id), id, { solver, gap, signal })]),
  );
  const progress: PrivateCollaboration['progress'] = [];
  const coordinator = new Coordinator(
    commonTerms(chainCase),
    localChannel<Question>((member, question) => agents.of(member).answer(question)),
    (round) => onProgress?.({ round, gain: progress.at(-1)?.gain }),
  );
  const alone = await coordinator.baseline();
  if (isNoPlan(alone)) return { ...alone, ...(alone.company !== undefined && agents.of(alone.company).reasons) };
  const best = await coordinator.improve(alone, {
    timeLimit: budget.left,
    enough,
    onGain: (point) => progress.push(point),
  });

  // Only a run that holds the whole case can do this: put the agents' plans together, and replay them as one.
  const replayed = async (deal: Deal): Promise<ReturnType<typeof evaluatePlan>> => {
    const parts: Evaluation[] = [];
    for (const [id, agent] of agents) parts.push(await agent.confirmedPlan(coordinator.agreementOf(id, deal)));
    return evaluatePlan(chainCase, wholePlan(chainCase, parts));
  };
  const { breaches: before, ...baseline } = await replayed(alone);
  const { breaches: after, ...found } = await replayed(best ?? alone);
  if (before.length + after.length > 0) return rejected([...before, ...after]);
  const reached = gainInCents(baseline, found);
  const verdict = judgeGain(reached, alone, budget.left === 0 || !!enough?.aborted, chainCase.minimumGain);
  const joint = verdict.withheld ? baseline : found;
  const gain = gainInCents(baseline, joint);
  const toTheCent = (evaluation: Evaluation): Evaluation => ({
    ...evaluation,
    objective: fromCents(toCents(evaluation.objective)),
  });
  return {
    status: 'feasible',
    rule,
    gain: fromCents(gain),
    ...verdict,
    gainHigh: fromCents(toCents(mostRevenue(buildChain(chainCase)) - baseline.objective + alone.doubt)),
    rounds: coordinator.rounds,
    progress,
    companies: compensate(baseline, joint, apportion(gain, weights)),
    sharing: { rule, method: 'none', error: 0, groups: 0, unprovenGroups: 0, stable: null, leavers: null },
    baseline: {
      rounds: alone.rounds,
      settled: alone.settled,
      proven: true,
      doubt: alone.doubt,
      ...toTheCent(baseline),
    },
    joint: { status: 'feasible', bound: null, gap: null, ...toTheCent(joint) },
  };
}
