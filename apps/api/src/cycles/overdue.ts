import { text } from '@chainplan/tables';
import { fromJson } from '../database/database.js';
import { raise } from '../exceptions/raise.js';
import type { Cycle, Stage } from '../generated/client.js';
import { enqueue } from '../jobs/queue.js';
import { notify } from '../notifications/notify.js';
import { latestPlan, type Outcome } from '../plans/plans.js';
import type { Change } from './change.js';
import { STAGE_NAMES } from './stage-names.js';

/** The hours that each stage may take. A stage without an entry has no deadline. */
export type Deadlines = { stage: Stage; hours: number }[];

/** The reminder comes when this part of a stage's time has passed. */
const REMIND_AT = 0.75;

export function reminderTime({ stageSince, deadline }: Cycle): Date {
  return new Date(stageSince.getTime() + REMIND_AT * (deadline!.getTime() - stageSince.getTime()));
}

export async function setDeadline(change: Change): Promise<void> {
  const { stage, stageSince, deadlines } = change.cycle;
  const hours = fromJson<Deadlines>(deadlines).find((each) => each.stage === stage)?.hours;
  await change.update({
    deadline: hours ? new Date(stageSince.getTime() + hours * 3_600_000) : null,
    reminded: false,
    overdue: false,
  });
  await scheduleCheck(change);
}

export async function scheduleCheck({ tx, cycle }: Change): Promise<void> {
  if (!cycle.deadline || cycle.overdue) return;
  await enqueue(
    tx,
    'checkDeadline',
    { cycleId: cycle.id },
    { runAt: cycle.reminded ? cycle.deadline : reminderTime(cycle), key: `deadline:${cycle.id}` },
  );
}

/** A late answer is valued at what it puts at risk: the member's share in the chain's latest proposal. */
export async function raiseOverdue(change: Change): Promise<void> {
  const { tx, cycle } = change;
  const proposal = await latestPlan(tx, { cycle: { chainId: cycle.chainId }, kind: 'PROPOSAL' });
  const views = proposal
    ? await tx.planView.findMany({ where: { planId: proposal.id }, select: { companyId: true, outcome: true } })
    : [];
  const late =
    cycle.stage === 'NEGOTIATION'
      ? change.members.filter(({ accepted }) => !accepted).map(({ companyId }) => companyId)
      : cycle.awaitedIds;
  const { en, es } = STAGE_NAMES[cycle.stage];
  const message = text(
    `The deadline of the stage ${en} has passed without your answer.`,
    `El plazo de la etapa ${es} venció sin su respuesta.`,
  );
  const shareOf = (id: string): string =>
    fromJson<Outcome | null>(views.find(({ companyId }) => companyId === id)?.outcome ?? null)?.share ?? '0.00';
  await raise(
    change,
    late.map((companyId) => ({ companyId, kind: 'OVERDUE', subject: cycle.stage, value: shareOf(companyId), message })),
  );
  await notify(change, late, message);
  await change.update({ overdue: true });
}
