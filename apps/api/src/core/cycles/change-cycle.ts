import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import { announce } from '../../platform/database/events.js';
import { found } from '../../platform/refusals/refusal.js';
import { advance } from './advance.js';
import { Change, WHOLE_CYCLE } from './change.js';

export async function findCycle({ reader }: Actor, id: string): Promise<Cycle> {
  return found(await reader.cycle.findFirst({ where: { id } }));
}

/** The id of a chain's latest cycle, whoever asks. */
export async function openCycleOf({ db }: App, chainId: string): Promise<string> {
  return (await db.cycle.findFirstOrThrow({ where: { chainId }, orderBy: { number: 'desc' } })).id;
}

/** Does a member's step on a cycle, and then whatever stage changes it allows. */
export async function changeCycle<Result>(
  actor: Actor,
  id: string,
  step: (change: Change) => Promise<Result>,
): Promise<Result> {
  await findCycle(actor, id);
  return underLock(actor.app, id, actor, (change) => {
    // The company may have left while this waited for the lock.
    found(change.me);
    return step(change);
  });
}

/** The same, for a step whose answer is the cycle as it then stands. */
export async function stepInCycle(actor: Actor, id: string, step: (change: Change) => Promise<void>): Promise<Cycle> {
  await changeCycle(actor, id, step);
  return findCycle(actor, id);
}

/**
 * A step on what outlives a cycle, such as an order. It is taken in the chain's latest cycle, whichever one is named,
 * and the company need not be a member of that.
 */
export async function changeChain<Result>(
  actor: Actor,
  cycleId: string,
  step: (change: Change) => Promise<Result>,
): Promise<Result> {
  const { app } = actor;
  for (let { id, chainId, stage } = await findCycle(actor, cycleId); ; stage = 'CLOSED') {
    if (stage === 'CLOSED')
      ({ id, chainId } = await app.db.cycle.findFirstOrThrow({ where: { chainId }, orderBy: { number: 'desc' } }));
    const taken = await underLock(
      app,
      id,
      actor,
      async (change) => change.cycle.stage !== 'CLOSED' && { result: await step(change) },
    );
    if (taken) return taken.result;
  }
}

/** For jobs, and for a company that is about to join. The caller answers for the right to do it. */
export function underLock<Result>(
  app: App,
  id: string,
  actor: Actor | undefined,
  step: (change: Change) => Promise<Result>,
): Promise<Result> {
  return app.db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "Cycle" WHERE id = ${id} FOR NO KEY UPDATE`;
    const cycle = await tx.cycle.findUniqueOrThrow({ where: { id }, include: WHOLE_CYCLE });
    const change = new Change(app, tx, cycle, actor);
    const result = await step(change);
    const platform = new Change(app, tx, change.cycle);
    await advance(platform);
    // Members hear only of what they can all see, so that not even the time of a private step shows.
    if (JSON.stringify(platform.cycle) !== JSON.stringify(cycle)) await announce(tx, `cycle:${id}`);
    return result;
  });
}
