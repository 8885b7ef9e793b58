import type { Snapshot } from '@chainplan/cycle';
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
  NONE_IN_TIME,
  type NoPlan,
  TimeBudget,
} from '@chainplan/planning';
import { AgentFault, CycleRun, judgeGain, type PrivatePlan } from '@chainplan/private';
import { msg } from '@chainplan/tables';
import { announce } from '../../platform/database/events.js';
import { timeToCarry } from '../solves/carried.js';
import { type Deal, ifSettleable, noDeal } from '../solves/deal.js';
import { moneyOf } from '../plans/plans.js';
import type { RunTime } from '../solves/run-time.js';
import { SolveFailure, type Task } from '../solves/task.js';
import { askAgent } from './mailbox.js';

type Baseline = Parameters<CycleRun['propose']>[0];

/** The baseline and the first proposal, by rounds between the members' agents. They go on from `earlier` ones. */
export function jointByAgents(
  task: Task<unknown>,
  time: RunTime,
  snapshot: Snapshot,
  earlier?: { baseline: Evaluation; last: Evaluation },
): Promise<(Deal & { baseline: Evaluation; gainLow: number }) | NoPlan> {
  const { solve } = task;
  const clock = new TimeBudget();
  return withAgents(task, snapshot, [], async (run, onGain) => {
    task.report('BASELINE');
    const baseline = (earlier?.baseline as Baseline | undefined) ?? (await run.baseline());
    if (isNoPlan(baseline)) return baseline;
    task.report('PLAN');
    // Agents value the later periods one plan after the other.
    const budget = new TimeBudget(time.left - timeToCarry(time, snapshot, 2 * clock.spent));
    const from = (earlier?.last as PrivatePlan | undefined)?.deal;
    const draft = await run.propose(baseline, { from, trial: true, timeLimit: budget.left, onGain });
    const isCutShort = budget.left === 0;
    if (isNoPlan(draft)) return draft;
    const { companies, minimumGain } = snapshot.chainCase;
    const reached = gainInCents(baseline, draft.plan);
    const { gainLow, withheld, warnings } = judgeGain(reached, baseline.deal, isCutShort, minimumGain);
    const deal = withheld
      ? noDeal(baseline, withheld.explanation)
      : await ifSettleable(task, baseline, async () => {
          const { plan: joint, carried } = await run.forSettlement(baseline, draft.plan);
          const gain = gainInCents(baseline, joint);
          const weights = companies.map(({ weight = 1 }) => (solve.cycle.sharingRule === 'weights' ? weight : 1));
          const outcomes = compensate(baseline, joint, apportion(gain, weights));
          return { joint, gain: fromCents(gain), companies: outcomes, carried, warnings, withheld: false };
        });
    return { ...deal, baseline, gainLow, isCutShort };
  });
}

/** The search goes on from the last proposal, within the bounds of all counters. */
export function counterByAgents(
  task: Task<unknown>,
  time: RunTime,
  snapshot: Snapshot,
  limits: readonly Limit[],
  { baseline, last }: { baseline: Evaluation; last: Evaluation },
): Promise<{ plan: Evaluation; carried: Cents[]; isCutShort: boolean } | NoPlan> {
  const { solve } = task;
  const [from, trial] = [(last as PrivatePlan).deal, solve.kind === 'TRIAL'];
  const budget = new TimeBudget(time.left - (trial ? 0 : timeToCarry(time, snapshot, 0)));
  return withAgents(task, snapshot, limits, async (run, onGain) => {
    const draft = await run.propose(baseline as Baseline, { from, trial: true, timeLimit: budget.left, onGain });
    const isCutShort = budget.left === 0;
    if (isNoPlan(draft)) return isCutShort && draft.breaches.length === 0 ? NONE_IN_TIME : draft;
    return { ...(trial ? draft : await run.forSettlement(baseline as Baseline, draft.plan)), isCutShort };
  });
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
    if (solve.kind === 'JOINT' && !solve.planId)
      await db.participant.updateMany({ where: { cycleId, code: error.member }, data: { agentFailed: true } });
    const next = msg('Try again once it is running.');
    throw new SolveFailure(msg('{text} {next}', { text: error.text, next }));
  } finally {
    clearInterval(timer);
    await note();
  }
}
