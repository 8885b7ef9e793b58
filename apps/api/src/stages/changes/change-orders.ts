import {
  describeLine,
  type Line,
  linesOf,
  type Move,
  ORDER_TOLERANCE,
  OrderWriter,
  type Snapshot,
  stateOf,
} from '@chainplan/cycle';
import { groupBy, lookupBy } from '@chainplan/lists';
import { tidy } from '@chainplan/planning';
import { inEachLanguage, keyOf, msg } from '@chainplan/tables';
import type { AuditEvent, ValueChange } from '../../core/audit/audit.js';
import { findLaneOrders, ordersIn, type WholeOrder } from '../../core/books/orders.js';
import { lastFirmPeriodOf } from '../../core/books/periods.js';
import { bookSupplierOrders, findSupplierOrders } from '../../core/books/supplier-orders.js';
import { type Change, participantOf, type WholeCycle } from '../../core/cycles/change.js';
import { periodsOf } from '../../core/cycles/horizon.js';
import type { ChangePart, Order } from '../../generated/client.js';
import { updateRows } from '../../platform/database/rows.js';
import { saveOrders } from '../orders/issue-orders.js';
import { StepWriter } from '../orders/step-writer.js';
import { Transport } from '../trips/transport.js';
import { changeTrips, haveRun } from './change-trips.js';

/** The lines on which orders are issued. A lane between members stands here by its buyer's side. */
const ORDERED = ['PURCHASE', 'INBOUND', 'PRODUCTION', 'TRANSFER'];

/** Whether it is the line of an order, at either end, or of a carrier's. */
export function takesOrders({ kind }: Line): boolean {
  return ['OUTBOUND', 'TRIPS', 'LOAD', ...ORDERED].includes(kind);
}

/** An order that a change can raise or lower, and by how much it can be lowered. */
interface Changeable {
  order: Order;
  onLane?: WholeOrder;
  period: string;
  open: number;
}

/**
 * Gives the orders what all have accepted, and returns that for the trail. Changes nothing, and returns nothing, if
 * meanwhile a member has closed, or has sent, made or sold what was to be left out.
 */
export async function changeOrders(change: Change, parts: readonly ChangePart[]): Promise<AuditEvent['changesFor']> {
  const { tx, cycle } = change;
  const transport = await Transport.of(tx, cycle);
  if (haveRun(transport, parts) || (await isOvertaken(change, parts))) return undefined;
  const [{ snapshot }, lastFirm] = [transport, lastFirmPeriodOf(cycle)];
  const wished = parts.flatMap(({ promise }) => (promise && promise.kind !== 'BREAKDOWN' ? promise.lineKeys : []));
  const changeable = groupBy(await changeableOrders(change), ({ order, period }) => keyOf(order.lineKey, period));
  const [writer, amended] = [new OrderWriter(snapshot), new Map<Changeable, number>()];
  const added = [];
  for (const { line, period, more } of differencesIn(cycle, snapshot, parts)) {
    let rest = more;
    const standing = changeable.get(keyOf(line.key, period))?.toReversed() ?? [];
    for (const each of standing) {
      const canGrow = each.order.cycleId === cycle.id && each.order.period === period;
      const part = more > 0 ? Number(canGrow) * rest : -Math.min(-rest, each.open);
      if (Math.abs(part) > ORDER_TOLERANCE) amended.set(each, part);
      rest = tidy(rest - part);
    }
    const isFirm = period <= lastFirm;
    const hasMoved = line.partnerSite !== null || standing.some(({ order, open }) => open < order.quantity);
    if (rest < -ORDER_TOLERANCE && isFirm && hasMoved) return undefined;
    if (rest > ORDER_TOLERANCE && (isFirm || wished.includes(line.key)))
      added.push(writer.order(line.key, periodsOf(cycle).indexOf(period), rest) ?? []);
  }

  const steps = new StepWriter(change);
  const resized = [];
  for (const [{ order, onLane }, more] of amended) {
    const moved = (quantity: number): number => Math.max(0, tidy(quantity + more));
    const data = {
      quantity: moved(order.quantity),
      confirmed: order.confirmed === null ? null : moved(order.confirmed),
      // A purchase may reach another tier.
      unitValue: onLane
        ? order.unitValue
        : (writer.order(order.lineKey, periodsOf(cycle).indexOf(order.period), moved(order.quantity))?.unitValue ??
          order.unitValue),
    };
    resized.push({ id: order.id, ...data });
    if (onLane)
      steps.add(Object.assign(onLane, data), { kind: 'CHANGE', by: 'PLATFORM', period: order.period, quantity: more });
  }
  await updateRows(tx, 'Order', ['quantity', 'confirmed', 'unitValue'], resized);
  await steps.save();
  await saveOrders(change, added.flat(), { further: true });
  await bookSupplierOrders(change, { cycleId: cycle.id });
  await changeTrips(change, transport, parts);
  const ofCompany = lookupBy(parts, ({ companyId }) => companyId);
  return (companyId) => changedValuesOf(ofCompany.of(companyId));
}

