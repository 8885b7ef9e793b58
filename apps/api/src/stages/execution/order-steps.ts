import { ORDER_TOLERANCE } from '@chainplan/cycle';
import { msg, type Text } from '@chainplan/tables';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { calendarOf, firmPeriodsOf, periodsOf } from '../../core/cycles/horizon.js';
import { notify } from '../../core/notifications/notify.js';
import type { OrderSide, StepKind } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { Checks } from '../../platform/refusals/checks.js';
import { found, notNow, type Path } from '../../platform/refusals/refusal.js';
import { flagOrders } from './deviations.js';
import { moved, type OrderWithSteps } from './happenings.js';
import { readOrders } from './order-list.js';
import type { OrderType, StepInput } from './types.js';

export type WholeOrder = OrderWithSteps & { sides: OrderSide[] };

interface Handling {
  change: Change;
  checks: Checks;
  order: WholeOrder;
  input: StepInput;
  path: Path;
  /** The input's quantity in the chain's units. Without one, and within a screen's rounding of it, it is `rest`. */
  quantityOr: (rest: number) => number;
}

export interface Step {
  action: string;
  by: 'sellerId' | 'buyerId';
  did: Text;
  handle: (handling: Handling) => Promise<void>;
}

/** Screens show quantities to two places. */
export const SHOWN_ROUNDING = 0.005;

export function requireOwnPeriodsOpen(change: Change): void {
  change.requireStage('EXECUTION');
  if (change.me.closed) throw notNow(msg('Your company has closed these periods.'));
}

export const CONFIRM: Step = {
  action: 'confirmOrders',
  by: 'sellerId',
  did: msg('confirmed orders'),
  async handle({ change, checks, order, path, quantityOr }) {
    requireOwnPeriodsOpen(change);
    const confirmed = quantityOr(order.quantity);
    checks.that(confirmed <= order.quantity, [...path, 'quantity'], msg('It is more than was ordered.'));
    checks.that(
      confirmed >= moved(order, 'DISPATCH') - ORDER_TOLERANCE,
      [...path, 'quantity'],
      msg('More than this is already dispatched.'),
    );
    if (confirmed !== order.confirmed)
      await change.tx.order.update({
        where: { id: order.id },
        data: { confirmed, responses: { increment: 1 }, respondedAt: new Date() },
      });
    await flagOrders(change, 'CONFIRMATION', [{ order, quantity: confirmed }]);
  },
};

export const DISPATCH: Step = {
  action: 'dispatchOrders',
  by: 'sellerId',
  did: msg('dispatched goods'),
  async handle(handling) {
    const { change, checks, order, input, path } = handling;
    requireOwnPeriodsOpen(change);
    if (!checks.that(order.confirmed !== null, path, msg('Confirm the order first.'))) return;
    const period = input.period ?? order.period;
    checks.period(
      period,
      firmPeriodsOf(change.cycle).filter((firm) => firm >= order.period),
      [...path, 'period'],
    );
    await addStep(
      handling,
      'DISPATCH',
      period,
      order.confirmed! - moved(order, 'DISPATCH'),
      msg('It is more than is confirmed and not yet dispatched.'),
    );
  },
};

/** Goods can be received at any later time. After the buyer has closed the firm periods, they count as in transit at their end. */
export const RECEIVE: Step = {
  action: 'receiveOrders',
  by: 'buyerId',
  did: msg('received goods'),
  async handle(handling) {
    const {
      change: { cycle, me },
      checks,
      order,
      input,
      path,
    } = handling;
    const calendar = calendarOf(cycle);
    const periods = periodsOf(cycle);
    const earliest = me.closed ? calendar.shift(cycle.startPeriod, cycle.firmPeriods) : order.period;
    const lastDispatch = order.steps.reduce(
      (last, step) => (step.kind === 'DISPATCH' && step.period > last ? step.period : last),
      order.period,
    );
    const due = calendar.shift(lastDispatch, periods.indexOf(order.duePeriod) - periods.indexOf(order.period));
    const period = input.period ?? (due > earliest ? due : earliest);
    if (
      !checks.that(
        calendar.isPeriod(period) && period >= earliest,
        [...path, 'period'],
        msg('The period must be {earliest} or later.', { earliest }),
      )
    )
      return;
    // In no period from this one on may more have come than had left.
    const from = [period, ...order.steps.map((step) => step.period).filter((later) => later > period)];
    const rest = Math.min(...from.map((upTo) => moved(order, 'DISPATCH', upTo) - moved(order, 'RECEIPT', upTo)));
    await addStep(handling, 'RECEIPT', period, rest, msg('It is more than is dispatched and not yet received.'));
  },
};

