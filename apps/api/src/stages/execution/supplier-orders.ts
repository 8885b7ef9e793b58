import {
  describeLine,
  linesOf,
  ORDER_TOLERANCE,
  OrderWriter,
  type PlannedOrder,
  standingSteps,
  stateOf,
} from '@chainplan/cycle';
import { at, lookupBy } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { keyOf, msg } from '@chainplan/tables';
import { keepingDataInStep } from '../../core/books/openings.js';
import { ordersIn, sideOf, type WholeOrder } from '../../core/books/orders.js';
import { firstOpenPeriod, lastFirmPeriodOf } from '../../core/books/periods.js';
import { bookSupplierOrders, findSupplierOrders } from '../../core/books/supplier-orders.js';
import { Change, participantOf, type WholeCycle } from '../../core/cycles/change.js';
import { calendarOf, firmPeriodsOf } from '../../core/cycles/horizon.js';
import { sayQuantity } from '../../core/exceptions/raise.js';
import { snapshotOf } from '../../core/plans/plans.js';
import { standingView } from '../../core/plans/standing.js';
import type { OrderStep } from '../../generated/client.js';
import { readFor, updateRows } from '../../platform/database/rows.js';
import { manyBadInputs } from '../../platform/refusals/refusal.js';
import { saveOrders } from '../orders/issue-orders.js';
import { type NewStep, StepWriter } from '../orders/step-writer.js';

/** What a company has ordered from a supplier in a period, with the order that says otherwise, if there is one. */
interface Difference {
  wanted: PlannedOrder;
  order?: WholeOrder;
}

/**
 * Gives a company's orders with outside suppliers the quantities that it has recorded as bought in a cycle, and the
 * prices that those get. `change` is of the chain's latest cycle.
 */
export async function keepSupplierOrders(change: Change, cycle: WholeCycle, companyId: string): Promise<void> {
  const { app, tx } = change;
  const differences = await differencesIn(change, cycle, companyId);
  if (differences.length === 0) return;
  checkAgainstSteps(differences);
  const ids = differences.flatMap(({ order }) => order?.id ?? []);
  // Those whose arrival nobody has spoken of.
  const unspoken = new Set(
    differences.flatMap(({ order }) =>
      order && (order.quantity === 0 || assumedOf(order).length > 0) ? order.id : [],
    ),
  );
  await keepingDataInStep(change, cycle.id === change.cycle.id ? [] : [companyId], async () => {
    const resized = differences.flatMap(({ order, wanted: { quantity, unitValue } }) =>
      order ? { id: order.id, quantity, confirmed: quantity, unitValue } : [],
    );
    await updateRows(tx, 'Order', ['quantity', 'confirmed', 'unitValue'], resized);
    const added = differences.flatMap(({ order, wanted }) => (order ? [] : wanted));
    for (const id of await saveOrders(new Change(app, tx, cycle), added, { further: true })) unspoken.add(id);
    await bookSupplierOrders(change, { cycleId: cycle.id, buyerId: companyId });
  });

  const writer = new StepWriter(change);
  const changed = await readFor([...new Set([...ids, ...unspoken])], (batch) =>
    findSupplierOrders(tx, { id: { in: batch } }),
  );
  for (const order of changed) {
    writer.touch(order);
    for (const step of assumedOf(order)) writer.add(order, reversalOf(change.cycle, step));
    const isPast = order.duePeriod < firstOpenPeriod(change.cycle, companyId);
    if (isPast && unspoken.has(order.id)) arrivalOf(order).forEach((step) => writer.add(order, step));
  }
  await writer.save();
}

async function differencesIn({ tx }: Change, cycle: WholeCycle, companyId: string): Promise<Difference[]> {
  const lines = (await standingView(tx, cycle, companyId)).lines.filter(({ leadTime }) => leadTime);
  if (lines.length === 0) return [];
  const [{ code, closed }, snapshot] = [participantOf(cycle, companyId), await snapshotOf(tx, cycle.id)];
  const keyIn = ({ lineKey, period }: { lineKey: string; period: string }): string => keyOf(lineKey, period);
  const actuals = lookupBy(await tx.actual.findMany({ where: { cycleId: cycle.id, companyId } }), keyIn);
  const orders = lookupBy(await findSupplierOrders(tx, { cycleId: cycle.id, buyerId: companyId }), keyIn);
  const [writer, own] = [new OrderWriter(snapshot), lookupBy(linesOf(snapshot, code), ({ line }) => line.key)];
  return lines.flatMap(({ key: lineKey, quantities }) =>
    firmPeriodsOf(cycle).flatMap((period, t) => {
      const [key, { factor, leadTime }] = [keyIn({ lineKey, period }), own.of(lineKey)];
      const quantity = tidy((actuals.get(key)?.quantity ?? (closed ? 0 : at(quantities, t))) / factor);
      const order = orders.get(key);
      if (Math.abs(quantity - (order?.quantity ?? 0)) <= ORDER_TOLERANCE) return [];
      const wanted = writer.order(lineKey, t, quantity, calendarOf(cycle).shift(period, leadTime));
      return wanted ? { wanted, order } : [];
    }),
  );
}

function checkAgainstSteps(differences: readonly Difference[]): void {
  const problems = differences.flatMap(({ order, wanted }) => {
    if (!order) return [];
    const [{ received, lost }, { line, factor }] = [stateOf(order), sideOf(order, order.buyerId)];
    const settled = received + lost - sumOf(assumedOf(order), ({ quantity }) => quantity);
    if (settled <= wanted.quantity + ORDER_TOLERANCE) return [];
    const message = msg(
      '{line}, {period}: order {number} has {quantity} recorded as received or as not coming. Reverse that first.',
      {
        line: describeLine(line),
        period: order.period,
        number: order.number,
        quantity: sayQuantity(settled * factor, line.unit),
      },
    );
    return { path: ['actuals'], message };
  });
  if (problems.length > 0) throw manyBadInputs(problems);
}

/** The receipts that a close has taken as planned. */
function assumedOf(order: WholeOrder): OrderStep[] {
  return standingSteps(order, 'RECEIPT').filter(({ provisional }) => provisional);
}

function reversalOf(cycle: WholeCycle, { id, quantity }: OrderStep): NewStep {
  return { kind: 'REVERSAL', by: 'BUYER', period: firstOpenPeriod(cycle), quantity, reversesId: id };
}

function arrivalOf(order: WholeOrder): NewStep[] {
  const { underWay: quantity } = stateOf(order);
  return quantity > 0 ? [{ kind: 'RECEIPT', by: 'BUYER', period: order.duePeriod, quantity, provisional: true }] : [];
}

/** What is due in the firm periods arrives as planned, unless a part has been received since that date was named. */
export function arrivalAsPlanned(cycle: WholeCycle, order: WholeOrder): NewStep[] {
  const isDue = order.duePeriod >= cycle.startPeriod && order.duePeriod <= lastFirmPeriodOf(cycle);
  const last = standingSteps(order).findLast(({ kind }) => kind === 'RECEIPT' || kind === 'PROMISE');
  return isDue && last?.kind !== 'RECEIPT' ? arrivalOf(order) : [];
}

/** For a company that has opened its periods again. */
export async function takeBackArrivals(change: Change, companyId: string): Promise<void> {
  const { tx, cycle } = change;
  const writer = new StepWriter(change);
  for (const order of await findSupplierOrders(tx, { ...ordersIn(cycle), buyerId: companyId })) {
    writer.touch(order);
    for (const step of assumedOf(order).filter(({ period }) => period >= cycle.startPeriod))
      writer.add(order, reversalOf(cycle, step));
  }
  await writer.save();
}
