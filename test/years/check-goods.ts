import { expect } from 'vitest';
import { TalliedOrder } from './tally-order.js';
import { FIRST_STOCK, label, LANES, NOTHING, periodOf, sum, TOLERANCE, unitsOf } from './terms.js';

export const ORDER = `id number cycleNumber isSeller period promisedPeriod quantity confirmed dispatched received lost returned
  toDispatch toTakeBack line { partner } history { id kind period booked quantity provisional isReversed }`;
const GOODS = ['DISPATCH', 'RECEIPT', 'LOSS', 'RETURN', 'TAKE_BACK'];
const PLATFORMS = ['COUNTED_ON', 'CHANGE'];

export function expectNear(found, tallied, what, within = 1e-3) {
  if (!(Math.abs(found - tallied) <= within)) expect.fail(`${what}: the API has ${found}, and the tally ${tallied}.`);
}

/** The orders that a plan or a change calls for are the tally's input, so it takes them as their sellers see them. */
export async function adoptOrders({ tally, firms }) {
  for (const lane of Object.values(LANES)) {
    for (const seen of (await firms[lane.seller].inCycle('orders', ORDER)).filter(({ isSeller }) => isSeller)) {
      const { id, number, quantity, confirmed } = seen;
      let order = tally.orders.find((each) => each.id === id);
      if (!order)
        tally.orders.push(
          (order = new TalliedOrder({ id, number, lane, quantity, confirmed, period: periodOf(seen.period) })),
        );
      for (const step of seen.history.slice(order.steps.length)) {
        expect(PLATFORMS).toContain(step.kind);
        tally.take(order, { kind: step.kind, period: periodOf(step.period), quantity: step.quantity });
        if (step.kind === 'CHANGE') Object.assign(order, { quantity, confirmed });
      }
    }
  }
}

/** Each period's orders, with the rests that are counted on, bring what the plan ships. */
export function checkOrdersFollowPlan({ tally }) {
  const { plans, periods } = tally.cycle;
  for (const lane of Object.values(LANES)) {
    const orders = tally.orders.filter((order) => order.lane === lane);
    periods.forEach((period, place) => {
      const own = orders.filter(
        (order) => order.period === period && order.number.split('/')[2] === `${tally.cycle.number}`,
      );
      const rests = orders.flatMap((order) => order.standing('COUNTED_ON')).filter((step) => step.period === period);
      const planned = plans.shipments[lane.seller].quantities[place];
      expectNear(
        sum([...own, ...rests], ({ quantity }) => quantity),
        planned,
        `Ordered ${lane.item} for ${label(period)}`,
      );
    });
  }
}

export function checkOrder(order, seen, code) {
  const units = unitsOf(code, order.lane);
  const figures = {
    ...{
      quantity: order.quantity,
      confirmed: order.confirmed ?? 0,
      toDispatch: order.toDispatch,
      toTakeBack: order.toTakeBack,
    },
    ...{
      dispatched: order.total('DISPATCH'),
      received: order.total('RECEIPT'),
      lost: order.total('LOSS'),
      returned: order.total('RETURN'),
    },
  };
  for (const [name, tonnes] of Object.entries(figures))
    expectNear(seen[name] ?? 0, tonnes * units, `${order.number}, ${name}`);
  expect(seen.promisedPeriod).toBe(label(order.promised));

  // Provisional receipts come one for each dispatch, where the tally knows only each period's total.
  for (let place = 0; place < order.steps.length; place++) {
    const [step, part] = [order.steps[place], seen.history[place]?.quantity / units];
    if (step.provisional && step.kind === 'RECEIPT' && part < step.quantity - NOTHING)
      order.steps.splice(place, 1, { ...step, quantity: part }, { ...step, quantity: step.quantity - part });
  }
  expect(
    seen.history.map(({ kind }) => kind),
    order.number,
  ).toEqual(order.steps.map(({ kind }) => kind));
  order.steps.forEach((step, place) => {
    const { id, period, booked, quantity, provisional } = seen.history[place];
    step.id = id;
    if (!GOODS.includes(step.kind)) return;
    expect([period, booked, provisional], order.number).toEqual([
      label(step.period),
      label(step.booked),
      step.provisional,
    ]);
    expectNear(quantity, step.quantity * units, `${order.number}, step ${place + 1}`);
  });
}