/** A step with the reference of an earlier one is that step sent again, and changes nothing. */
async function addStep(
  { change, checks, order, input, path, quantityOr }: Handling,
  kind: StepKind,
  period: string,
  rest: number,
  tooMuch: Text,
): Promise<void> {
  const reference = input.reference ? checks.name(input.reference, [...path, 'reference']) : null;
  const earlier = reference && order.steps.find((step) => step.kind === kind && step.reference === reference);
  if (earlier) {
    checks.that(
      quantityOr(earlier.quantity) === earlier.quantity,
      [...path, 'reference'],
      msg('This reference is already used, for another quantity.'),
    );
    return;
  }
  const quantity = quantityOr(rest);
  const sound =
    checks.that(quantity <= rest, [...path, 'quantity'], tooMuch) &&
    checks.that(quantity > ORDER_TOLERANCE, [...path, 'quantity'], msg('There is nothing to record.'));
  if (sound && checks.hold)
    order.steps.push(
      await change.tx.orderStep.create({ data: { orderId: order.id, kind, period, quantity, reference } }),
    );
}

/** Takes one step on many orders: all of them, or none. */
export async function handleOrders(
  actor: Actor,
  cycleId: string,
  step: Step,
  inputs: readonly StepInput[],
): Promise<OrderType[]> {
  await changeCycle(actor, cycleId, (change) => takeStep(change, step, inputs));
  return readOrders(actor, cycleId, { id: { in: inputs.map(({ orderId }) => orderId) } });
}

/** A problem's path starts with `orders` and the place of its input. */
export async function takeStep(
  change: Change,
  { action, by, did, handle }: Step,
  inputs: readonly StepInput[],
): Promise<void> {
  const me = change.me.companyId;
  const own = await change.tx.order.findMany({
    where: {
      id: { in: inputs.map(({ orderId }) => orderId) },
      cycleId: change.cycle.id,
      OR: [{ buyerId: me }, { sellerId: me }],
    },
    include: { steps: true, sides: true },
  });
  const orders = new Map(own.map((order) => [order.id, order]));
  const checks = new Checks();
  for (const [i, input] of inputs.entries()) {
    const [order, path] = [found(orders.get(input.orderId)), ['orders', i]];
    if (!checks.that(order.sellerId, path, msg('Record production and outside purchases as actuals.'))) continue;
    if (!checks.that(order[by] === me, path, msg("This step is the other company's."))) continue;
    const given = input.quantity ?? undefined;
    if (given !== undefined && !checks.quantity(given, [...path, 'quantity'])) continue;
    const { factor } = order.sides.find(({ companyId }) => companyId === me)!;
    const quantityOr = (rest: number): number =>
      given === undefined || (given > 0 && Math.abs(given - rest * factor) <= SHOWN_ROUNDING) ? rest : given / factor;
    await handle({ change, checks, order, input, path, quantityOr });
  }
  checks.done();
  await tellPartners(change, action, did, own);
}

async function tellPartners(change: Change, action: string, did: Text, orders: readonly WholeOrder[]): Promise<void> {
  const { companyId: me, name } = change.me;
  const partnerOf = ({ buyerId, sellerId }: WholeOrder): string => (buyerId === me ? sellerId! : buyerId);
  for (const partner of new Set(orders.map(partnerOf))) {
    const numbers = orders
      .filter((order) => partnerOf(order) === partner)
      .map(({ number }) => number)
      .join(', ');
    await change.audit(action, msg('{name} {did}: {numbers}.', { name, did, numbers }), [partner]);
    if (partner !== me) await notify(change, [partner], msg('{name} has {did}.', { name, did }));
  }
}
