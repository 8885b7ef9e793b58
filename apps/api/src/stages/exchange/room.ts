import {
  type AnsweredLoad,
  answerRequests,
  describeLine,
  gapOf,
  lineKey,
  type LoadRequest,
  ownerOf,
  publishedLoads,
  roomAskedOf,
  type Terms,
} from '@chainplan/cycle';
import { lookupBy, zip } from '@chainplan/lists';
import type { LoadLimit } from '@chainplan/planning';
import { keyOf, msg, rowsIn } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { periodsOf } from '../../core/cycles/horizon.js';
import { once } from '../../core/cycles/named-steps.js';
import { termsOf } from '../../core/cycles/terms.js';
import { describeGap, type Wording } from '../../core/exceptions/describe-gap.js';
import { raise, thresholdsOf, withdraw } from '../../core/exceptions/raise.js';
import { notify } from '../../core/notifications/notify.js';
import { activeSolves } from '../../core/solves/solves.js';
import type { Cycle, Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { RowChecks } from '../../platform/refusals/row-checks.js';
import { type Approved, approvedBy } from './compare-lanes.js';

export interface GivenLimit {
  lineKey: string;
  period: string;
  /** Null takes a limit back. */
  most?: number | null;
}

const FOR_SHIPPER: Wording = {
  totals: ({ found, expected }) =>
    msg('the carrier confirms room for {found}, and you ask for {expected}.', { found, expected }),
};

const keyOfLimit = ({ at, period }: Pick<LoadLimit, 'at' | 'period'>): string => keyOf(lineKey('LOAD', at), period);

/** Follows a member's publishing: its carriers hear of its loads, and its own shippers may get their answers. */
export async function exchangeLoads(change: Change, terms: Terms, { snapshot, view }: Approved): Promise<void> {
  const { me } = change;
  const own = rowsIn(terms.tables, 'carriage').filter(({ carrier, shipper }) => [carrier, shipper].includes(me.code));
  for (const code of new Set(own.map(({ carrier }) => carrier))) {
    const carrier = change.memberWith(code);
    await planTrips(change, terms, carrier);
    if (code !== me.code && roomAskedOf(code, snapshot, view, me.code).length > 0)
      await notify(change, [carrier.companyId], msg('{name} has sent you its loads.', { name: me.name }), {
        screen: 'exchange',
      });
  }
}

/** Changes only the limits that are given, so two colleagues do not undo each other's. */
export function limitLoads(
  actor: Actor,
  cycleId: string,
  given: GivenLimit[],
  requestId?: string | null,
): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const { tx, cycle, me } = change;
    await once(tx, actor, requestId, ['limitLoads', cycleId, given], async () => {
      change.requireStage('EXCHANGE');
      if ((await activeSolves(change, 'JOINT')).length > 0)
        throw notNow(msg('The joint solve is running. Cancel it first.'));
      const where = { cycleId_companyId: { cycleId, companyId: me.companyId } };
      const answer = await tx.carrierAnswer.findUnique({ where });
      if (!answer?.plan) throw notNow(msg('No shipper has asked you for room yet.'));
      const limits = withLimits(answer.limits, given, answer.plan.loads, periodsOf(cycle));
      await tx.carrierAnswer.update({ where, data: { limits } });
      await planTrips(change, await termsOf(tx, cycle), me);
      await change.audit('limitLoads', msg('Changed its answer to requests for room.'), [me.companyId]);
      await announce(tx, `company:${me.companyId}`);
      return [];
    });
  });
}

function withLimits(stored: LoadLimit[], given: GivenLimit[], loads: AnsweredLoad[], periods: string[]): LoadLimit[] {
  const requests = new Map(loads.filter(({ line }) => line.partner).map((load) => [load.line.key, load]));
  const limits = new Map(stored.map((limit) => [keyOfLimit(limit), limit]));
  const seen = new Set<string>();
  const checks = new RowChecks();
  given.forEach(({ lineKey, period, most = null }, i) => {
    const [load, key] = [requests.get(lineKey), keyOf(lineKey, period)];
    checks.row = load && `${describeLine(load.line)}, ${period}`;
    checks.that(load, ['limits', i, 'lineKey'], msg('No shipper has asked you to carry this load.'));
    checks.period(period, periods, ['limits', i, 'period']);
    checks.that(!seen.has(key), ['limits', i], msg('Limit each load once a period.'));
    seen.add(key);
    if (most === null) limits.delete(key);
    else if (checks.quantity(most, ['limits', i, 'most']) && load) limits.set(key, { at: load.at, period, most });
  });
  checks.done();
  return [...limits.values()];
}

