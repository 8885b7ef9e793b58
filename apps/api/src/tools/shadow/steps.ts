import type { Terms } from '@chainplan/cycle';
import { at } from '@chainplan/lists';
import { msg, type PeriodUnit, rowsIn, type Text } from '@chainplan/tables';
import { requirePooledData } from '../../core/agents/rules.js';
import { changeCycle, stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change, WholeCycle } from '../../core/cycles/change.js';
import { once } from '../../core/cycles/named-steps.js';
import { consensusOf, termsOf } from '../../core/cycles/terms.js';
import { countTrial, USUAL_TRIALS } from '../../core/cycles/trials.js';
import { notify } from '../../core/notifications/notify.js';
import type { Cycle, Participant, Prisma, ShadowStatus, ShadowYear } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import { insertRows } from '../../platform/database/rows.js';
import { enqueue } from '../../platform/queue/queue.js';
import { checked } from '../../platform/refusals/checks.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import { giveLeave, hasLeave, type Lent, lentBy } from './leave.js';
import type { ShadowYearInput } from './types.js';

type Choices = Pick<ShadowYear, 'basis' | 'length' | 'window' | 'error' | 'runs'>;

const OPEN: { in: ShadowStatus[] } = { in: ['WAITING', 'QUEUED', 'RUNNING'] };
const USUAL_LENGTH: Record<PeriodUnit, number> = { MONTH: 12, WEEK: 52, DAY: 91 };
const USUAL = { error: 0.2, runs: 10 };
const MOST = { periods: 104, runs: 50 };

function choicesOf({ chain, horizon, firmPeriods }: WholeCycle, given: ShadowYearInput): Choices {
  const choices = {
    basis: given.basis ?? 'PAST_SALES',
    length: given.length ?? Math.max(USUAL_LENGTH[chain.periodUnit], firmPeriods),
    window: given.window ?? horizon,
    error: given.error ?? USUAL.error,
    runs: given.runs ?? USUAL.runs,
  };
  checked((checks) => {
    checks.between(choices.length, Math.max(2, firmPeriods), MOST.periods, ['input', 'length']);
    checks.between(choices.window, firmPeriods, MOST.periods, ['input', 'window']);
    checks.between(choices.error, 0, 1, ['input', 'error']);
    checks.between(choices.runs, 1, MOST.runs, ['input', 'runs']);
  });
  return choices;
}

/** The terms, if a shadow year can run on them. */
async function termsToRun(change: Change): Promise<Terms> {
  if (change.cycle.stage === 'CLOSED') throw notNow(msg('This cycle is closed. Use the current one.'));
  requirePooledData(change);
  const terms = await termsOf(change.tx, change.cycle);
  if ([terms.tables.lanes, terms.markets, rowsIn(terms.tables, 'carriage')].some((rows) => rows.length > 0))
    return terms;
  throw notNow(msg('A shadow year needs a partner, and a lane or a shared market in the definition.'));
}

/** A cycle has one at a time. */
function openYear({ tx, cycle }: Change): Promise<ShadowYear | null> {
  return tx.shadowYear.findFirst({ where: { cycleId: cycle.id, status: OPEN } });
}

export async function findShadowYear({ reader }: Actor, id: string): Promise<ShadowYear> {
  return found(await reader.shadowYear.findFirst({ where: { id } }));
}

/** Asking gives the leave that it needs of the asker. Asking for the one that is under way does no more than that. */
export async function startShadowYear(
  actor: Actor,
  cycleId: string,
  input: ShadowYearInput,
  datasetId?: string | null,
  requestId?: string | null,
): Promise<ShadowYear> {
  const start = async (change: Change): Promise<string[]> => {
    const { tx, cycle, me } = change;
    const [terms, choices, open] = [await termsToRun(change), choicesOf(cycle, input), await openYear(change)];
    if (open && Object.entries(choices).some(([name, value]) => open[name as keyof Choices] !== value))
      throw notNow(msg('{name} has asked for another shadow year. Wait for it, or stop it.', { name: open.askerName }));
    if (!me.approvedPlanId || !(await lentBy(change, me, terms, choices.basis)))
      await giveLeave(change, terms, datasetId);
    if (!open) {
      await countTrial(change, cycle.mostTrials ?? USUAL_TRIALS);
      await change.audit('startShadowYear', msg('Asked for a shadow year.'), change.everyone);
    }
    const year = open ?? (await tx.shadowYear.create({ data: { ...choices, cycleId, askerName: me.name } }));
    await goOn(change, year, terms);
    return [year.id];
  };
  const ids = await changeCycle(actor, cycleId, (change) =>
    once(change.tx, actor, requestId, ['startShadowYear', cycleId, input, datasetId], () => start(change)),
  );
  return findShadowYear(actor, at(ids, 0));
}

