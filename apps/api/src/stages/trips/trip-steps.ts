import { describeLine, type Haul, ORDER_TOLERANCE, roomsFor, standingSteps, tripsFor } from '@chainplan/cycle';
import { lookupBy } from '@chainplan/lists';
import { keyOf, msg, type Text } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { changeChain, findCycle } from '../../core/cycles/change-cycle.js';
import { participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { firmPeriodsOf } from '../../core/cycles/horizon.js';
import { once } from '../../core/cycles/named-steps.js';
import { sayQuantity } from '../../core/exceptions/raise.js';
import { notify } from '../../core/notifications/notify.js';
import type { Cycle, Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import { found, notNow, type Path } from '../../platform/refusals/refusal.js';
import { RowChecks } from '../../platform/refusals/row-checks.js';
import { SHOWN_ROUNDING } from '../orders/take-steps.js';
import { Transport } from './transport.js';
import { type NewTripStep, saveTripSteps } from './trip-writer.js';
import type { TripConfirmationInput, TripsInput, UncollectedInput } from './types.js';

interface Taking {
  transport: Transport;
  me: Participant;
  checks: RowChecks;
}

interface Request {
  action: string;
  did: Text;
  given: unknown;
  requestId?: string | null;
}

/** All of them or none. The cycle may be an earlier one, and the company may have left since. */
async function takeSteps(
  actor: Actor,
  cycleId: string,
  { action, did, given, requestId }: Request,
  stepsOf: (taking: Taking) => Omit<NewTripStep, 'companyId'>[],
): Promise<Cycle> {
  const { id: companyId, name } = actor.company;
  await changeChain(actor, cycleId, (change) =>
    once(change.tx, actor, requestId, [action, cycleId, given], async () => {
      const { tx } = change;
      const cycle = await tx.cycle.findUniqueOrThrow({ where: { id: cycleId }, include: WHOLE_CYCLE });
      if (!cycle.agreedPlanId) change.requireStage('EXECUTION');
      const [transport, checks] = [await Transport.of(tx, cycle), new RowChecks()];
      const steps = stepsOf({ transport, me: participantOf(cycle, companyId), checks });
      checks.done();
      if (steps.length === 0) return [];
      const own = steps.map((step) => ({ ...step, companyId }));
      const { concerned, cut, changesFor } = await saveTripSteps(change, transport, own);
      const message = msg('{name} has {did}.', { name, did });
      await audit(tx, actor, { action, cycleId, message, alsoFor: concerned, changesFor });
      await announce(tx, `company:${companyId}`);
      const [occasion, screen] = [{ app: change.app, tx, cycle }, 'orders' as const];
      const others = concerned.filter((id) => id !== companyId && !cut.includes(id));
      await notify(occasion, others, message, { screen });
      await notify(occasion, cut, msg('{name} has cut one of your loads. See Orders.', { name }), { screen });
      return [];
    }),
  );
  return findCycle(actor, cycleId);
}

/** Takes a step on each of the carrier's orders that the inputs name. */
function onEach<Input extends TripsInput>(
  { transport, me, checks }: Taking,
  inputs: readonly Input[],
  stepOn: (haul: Haul, input: Input, path: Path) => Pick<NewTripStep, 'kind' | 'quantity' | 'rooms'> | undefined,
): Omit<NewTripStep, 'companyId'>[] {
  const keyIn = ({ lineKey, period }: TripsInput): string => keyOf(lineKey, period);
  const own = transport.hauls().filter(({ runner, isOrdered }) => runner === me.code && isOrdered);
  const [hauls, seen] = [lookupBy(own, keyIn), new Set<Haul>()];
  const routes = new Set(own.map((haul) => haul.lineKey));
  return inputs.flatMap((input, i) => {
    const [{ lineKey, period, trips = null }, path] = [input, ['trips', i]];
    checks.row = undefined;
    if (
      !checks.that(
        routes.has(lineKey),
        [...path, 'lineKey'],
        msg('This is none of the routes that you run for others.'),
      )
    )
      return [];
    checks.row = `${describeLine(transport.lineOf(me.code, lineKey))}, ${period}`;
    if (!checks.period(period, firmPeriodsOf(transport.cycle), [...path, 'period'])) return [];
    const haul = hauls.of(keyIn(input));
    if (!checks.that(!seen.has(haul), path, msg('It is named twice.'))) return [];
    seen.add(haul);
    if (trips !== null && !checks.quantity(trips, [...path, 'trips'])) return [];
    const reason = input.reason ? checks.prose(input.reason, [...path, 'reason']) : null;
    const step = stepOn(haul, input, path);
    return step ? { ...step, lineKey, period, reason } : [];
  });
}

function requireOpen({ transport, me }: Taking): void {
  if (transport.cycle.stage !== 'EXECUTION' || me.closed) throw notNow(msg('Your company has closed these periods.'));
}

export function confirmTrips(
  actor: Actor,
  cycleId: string,
  given: readonly TripConfirmationInput[],
  requestId?: string | null,
): Promise<Cycle> {
  const request = { action: 'confirmTrips', did: msg('answered for loads'), given, requestId };
  return takeSteps(actor, cycleId, request, (taking) => {
    requireOpen(taking);
    const { checks } = taking;
    return onEach(taking, given, (haul, { trips, loads }, path) => {
      const quantity = trips ?? Math.max(haul.planned, haul.ran ?? 0, tripsFor(haul, 'asked'));
      checks.that(quantity >= (haul.ran ?? 0), [...path, 'trips'], msg('More trips than this are recorded as run.'));
      const named = new Map<string, number>();
      for (const [k, { lineKey, size }] of (loads ?? []).entries()) {
        const [load, at] = [haul.loads.find((each) => each.lineKey === lineKey), [...path, 'loads', k]];
        if (!checks.that(load, [...at, 'lineKey'], msg('This is none of the loads on these trips.')) || !load) continue;
        const taken = [load.asked, load.dispatched].find((near) => Math.abs(size - near) <= SHOWN_ROUNDING) ?? size;
        checks.between(taken, load.dispatched, load.asked, [...at, 'size']);
        named.set(lineKey, taken);
      }
      const rooms = roomsFor(haul, quantity, named);
      const tooFew = msg('What is dispatched, and the loads that you name, do not fit into so few trips.');
      checks.that(rooms, [...path, 'trips'], tooFew);
      return { kind: 'CONFIRMATION', quantity, rooms };
    });
  });
}

export function recordTrips(
  actor: Actor,
  cycleId: string,
  given: readonly TripsInput[],
  requestId?: string | null,
): Promise<Cycle> {
  const request = { action: 'recordTrips', did: msg('recorded trips'), given, requestId };
  return takeSteps(actor, cycleId, request, (taking) =>
    onEach(taking, given, ({ planned, confirmed, ran }, { trips }, path) => {
      const quantity = trips ?? Math.max(0, (confirmed ?? planned) - (ran ?? 0));
      // A first record of none says that none ran.
      taking.checks.that(quantity > 0 || ran === null, [...path, 'trips'], msg('There is nothing to record.'));
      return { kind: 'RUN', quantity };
    }),
  );
}

/** A second report on a load replaces the first. */
export function reportUncollected(
  actor: Actor,
  cycleId: string,
  given: UncollectedInput,
  requestId?: string | null,
): Promise<Cycle> {
  const request = { action: 'reportUncollected', did: msg('reported a load as not collected'), given, requestId };
  return takeSteps(actor, cycleId, request, ({ transport, me, checks }) => {
    const { lineKey, period, size } = given;
    const reason = checks.prose(given.reason, ['load', 'reason']);
    if (!checks.period(period, firmPeriodsOf(transport.cycle), ['load', 'period'])) return [];
    const load = transport
      .hauls()
      .flatMap((haul) => (haul.isOrdered && haul.period === period && haul.runner !== me.code ? haul.loads : []))
      .find((each) => each.lineKey === lineKey && each.shipper === me.code);
    if (!checks.that(load, ['load', 'lineKey'], msg('This is none of your loads with a carrier.')) || !load) return [];
    const rest = Math.max(0, load.planned - load.dispatched);
    const quantity = Math.abs((size ?? rest) - rest) <= SHOWN_ROUNDING ? rest : (size ?? rest);
    const tooMuch = msg('Only {rest} of this load is planned and not dispatched.', { rest: sayQuantity(rest, null) });
    if (checks.that(quantity <= rest, ['load', 'size'], tooMuch))
      checks.that(quantity > ORDER_TOLERANCE, ['load', 'size'], msg('There is nothing to record.'));
    return [{ kind: 'UNCOLLECTED', lineKey, period, quantity, reason }];
  });
}

/** Reversing a step a second time changes nothing. */
export async function reverseTripStep(actor: Actor, stepId: string, words: string): Promise<Cycle> {
  const { cycleId, kind, lineKey, period, quantity } = found(
    await actor.reader.tripStep.findFirst({ where: { id: stepId } }),
  );
  const request = { action: 'reverseTripStep', did: msg('reversed a step on a load or its trips'), given: stepId };
  return takeSteps(actor, cycleId, request, (taking) => {
    const { transport, checks } = taking;
    const [reason, steps] = [checks.prose(words, ['reason']), transport.stepsOn(lineKey, period)];
    if (steps.some(({ reversesId }) => reversesId === stepId)) return [];
    if (kind === 'CONFIRMATION') requireOpen(taking);
    const latest = standingSteps({ steps }).findLast((step) => step.kind !== 'RUN');
    checks.that(
      kind === 'RUN' || (latest?.id === stepId && kind !== 'CHANGE'),
      ['tripStepId'],
      msg('This step cannot be reversed. Take a new one in its place.'),
    );
    return [{ kind: 'REVERSAL', lineKey, period, quantity, reason, reversesId: stepId }];
  });
}
