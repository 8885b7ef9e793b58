import { text } from '@chainplan/tables';
import { toJson } from '../database/database.js';
import { Prisma, type Stage } from '../generated/client.js';
import { notify } from '../notifications/notify.js';
import { cancelSolves } from '../solves/solves.js';
import type { Change } from './change.js';
import { raiseOverdue, setDeadline } from './overdue.js';
import { STAGE_NAMES } from './stage-names.js';
import { TRANSITIONS } from './stages.js';

/** Takes every transition whose guard holds, and notes on the cycle what the stage that is reached still needs. */
export async function advance(change: Change): Promise<void> {
  if (change.isOverdue && !change.cycle.overdue) await raiseOverdue(change);
  while (change.cycle.stage !== 'CLOSED') {
    const transition = TRANSITIONS[change.cycle.stage];
    const need = await transition.need(change);
    if (need)
      return change.update({ need: toJson(need.what), awaitedIds: need.from.map(({ companyId }) => companyId) });
    await transition.effect?.(change);
    await enterStage(change, transition.to);
  }
}

/** A solve belongs to its stage, so those still running are cancelled. */
export async function enterStage(change: Change, stage: Stage): Promise<void> {
  await cancelSolves(change);
  await change.update({ stage, stageSince: new Date(), need: Prisma.DbNull, awaitedIds: [] });
  await setDeadline(change);
  const [{ en, es }, { number }] = [STAGE_NAMES[stage], change.cycle];
  const news =
    stage === 'CLOSED'
      ? text(
          `Cycle ${number} is settled, and cycle ${number + 1} is open.`,
          `El ciclo ${number} está liquidado, y el ciclo ${number + 1} está abierto.`,
        )
      : text(`Cycle ${number} is now at the stage ${en}.`, `El ciclo ${number} está ahora en la etapa ${es}.`);
  await change.audit('enterStage', news, change.everyone);
  await notify(change, change.everyone, news);
}
