import { moved, ORDER_TOLERANCE, standingSteps, stateOf, underWayFrom } from '@chainplan/cycle';
import { msg, type Text } from '@chainplan/tables';
import type { WholeOrder } from '../../core/books/orders.js';
import { firstOpenPeriod } from '../../core/books/periods.js';
import type { OrderStep } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { checked } from '../../platform/refusals/checks.js';
import { found } from '../../platform/refusals/refusal.js';
import { handleOrders, type Handling, type Step } from './take-steps.js';
import type { OrderType } from './types.js';

/** Reversing a step a second time changes nothing. */
export async function reverseStep(actor: Actor, stepId: string, given: string): Promise<OrderType> {
  const { orderId } = found(await actor.reader.orderStep.findFirst({ where: { id: stepId } }));
  const { cycleId } = found(await actor.reader.order.findFirst({ where: { id: orderId } }));
  const reason = checked((checks) => checks.prose(given, ['reason']));
  const [order] = await handleOrders(actor, cycleId, REVERSE, [{ orderId, stepId, reason }], {
    pathOf: () => ['stepId'],
  });
  return found(order);
}

const REVERSE: Step = {
  action: 'reverseOrderStep',
  did: msg('reversed a step on an order'),
  handle: reverse,
  withSupplier: reverse,
};

function reverse({ change, checks, order, input, path, end, add }: Handling): void {
  const step = found(order.steps.find(({ id }) => id === input.stepId));
  if (order.steps.some(({ reversesId }) => reversesId === step.id)) return;
  const obstacle = obstacleTo(order, step, order.sellerId === order.buyerId ? step.by : end);
  if (obstacle) checks.that(false, path, obstacle);
  add({ kind: 'REVERSAL', period: firstOpenPeriod(change.cycle), quantity: step.quantity, reversesId: step.id });
}

/** What keeps an end from reversing a step. The steps that rest on it have to go first. */
function obstacleTo(
  order: Omit<WholeOrder, 'sides' | 'sellerId'>,
  step: OrderStep,
  end: OrderStep['by'],
): Text | undefined {
  if (step.kind === 'REVERSAL' || step.by === 'PLATFORM')
    return msg('This step cannot be reversed. Take a new one in its place.');
  if (step.by !== end) return msg("This step is the other company's.");
  if (order.predatesLedger) return msg('This order is older than the ledger. Correct your stock with a count.');
  const without = { ...order, steps: standingSteps(order).filter(({ id }) => id !== step.id) };
  const lacks = (spare: number): boolean => spare < -ORDER_TOLERANCE;
  if (step.kind === 'DISPATCH' && lacks(underWayFrom(without, step.period)))
    return msg('These goods are recorded as received or lost. That has to be reversed first.');
  if (step.kind === 'RECEIPT' && lacks(moved(without, 'RECEIPT') - moved(without, 'RETURN')))
    return msg('These goods are recorded as returned. That has to be reversed first.');
  if (step.kind === 'RETURN' && lacks(stateOf(without).toTakeBack))
    return msg('These goods are recorded as taken back. That has to be reversed first.');
  return undefined;
}
