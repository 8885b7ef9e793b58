import type { Stage } from '../../generated/client.js';
import { enqueue } from '../../platform/queue/queue.js';
import { type Change, graceEndOf } from './change.js';

/** The hours that each stage may take. A stage without an entry has no deadline. */
export type Deadlines = { stage: Stage; hours: number }[];

/** The reminder comes when this part of a stage's time has passed. */
const REMIND_AT = 0.75;

export function reminderTime(stageSince: Date, deadline: Date): Date {
  return new Date(stageSince.getTime() + REMIND_AT * (deadline.getTime() - stageSince.getTime()));
}

/** For news, whose readers' time zones are not known. */
export function inUtc(time: Date): string {
  return `${time.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

export async function setDeadline(change: Change): Promise<void> {
  const { stage, stageSince, deadlines } = change.cycle;
  const hours = deadlines.find((each) => each.stage === stage)?.hours;
  await change.update({
    deadline: hours ? new Date(stageSince.getTime() + hours * 3_600_000) : null,
    reminded: false,
    overdue: false,
  });
  await scheduleCheck(change);
}

export async function scheduleCheck({ tx, cycle, isPastGrace }: Change): Promise<void> {
  const { deadline, overdue, reminded, stageSince } = cycle;
  if (!deadline) return;
  const runAt = overdue ? !isPastGrace && graceEndOf(cycle) : reminded ? deadline : reminderTime(stageSince, deadline);
  if (runAt) await enqueue(tx, 'checkDeadline', { cycleId: cycle.id }, { runAt, key: `deadline:${cycle.id}` });
}