/** The carriers' limits on the loads that are asked for now. One from before a reopening may have lost its load or period. */
export async function limitsOnLoads({ tx, cycle }: Change): Promise<LoadLimit[]> {
  const periods = periodsOf(cycle);
  const answers = await tx.carrierAnswer.findMany({ where: { cycleId: cycle.id }, orderBy: { companyId: 'asc' } });
  return answers.flatMap(({ limits, plan }) => {
    const asked = new Set(plan?.loads.flatMap(({ at }) => periods.map((period) => keyOfLimit({ at, period }))));
    return limits.filter((limit) => asked.has(keyOfLimit(limit)));
  });
}

/**
 * Combines what the carrier has been asked for so far. Answers go out only when it and all its shippers have published:
 * one that moved with each new request would tell a shipper the size of that request.
 */
async function planTrips(change: Change, terms: Terms, carrier: Participant): Promise<void> {
  const { tx, cycle } = change;
  const carriage = rowsIn(terms.tables, 'carriage').filter((row) => row.carrier === carrier.code);
  const shippers = change.members.filter(({ code }) => carriage.some(({ shipper }) => shipper === code));
  const [own, published]: [Approved, Approved[]] = [await approvedBy(change, carrier), []];
  for (const shipper of shippers) if (shipper.published) published.push(await approvedBy(change, shipper));
  if (published.length === 0) return;

  const key = { cycleId: cycle.id, companyId: carrier.companyId };
  const where = { cycleId_companyId: key };
  const { limits = [] } = (await tx.carrierAnswer.findUnique({ where })) ?? {};
  const requests = [...published, own].flatMap(({ snapshot, view, code }) =>
    roomAskedOf(carrier.code, snapshot, view, code),
  );
  const plan = requests.length > 0 && answerRequests(own.snapshot, carrier.code, requests, limits);
  if (!plan) return;
  await tx.carrierAnswer.upsert({ where, create: { ...key, plan }, update: { plan } });
  if (!change.memberWith(carrier.code).published || published.length < shippers.length) return;
  for (const shipper of published) {
    const answers = plan.loads.filter(({ at }) => ownerOf(at.from) === shipper.code);
    await sendAnswers(
      change,
      carrier,
      shipper,
      answers.map(({ at, confirmed }) => ({ at, sizes: confirmed })),
    );
  }
}

/** A shipper hears nothing unless its own answers have changed. */
async function sendAnswers(
  change: Change,
  carrier: Participant,
  { code, snapshot, view }: Approved,
  answers: LoadRequest[],
): Promise<void> {
  const { tx, cycle } = change;
  const { companyId } = change.memberWith(code);
  const key = { cycleId: cycle.id, ownerId: carrier.companyId, readerId: companyId };
  const where = { cycleId_ownerId_readerId: key };
  const { lines: before = [] } = (await tx.publication.findUnique({ where })) ?? {};
  const told = new Map(before.flatMap(({ kind, label, quantities }) => (kind === 'ROOM' ? [[label, quantities]] : [])));
  const sent = zip(answers, publishedLoads(snapshot, 'ROOM', answers)).map(([answer, line]) => ({ ...answer, line }));
  const changed = sent.filter(({ line, sizes }) => told.get(line.label)?.join() !== sizes.join());
  if (changed.length === 0) return;
  const lines = [...before.filter(({ kind }) => kind !== 'ROOM'), ...sent.map(({ line }) => line)];
  await tx.publication.upsert({ where, create: { ...key, from: carrier.code, to: code, lines }, update: { lines } });

  const asked = lookupBy(view.lines, (line) => line.key);
  const compared = changed.map(({ at, sizes }) => {
    const line = asked.of(lineKey('LOAD', at));
    const gap = gapOf(line, line.quantities, sizes, thresholdsOf(change).forecast);
    return { gap, about: { companyId, kind: 'FORECAST' as const, subject: line.key, lineKey: line.key } };
  });
  await withdraw(
    change,
    compared.map(({ about }) => about),
  );
  await raise(
    change,
    compared.flatMap(({ gap, about }) =>
      gap ? { ...about, value: gap.value, message: describeGap(gap, view.periods, FOR_SHIPPER) } : [],
    ),
  );
  await notify(change, [companyId], msg('{name} has answered your requests for room.', { name: carrier.name }), {
    screen: 'exchange',
  });
}
