import { checkOrder, ORDER } from './check-goods.js';
import { label, NOTHING, TOLERANCE, unitsOf } from './terms.js';

const MUTATIONS = { DISPATCH: 'dispatchOrders', RECEIPT: 'receiveOrders' };
const endsOf = ({ lane }) => [lane.seller, lane.buyer];

/** Takes a step on an order, and tallies it unless it is refused. Without a quantity, it is for `rest`. */
export async function takeStep(run, order, { kind, by, period, quantity, rest, undispatched }) {
  const { tally, random } = run;
  const input = {
    ...{ orderId: order.id, undispatched, period: period === undefined ? undefined : label(period) },
    quantity: quantity && quantity * unitsOf(by, order.lane),
  };
  const name = MUTATIONS[kind] ?? 'takeOrderStep';
  const args = {
    ...{ cycleId: tally.cycle.id, requestId: `request ${run.trail.length}` },
    ...(MUTATIONS[kind] ? { orders: [input] } : { step: { ...input, kind } }),
  };
  const seen = await run.attempt(by, name, args, ORDER, {
    as: kind,
    about: order.number,
    ends: endsOf(order),
    twice: random.chance(0.15),
  });
  if (!seen) return false;
  if (kind === 'PROMISE') order.confirmed ??= order.quantity;
  if (kind !== 'CANCEL' || !order.standing(kind).some((step) => step.by === by))
    tally.take(order, { kind, by, period: period ?? tally.firstOpen(), quantity: quantity ?? rest });
  // A seller that has closed the period in which the goods left has no close to come that would record them.
  if (undispatched && Math.max(order.period, period - order.lane.leadTime) < tally.firstOpen(order.lane.seller))
    tally.dispatchWhatCame(order);
  checkOrder(order, [seen].flat()[0], by);
  return true;
}

export async function confirm(run, order, quantity) {
  const args = { cycleId: run.tally.cycle.id, orders: [{ orderId: order.id, quantity }] };
  if (await run.attempt(order.lane.seller, 'confirmOrders', args, 'id', { about: order.number }))
    order.confirmed = quantity ?? order.quantity;
}

/** Mostly a recent order that suits the step, and sometimes any. */
function anOrder({ tally, random }, suits) {
  const suitable = tally.orders.filter(suits);
  return random.pick(random.chance(0.08) ? tally.orders : random.chance(0.8) ? suitable.slice(-4) : suitable);
}

/** A part of a quantity, in quarters of a tonne, or nothing to ask for all of it. */
function aPart({ random }, whole, chance = 0.6) {
  const part = random.between(1, Math.floor(whole * 4)) / 4;
  return random.chance(chance) && Math.abs(part - whole) > 0.01 ? part : undefined;
}

/** From a period until the present, and now and then one that is too early or too late. */
function aPeriod({ tally, random }, from, code) {
  const now = Math.max(tally.cycle.last, tally.firstOpen(code));
  return random.weighted([
    [4, from],
    [4, random.between(from, now)],
    [3, Math.max(from, now)],
    [1, Math.max(0, from - 1)],
    [1, now + 1],
  ]);
}

const lastOf = (order, kind) => Math.max(order.period, ...order.standing(kind).map(({ period }) => period));
const anEnd = ({ random }, order) => random.pick(endsOf(order));
const hasRest = (order) => order.toDispatch > NOTHING;
const isUnderWay = (order) => order.underWay > NOTHING;
const onAnOrder = (suits, take) => async (run) => {
  const order = anOrder(run, suits);
  if (order) await take(run, order, order.lane);
};

/** A step that moves some of `rest`, from the period of the order's last step of the kind `after`. */
function move(run, order, kind, by, rest, after) {
  const period = aPeriod(run, lastOf(order, after), by);
  // What a step without a quantity takes in an earlier period is not documented.
  const isLatest = order.steps.every((step) => step.period <= period);
  const quantity = aPart(run, rest) ?? (isLatest || rest <= NOTHING ? undefined : rest);
  return takeStep(run, order, { kind, by, period, rest, quantity });
}

async function reverse(run, order) {
  const step = run.random.pick(order.steps.filter(({ by }) => by).slice(-3));
  if (!step) return;
  const notes = {
    about: `${order.number} step ${order.steps.indexOf(step) + 1}`,
    ends: endsOf(order),
    twice: run.random.chance(0.15),
  };
  const seen = await run.attempt(step.by, 'reverseOrderStep', { stepId: step.id, reason: 'A slip' }, ORDER, notes);
  if (!seen) return;
  if (!order.steps.some(({ reverses }) => reverses === step))
    run.tally.take(order, { kind: 'REVERSAL', by: step.by, period: run.tally.firstOpen(), reverses: step });
  checkOrder(order, seen, step.by);
}