export function allowShadowYears(actor: Actor, cycleId: string, datasetId?: string | null): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const terms = await termsToRun(change);
    await giveLeave(change, terms, datasetId);
    const open = await openYear(change);
    if (open) await goOn(change, open, terms);
  });
}

/** One that is under way stops, since it may rest on this leave. Results stay. */
export function withdrawShadowLeave(actor: Actor, cycleId: string): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const { me, cycle } = change;
    if (!hasLeave(me, cycle)) return;
    await change.mark([me.companyId], { leaveRevision: null });
    await change.audit('withdrawShadowLeave', msg('Withdrew its leave for shadow years.'), change.everyone);
    await stop(change, await openYear(change), stoppedBy(me));
  });
}

/** Any member can, since it runs on every member's data. That is also how an awaited one declines. */
export async function stopShadowYear(actor: Actor, id: string): Promise<ShadowYear> {
  await changeCycle(actor, (await findShadowYear(actor, id)).cycleId, async (change) => {
    const open = await openYear(change);
    if (open?.id === id) await stop(change, open, stoppedBy(change.me));
  });
  return findShadowYear(actor, id);
}

export async function goOnIfWaiting(change: Change): Promise<void> {
  const open = await openYear(change);
  if (open && !change.members.some(({ isPrivate }) => isPrivate))
    await goOn(change, open, await termsOf(change.tx, change.cycle));
}

export async function stopForLeaver(change: Change): Promise<void> {
  await stop(change, await openYear(change), msg('The shadow year was stopped, because a member has left the chain.'));
}

function stoppedBy({ name }: Participant): Text {
  return msg('{name} has stopped the shadow year.', { name });
}

async function stop(change: Change, year: ShadowYear | null, failure: Text): Promise<void> {
  if (!year) return;
  await change.audit('stopShadowYear', failure, change.everyone);
  await endShadowYear(change, year.id, { status: 'STOPPED', failure }, failure);
}

export async function endShadowYear(
  change: Change,
  id: string,
  data: Pick<Prisma.ShadowYearUpdateInput, 'status' | 'failure'>,
  news: Text,
): Promise<void> {
  const { tx } = change;
  await tx.shadowYear.update({ where: { id }, data: { ...data, fraction: null, awaitedIds: [] } });
  await tx.shadowInput.deleteMany({ where: { shadowYearId: id } });
  await announce(tx, `solve:${id}`);
  await notify(change, change.others, news, { screen: 'shadow' });
}

/** Freezes the members' data and queues the run, or else notes who is still awaited. */
async function goOn(change: Change, year: ShadowYear, terms: Terms): Promise<void> {
  if (year.status !== 'WAITING') return;
  const { tx, cycle, members } = change;
  const { id } = year;
  const [lent, awaitedIds]: [(Lent & Participant)[], string[]] = [[], []];
  for (const member of members) {
    const own = await lentBy(change, member, terms, year.basis);
    if (own) lent.push({ ...member, ...own });
    else awaitedIds.push(member.companyId);
  }
  await tx.shadowYear.update({ where: { id }, data: { awaitedIds } });
  await announce(tx, `cycle:${cycle.id}`);
  if (awaitedIds.length > 0) {
    const news = msg('{name} asks for a shadow year, which needs your leave.', { name: year.askerName });
    const newlyAwaited = awaitedIds.filter((companyId) => !year.awaitedIds.includes(companyId));
    return notify(change, newlyAwaited, news, { screen: 'shadow' });
  }
  const isAgreed = ['NEGOTIATION', 'EXECUTION', 'PERFORMANCE'].includes(cycle.stage);
  const input = {
    terms,
    members: lent.map(({ companyId, code, data, withSales }) => ({ companyId, code, data, withSales })),
    consensus: isAgreed ? [...(await consensusOf(tx, cycle.id))] : [],
    rule: cycle.sharingRule,
  };
  await insertRows(tx, 'ShadowInput', [{ shadowYearId: id, input }]);
  await tx.shadowPart.createMany({
    data: lent.map(({ companyId, datasetId, datasetRevision }) => ({
      ...{ shadowYearId: id, companyId, datasetId, datasetRevision },
      notes: [],
    })),
  });
  await tx.shadowYear.update({ where: { id }, data: { status: 'QUEUED', termsRevision: cycle.revision } });
  await enqueue(tx, 'shadowYear', { id });
}
