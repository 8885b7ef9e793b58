import { describeLine, Figures, marketKey, overAge, salesIn, stateOf, unrecorded } from '@chainplan/cycle';
import { at, groupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import { lastFirmPeriodOf, nextStartOf } from '../../core/books/periods.js';
import { participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { firmPeriodsOf } from '../../core/cycles/horizon.js';
import { sayQuantity } from '../../core/exceptions/raise.js';
import { standingView } from '../../core/plans/standing.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { found } from '../../platform/refusals/refusal.js';
import { dueBefore, sayOfOrder } from '../orders/unreceived.js';
import { tripWarnings } from '../trips/warnings.js';
import { Execution } from './execution.js';
import { arrivalAsPlanned } from './supplier-orders.js';

/** What closing now would do that a planner may not mean. None of it keeps the periods from closing. */
export async function closingWarnings({ app, reader, company }: Actor, cycleId: string): Promise<Text[]> {
  const cycle = found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  const me = participantOf(cycle, company.id);
  if (cycle.stage !== 'EXECUTION' || me.closed) return [];
  const read = async (tx: Transaction): Promise<Text[]> => {
    const execution = await Execution.of(tx, cycle);
    const ofSuppliers = execution.supplierOrders
      .filter(({ buyerId }) => buyerId === company.id)
      .flatMap((order) =>
        arrivalAsPlanned(cycle, order).map((step) => {
          execution.expect(order, step);
          return sayOfOrder(order, company.id, step.quantity, (quantity) =>
            msg(
              'Due from your supplier: {quantity}. Closing takes it as received. If it is late or short, say so on its order.',
              { quantity },
            ),
          );
        }),
      );
    const [{ lines, customerOrders = [] }, records] = [
      await standingView(tx, cycle, company.id),
      await execution.recordsOf(me),
    ];
    const assumed = unrecorded(execution.snapshot, me.code, lines, records);
    const [typed, counted] = [new Figures(records.actuals), new Figures(assumed)];
    const ordersIn = groupBy(customerOrders, marketKey);
    const ofDemand = lines
      .filter(({ kind }) => kind === 'UNMET')
      .flatMap((market) =>
        firmPeriodsOf(cycle).flatMap((period, t) => {
          const unsold = sumOf(salesIn(lines, market), (line) => {
            const planned = at(line.quantities, t);
            return planned - (typed.of({ line }, period) ?? planned);
          });
          if (unsold <= 0 || typed.of({ line: market }, period) !== undefined) return [];
          const unmet = counted.of({ line: market }, period) ?? 0;
          const line = describeLine(market);
          const isOrdered = ordersIn
            .get(marketKey(market))
            ?.some(({ parts }) => parts.some((part) => part.period === period));
          if (unmet === 0 && isOrdered)
            return msg(
              '{line}, {period}: you sold less than planned and had stock left, so no demand counts as unmet. Customer orders that the sales do not cover stay open. Type the unmet demand if there was any.',
              { line, period },
            );
          return unmet > 0
            ? msg(
                '{line}, {period}: you sold less than planned, so unmet demand is taken as {quantity}. Type another figure if it was not wanted.',
                { line, period, quantity: sayQuantity(unmet, market.unit) },
              )
            : msg(
                '{line}, {period}: you sold less than planned and had stock left, so no more was wanted. Type the unmet demand if there was any.',
                { line, period },
              );
        }),
      );
    execution.close(me, records, assumed);
    const tooOld = overAge(execution.snapshot, me.code, execution.ledgers.of(me.code)).map(({ line, quantity }) =>
      msg(
        '{line}: {quantity} would be kept beyond the shelf life. Type it as scrap if it was thrown away. Otherwise the next plan has to use or scrap it at once.',
        {
          line: describeLine(line),
          quantity: sayQuantity(quantity, line.unit),
        },
      ),
    );
    const ofTrips = tripWarnings(await execution.transport(), me.code, typed);
    return [...ofOrders(execution, company.id), ...ofSuppliers, ...ofTrips, ...ofDemand, ...tooOld];
  };
  return app.db.$transaction(read, { isolationLevel: 'RepeatableRead' });
}

function ofOrders({ cycle, allOrders }: Execution, me: string): Text[] {
  return allOrders.flatMap((order) => {
    const { toDispatch, underWay, promised } = stateOf(order);
    const [sells, buys] = [order.sellerId === me, order.buyerId === me];
    const warnings: [number, (quantity: Text) => Text][] = [
      [
        buys ? dueBefore(cycle, order, nextStartOf(cycle)) : 0,
        (quantity) =>
          msg('Due and not received: {quantity}. It stays in transit, and is no stock, until you receive it.', {
            quantity,
          }),
      ],
      [
        sells && promised <= lastFirmPeriodOf(cycle) ? toDispatch + Math.min(0, underWay) : 0,
        (quantity) =>
          msg('Not dispatched: {quantity}. It counts as short, and stays open until it is sent or closed.', {
            quantity,
          }),
      ],
      [
        sells ? -underWay : 0,
        (quantity) =>
          msg('Received by the buyer, and not dispatched by you: {quantity}. Closing records that dispatch.', {
            quantity,
          }),
      ],
    ];
    return warnings.flatMap(([quantity, wording]) => (quantity > 0 ? sayOfOrder(order, me, quantity, wording) : []));
  });
}
