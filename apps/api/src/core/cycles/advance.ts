import { msg } from '@chainplan/tables';
import { Prisma, type Stage } from '../../generated/client.js';
import { notify } from '../notifications/notify.js';
import type { Change } from './change.js';
import { setDeadline } from './set-deadline.js';
import { STAGE_NAMES } from './stage-names.js';

/** Takes every transition whose guard holds, and notes on the cycle what the stage that is reached still needs. */
export async function advance(change: Change): Promise<void> {
  const { transitions, onOverdue } = change.app.stages;
  if (change.isOverdue && !change.cycle.overdue) {
    await onOverdue(change);
    await change.update({ overdue: true });
  }
  while (change.cycle.stage !== 'CLOSED') {
    const transition = transitions[change.cycle.stage];
    const need = await transition.need(change);
    if (need) return change.update({ need: need.what, awaitedIds: need.from.map(({ companyId }) => companyId) });
    await transition.effect?.(change);
    await enterStage(change, transition.to);
  }
}

export async function enterStage(change: Change, stage: Stage): Promise<void> {
  await change.app.stages.onLeaving(change);
  await change.update({ stage, stageSince: new Date(), need: Prisma.DbNull, awaitedIds: [] });
  await setDeadline(change);
  const [name, { number }] = [STAGE_NAMES[stage], change.cycle];
  const news =
    stage === 'CLOSED'
      ? msg('Cycle {number} is settled, and cycle {number2} is open.', { number, number2: number + 1 })
      : msg('Cycle {number} is now at the stage {name}.', { number, name });
  await change.audit('enterStage', news, change.everyone);
  await notify(change, change.everyone, news);
}