async function isOvertaken({ tx, cycle }: Change, parts: readonly ChangePart[]): Promise<boolean> {
  const actuals = await tx.actual.findMany({ where: { cycleId: cycle.id } });
  const recorded = new Map(
    actuals.map(({ companyId, lineKey, period, quantity }) => [keyOf(companyId, lineKey, period), quantity]),
  );
  return parts.some(({ companyId, mustAccept, moves }) => {
    const isPast = ({ line, period, before, after }: Move): boolean =>
      after < before &&
      line.kind !== 'STOCK' &&
      line.kind !== 'UNMET' &&
      (recorded.get(keyOf(companyId, line.key, period)) ?? 0) > after + ORDER_TOLERANCE;
    return (mustAccept && participantOf(cycle, companyId).closed) || moves.some(isPast);
  });
}

/** On lanes: those for this cycle or a later one whose rest is open, by the period in which that leaves. */
async function changeableOrders({ tx, cycle }: Change): Promise<Changeable[]> {
  const onLanes = (await findLaneOrders(tx, ordersIn(cycle))).flatMap((order) => {
    const { promised, toDispatch, isClosedShort, cancelledIn } = stateOf(order);
    return order.period < cycle.startPeriod || isClosedShort || cancelledIn
      ? []
      : { order, onLane: order, period: promised, open: toDispatch };
  });
  const others = await tx.order.findMany({ where: { cycleId: cycle.id, sellerId: null } });
  const supplied = lookupBy(await findSupplierOrders(tx, { cycleId: cycle.id }), ({ id }) => id);
  const openOf = ({ id, quantity }: Order): number => (supplied.has(id) ? stateOf(supplied.of(id)).underWay : quantity);
  return [...onLanes, ...others.map((order) => ({ order, period: order.period, open: openOf(order) }))];
}

/** Each move of an order, with how much more it asks in the chain's units. */
function differencesIn(
  cycle: WholeCycle,
  snapshot: Snapshot,
  parts: readonly ChangePart[],
): (Move & { more: number })[] {
  return parts.flatMap(({ companyId, moves }) => {
    const lines = lookupBy(linesOf(snapshot, participantOf(cycle, companyId).code), ({ line }) => line.key);
    return moves
      .filter(({ line }) => ORDERED.includes(line.kind))
      .map((move) => ({ ...move, more: tidy((move.after - move.before) / lines.of(move.line.key).factor) }));
  });
}

function changedValuesOf({ moves, amount }: ChangePart): ValueChange[] {
  const ofOrders = moves.filter(({ line }) => takesOrders(line));
  return [
    { subject: msg('In the settlement'), before: null, after: amount.toNumber() },
    ...ofOrders.map(({ line, period, before, after }) => ({
      subject: inEachLanguage(() => `${describeLine(line)}, ${period}`),
      before,
      after,
    })),
  ];
}
