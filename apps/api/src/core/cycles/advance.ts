import { msg } from '@chainplan/tables';
import { type Participant, Prisma, type Stage } from '../../generated/client.js';
import { notify } from '../notifications/notify.js';
import type { Change } from './change.js';
import { scheduleCheck, setDeadline } from './set-deadline.js';
import { STAGE_NAMES } from './stage-names.js';
import type { Need, Transition } from './transition.js';

/** Takes every transition whose guard holds, and notes on the cycle what the stage that is reached still needs. */
export async function advance(change: Change): Promise<void> {
  const { transitions, onOverdue } = change.app.stages;
  if (change.isOverdue && !change.cycle.overdue) {
    await onOverdue(change);
    await change.update({ overdue: true });
    await scheduleCheck(change);
  }
  while (change.cycle.stage !== 'CLOSED') {
    const transition = transitions[change.cycle.stage];
    const need = await transition.need(change);
    if (need && (await goOnWithout(change, transition, need))) continue;
    if (need) return change.update({ need: need.what, awaitedIds: need.from.map(({ companyId }) => companyId) });
    const haveAnswered = !transition.without && change.members.some(({ silentIn }) => silentIn.length > 0);
    if (haveAnswered) await change.mark(change.everyone, { silentIn: [] });
    await transition.effect?.(change);
    await enterStage(change, transition.to);
  }
}

/** After the grace period, those who are awaited count as silent, as long as somebody has answered. Says whether any are new. */
async function goOnWithout(change: Change, { without }: Transition, { from }: Need): Promise<boolean> {
  const { stage } = change.cycle;
  const silent = from.filter(({ silentIn }) => !silentIn.includes(stage));
  const hasAnswer = change.members.some((member) => !from.includes(member) && !member.silentIn.includes('EXECUTION'));
  if (!change.isPastGrace || silent.length === 0 || !hasAnswer) return false;
  await change.mark(
    silent.map(({ companyId }) => companyId),
    { silentIn: { push: stage } },
  );
  await (without ?? offerRemoval)(change, silent);
  return true;
}

/** No plan can be made without a member's data, so before that the way on is a chain without it. */
async function offerRemoval(change: Change, silent: readonly Participant[]): Promise<void> {
  const names = silent.map(({ name }) => name).join(', ');
  const news = msg('No answer has come from {names}. Any member may now reopen the definition, and remove it there.', {
    names,
  });
  await change.audit('findSilent', news, change.everyone);
  await notify(change, change.everyone, news);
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
