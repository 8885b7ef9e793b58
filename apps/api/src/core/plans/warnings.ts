import type { PlanLine, PlanView } from '@chainplan/cycle';
import { msg, type Text } from '@chainplan/tables';
import type { Plan } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { batchedOne } from '../../platform/graphql/batch.js';
import { viewOf } from './loaders.js';

const DOES_NOTHING = msg(
  'Time ran out, and in this plan your company buys, makes and ships nothing. A longer search may find a very different plan.',
);
/** Sales are left out: a plan that only sells off its opening stock is no better known. */
const WORK: readonly PlanLine['kind'][] = ['PURCHASE', 'INBOUND', 'PRODUCTION', 'TRANSFER', 'OUTBOUND'];

const cutShortSolve = batchedOne(
  ({ reader }, ids) => reader.solve.findMany({ where: { id: { in: ids }, isCutShort: true }, select: { id: true } }),
  ({ id }) => id,
);

/** A plan's own warnings, after one that is for this member alone: that time has left it with nothing to do. */
export async function warningsOf(actor: Actor, { id, solveId, proven, warnings }: Plan): Promise<Text[]> {
  const isLeftIdle = !proven && (await cutShortSolve(actor, solveId)) && isIdle(await viewOf(actor, id));
  return isLeftIdle ? [DOES_NOTHING, ...warnings] : warnings;
}

function isIdle({ lines }: PlanView): boolean {
  const work = lines.filter(({ kind }) => WORK.includes(kind));
  return work.length > 0 && work.every(({ quantities }) => quantities.every((quantity) => quantity === 0));
}
