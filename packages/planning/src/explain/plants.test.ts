import { describe, expect, test } from 'vitest';
import { buildChain } from '../chain/build-chain.js';
import { analyse, Explainer, exportModel, isAside, solveChain, sumOf } from '../index.js';
import { readPlan } from '../plan/plan.js';
import { example, widgetChain, widgetPlan } from '../testing/cases.js';
import { without } from '../testing/lift.js';
import { Moves } from './gain-moves.js';

// Widgets cost 2 to make and sell at 9, and the town wants 10 a period.
const said = (entries) => entries.map(({ message }) => message.en);
const [widget, part] = ['widget', 'part'].map((item) => ({ site: 'works', item }));
const ONCE = { periods: ['p1'] };
const buying = (terms) => ({
  bom: [{ item: 'widget', component: 'part', quantity: 2 }],
  purchases: [{ ...part, supplier: 'Acme', unitCost: 1, ...terms }],
});
const withCrew = (crew) => ({
  resources: [{ capacity: 100 }, { site: 'works', id: 'crew', capacity: 12, ...crew }],
  loads: [{ ...widget, resource: 'line', uses: 'crew', capacityUse: 2 }],
});
const lean = (terms) => ({ ...widget, resource: 'line', recipe: 'lean', unitCost: 2, ...terms });
const sellingParts = (quantity, price) => ({
  demands: [{}, { customer: 'yard', item: 'part', quantity }],
  outlets: [{}, { ...part, customer: 'yard', price }],
});
const OFFCUTS = { byProducts: [{ item: 'widget', product: 'part', quantity: 0.5 }] };
const PERISHING = {
  periods: ['p1', 'p2', 'p3'],
  operations: [{ capacity: [99, 0, 0] }],
  stocks: [{ maxAge: 1 }, { maxAge: 0 }],
};

describe('why demand is short', () => {
  test.each([
    ['a slow supplier', buying({ leadTime: 1 }), ['works, part, Acme: the lead time of 1 period is too long']],
    ["a supplier's minimum", buying({ minimum: 500 }), ['works, part, Acme: more would take the minimum order of 500']],
    [
      "a supplier's lot",
      { ...ONCE, ...buying({ lotSize: 18 }) },
      ['works, part, Acme: more would take another whole lot of 18'],
    ],
    ['an order cost', buying({ orderCost: 500 }), ['works, part, Acme: more would take the cost of another order']],
    [
      'a price that pays only for a large order',
      { ...buying({ unitCost: 4 }), purchaseTiers: [{ ...part, supplier: 'Acme', from: 900, unitCost: 1 }] },
      ['works, part, Acme: the lower price takes an order of 900'],
    ],
    [
      'a batch',
      { ...ONCE, operations: [{ lotSize: 9 }] },
      ['works, widget, line: more would take another whole batch of 9'],
    ],
    [
      'a minimum batch',
      { operations: [{ minimum: 200 }] },
      ['works, widget, line: more would take the minimum batch of 200'],
    ],
    ['a crew, and not the machine', withCrew(), ['works, crew: no regular time is left']],
    [
      'shifts that are all booked',
      { ...ONCE, ...withCrew({ shifts: 2, shiftSize: 2, shiftCost: 1 }) },
      ['works, crew: no regular time is left, with all 2 extra shifts booked'],
    ],
    [
      'a shift that does not pay',
      { ...ONCE, ...withCrew({ shifts: 2, shiftSize: 8, shiftCost: 29 }) },
      ['works, crew: no regular time is left', 'works, crew: more would take another extra shift'],
    ],
    [
      'a full lane behind a crew that could book a shift',
      { ...ONCE, ...withCrew({ shifts: 2, shiftSize: 8, shiftCost: 5 }), lanes: [{ capacity: 6 }] },
      ['works → store, widget: no lane capacity is left'],
    ],
    [
      'a full line whose setup is carried in',
      {
        ...ONCE,
        resources: [{ capacity: 6, carriesSetup: true }],
        operations: [{ setupCost: 500, running: true }],
      },
      ['works, line: no regular time is left'],
    ],
    [
      'a shelf life',
      PERISHING,
      [
        'works, widget, line: no production capacity is left',
        'store, widget: earlier goods would not last: the shelf life is 0 periods',
        'works, widget: earlier goods would not last: the shelf life is 1 period',
      ],
      { period: 'p3' },
    ],
    [
      'another recipe that needs a setup',
      { ...ONCE, ...buying({ capacity: 12 }), operations: [{}, lean({ setupCost: 500 })], ...spare() },
      ['works, widget, line, lean: more would take another setup', 'works, part, Acme: no purchase capacity is left'],
    ],
    [
      'another recipe that is too dear',
      { ...ONCE, ...buying({ capacity: 12 }), operations: [{}, lean({ unitCost: 11 })], ...spare() },
      [
        'works, part, Acme: no purchase capacity is left',
        'works, widget, line, lean: this alternative does not pay, as one more costs 11 and brings 9',
      ],
    ],
    [
      'a by-product of what nobody wants more of',
      { ...ONCE, ...OFFCUTS, ...sellingParts(8, 3) },
      [
        'works → yard, part: not worth serving, as one more costs 4 and brings 3',
        'works, widget, line: what is missing is a by-product of this, and to make more for its sake does not pay',
      ],
      { customer: 'yard' },
    ],
    [
      'a full line, where only the by-product makes it pay',
      { ...ONCE, ...OFFCUTS, ...sellingParts(8, 6), operations: [{ unitCost: 10 }], resources: [{ capacity: 6 }] },
      ['works, line: no regular time is left'],
    ],
    [
      'no room for the by-product',
      { ...ONCE, ...OFFCUTS, stocks: [{}, {}, { ...part, capacity: 3 }] },
      ['works, part: no stock capacity is left'],
    ],
  ])('%s', async (_, patch, expected, { customer = 'town', period = 'p1' } = {}) => {
    const chainCase = widgetChain(patch);
    const shortIn = ({ unmet }) => sumOf(unmet, (row) => (row.customer === customer ? row.quantity : 0));
    const solution = await solveChain(chainCase, { gap: 0 });
    const explainer = new Explainer(chainCase, solution.plan, { by: 'solveChain' });
    const { causes } = explainer
      .shortages(customer === 'town' ? 'shop' : 'maker', 9)
      .find((shortage) => shortage.period === period);
    expect(said(causes)).toEqual(expected);
    for (const cause of causes.filter(({ rule }) => rule !== 'notWorthServing' && !isAside(rule)))
      expect(shortIn(await solveChain(without(chainCase, [cause]), { gap: 0 }))).toBeLessThan(shortIn(solution) - 1e-6);
  });

  /** The lean recipe takes no parts, and leaves some dust. */
  function spare() {
    return {
      items: [{}, {}, { id: 'dust' }],
      byProducts: [{ item: 'widget', recipe: 'lean', product: 'dust', quantity: 1 }],
    };
  }
});

