import {
  CLOSING_KINDS,
  closingMovements,
  describeLine,
  explainTo,
  type Movement,
  moved,
  type OwnActual,
  type Records,
  unrecorded,
} from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import { entriesOf, post } from '../../core/books/ledger.js';
import { findLaneOrders, ordersIn } from '../../core/books/orders.js';
import { lastFirmPeriodOf } from '../../core/books/periods.js';
import { findSupplierOrders } from '../../core/books/supplier-orders.js';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { standingView } from '../../core/plans/standing.js';
import type { Cycle, Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { insertRows } from '../../platform/database/rows.js';
import { manyBadInputs, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { keepToCounts } from '../orders/counts.js';
import { flagOrders } from '../orders/deviations.js';
import { StepWriter } from '../orders/step-writer.js';
import { flagUnreceived } from '../orders/unreceived.js';
import { asChange } from './actuals.js';
import { Execution, requireOwnPeriodsOpen } from './execution.js';
import { arrivalAsPlanned, keepSupplierOrders, takeBackArrivals } from './supplier-orders.js';

/** Posts the company's actuals to its ledger. What it has not dispatched by now is short, though it may still follow. */
export function closePeriods(actor: Actor, cycleId: string, restAsPlanned: boolean): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOwnPeriodsOpen(change);
    const { tx, cycle, me } = change;
    await keepSupplierOrders(change, cycle, me.companyId);
    const writer = new StepWriter(change);
    for (const order of await findLaneOrders(tx, { chainId: cycle.chainId, sellerId: me.companyId, endedIn: null }))
      writer.dispatchWhatCame(order);
    if (restAsPlanned)
      for (const order of await findSupplierOrders(tx, {
        chainId: cycle.chainId,
        buyerId: me.companyId,
        endedIn: null,
      }))
        for (const step of arrivalAsPlanned(cycle, order)) writer.add(order, step);
    await writer.save();

    const execution = await Execution.of(tx, cycle);
    const records = await execution.recordsOf(me);
    const open = unrecorded(execution.snapshot, me.code, (await standingView(tx, cycle, me.companyId)).lines, records);
    const required = open.filter(({ line }) => !restAsPlanned && line.kind !== 'OVERTIME');
    const filled = restAsPlanned ? open : [];
    const movements = execution.close(me, records, filled);
    const reasons =
      required.length > 0
        ? required.map(({ line, period }) =>
            msg('{line}, {period}: record what happened.', { line: describeLine(line), period }),
          )
        : (await execution.replay()).shortfalls.flatMap(
            (breach) => explainTo(execution.snapshot, me.code, breach) ?? [],
          );
    if (reasons.length > 0) {
      const { text: summary, details } = manyBadInputs(reasons.map((message) => ({ path: ['cycleId'], message })));
      throw new Refusal('NOT_NOW', msg('Your records are not complete. {summary}', { summary }), details);
    }
    await saveClosing(change, execution, me, filled, movements);
    await change.audit('closePeriods', msg('Closed the firm periods.'), change.everyone, (companyId) =>
      companyId === me.companyId
        ? filled.map(({ line, period, quantity }) => asChange({ line, period, before: null, after: quantity }))
        : [],
    );
  });
}

export async function saveClosing(
  change: Change,
  { orders, allOrders }: Execution,
  { companyId }: Participant,
  assumed: readonly OwnActual[],
  movements: readonly Movement[],
): Promise<void> {
  const { tx, cycle } = change;
  const common = { cycleId: cycle.id, companyId, isAssumed: true };
  await insertRows(
    tx,
    'Actual',
    assumed.map(({ lineKey, period, quantity }) => ({ ...common, lineKey, period, quantity })),
  );
  await post(tx, cycle.chainId, entriesOf(companyId, movements));
  const sold = orders.filter(
    (order) =>
      order.sellerId === companyId && order.period >= cycle.startPeriod && order.period <= lastFirmPeriodOf(cycle),
  );
  await flagOrders(
    change,
    'DEVIATION',
    sold.map((order) => ({ order, quantity: moved(order, 'DISPATCH') })),
  );
  await change.mark([companyId], { closed: true });
  await countLateSteps(change, companyId);
  await flagUnreceived(
    change,
    allOrders.filter(({ buyerId }) => buyerId === companyId),
  );
}

/** Steps that were taken after a close stay in the next period's books, though the counts may change on reopening. */
async function countLateSteps(change: Change, companyId: string): Promise<void> {
  const { tx, cycle } = change;
  const last = lastFirmPeriodOf(cycle);
  const where = { companyId, chainId: cycle.chainId, period: { gt: last }, happened: { lte: last } };
  if (await tx.movement.count({ where })) await keepToCounts(change, companyId, cycle.startPeriod);
}

/** A member's records as they were before it closed. */
function beforeClosing(records: Records, { cycle }: Execution): Records {
  const isFromClosing = ({ kind, book, period, happened }: Movement): boolean =>
    book !== 'IN_TRANSIT' && CLOSING_KINDS.includes(kind) && period === happened && period <= lastFirmPeriodOf(cycle);
  return { ...records, ledger: records.ledger.filter((movement) => !isFromClosing(movement)) };
}

/** Puts in place of a member's closing, in `execution` only, what it comes to with the actuals that stand now. */
export async function closeAgain(execution: Execution, member: Participant): Promise<Movement[]> {
  return execution.close(member, beforeClosing(await execution.recordsOf(member), execution), []);
}

/** Takes the company's closing back, while others have still to close. The figures that it typed stay. */
export function reopenPeriods(actor: Actor, cycleId: string): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    change.requireStage('EXECUTION');
    const { tx, cycle, me } = change;
    if (!me.closed) return;
    if (change.isPastGrace) throw notNow(msg('The deadline has passed.'));
    const { companyId } = me;
    const execution = await Execution.of(tx, cycle);
    const posted = closingMovements(
      execution.snapshot,
      me.code,
      beforeClosing(await execution.recordsOf(me), execution),
    );
    await post(
      tx,
      cycle.chainId,
      posted.map((movement) => ({ ...movement, companyId, quantity: -movement.quantity + 0, isReversal: true })),
    );
    await tx.actual.deleteMany({ where: { cycleId, companyId, isAssumed: true } });
    await change.mark([companyId], { closed: false });
    await takeBackArrivals(change, companyId);
    await countLateSteps(change, companyId);
    const bought = await findLaneOrders(tx, { ...ordersIn(cycle), buyerId: companyId });
    await tx.exception.deleteMany({ where: { cycleId, kind: 'OVERDUE', subject: { in: bought.map(({ id }) => id) } } });
    await flagUnreceived(change, bought);
    await change.audit('reopenPeriods', msg('Opened the firm periods again.'), change.everyone);
  });
}
