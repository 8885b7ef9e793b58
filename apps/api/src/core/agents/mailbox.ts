import { AgentFault, type Request } from '@chainplan/private';
import { msg } from '@chainplan/tables';
import type { Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce, type Events, type Topic } from '../../platform/database/events.js';
import { findCycle } from '../cycles/change-cycle.js';
import { noteSeen } from '../cycles/presence.js';
import type { Task } from '../solves/task.js';
import { requirePrivate } from './rules.js';

// Agents connect outwards only. So a solve leaves its question in the database, where any server can hand it over,
// and it waits there for an agent that has dropped out.

/** How long an agent's request is held open while there is nothing for it. */
const HOLD_MS = 10_000;

/** Reads at once and after each event, until something is found or the signal fires. */
async function waitFor<Found>(
  events: Events,
  topics: Topic[],
  signal: AbortSignal,
  read: () => Promise<Found | undefined>,
): Promise<Found | undefined> {
  const changes = events.watch(...topics);
  const stop = (): void => void changes.return();
  signal.addEventListener('abort', stop);
  try {
    while (!(await changes.next()).done) {
      const found = await read();
      if (found !== undefined || signal.aborted) return found;
    }
    return undefined;
  } finally {
    signal.removeEventListener('abort', stop);
    stop();
  }
}

/** The solve's side. An agent has the cycle's time limit for each answer. */
export async function askAgent(
  { db, events, solve, options }: Task<unknown>,
  { companyId, code, name }: Participant,
  request: Request,
): Promise<unknown> {
  const { id } = await db.agentQuestion.create({
    data: { solveId: solve.id, companyId, request: JSON.stringify(request) },
    select: { id: true },
  });
  const patience = new AbortController();
  const giveUp = (): void => patience.abort();
  const timer = setTimeout(giveUp, solve.cycle.solveSeconds * 1000);
  options.signal?.addEventListener('abort', giveUp);
  try {
    options.signal?.throwIfAborted();
    await announce(db, `agent:${companyId}`);
    const answer = await waitFor(events, [`agent:${id}`], patience.signal, async () => {
      return (await db.agentQuestion.findUnique({ where: { id }, select: { answer: true } }))?.answer ?? undefined;
    });
    options.signal?.throwIfAborted();
    if (answer !== undefined) return JSON.parse(answer);
    throw new AgentFault(code, msg('The agent of {name} did not answer in time.', { name }));
  } finally {
    clearTimeout(timer);
    options.signal?.removeEventListener('abort', giveUp);
    await db.agentQuestion.deleteMany({ where: { id } });
  }
}

export interface Turn {
  state: string;
  questionId: string | null;
  request: object | null;
}

/** The agent's side: leaves its answer, and waits for the next question or for a state other than the one it `knows`. */
export async function takeTurn(
  actor: Actor,
  cycleId: string,
  { questionId, answer, knows }: { questionId?: string | null; answer?: object | null; knows?: string | null },
): Promise<Turn> {
  const { db, events } = actor.app;
  const companyId = actor.company.id;
  const standing = async (): Promise<{ me: Participant; state: string }> => {
    const me = await db.participant.findUnique({
      where: { cycleId_companyId: { cycleId, companyId } },
      include: { cycle: { select: { stage: true, revision: true } } },
    });
    if (!me) await findCycle(actor, cycleId);
    requirePrivate(me);
    const plans = await db.plan.count({ where: { cycleId, kind: 'PROPOSAL' } });
    // A consensus changes only between joint solves.
    const solves = await db.solve.count({ where: { cycleId, kind: 'JOINT' } });
    return { me, state: [me.cycle.stage, me.cycle.revision, me.approvedPlanId, solves, plans].join() };
  };

  const { me, state } = await standing();
  await noteSeen(db, me);
  const open = { companyId, answer: null, solve: { cycleId, status: 'RUNNING' as const } };
  if (questionId && answer) {
    const { count } = await db.agentQuestion.updateMany({
      where: { id: questionId, ...open },
      data: { answer: JSON.stringify(answer) },
    });
    if (count > 0) await announce(db, `agent:${questionId}`);
  }
  const nothing = { state, questionId: null, request: null };
  if (knows !== state) return nothing;
  const turn = await waitFor(
    events,
    [`agent:${companyId}`, `cycle:${cycleId}`],
    AbortSignal.timeout(HOLD_MS),
    async () => {
      const question = await db.agentQuestion.findFirst({ where: open, orderBy: { id: 'asc' } });
      const now = (await standing()).state;
      if (now !== knows) return { ...nothing, state: now };
      return question ? { state, questionId: question.id, request: JSON.parse(question.request) as object } : undefined;
    },
  );
  return turn ?? nothing;
}
