import type { TenderSolution } from '@chainplan/sourcing';
import { msg, type ProcurementCase } from '@chainplan/tables';
import { changeCycle, findCycle } from '../../core/cycles/change-cycle.js';
import { type Change, participantOf } from '../../core/cycles/change.js';
import { once } from '../../core/cycles/named-steps.js';
import { type Pool, Prisma } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { enqueue } from '../../platform/queue/queue.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found, manyBadInputs, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { solvedStudy } from '../studies/runs.js';
import { changePool, findPool, tell } from './change-pool.js';
import { differs, misfits, outdatedIn, type PoolItem, versionOf } from './entries.js';

interface Entry {
  studyId: string;
  case: ProcurementCase;
  orders: TenderSolution['orders'];
}

const MOST_UNFINISHED = 5;

async function entryOf(actor: Actor, studyId: string): Promise<Entry> {
  const { study, solution } = await solvedStudy(actor, studyId);
  if (study.kind === 'procurement' && (study.tradeOff ?? 'cost') === 'cost')
    return { studyId, case: study, orders: (solution as TenderSolution).orders };
  const message = msg('A pool takes a procurement study that is decided by cost.');
  throw badInput({ path: ['studyId'], message });
}

function itemsOf({ items }: ProcurementCase, codes: readonly string[]): PoolItem[] {
  return items.flatMap(({ id, name, unit }) => (codes.includes(id) ? { id, name, unit } : []));
}

/** While its opener is alone in a pool, the periods and units follow the opener's tender. */
function termsWith(tender: ProcurementCase, pool: Pool, companyId: string): Pick<Pool, 'periods' | 'items'> {
  if (pool.memberIds.length !== 1 || pool.openerId !== companyId) return { periods: pool.periods, items: pool.items };
  return { periods: tender.periods, items: pool.items.map((item) => itemsOf(tender, [item.id])[0] ?? item) };
}

/** Keeps a frozen copy of the tender, so that what the member consented to is what is solved. */
async function enter({ tx, cycle, me: { companyId } }: Change, pool: Pool, entry: Entry): Promise<Pool> {
  const terms = termsWith(entry.case, pool, companyId);
  const problems = misfits(entry.case, terms, cycle.chain.currency);
  if (problems.length > 0) throw manyBadInputs(problems.map((message) => ({ path: ['studyId'], message })));
  const key = { poolId: pool.id, companyId };
  await tx.poolEntry.deleteMany({ where: key });
  await tx.poolEntry.create({ data: { ...key, ...entry } });
  const memberIds = [...new Set([...pool.memberIds, companyId])];
  const data = { ...terms, memberIds, openerId: memberIds[0], failure: Prisma.DbNull };
  return tx.pool.update({ where: { id: pool.id }, data });
}

export async function openPool(
  actor: Actor,
  cycleId: string,
  given: { studyId: string; name: string; items: string[]; rule?: string | null },
  requestId?: string | null,
): Promise<Pool> {
  await findCycle(actor, cycleId);
  const entry = await entryOf(actor, given.studyId);
  const items = itemsOf(entry.case, given.items);
  const name = checked((checks) => {
    const message = msg("Choose one or more of the study's items.");
    checks.that(items.length > 0 && items.length === new Set(given.items).size, ['items'], message);
    return checks.name(given.name, ['name']);
  });
  const open = async (change: Change): Promise<string[]> => {
    const { tx, cycle, me, others } = change;
    if (cycle.stage === 'CLOSED') throw notNow(msg('This cycle is closed. Use the current one.'));
    if (
      (await tx.pool.count({ where: { cycleId, openerId: me.companyId, status: { not: 'DONE' } } })) >= MOST_UNFINISHED
    ) {
      throw notNow(
        msg('You have {mostUnfinished} pools open. Solve or withdraw one first.', { mostUnfinished: MOST_UNFINISHED }),
      );
    }
    const terms = { name, rule: given.rule ?? cycle.sharingRule, periods: entry.case.periods, items };
    const pool = await tx.pool.create({ data: { ...terms, cycleId, openerId: me.companyId, memberIds: [] } });
    await change.audit('openPool', msg('Opened the pool "{name}".', { name }), others);
    await tell(change, others, msg('{name} invites you to buy together. See Sourcing.', { name: me.name }));
    return [(await enter(change, pool, entry)).id];
  };
  const [id] = await changeCycle(actor, cycleId, (change) =>
    once(change.tx, actor, requestId, ['openPool', cycleId, given], () => open(change)),
  );
  return findPool(actor, found(id));
}

export async function joinPool(actor: Actor, id: string, studyId: string): Promise<Pool> {
  await findPool(actor, id);
  const entry = await entryOf(actor, studyId);
  return changePool(actor, id, async (change, pool) => {
    const { tx, cycle, me, others } = change;
    const current = { cycle: { chainId: cycle.chainId, stage: { not: 'CLOSED' } }, companyId: me.companyId } as const;
    if (!(await tx.participant.count({ where: current }))) throw notNow(msg('Your company has left this chain.'));
    const earlier = await tx.poolEntry.findFirst({ where: { poolId: id, companyId: me.companyId } });
    const joined = await enter(change, pool, entry);
    if (earlier && !differs(earlier.case, entry.case)) return joined;
    const news = earlier
      ? msg('{name} has brought new figures into the pool "{pool}".', { name: me.name, pool: pool.name })
      : msg('{name} has joined the pool "{pool}".', { name: me.name, pool: pool.name });
    await change.audit('joinPool', earlier ? news : msg('Joined the pool "{name}".', { name: pool.name }), others);
    // Those who could not join before may fit the new periods and units.
    await tell(change, earlier && joined.memberIds.length === 1 ? others : joined.memberIds, news);
    return joined;
  });
}

/** A pool is solved once. Solving it again with other figures would let a member work out the others' prices. */
export function startPool(actor: Actor, id: string, version?: string | null): Promise<Pool> {
  return changePool(actor, id, async (change, pool) => {
    const { tx, me, others } = change;
    if (me.companyId !== pool.openerId)
      throw new Refusal('FORBIDDEN', msg('Only the member that opened a pool solves it.'));
    const outdated = await outdatedIn(tx, pool, actor);
    if (version && version !== versionOf(pool, outdated))
      throw new Refusal('STALE', msg('The pool has changed since you read it, so it is still open. Look at it again.'));
    if (pool.memberIds.length < 2) throw notNow(msg('Nobody else has joined yet.'));
    await requireFit(change, pool);
    await change.audit('solvePool', msg('Closed the pool "{name}".', { name: pool.name }), others);
    const news = msg('The pool "{pool}" was closed with your tender as you brought it in, before you changed it.', {
      pool: pool.name,
    });
    await tell(change, outdated, news);
    await enqueue(tx, 'pool', { id });
    return tx.pool.update({ where: { id }, data: { status: 'SOLVING', attempts: 0, failure: Prisma.DbNull } });
  });
}

/** A stored tender may be older than a check, or than a correction of the chain's currency. */
async function requireFit({ tx, cycle }: Change, pool: Pool): Promise<void> {
  const entries = await tx.poolEntry.findMany({ where: { poolId: pool.id, companyId: { in: pool.memberIds } } });
  const unfit = entries.filter((entry) => misfits(entry.case, pool, cycle.chain.currency).length > 0);
  if (unfit.length === 0) return;
  const names = unfit.map(({ companyId }) => participantOf(cycle, companyId).name).join(', ');
  throw notNow(
    msg("The tender of {names} is not in the pool's units or currency. It has to be brought in again, or leave.", {
      names,
    }),
  );
}