/** Whatever steps were let through, no goods come from nowhere. */
function checkLimits(order, tally) {
  const atMost = (less, more, what) => expect(less, `${order.number}: ${what}`).toBeLessThanOrEqual(more + 1e-4);
  atMost(order.total('TAKE_BACK'), order.total('RETURN'), 'taken back, of what is returned');
  atMost(order.total('RETURN'), order.total('RECEIPT'), 'returned, of what is received');
  atMost(order.total('LOSS'), order.total('DISPATCH'), 'lost, of what is dispatched');
  atMost(order.total('RECEIPT'), order.quantity * (1 + TOLERANCE), 'received, of what is ordered');
  if (!tally.isReported) return;
  const came = order.total('RECEIPT', tally.cycle.last + order.lane.leadTime);
  atMost(came + order.total('LOSS'), order.total('DISPATCH'), 'come or lost, of what left in closed periods');
}

/** A member's balances and orders, and while the cycle is not planned yet, its data. */
export async function checkGoods(run, code) {
  const { tally, firms, stage } = run;
  const { start, last } = tally.cycle;
  const isOpening = ['DEFINITION', 'LOCAL_PLAN', 'EXCHANGE', 'NEGOTIATION'].includes(stage);
  const rows = (table) => `${table}: dataRows(datasetId: "${firms[code].datasetId}", table: ${table}) { nodes }`;
  const { data, errors } = await firms[code].send(`{
    balances(cycleId: "${tally.cycle.id}") { nodes { book item quantity } }
    orders(cycleId: "${tally.cycle.id}", first: 5000) { nodes { ${ORDER} } }
    ${isOpening ? ['STOCKS', 'MARKETS'].map(rows).join(' ') : ''}
  }`);
  expect(errors).toBeUndefined();

  for (const order of tally.orders.filter(({ lane }) => [lane.seller, lane.buyer].includes(code))) {
    const seen = data.orders.nodes.find(({ id }) => id === order.id);
    if (seen) checkOrder(order, seen, code);
    else expect(order.isOpen, `${order.number} is open, and not listed`).toBe(false);
    checkLimits(order, tally);
  }
  const held = (book, item) =>
    sum(data.balances.nodes, (each) => (each.book === book && each.item === item ? each.quantity : 0));
  for (const item of Object.keys(FIRST_STOCK[code])) {
    expectNear(held('STOCK', item), tally.stock(code, item, last), `${code}'s stock of ${item}`);
    expectNear(held('IN_TRANSIT', item), tally.inTransit(code, item, last), `${code}'s ${item} in transit`);
    if (!isOpening) continue;
    const [row, opening] = [data.STOCKS.nodes.find((each) => each.item === item), tally.opening(code, item)];
    expectNear(row.initial ?? 0, Math.max(0, opening.initial), `${code}'s data, opening ${item}`);
    // No lane takes more than a period, so all that is under way is due in the first.
    expectNear(row.inTransit?.[label(start)] ?? 0, opening.inTransit, `${code}'s data, ${item} in transit`);
    expectNear(
      sum(Object.values(row.inTransit ?? {}), Number),
      opening.inTransit,
      `${code}'s data, all ${item} in transit`,
    );
  }
  if (code !== 'S') return;
  const backorder = tally.backorder(tally.closed.has(code) ? last : start - 1, last);
  expectNear(held('BACKORDER', 'F50'), backorder, 'Backorders');
  if (isOpening) expectNear(data.MARKETS.nodes[0].backlog ?? 0, backorder, 'Backorders in the data');
}

/** Earlier entries are all there as they were, and so are the balances of closed cycles. */
export async function checkLedgerOnlyGrows(run, code) {
  const [firm, before] = [run.firms[code], run.ledgers[code] ?? []];
  const entries = await firm.list('movements', { chainId: firm.chainId }, 'id kind book item period happened quantity');
  const now = new Map(entries.map((entry) => [entry.id, entry]));
  expect(before.map(({ id }) => now.get(id))).toEqual(before);
  const known = new Set(before.map(({ id }) => id));
  expect(entries.filter(({ id, period }) => !known.has(id) && periodOf(period) < run.tally.cycle.start)).toEqual([]);
  run.ledgers[code] = entries;
}
