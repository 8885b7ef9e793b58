import { msg } from '@chainplan/tables';
import type { App } from '../../platform/app/app.js';
import type { LongJob } from '../../platform/queue/long-job.js';
import { notify } from '../notifications/notify.js';
import { underLock } from './change-cycle.js';
import { inUtc, reminderTime, scheduleCheck } from './set-deadline.js';
import { sizeOfCycle } from './size.js';
import { STAGE_NAMES } from './stage-names.js';

/** It may end a stage, and so be as much work as any step. */
export function deadlineJob(app: App, cycleId: string): LongJob<string> {
  return {
    claim: async () => (await app.db.cycle.findUnique({ where: { id: cycleId }, select: { id: true } }))?.id,
    size: (id) => sizeOfCycle(app.db, id),
    work: (id) => checkDeadline(app, id),
  };
}

/** Reminds those who are awaited. Once the deadline has passed, the stage's own guard takes over. */
async function checkDeadline(app: App, cycleId: string): Promise<void> {
  await underLock(app, cycleId, undefined, async (change) => {
    const { cycle } = change;
    if (!cycle.deadline || (change.isOverdue && !cycle.overdue)) return;
    if (!cycle.reminded && !cycle.overdue && reminderTime(cycle.stageSince, cycle.deadline) <= new Date()) {
      const [stage, due] = [STAGE_NAMES[cycle.stage], inUtc(cycle.deadline)];
      await notify(
        change,
        cycle.awaitedIds,
        msg('Reminder: your answer in the stage {stage} is due by {due}.', { stage, due }),
      );
      await change.update({ reminded: true });
    }
    await scheduleCheck(change);
  });
}
