import type { Explanation, Snapshot } from '@chainplan/cycle';
import { lookupBy } from '@chainplan/lists';
import {
  apportion,
  type Cents,
  compensate,
  type Evaluation,
  fromCents,
  gainInCents,
  isNoPlan,
  type Limit,
  type NoPlan,
  TimeBudget,
} from '@chainplan/planning';
import { AgentFault, CycleRun, judgeGain, type PrivatePlan } from '@chainplan/private';
import { msg } from '@chainplan/tables';
import { announce } from '../../platform/database/events.js';
import { type Deal, ifSettleable, noDeal } from '../plans/deal.js';
import { moneyOf } from '../plans/plans.js';
import { SolveFailure, type Task } from '../solves/task.js';
import { askAgent } from './mailbox.js';

type Baseline = Parameters<CycleRun['propose']>[0];

/** Explanations rest on every member's data. */
export function unexplained({ glossaries }: Snapshot): Map<string, Explanation> {
  return new Map(Object.keys(glossaries).map((code) => [code, { shortages: [], moves: [] }]));
}

/** The baseline and the first proposal, by rounds between the members' agents. */
export function jointByAgents(
  task: Task<unknown>,
  snapshot: Snapshot,
): Promise<(Deal & { baseline: Evaluation; gainLow: number }) | NoPlan> {
  const { solve, options } = task;
  const budget = new TimeBudget(options.timeLimit);
  return withAgents(task, snapshot, [], async (run, onGain) => {
    task.report('BASELINE');
    const baseline = await run.baseline();
    if (isNoPlan(baseline)) return baseline;
    task.report('PLAN');
    const draft = await run.propose(baseline, { trial: true, timeLimit: budget.left, onGain });
    if (isNoPlan(draft)) return draft;
    const { companies, minimumGain } = snapshot.chainCase;
    const reached = gainInCents(baseline, draft.plan);
    const { gainLow, withheld, warnings } = judgeGain(reached, baseline.deal, budget.left === 0, minimumGain);
    const deal = withheld
      ? noDeal(baseline, withheld.explanation)
      : await ifSettleable(baseline, async () => {
          const { plan: joint, carried } = await run.forSettlement(baseline, draft.plan);
          const gain = gainInCents(baseline, joint);
          const weights = companies.map(({ weight = 1 }) => (solve.cycle.sharingRule === 'weights' ? weight : 1));
          const outcomes = compensate(baseline, joint, apportion(gain, weights));
          return { joint, gain: fromCents(gain), companies: outcomes, carried, warnings, withheld: false };
        });
    return { ...deal, baseline, gainLow };
  });
}

/** The search goes on from the last proposal, within the bounds of all counters. */
export function counterByAgents(
  task: Task<unknown>,
  snapshot: Snapshot,
  limits: readonly Limit[],
  { baseline, last }: { baseline: Evaluation; last: Evaluation },
): Promise<{ plan: Evaluation; carried: Cents[] } | NoPlan> {
  const { solve, options } = task;
  const [from, trial] = [(last as PrivatePlan).deal, solve.kind === 'TRIAL'];
  return withAgents(task, snapshot, limits, (run, onGain) =>
    run.propose(baseline as Baseline, { from, trial, timeLimit: options.timeLimit, onGain }),
  );
}

async function withAgents<Result>(
  task: Task<unknown>,
  snapshot: Snapshot,
  limits: readonly Limit[],
  work: (run: CycleRun, onGain: (point: { round: number; gain: number }) => void) => Promise<Result>,
): Promise<Result> {
  const { db, solve, options } = task;
  const { cycleId } = solve;
  const members = lookupBy(await db.participant.findMany({ where: { cycleId } }), ({ code }) => code);
  // A run that the server's restart cut short may have left questions.
  await db.agentQuestion.deleteMany({ where: { solveId: solve.id } });
  const rounds = { count: 0, gains: [] as { round: number; gain: string }[] };
  let noted = '';
  const note = async (): Promise<void> => {
    if (noted === (noted = JSON.stringify(rounds))) return;
    await db.solve.updateMany({ where: { id: solve.id }, data: { rounds } });
    await announce(db, `solve:${solve.id}`);
  };
  const timer = setInterval(() => void note().catch(() => undefined), 1000);
  const run = new CycleRun(snapshot, {
    limits,
    signal: options.signal,
    ask: (member, request) => askAgent(task, members.of(member), request),
    onRound: (round) => (rounds.count = round),
  });
  try {
    return await work(run, ({ round, gain }) => rounds.gains.push({ round, gain: moneyOf(gain) }));
  } catch (error) {
    if (!(error instanceof AgentFault)) throw error;
    if (solve.kind === 'JOINT')
      await db.participant.updateMany({ where: { cycleId, code: error.member }, data: { agentFailed: true } });
    const next = msg('Try again once it is running.');
    throw new SolveFailure(msg('{text} {next}', { text: error.text, next }));
  } finally {
    clearInterval(timer);
    await note();
  }
}
