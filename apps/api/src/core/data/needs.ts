import { FEATURES, msg, quote } from '@chainplan/tables';
import type { Dataset } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import { badInput } from '../../platform/refusals/refusal.js';
import { findDataset, lockDataset } from './datasets.js';

const NEEDS: readonly string[] = ['make', 'buy', 'sell', 'carry', ...FEATURES];

/** One at a time, so that colleagues do not undo each other's. The revision stays, and with it every plan. */
export async function setNeed(actor: Actor, id: string, need: string, isNeeded: boolean): Promise<Dataset> {
  await findDataset(actor, id);
  if (!NEEDS.includes(need)) {
    const message = msg('{shown} is not one of: {choices}.', { shown: quote(need), choices: NEEDS.join(', ') });
    throw badInput({ path: ['need'], message });
  }
  return actor.app.db.$transaction(async (tx) => {
    const dataset = await lockDataset(tx, id);
    const needs = NEEDS.filter((each) => (each === need ? isNeeded : dataset.needs.includes(each)));
    await announce(tx, `company:${actor.company.id}`);
    return tx.dataset.update({ where: { id }, data: { needs } });
  });
}
