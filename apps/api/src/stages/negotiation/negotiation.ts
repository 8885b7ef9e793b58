import { describeLine, linesOf } from '@chainplan/cycle';
import { keyOf, msg } from '@chainplan/tables';
import { changeCycle, findCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { periodsOf } from '../../core/cycles/horizon.js';
import { countTrial } from '../../core/cycles/trials.js';
import { notify } from '../../core/notifications/notify.js';
import { type Bound, latestPlanOrThrow, snapshotOf, wholeOf } from '../../core/plans/plans.js';
import { activeSolves, cancelSolves, startSolve } from '../../core/solves/solves.js';
import type { Cycle, Plan, Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { found, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { RowChecks } from '../../platform/refusals/row-checks.js';
import type { CounterInput } from './new-version.js';
import { DECISIONS } from './solve-counter.js';

export type OwnBound = Omit<Bound, 'member'>;

export async function acceptProposal(actor: Actor, id: string): Promise<Cycle> {
  const cycleId = await onProposal(actor, id, async (change, { number }) => {
    if (!change.me.accepted) {
      await change.mark([actor.company.id], { accepted: true });
      await change.audit('acceptProposal', msg('Accepted proposal {number}.', { number }), change.everyone);
    }
    return change.cycle.id;
  });
  return findCycle(actor, cycleId);
}

/** The bounds replace the caller's earlier ones, and other members' stay. A trial only works out what it would cost. */
export function counterProposal(
  actor: Actor,
  id: string,
  given: OwnBound[],
  kind: 'COUNTER' | 'TRIAL',
): Promise<Solve> {
  return onProposal(actor, id, async (change, { mostChanges }) => {
    const { tx, me } = change;
    const own = await inChainUnits(change, given);
    if (kind === 'TRIAL')
      await cancelSolves(
        change,
        (await activeSolves(change, kind)).filter(({ companyId }) => companyId === me.companyId),
      );
    else await requireNoCounter(change);
    const others = (await wholeOf(tx, id)).bounds.filter(({ member }) => member !== me.code);
    await (kind === 'TRIAL' ? countTrial(change) : noteCounter(change));
    return startSolve(change, kind, {
      code: me.code,
      proposalId: id,
      bounds: [...others, ...own],
      changes: mostChanges ?? undefined,
    } satisfies CounterInput);
  });
}

export async function requireNoCounter(change: Change): Promise<void> {
  if ((await activeSolves(change, 'COUNTER')).length > 0)
    throw notNow(msg('Another counter is being solved. Wait for its result.'));
}

/**
 * A refused counter tells as much as a trial does, so all learn of it, and the same limit holds. A search that was
 * given more time would end on a version without it, so that stops. What it has found is kept.
 */
export async function noteCounter(change: Change, entry = msg('Sent a counter.')): Promise<void> {
  const { tx, cycle, me } = change;
  const most = Math.max(1, cycle.mostTrials ?? Infinity);
  const where = { cycleId: cycle.id, companyId: me.companyId, kind: 'COUNTER', status: 'FAILED' } as const;
  if (most < Infinity && (await tx.solve.count({ where })) >= most)
    throw notNow(msg('{most} of your counters have been refused, which is the most in one cycle.', { most }));
  await change.audit('counterProposal', entry, change.everyone);
  const searches = await activeSolves(change, 'JOINT');
  if (searches.length === 0) return;
  await cancelSolves(change, searches);
  const news = msg("{name}'s counter has stopped the search. Afterwards it can go on from where it stood.", {
    name: me.name,
  });
  await notify(change, change.everyone, news, { screen: 'negotiation' });
}

async function onProposal<Result>(
  actor: Actor,
  id: string,
  step: (change: Change, proposal: Plan) => Promise<Result>,
): Promise<Result> {
  const proposal = found(await actor.reader.plan.findFirst({ where: { id, kind: 'PROPOSAL' } }));
  return changeCycle(actor, proposal.cycleId, async (change) => {
    await requireLatest(change, proposal);
    return step(change, proposal);
  });
}

/** Only the latest version can be answered, and only until the deadline. */
export async function requireLatest(change: Change, proposal: Plan): Promise<void> {
  change.requireStage('NEGOTIATION');
  if (change.isOverdue) throw notNow(msg('The deadline has passed.'));
  const { number } = await latestPlanOrThrow(change.tx, { cycleId: proposal.cycleId, kind: 'PROPOSAL' });
  if (number !== proposal.number)
    throw new Refusal('STALE', msg('Proposal {number} has replaced this one.', { number }));
}

async function inChainUnits({ tx, cycle, me }: Change, given: OwnBound[]): Promise<Bound[]> {
  const lines = new Map(
    linesOf(await snapshotOf(tx, cycle.id), me.code)
      // A load is bounded by its carrier. Its shipper bounds its lanes.
      .filter(({ line }) => DECISIONS[line.kind] && (line.kind !== 'LOAD' || line.fromName))
      .map((each) => [each.line.key, each]),
  );
  const periods = periodsOf(cycle);
  const seen = new Set<string>();
  const checks = new RowChecks();
  const bounds = given.flatMap(({ lineKey, period, least = null, most = null }, i) => {
    const { line, factor } = lines.get(lineKey) ?? {};
    checks.row = line && `${describeLine(line)}, ${period}`;
    checks.that(
      factor,
      ['bounds', i, 'lineKey'],
      msg('This is none of your lanes, operations, purchases or trips, nor a load that you carry for another.'),
    );
    checks.period(period, periods, ['bounds', i, 'period']);
    checks.that(!seen.has(keyOf(lineKey, period)), ['bounds', i], msg('Bound each line once a period.'));
    seen.add(keyOf(lineKey, period));
    checks.that(least !== null || most !== null, ['bounds', i], msg('Give a least or a most, or both.'));
    if (least !== null) checks.quantity(least, ['bounds', i, 'least']);
    if (most !== null && checks.quantity(most, ['bounds', i, 'most']))
      checks.that(most >= (least ?? 0), ['bounds', i, 'most'], msg('It is under the least.'));
    if (line?.kind === 'TRIPS')
      for (const [end, count] of Object.entries({ least, most }))
        checks.that(Number.isInteger(count ?? 0), ['bounds', i, end], msg('Give a whole number of trips.'));
    if (line?.kind === 'LOAD') checks.that(!least, ['bounds', i, 'least'], msg('A load can be given only a most.'));
    if (!factor) return [];
    return { member: me.code, lineKey, period, least: least && least / factor, most: most && most / factor };
  });
  checks.done();
  return bounds;
}
