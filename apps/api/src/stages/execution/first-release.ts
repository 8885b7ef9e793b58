import { dueIfSentIn, type Movement, parcelsOf, positionMovements, siteAt } from '@chainplan/cycle';
import { sumOf } from '@chainplan/planning';
import { type Entry, entriesOf, post } from '../../core/books/ledger.js';
import { findLaneOrders, noteEnds, sideOf, type WholeOrder } from '../../core/books/orders.js';
import { firstOpenPeriod, isReported } from '../../core/books/periods.js';
import { underLock } from '../../core/cycles/change-cycle.js';
import type { Change, WholeCycle } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { snapshotOf } from '../../core/plans/plans.js';
import type { App } from '../../platform/app/app.js';
import { entriesOfStep } from '../orders/step-writer.js';
import { Execution } from './execution.js';
import { openBooks } from './open-execution.js';

/** The first release kept no ledger. Each of its chains gets one that opens at the figures with which it stands. */
export async function openLedgers(app: App): Promise<void> {
  for (const { id: chainId } of await app.db.chain.findMany({ where: { ledgerFrom: null }, select: { id: true } })) {
    const { id } = await app.db.cycle.findFirstOrThrow({ where: { chainId }, orderBy: { number: 'desc' } });
    await underLock(app, id, undefined, async (change) => {
      // Another server may have done it meanwhile.
      if (change.cycle.chain.ledgerFrom === null) await openLedger(change);
    });
  }
}

async function openLedger(change: Change): Promise<void> {
  const { tx, cycle, members } = change;
  const { chainId } = cycle;
  const start = firstOpenPeriod(cycle);
  await tx.chain.update({
    where: { id: chainId },
    data: { ledgerFrom: cycle.number === 1 && !isReported(cycle) ? '' : start },
  });
  const before = calendarOf(cycle).shift(start, -1);
  const closing = await tx.closing.findFirst({ where: { cycle: { chainId } }, orderBy: { cycle: { number: 'desc' } } });
  if (closing) {
    const snapshot = await snapshotOf(tx, closing.cycleId);
    const earlier = await tx.participant.findMany({ where: { cycleId: closing.cycleId } });
    const opening = earlier.flatMap(({ code, companyId }) =>
      entriesOf(companyId, positionMovements(snapshot, closing.position, code, before)),
    );
    await post(tx, chainId, opening);
  }

  const underWay = (await findLaneOrders(tx, { chainId, predatesLedger: true })).filter((order) =>
    isStillAwaited(cycle, order, start),
  );
  const taken = underWay.map((order) => ({ ...order, predatesLedger: false }));
  await tx.order.updateMany({ where: { id: { in: taken.map(({ id }) => id) } }, data: { predatesLedger: false } });
  const running = cycle.stage === 'EXECUTION' ? await findLaneOrders(tx, { cycleId: cycle.id }) : [];
  await post(tx, chainId, [
    ...taken.map((order) => inTransit(order, start, before)),
    ...[...taken, ...running].flatMap((order) =>
      order.steps.filter(({ period }) => period >= start).flatMap((step) => entriesOfStep(cycle, order, step)),
    ),
  ]);
  await noteEnds(tx, [...taken, ...running]);
  if (cycle.stage !== 'EXECUTION') return;

  await openBooks(change, await Execution.of(tx, cycle));
  const execution = await Execution.of(tx, cycle);
  for (const member of members.filter(({ closed }) => closed))
    await post(
      tx,
      chainId,
      entriesOf(member.companyId, execution.close(member, await execution.recordsOf(member), [])),
    );
}

/** The first release took goods into stock when they were due, received or not. It has not yet done so with these. */
function isStillAwaited(cycle: WholeCycle, order: WholeOrder, start: string): boolean {
  const calendar = calendarOf(cycle);
  const [open, parcels] = [
    firstOpenPeriod(cycle, order.buyerId),
    parcelsOf(order, start).filter(({ underWay }) => underWay > 0),
  ];
  // What was overdue at the end of its cycle was expected in the next one's first period.
  const wasLastReported = order.cycleNumber === cycle.number - Number(!isReported(cycle));
  const expectedIn = (left: string): string => {
    const due = dueIfSentIn(left, order, calendar);
    return wasLastReported && due < start ? start : due;
  };
  return parcels.some(({ period }) => expectedIn(period) >= open);
}

function inTransit(order: WholeOrder, start: string, period: string): Entry {
  const side = sideOf(order, order.buyerId);
  const { item, itemName, unit } = side.line;
  const quantity = sumOf(parcelsOf(order, start), ({ underWay }) => underWay) * side.factor;
  const movement: Movement = {
    kind: 'OPENING',
    book: 'IN_TRANSIT',
    place: siteAt('buyer', side),
    item,
    itemName,
    unit,
    period,
    happened: period,
    quantity,
  };
  return { ...movement, companyId: order.buyerId, orderNumber: order.number };
}
