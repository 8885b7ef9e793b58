import { expect, test } from 'vitest';
import { OrderTracer, solveChain } from '../index.js';
import { widgetChain } from '../testing/cases.js';

const order = (id, more = {}) => ({ id, customer: 'town', item: 'widget', quantity: 10, due: 'p3', ...more });
/** A part is bought, two make a widget, and that takes a period to reach the store. */
const chainWith = ({ leadTime = 0, capacity, others = [] }) =>
  widgetChain({
    periods: ['p1', 'p2', 'p3', 'p4', 'p5'],
    demands: [{ quantity: 0 }],
    stocks: [{ holdingCost: 0.2 }, { holdingCost: 0.3 }, { site: 'works', item: 'part', holdingCost: 0.01 }],
    bom: [{ item: 'widget', component: 'part', quantity: 2 }],
    purchases: [{ site: 'works', item: 'part', supplier: 'Forge', leadTime }],
    resources: [{ capacity }],
    lanes: [{ leadTime: 1 }],
    customerOrders: [order('A', { priority: 2 }), ...others],
  });

async function traced(terms, listener) {
  const chainCase = chainWith(terms);
  const { plan, customerOrders } = await solveChain(chainCase);
  const { steps, causes, note } = await new OrderTracer(chainCase, plan, listener).trace('A', 'widget');
  return {
    status: customerOrders[0].status,
    steps: steps.map(
      (step) => `${step.depth} ${step.kind} ${step.quantity} ${step.start}-${step.end}${step.isCause ? ' !' : ''}`,
    ),
    causes: causes.map(({ kind, place }) => `${kind}: ${place}`),
    note,
  };
}

test("a supplier's lead time is named, and without it the order is on time", async () => {
  expect(await traced({ leadTime: 3 })).toEqual({
    status: 'late',
    steps: ['0 delivery 10 p5-p5', '1 transfer 10 p4-p5', '2 production 10 p4-p4', '3 purchase 20 p1-p4 !'],
    causes: ['leadTime: works, part, Forge'],
    note: null,
  });
  expect(await traced({ leadTime: 0 })).toMatchObject({ status: 'onTime', causes: [], note: null });
});

test('an order that gets nothing shows the way to its cause', async () => {
  expect((await traced({ leadTime: 9 })).steps).toEqual(
    ['0 delivery', '1 transfer', '2 production', '3 purchase'].map(
      (step, i) => `${step} null null-null${i === 3 ? ' !' : ''}`,
    ),
  );
});

test('a full resource is named with the order that fills it, and lifting either is enough', async () => {
  const others = [order('urgent', { priority: 1 }), order('later', { priority: 1, due: 'p5', quantity: 1 })];
  const { causes, steps } = await traced({ capacity: 6, others });
  expect(causes).toEqual(['resource: works, line', 'order: urgent, town, widget']);
  expect(steps.filter((step) => step.endsWith('!'))).toEqual(['2 production 6 p3-p3 !', '2 production 2 p4-p4 !']);
  expect((await traced({ others })).status).toBe('onTime');
  expect((await traced({ capacity: 6, others: others.slice(1) })).status).toBe('onTime');
});

test("a company hears of nothing beyond its partner's shipment", async () => {
  const heard = await traced({ leadTime: 3 }, 'shop');
  expect(heard.steps).toEqual(['0 delivery 10 p5-p5', '1 partner 10 p4-p5 !']);
  expect(heard.causes).toEqual(['partner: works → store, widget']);
  expect((await traced({ leadTime: 3 }, 'maker')).steps).toEqual([]);
});

test('without time, no cause is guessed', async () => {
  const chainCase = chainWith({ leadTime: 3 });
  const tracer = new OrderTracer(chainCase, (await solveChain(chainCase)).plan);
  const { causes, note } = await tracer.trace('A', 'widget', { timeLimit: 0 });
  expect([causes, note.en]).toEqual([[], expect.stringMatching(/The search ended/)]);
});
