import { checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { analyse, Explainer, isAside, planAlone, solveChain, sumOf } from '../index.js';
import { fault, widgetChain } from '../testing/cases.js';
import { without } from '../testing/lift.js';
import { dice, forRandomChains } from '../testing/random-chain.js';
import { inOtherUnits } from '../testing/units.js';

const RUNS = import.meta.env.MODE === 'long' ? 2 : 1;
const isLiftable = ({ rule }) => rule !== 'notWorthServing' && rule !== 'noLimit' && !isAside(rule);

async function explain(chainCase, company = 'shop') {
  const solution = await solveChain(chainCase, { gap: 0 });
  return { solution, shortages: new Explainer(chainCase, solution.plan, { by: 'solveChain' }).shortages(company, 99) };
}

/** What a shortage says is enough to lift: each cause, or those that go together. */
function liftings({ causes }) {
  const liftable = causes.filter(isLiftable);
  return liftable.some(({ together }) => together) ? [liftable] : liftable.map((cause) => [cause]);
}

function shortIn({ unmet }, { customer, period }) {
  const rows = unmet.filter((row) => row.customer === customer && row.period === period);
  return sumOf(rows, ({ quantity }) => quantity);
}

const PARTS = { bom: [{ item: 'widget', component: 'part', quantity: 2 }] };
const FARMS = {
  demands: [{}, { customer: 'farms', item: 'widget', quantity: 10 }],
  outlets: [{ price: 9 }, { site: 'store', customer: 'farms', item: 'widget', price: 15 }],
};
const DEAR = { periods: ['p1'], operations: [{ unitCost: 10 }] };
const SCENARIOS = {
  periods: ['p1'],
  scenarios: [
    { id: 'low', probability: 0.9 },
    { id: 'high', probability: 0.1 },
  ],
  demands: [{}, { customer: 'town', item: 'widget', scenario: 'high', quantity: 20 }],
};

// The town's shortage in the first period, with `a + b` for causes to lift together.
const CASES = [
  ['a full line', 'regularTime', { resources: [{ capacity: 6 }] }],
  ['a full lane', 'laneCapacity', { lanes: [{ capacity: 6 }] }],
  ['a full dock', 'outboundCapacity', { sites: [{}, { outboundCapacity: 6 }] }],
  [
    'scarce parts',
    'purchaseCapacity',
    { ...PARTS, purchases: [{ site: 'works', item: 'part', unitCost: 1, capacity: 12 }] },
  ],
  ['a slow lane', 'outOfReach', { lanes: [{ leadTime: 1 }] }],
  ['parts without a source', 'outOfReach', PARTS],
  ['a dear setup', 'setupNeeded', { operations: [{ setupCost: 500 }] }],
  ['a dear lane', 'laneUse', { lanes: [{ fixedCost: 500 }] }],
  ['a lot', 'lotSize', { lanes: [{ lotSize: 9 }], stocks: [{ holdingCost: 9 }, { holdingCost: 9 }] }],
  ['an unlikely scenario', 'firmPeriod', SCENARIOS],

  ['a safety stock that was bought', 'notWorthServing', { ...DEAR, stocks: [{}, { safetyStock: 20 }] }],
  ['a safety stock that was there', 'stockFloor', { ...DEAR, stocks: [{}, { safetyStock: 20, initial: 20 }] }],
  [
    'a safety stock that would only save purchases',
    'notWorthServing',
    { ...DEAR, ...FARMS, stocks: [{}, { safetyStock: 8, initial: 8 }] },
  ],
  [
    'a safety stock that is larger than those purchases',
    'stockFloor',
    { ...DEAR, ...FARMS, stocks: [{}, { safetyStock: 12, initial: 12 }] },
  ],
  [
    'a safety stock that takes scarce time',
    'stockFloor, regularTime',
    { periods: ['p1'], resources: [{ capacity: 12 }], stocks: [{}, { safetyStock: 5 }] },
  ],
  [
    'a safety stock that ends',
    'stockFloor, outOfReach',
    { lanes: [{ leadTime: 1 }], stocks: [{}, { safetyStock: [5, 0], initial: 5 }] },
  ],

  ['limits in a row', 'laneCapacity + regularTime', { lanes: [{ capacity: 6 }], resources: [{ capacity: 6 }] }],
  ['the tighter of two limits', 'regularTime', { lanes: [{ capacity: 7 }], resources: [{ capacity: 6 }] }],
  [
    'room that a better customer would take',
    'laneCapacity + regularTime',
    { ...FARMS, lanes: [{ capacity: 8 }], resources: [{ capacity: 6 }] },
  ],
  ['a shut lane to a loss', 'notWorthServing', { ...DEAR, lanes: [{ capacity: 0 }] }],
  ['a slow lane to a loss', 'notWorthServing', { ...DEAR, lanes: [{ leadTime: 1 }] }],
  ['parts for a loss', 'notWorthServing', { ...DEAR, ...PARTS }],
  ['a slow lane from a busy line', 'outOfReach', { lanes: [{ leadTime: 1 }], resources: [{ capacity: 10 }] }],
  ['two lead times', 'outOfReach + outOfReach', { lanes: [{ leadTime: 1 }], operations: [{ leadTime: 1 }] }],
  ['a cheap setup behind a limit', 'laneCapacity', { lanes: [{ capacity: 0 }], operations: [{ setupCost: 50 }] }],
  [
    'a setup that two periods pay for, behind a limit',
    'laneCapacity',
    { lanes: [{ capacity: 0 }], operations: [{ setupCost: 100 }] },
  ],
  [
    'a dear setup behind a limit',
    'laneCapacity + setupNeeded',
    { lanes: [{ capacity: 0 }], operations: [{ setupCost: 500 }] },
  ],
  [
    'a dear lane before a limit',
    'laneUse + regularTime',
    { lanes: [{ fixedCost: 500 }], resources: [{ capacity: 0 }] },
  ],
  [
    'a second lot that does not fit',
    'lotSize, laneCapacity',
    { periods: ['p1'], lanes: [{ lotSize: 5, capacity: 8 }] },
  ],
  [
    'a long setup before overtime',
    'setupTime',
    { resources: [{ capacity: 8, overtimeCapacity: 20 }], operations: [{ setupTime: 10 }] },
  ],
  [
    'a long and dear setup',
    'setupNeeded + setupTime',
    { resources: [{ capacity: 8 }], operations: [{ setupTime: 10, setupCost: 500 }] },
  ],
];

async function townIn(chainCase) {
  const { solution, shortages } = await explain(chainCase);
  const shortage = shortages.find(({ customer, period }) => customer === 'town' && period === 'p1');
  const rules = shortage.causes.map(({ rule }) => rule).join(shortage.causes[0].together ? ' + ' : ', ');
  return { solution, shortage, rules };
}

describe.each(CASES)('%s', (_, expected, patch) => {
  const chainCase = widgetChain(patch);

  test(`is ${expected}, and to lift that shrinks the shortage`, async () => {
    const { solution, shortage, rules } = await townIn(chainCase);
    expect(rules).toBe(expected);
    const shrinks = async (causes) =>
      shortIn(await solveChain(without(chainCase, causes), { gap: 0 }), shortage) < shortIn(solution, shortage) - 1e-6;
    for (const causes of liftings(shortage)) {
      expect(await shrinks(causes)).toBe(true);
      if (causes.length > 1) for (const cause of causes) expect(await shrinks([cause])).toBe(false);
    }
  });

  test('is the same in other units', async () => {
    for (const factor of [1e-4, 1e7])
      expect((await townIn(inOtherUnits(chainCase, () => factor))).rules).toBe(expected);
  });
});

test.each([
  ['why-setup-time', 'setupTime', 'M, A, oven: the setup takes 10 of regular time, and the resource has 8 left'],
  ['why-missing-component', 'outOfReach', 'M, glue: it has no source there: no purchase, operation or lane'],
])('%s', async (name, rule, en) => {
  expect((await analyse(fault(name))).shortages).toMatchObject([{ quantity: 40, causes: [{ rule, message: { en } }] }]);
});

test('what is not worth serving says what a unit costs and brings', async () => {
  const { shortage } = await townIn(widgetChain({ operations: [{ unitCost: 12 }], markets: [{ shortageCost: 1 }] }));
  expect(shortage.causes).toMatchObject([
    { rule: 'notWorthServing', unit: { cost: 12, worth: 10 }, via: { at: { from: 'works' } } },
  ]);
});

test("a seller's limit is traced through the lane, and the lane's own is not the seller's", async () => {
  const { shortage } = await townIn(widgetChain({ lanes: [{ capacity: 6 }], resources: [{ capacity: 6 }] }));
  expect(shortage.causes).toMatchObject([
    { via: undefined, message: { en: expect.stringContaining('one of 2 causes to lift together') } },
    { path: ['store', 'works'], periods: ['p1'], via: { at: { from: 'works', to: 'store' }, periods: ['p1'] } },
  ]);
});

test("a cost that is a partner's is never given as one's own, even by way of a safety stock", async () => {
  const { shortage } = await townIn(widgetChain({ ...DEAR, stocks: [{}, { safetyStock: 20, holdingCost: 1 }] }));
  expect(shortage.causes).toMatchObject([{ rule: 'notWorthServing', via: { at: { from: 'works' } } }]);
});

describe('a seller that plans alone, and expects orders of 20', () => {
  const at = { from: 'works', to: 'store', item: 'widget' };
  const orders = [{ decision: 'shipments', at, period: 'p1', most: 20 }];

  test.each([
    [8, ['regularTime'], { resources: [{ capacity: 12 }] }],
    [20, ['notWorthServing'], { operations: [{ unitCost: 6 }] }],
    [2, ['lotSize'], { lanes: [{ lotSize: 9 }] }],
    [20, ['laneUse'], { lanes: [{ fixedCost: 500 }] }],
    [20, ['outOfReach'], { lanes: [{ leadTime: 2 }] }],
    [0, [], {}],
  ])('is %d short for %j', async (quantity, rules, patch) => {
    const chainCase = widgetChain(patch);
    const { plan } = await planAlone(chainCase, 'maker', orders);
    const explainer = new Explainer(chainCase, plan, { by: 'planAlone', company: 'maker', orders });
    const causes = rules.map((rule) => ({ rule, via: undefined }));
    expect(explainer.shortages('maker', 9)).toMatchObject(
      quantity > 0 ? [{ lane: at, period: 'p1', quantity, value: 5 * quantity, causes }] : [],
    );
  });
});

/** With thin margins, and hard safety stocks that are there from the start. */
function tightened(chainCase, seed) {
  const between = dice(seed + 1);
  const kept = (level) => ({ initial: level, safetyStock: level, safetyStockCost: undefined });
  return checkChainCase({
    ...chainCase,
    stocks: chainCase.stocks.map((row) => (between(1, 5) === 1 ? { ...row, ...kept(between(3, 15)) } : row)),
    outlets: chainCase.outlets.map((row) => ({ ...row, price: between(15, 40) })),
  });
}

test('on random chains, each shortage has a cause, and lifting it sells or earns more', async () => {
  const allShort = ({ unmet }) => sumOf(unmet, ({ quantity }) => quantity);
  let [tried, shrunk] = [0, 0];
  await forRandomChains(15 * RUNS, async (random, seed) => {
    const chainCase = tightened(random, seed);
    const own = chainCase.sites.filter(({ company }) => company === 'D').map(({ id }) => id);
    const { solution, shortages } = await explain(chainCase, 'D');
    for (const shortage of shortages) {
      expect(shortage.causes.length).toBeGreaterThan(0);
      for (const { at, via } of shortage.causes) {
        const place = via?.at ?? at;
        expect([place.site, place.to, place.from].some((site) => own.includes(site))).toBe(true);
      }
      for (const causes of liftings(shortage)) {
        const lifted = await solveChain(without(chainCase, causes), { gap: 0 });
        const gains = [allShort(solution) - allShort(lifted), lifted.objective - solution.objective];
        expect(Math.max(...gains)).toBeGreaterThan(1e-6);
        tried++;
        if (shortIn(lifted, shortage) < shortIn(solution, shortage) - 1e-6) shrunk++;
      }
    }
  });
  expect(tried).toBeGreaterThan(20);
  // The rest go to other demand that is short.
  expect(shrunk / tried).toBeGreaterThan(0.75);
});