/** With their weights. */
export const ORDER_STEPS = [
  [2, onAnOrder(hasRest, (run, order) => confirm(run, order, run.random.chance(0.1) ? 0 : aPart(run, order.quantity)))],
  [
    5,
    onAnOrder(hasRest, async (run, order, { seller }) => {
      if (order.confirmed === null && run.random.chance(0.9)) await confirm(run, order);
      const rest = order.toDispatch;
      const over = rest + order.agreed * TOLERANCE * run.random.pick([0.5, 1, 2]);
      const quantity = run.random.chance(0.2) && over > rest + 0.01 ? over : aPart(run, rest);
      await takeStep(run, order, {
        kind: 'DISPATCH',
        by: seller,
        period: aPeriod(run, order.period, seller),
        rest,
        quantity,
      });
    }),
  ],
  [4, onAnOrder(isUnderWay, (run, order, { buyer }) => move(run, order, 'RECEIPT', buyer, order.underWay, 'DISPATCH'))],
  [
    2,
    onAnOrder(hasRest, (run, order, { buyer, leadTime }) => {
      const [rest, period] = [order.agreed - order.total('RECEIPT'), aPeriod(run, order.period + leadTime, buyer)];
      return takeStep(run, order, {
        kind: 'RECEIPT',
        by: buyer,
        period,
        rest,
        quantity: aPart(run, rest),
        undispatched: true,
      });
    }),
  ],
  [
    1,
    onAnOrder(hasRest, (run, order, { seller }) => {
      const period = run.tally.firstOpen(seller) + run.random.between(0, 2);
      return takeStep(run, order, { kind: 'PROMISE', by: seller, period, rest: order.toDispatch });
    }),
  ],
  [
    1,
    onAnOrder(hasRest, (run, order) =>
      takeStep(run, order, { kind: 'CLOSE_SHORT', by: anEnd(run, order), rest: order.toDispatch }),
    ),
  ],
  [
    2,
    onAnOrder(hasRest, async (run, order, { seller, buyer }) => {
      for (const by of run.random.shuffled([seller, buyer]).slice(run.random.chance(0.3) ? 1 : 0))
        await takeStep(run, order, { kind: 'CANCEL', by, rest: order.toDispatch });
    }),
  ],
  [2, onAnOrder(isUnderWay, (run, order) => move(run, order, 'LOSS', anEnd(run, order), order.underWay, 'DISPATCH'))],
  [
    1,
    onAnOrder(
      (order) => order.total('RECEIPT') > 0,
      (run, order, { buyer }) =>
        move(run, order, 'RETURN', buyer, order.total('RECEIPT') - order.total('RETURN'), 'RECEIPT'),
    ),
  ],
  [
    1,
    onAnOrder(
      (order) => order.toTakeBack > NOTHING,
      (run, order, { seller }) => move(run, order, 'TAKE_BACK', seller, order.toTakeBack, 'RETURN'),
    ),
  ],
  [4, onAnOrder((order) => order.steps.some(({ by }) => by), reverse)],
];

/** The everyday work, of which some is short and some forgotten. Without it, the stocks would run dry. */
export async function shipAsUsual(run) {
  const { tally, random } = run;
  const { start, last } = tally.cycle;
  for (const order of tally.orders.filter((each) => each.isOpen && each.promised <= last)) {
    const { seller, buyer, leadTime } = order.lane;
    if (hasRest(order) && random.chance(0.7)) {
      if (order.confirmed === null) await confirm(run, order, aPart(run, order.quantity, 0.15));
      const [rest, period] = [order.toDispatch, Math.max(start, order.promised)];
      await takeStep(run, order, { kind: 'DISPATCH', by: seller, period, rest, quantity: aPart(run, rest, 0.3) });
    }
    const period = Math.max(start, lastOf(order, 'DISPATCH') + leadTime);
    if (isUnderWay(order) && period <= last && random.chance(0.7))
      await takeStep(run, order, {
        kind: 'RECEIPT',
        by: buyer,
        period,
        quantity: aPart(run, order.underWay, 0.2) ?? order.underWay,
      });
  }
}

/** Brings every order to its end, in the early stages of a cycle. */
export async function endAllOrders(run) {
  for (const order of run.tally.orders) {
    const { seller, buyer } = order.lane;
    const period = Math.max(
      run.tally.cycle.start,
      lastOf(order, 'DISPATCH'),
      lastOf(order, 'RECEIPT'),
      lastOf(order, 'LOSS'),
    );
    // Goods came that the seller has not recorded, and no close follows that would.
    if (order.underWay < -NOTHING && hasRest(order)) {
      if (order.confirmed === null) await confirm(run, order);
      await takeStep(run, order, {
        kind: 'DISPATCH',
        by: seller,
        period: run.tally.cycle.start,
        rest: order.toDispatch,
      });
    }
    if (hasRest(order)) await takeStep(run, order, { kind: 'CLOSE_SHORT', by: seller, rest: order.toDispatch });
    if (isUnderWay(order)) await takeStep(run, order, { kind: 'RECEIPT', by: buyer, period, rest: order.underWay });
    if (order.toTakeBack > NOTHING)
      await takeStep(run, order, {
        kind: 'TAKE_BACK',
        by: seller,
        period: Math.max(run.tally.cycle.start, lastOf(order, 'RETURN')),
        rest: order.toTakeBack,
      });
  }
}
