import type { TenderSolution } from '@chainplan/sourcing';
import { msg, type ProcurementCase, quote } from '@chainplan/tables';
import { changeCycle, findCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Pool } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { enqueue } from '../../platform/queue/queue.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { solvedStudy } from '../studies/runs.js';

export type PoolItem = Pick<ProcurementCase['items'][number], 'id' | 'name' | 'unit'>;

interface Entry {
  tender: ProcurementCase;
  orders: TenderSolution['orders'];
}

const MOST_UNFINISHED = 5;

async function findPool({ reader }: Actor, id: string): Promise<Pool> {
  return found(await reader.pool.findFirst({ where: { id } }));
}

/** A step on a pool that is still open, under its cycle's lock. */
async function changePool<Result>(
  actor: Actor,
  id: string,
  step: (change: Change, pool: Pool) => Promise<Result>,
): Promise<Result> {
  return changeCycle(actor, (await findPool(actor, id)).cycleId, async (change) => {
    const pool = found(await change.tx.pool.findUnique({ where: { id } }));
    if (pool.status !== 'OPEN') throw notNow(msg('This pool is closed.'));
    return step(change, pool);
  });
}

async function entryOf(actor: Actor, studyId: string): Promise<Entry> {
  const { study, solution } = await solvedStudy(actor, studyId);
  if (study.kind === 'procurement' && (study.tradeOff ?? 'cost') === 'cost')
    return { tender: study, orders: (solution as TenderSolution).orders };
  const message = msg('A pool takes a procurement study that is decided by cost.');
  throw badInput({ path: ['studyId'], message });
}

/** Keeps a frozen copy of the tender, so that what the member consented to is what is solved. */
async function enter({ tx, cycle, me }: Change, pool: Pool, { tender, orders }: Entry): Promise<Pool> {
  const [{ companyId }, { currency }, path] = [me, cycle.chain, ['studyId']];
  const items = pool.items;
  checked((checks) => {
    const [periods, codes] = [pool.periods.join(', '), items.map(({ id }) => quote(id)).join(', ')];
    checks.that(
      JSON.stringify(tender.periods) === JSON.stringify(pool.periods),
      path,
      msg("The study's periods must be the pool's: {periods}.", { periods }),
    );
    checks.that(
      (tender.currency ?? currency) === currency,
      path,
      msg("The study must be in the chain's currency, {currency}.", { currency }),
    );
    const shared = items.flatMap((item) =>
      tender.items.flatMap(({ id, unit }) => (id === item.id ? { item, unit } : [])),
    );
    checks.that(
      shared.length > 0,
      path,
      msg("The study must have one of the pool's items, by its code: {codes}.", { codes }),
    );
    for (const { item, unit } of shared) {
      checks.that(
        !item.unit || item.unit === unit,
        path,
        msg('The pool counts {id} in {unit}. So must the study.', { id: quote(item.id), unit: quote(item.unit) }),
      );
    }
  });
  const key = { poolId: pool.id, companyId };
  await tx.poolEntry.deleteMany({ where: key });
  await tx.poolEntry.create({ data: { ...key, case: tender, orders } });
  return tx.pool.update({ where: { id: pool.id }, data: { memberIds: [...new Set([...pool.memberIds, companyId])] } });
}

export async function openPool(
  actor: Actor,
  cycleId: string,
  given: { studyId: string; name: string; items: string[]; rule?: string | null },
): Promise<Pool> {
  await findCycle(actor, cycleId);
  const entry = await entryOf(actor, given.studyId);
  const items = entry.tender.items.flatMap(({ id, name, unit }) =>
    given.items.includes(id) ? { id, name, unit } : [],
  );
  const name = checked((checks) => {
    const message = msg("Choose one or more of the study's items.");
    checks.that(items.length > 0 && items.length === new Set(given.items).size, ['items'], message);
    return checks.name(given.name, ['name']);
  });
  return changeCycle(actor, cycleId, async (change) => {
    const { tx, cycle, me, others } = change;
    if (cycle.stage === 'CLOSED') throw notNow(msg('This cycle is closed. Use the current one.'));
    if (
      (await tx.pool.count({ where: { cycleId, openerId: me.companyId, status: { not: 'DONE' } } })) >= MOST_UNFINISHED
    ) {
      throw notNow(
        msg('You have {mostUnfinished} pools open. Solve or withdraw one first.', { mostUnfinished: MOST_UNFINISHED }),
      );
    }
    const terms = { name, rule: given.rule ?? cycle.sharingRule, periods: entry.tender.periods, items };
    const pool = await tx.pool.create({ data: { ...terms, cycleId, openerId: me.companyId, memberIds: [] } });
    await change.audit('openPool', msg('Opened the pool "{name}".', { name }), others);
    await notify(change, others, msg('{name} invites you to buy together. See Sourcing.', { name: me.name }));
    return enter(change, pool, entry);
  });
}

export async function joinPool(actor: Actor, id: string, studyId: string): Promise<Pool> {
  await findPool(actor, id);
  const entry = await entryOf(actor, studyId);
  return changePool(actor, id, async (change, pool) => {
    const joined = await enter(change, pool, entry);
    await change.audit('joinPool', msg('Joined the pool "{name}".', { name: pool.name }), change.others);
    if (!pool.memberIds.includes(change.me.companyId))
      await notify(change, [pool.openerId], msg('{name} has joined your pool.', { name: change.me.name }));
    return joined;
  });
}

/** When its opener leaves, the pool is withdrawn. */
export function leavePool(actor: Actor, id: string): Promise<boolean> {
  return changePool(actor, id, async (change, { name, openerId, memberIds }) => {
    const [{ tx }, { companyId }] = [change, change.me];
    if (!memberIds.includes(companyId)) return false;
    await tx.poolEntry.deleteMany({ where: { poolId: id, companyId } });
    if (companyId === openerId) await tx.pool.delete({ where: { id } });
    else await tx.pool.update({ where: { id }, data: { memberIds: memberIds.filter((other) => other !== companyId) } });
    await change.audit('leavePool', msg('Left the pool "{name}".', { name }), change.others);
    return true;
  });
}

/** A pool is solved once. Solving it again with other figures would let a member work out the others' prices. */
export function startPool(actor: Actor, id: string): Promise<Pool> {
  return changePool(actor, id, async (change, pool) => {
    const { tx, me, everyone, others } = change;
    if (me.companyId !== pool.openerId)
      throw new Refusal('FORBIDDEN', msg('Only the member that opened a pool solves it.'));
    const memberIds = pool.memberIds.filter((member) => everyone.includes(member));
    if (memberIds.length < 2) throw notNow(msg('Nobody else has joined yet.'));
    await change.audit('solvePool', msg('Closed the pool "{name}".', { name: pool.name }), others);
    await enqueue(tx, 'pool', { id });
    return tx.pool.update({ where: { id }, data: { status: 'SOLVING', memberIds, attempts: 0 } });
  });
}