test('a crew and its shifts are worth expanding, and the machine is not', async () => {
  const { expansions } = await analyse(
    widgetChain({ ...ONCE, ...withCrew({ shifts: 1, shiftSize: 4, shiftCost: 3 }) }),
  );
  // A shift makes 2 more at a margin of 7, and 1.2 more hours make 0.6.
  expect(expansions.ranked.map(({ message, gain, periods }) => [message.en, gain, periods])).toEqual([
    ['works, crew: extra shifts (one more in a period, less its cost)', 11, ['p1']],
    ['works, crew: regular time', 4.2, ['p1']],
  ]);
});

describe('why there is no plan', () => {
  const noRoom = { capacity: 0 };
  const TIGHT = { ...ONCE, stocks: [noRoom, noRoom, { ...part, ...noRoom }] };

  test.each([
    [{ ...TIGHT, operations: [{ lotSize: 7 }] }, 'works, widget, line, p1: batches are whole lots of 7.'],
    [{ ...TIGHT, operations: [{ minimum: 12 }] }, 'works, widget, line, p1: a batch is nothing or at least 12.'],
    [{ ...TIGHT, ...buying({ lotSize: 15 }) }, 'works, part, Acme, p1: orders are whole lots of 15.'],
    [{ ...TIGHT, ...buying({ minimum: 25 }) }, 'works, part, Acme, p1: an order is nothing or at least 25.'],
    [PERISHING, 'works, widget, p2: the shelf life, in periods, is 1.'],
    [
      { ...ONCE, ...withCrew({ shifts: 1, shiftSize: 4 }) },
      'works, crew, p1: the number of extra shifts is limited to 1.',
    ],
  ])('names %#, once, with its figure', async (patch, term) => {
    const { conflict, fixes } = await solveChain(widgetChain({ ...patch, markets: [{ unmet: 'forbidden' }] }));
    expect(said(conflict).filter((each) => each === term)).toEqual([term]);
    expect(fixes.length).toBeGreaterThan(0);
  });
});

test('orders, shifts and scrap are moves of their own', () => {
  const chain = buildChain(
    widgetChain({
      ...buying({ orderCost: 6 }),
      ...withCrew({ shifts: 2, shiftSize: 4, shiftCost: 5 }),
      stocks: [{ scrapCost: 2, initial: 3 }],
    }),
  );
  const plan = (orders, count, scrapped) =>
    readPlan(chain, {
      ...widgetPlan(),
      purchases: orders.map((quantity, i) => ({ ...part, supplier: 'Acme', period: `p${i + 1}`, quantity })),
      shifts: [{ site: 'works', resource: 'crew', period: 'p1', count }],
      scrap: [{ ...widget, period: 'p1', quantity: scrapped }],
    });
  const moves = new Moves(chain, plan([20, 20], 2, 0.5), plan([40], 0, 3)).summingTo(1100n);
  expect(moves.map(({ kind, message, amount }) => [kind, message.en, amount])).toEqual([
    ['make', 'works, crew: book 2 extra shifts fewer', 10],
    ['buy', 'works, part, Acme: place 1 order fewer', 6],
    ['hold', 'works, widget: scrap 2.5 more', -5],
  ]);
});

test("an exported model names a plant's columns and rows", async () => {
  const written = Buffer.from(await exportModel(example('invented-jam'), 'lp')).toString();
  const names = ['carry_kitchen_jam_kettle_fresh_W3', 'shifts_kitchen_crew_W2', 'scrap_kitchen_stones_W2'];
  for (const name of [...names, 'buy_kitchen_fruit_orchard_W1', 'for_batchLot_kitchen', 'shelfLife_kitchen_fruit_W2'])
    expect(written).toContain(name);
});
