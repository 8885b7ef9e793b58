import {
  levelOf,
  lineKey,
  linesOf,
  type ManagedLane,
  ORDER_TOLERANCE,
  OrderWriter,
  ownerOf,
  type Position,
  stateOf,
  withoutBands,
} from '@chainplan/cycle';
import { at, groupBy, lookupBy, pickerBy } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { chainTables, fillRow, keyOf, msg } from '@chainplan/tables';
import { lastFirmPeriodOf } from '../../core/books/periods.js';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import { participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { firmPeriodsOf } from '../../core/cycles/horizon.js';
import { once } from '../../core/cycles/named-steps.js';
import { notify } from '../../core/notifications/notify.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found, notNow } from '../../platform/refusals/refusal.js';
import { saveOrders } from '../orders/issue-orders.js';
import { readOrders } from '../orders/order-list.js';
import type { OrderType } from '../orders/types.js';
import { Execution, requireOwnPeriodsOpen } from './execution.js';
import type { ManagedStock } from './types.js';

/** Where the firm periods end by what is recorded so far, for these buyers at least. */
async function positionOf(tx: Transaction, execution: Execution, buyers: readonly string[]): Promise<Position> {
  const { id: cycleId, participants } = execution.cycle;
  const closing = await tx.closing.findUnique({ where: { cycleId } });
  if (closing) return closing.position;
  for (const member of participants.filter(({ code, closed }) => buyers.includes(code) && !closed))
    execution.close(member, await execution.recordsOf(member), []);
  return (await execution.replay()).position;
}

/** Of the buyer's records, the seller gets this one stock's level and nothing else. */
async function stocksFor(
  tx: Transaction,
  code: string,
  execution: Execution,
): Promise<(ManagedStock & { factor: number; leadTime: number })[]> {
  const { snapshot, orders, cycle } = execution;
  const own = lookupBy(linesOf(snapshot, code), ({ line }) => line.key);
  const lanes = snapshot.managedLanes.filter((lane) => own.has(lineKey('INBOUND', lane)));
  if (lanes.length === 0) return [];
  const position = await positionOf(
    tx,
    execution,
    lanes.map(({ to }) => ownerOf(to)),
  );
  const endsOf = ({ from, to, item }: ManagedLane): string => keyOf(from, to, item);
  const [parallel, ordersOn] = [groupBy(lanes, endsOf), pickerBy(orders, (order) => order.lineKey)];
  return lanes.map((lane) => {
    const { line, factor, leadTime } = own.of(lineKey('INBOUND', lane));
    const last = cycle.firmPeriods - 1;
    const [low, high, level] = [at(lane.low, last), at(lane.high, last), levelOf(lane, position)];
    // What the plan sends for later periods meets their demand. Further orders meet none that is known, so they all count.
    const keys = (parallel.get(endsOf(lane)) ?? []).map((mode) => lineKey('INBOUND', mode));
    const due = ordersOn(keys).filter((order) => order.extra > 0 || order.duePeriod <= lastFirmPeriodOf(cycle));
    const onOrder = sumOf(due.map(stateOf), ({ toDispatch, underWay }) => toDispatch + underWay);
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
  if (!cycle.agreedPlanId || !(await reader.termLanes.count({ where: { cycleId, vendorManaged: true } }))) return [];
  const { code } = participantOf(cycle, company.id);
  return app.db.$transaction(async (tx: Transaction) => stocksFor(tx, code, await Execution.of(tx, cycle)), {
    isolationLevel: 'RepeatableRead',
  });
}

/** The seller places a further order for the buyer, as long as the stock stays under its high level. */
export async function replenish(
  actor: Actor,
  cycleId: string,
  input: { lineKey: string; period: string; quantity: number },
  requestId?: string | null,
): Promise<OrderType> {
  const { period, quantity } = input;
  const ids = await changeCycle(actor, cycleId, (change) =>
    once(change.tx, actor, requestId, ['replenish', cycleId, input], async () => {
      requireOwnPeriodsOpen(change);
      const { tx, cycle, me } = change;
      const execution = await Execution.of(tx, cycle);
      const stock = (await stocksFor(tx, me.code, execution)).find(
        ({ line }) => line.key === input.lineKey && line.kind === 'OUTBOUND',
      );
      if (!stock?.line.partner)
        throw badInput({ path: ['lineKey'], message: msg('You manage no stock on this lane.') });
      const periods = firmPeriodsOf(cycle).slice(0, Math.max(0, cycle.horizon - stock.leadTime));
      if (periods.length === 0) throw notNow(msg('Nothing sent now would arrive within the horizon.'));
      const buyer = change.memberWith(stock.line.partner);
      if (buyer.closed) throw notNow(msg('The buyer has closed these periods.'));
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
      const order = found(
        new OrderWriter(execution.snapshot).order(input.lineKey, periods.indexOf(period), quantity / stock.factor),
      );
      const lanes = lookupBy(withoutBands(execution.snapshot).lanes, (row) => lineKey('INBOUND', row));
      const { capacity } = fillRow(chainTables.lanes, lanes.of(input.lineKey), cycle.horizon);
      const inPeriod = execution.orders.filter((other) => other.lineKey === input.lineKey && other.period === period);
      const ordered = order.quantity + sumOf(inPeriod, (other) => other.confirmed ?? other.quantity);
      checked((checks) => {
        checks.that(
          ordered <= at(capacity, periods.indexOf(period)) + ORDER_TOLERANCE,
          ['quantity'],
          msg('It would take the lane over its capacity.'),
        );
        checks.quantity(order.quantity * order.unitValue, ['quantity']);
      });
      await change.audit('replenish', msg('Placed a replenishment order.'), [buyer.companyId]);
      await notify(change, [buyer.companyId], msg('{name} is replenishing your stock.', { name: me.name }), {
        screen: 'orders',
      });
      return saveOrders(change, [order], { further: true });
    }),
  );
  return at(await readOrders(actor, { id: { in: ids } }), 0);
}
