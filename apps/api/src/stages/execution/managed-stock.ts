import { lineKey, linesOf, ORDER_TOLERANCE, OrderWriter } from '@chainplan/cycle';
import { sumOf, tidy } from '@chainplan/planning';
import { chainTables, fillRow, msg } from '@chainplan/tables';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import { WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { firmPeriodsOf } from '../../core/cycles/horizon.js';
import { notify } from '../../core/notifications/notify.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found, notNow } from '../../platform/refusals/refusal.js';
import { type Execution, executionOf, levelOf, moved } from './happenings.js';
import { saveOrders } from './issue-orders.js';
import { readOrders } from './order-list.js';
import { requireOwnPeriodsOpen } from './order-steps.js';
import type { ManagedStock, OrderType } from './types.js';

/** Of the buyer's records, the seller gets this one stock's level and nothing else. */
function stocksFor(
  code: string,
  { firmPeriods }: WholeCycle,
  { snapshot, consignments, replay }: Execution,
): (ManagedStock & { factor: number; leadTime: number })[] {
  const own = new Map(linesOf(snapshot, code).map((each) => [each.line.key, each]));
  const lanes = snapshot.managedLanes.filter((lane) => own.has(lineKey('INBOUND', lane)));
  if (lanes.length === 0) return [];
  const replayed = replay();
  return lanes.map((lane) => {
    const { line, factor, leadTime } = own.get(lineKey('INBOUND', lane))!;
    const last = firmPeriods - 1;
    const [low, high, level] = [lane.low[last]!, lane.high[last] ?? null, levelOf(lane, replayed)];
    // What the plan sends for later periods meets their demand. Further orders meet none that is known, so they all count.
    const due = consignments.filter(
      (order) =>
        order.lineKey === line.key && (order.extra > 0 || order.duePeriod <= snapshot.chainCase.periods[last]!),
    );
    const onOrder = sumOf(due, (order) => order.confirmed! - moved(order, 'RECEIPT'));
    const inOwnUnits = (quantity: number): number => tidy(Math.max(0, quantity) * factor);
    return {
      line,
      factor,
      leadTime,
      low: inOwnUnits(low),
      high: high && inOwnUnits(high),
      level: inOwnUnits(level),
      onOrder: inOwnUnits(onOrder),
      needed: inOwnUnits(low - level - onOrder),
      room: high === null ? null : inOwnUnits(high - level - onOrder),
    };
  });
}

export async function managedStocks({ reader, app, company }: Actor, cycleId: string): Promise<ManagedStock[]> {
  const cycle = found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  if (!cycle.agreedPlanId) return [];
  const { code } = cycle.participants.find(({ companyId }) => companyId === company.id)!;
  return app.db.$transaction(async (tx: Transaction) => stocksFor(code, cycle, await executionOf(tx, cycle)), {
    isolationLevel: 'RepeatableRead',
  });
}

/** The seller places a further order for the buyer, as long as the stock stays under its high level. */
export async function replenish(
  actor: Actor,
  cycleId: string,
  input: { lineKey: string; period: string; quantity: number },
): Promise<OrderType> {
  const { period, quantity } = input;
  const ids = await changeCycle(actor, cycleId, async (change) => {
    requireOwnPeriodsOpen(change);
    const { tx, cycle, me } = change;
    const execution = await executionOf(tx, cycle);
    const stock = stocksFor(me.code, cycle, execution).find(
      ({ line }) => line.key === input.lineKey && line.kind === 'OUTBOUND',
    );
    if (!stock)
      throw badInput({
        path: ['lineKey'],
        message: msg('You manage no stock on this lane.'),
      });
    const periods = firmPeriodsOf(cycle).slice(0, Math.max(0, cycle.horizon - stock.leadTime));
    if (periods.length === 0) throw notNow(msg('Nothing sent now would arrive within the horizon.'));
    if (change.memberWith(stock.line.partner!).closed) throw notNow(msg('The buyer has closed these periods.'));
    checked((checks) => {
      checks.period(period, periods, ['period']);
      checks.that(quantity > 0, ['quantity'], msg('It must be more than 0.'));
      if (checks.quantity(quantity, ['quantity']))
        checks.that(
          quantity <= (stock.room ?? Infinity) + ORDER_TOLERANCE,
          ['quantity'],
          msg('It would take the stock over its high level.'),
        );
    });
    const order = new OrderWriter(execution.snapshot).order(
      input.lineKey,
      periods.indexOf(period),
      quantity / stock.factor,
    )!;
    const onLane = execution.consignments.filter((other) => other.lineKey === input.lineKey);
    const lane = fillRow(
      chainTables.lanes,
      execution.snapshot.chainCase.lanes.find((row) => lineKey('INBOUND', row) === input.lineKey)!,
      cycle.horizon,
    );
    const inPeriod = order.quantity + sumOf(onLane, (other) => (other.period === period ? other.confirmed! : 0));
    checked((checks) => {
      checks.that(
        inPeriod <= lane.capacity[periods.indexOf(period)]! + ORDER_TOLERANCE,
        ['quantity'],
        msg('It would take the lane over its capacity.'),
      );
      checks.quantity(order.quantity * order.unitValue, ['quantity']);
    });
    const extra = 1 + onLane.length;
    const buyerId = change.memberWith(order.buyer).companyId;
    await change.audit('replenish', msg('Placed a replenishment order.'), [buyerId]);
    await notify(change, [buyerId], msg('{name} is replenishing your stock.', { name: me.name }));
    return saveOrders(change, [order], extra);
  });
  return (await readOrders(actor, cycleId, { id: { in: ids } }))[0]!;
}
