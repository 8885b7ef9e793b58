import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { collaborate, evaluatePlan, generateChain, planChange, solveChain } from '../index.js';
import { widgetChain, widgetPlan } from '../testing/cases.js';
import { checkChainCase } from '@chainplan/tables';

const LANE = { from: 'works', to: 'store', item: 'widget' };
const shipped = ({ plan }) =>
  ['p1', 'p2'].map((label) => plan.shipments.find(({ period }) => period === label)?.quantity ?? 0);

test('an operation that is running pays no changeover in the first period', async () => {
  const objectiveIf = async (running) =>
    (await solveChain(widgetChain({ operations: [{ changeoverCost: 30, running }] }))).objective;
  expect([await objectiveIf(false), await objectiveIf(true)]).toEqual([110, 140]);
});

test("a lane's floor is shipped, also behind a setup, and is named when it cannot be", async () => {
  const floor = { lanes: [{ floor: [0, 35] }] };
  expect(shipped(await solveChain(widgetChain({ ...floor, operations: [{ setupCost: 1 }] })))[1]).toBe(35);
  expect(evaluatePlan(widgetChain(floor), widgetPlan()).breaches).toMatchObject([{ rule: 'laneFloor', amount: 25 }]);
  const none = await solveChain(widgetChain({ ...floor, operations: [{ capacity: 12 }] }));
  expect(none.conflict.map(({ rule }) => rule)).toContain('laneFloor');
});

describe('among plans that are about as good', () => {
  // The shop serves a second customer only in the joint plan, and holding costs this much at either end.
  const chainWith = (holdingCost, more) =>
    widgetChain({
      stocks: [{ holdingCost }, { holdingCost }],
      markets: [{}, { customer: 'farms', item: 'widget' }],
      demands: [{ quantity: 1000 }, { customer: 'farms', item: 'widget', quantity: 1000 }],
      outlets: [{}, { site: 'store', customer: 'farms', item: 'widget', price: 4 }],
      ...more,
    });
  const lastOf = (quantities) => widgetPlan({ make: quantities, ship: quantities });

  test.each([
    [0, [3000, 1000], [3000, 1000]],
    [0, [2500, 1500], [2500, 1500]],
    [0.001, [3000, 1000], [3000, 1000]],
    [0.5, [3000, 1000], [2000, 2000]],
  ])('with a holding cost of %s and a last plan of %j, the proposal ships %j', async (cost, last, expected) => {
    const result = await collaborate(chainWith(cost), { last: lastOf(last) });
    expect([shipped(result.joint), result.status]).toEqual([expected, 'optimal']);
    expect(result.gain).toBeGreaterThan(3998);
  });

  test.each([
    ['whole units', { items: [{ whole: true }] }],
    ['batches', { operations: [{ lotSize: 500 }] }],
    ['a setup that carries over', { resources: [{ carriesSetup: true }], operations: [{ setupCost: 100 }] }],
  ])("the last plan's quantities are kept with %s", async (_, plant) => {
    for (const last of [
      [4000, 0],
      [2500, 1500],
    ])
      expect(shipped((await collaborate(chainWith(0, plant), { last: lastOf(last) })).joint)).toEqual(last);
  });

  test('whole units move no further than a new demand asks', async () => {
    const { joint } = await collaborate(chainWith(0, { items: [{ whole: true }] }), { last: lastOf([2500, 1400]) });
    const [first, second] = shipped(joint);
    expect([first >= 2500, second >= 1400, first + second]).toEqual([true, true, 4000]);
  });

  test("the last plan's setups are kept", async () => {
    // One setup and holding cost as much as two setups.
    const chain = chainWith(0.05, { operations: [{ setupCost: 100 }] });
    for (const last of [
      [4000, 0],
      [2000, 2000],
    ])
      expect((await collaborate(chain, { last: lastOf(last) })).joint.plan.setups).toHaveLength(
        last.filter(Boolean).length,
      );
  });
});

describe('a change', () => {
  const ask = (patch, wish, more) =>
    planChange(widgetChain(patch), {
      author: 'shop',
      unchanging: [],
      standing: widgetPlan(),
      done: {},
      from: 'p1',
      wish: { lane: LANE, ...wish },
      ...more,
    });

  test('is granted in whole lots', async () => {
    expect(shipped((await ask({ lanes: [{ lotSize: 5 }] }, { quantity: 7, moreIn: 'p1' })).after)).toEqual([15, 10]);
  });

  test('pays for a setup that is far dearer than the goods, rather than call them impossible', async () => {
    const standing = widgetPlan({ make: [20, 0], setups: [{ period: 'p1' }] });
    const { before, after } = await ask(
      { operations: [{ setupCost: 1e5 }] },
      { quantity: 1, moreIn: 'p2' },
      { standing, from: 'p2' },
    );
    expect(after.companies[0].profit - before.companies[0].profit).toBe(3 - 1e5);
  });

  test('leaves alone what has happened, and what would pay without it', async () => {
    const done = { shipments: widgetPlan({ ship: [8, 0] }).shipments };
    const { after } = await ask({ operations: [{ unitCost: [2, 4] }] }, { quantity: 5, lessIn: 'p1' }, { done });
    expect(shipped(after)).toEqual([8, 10]);
    // Making everything in the first period would save 2 a unit. Only the 2 that are left over are held.
    expect(after.plan.production.map(({ regular }) => regular)).toEqual([10, 8]);
  });

  const inPeriod = (period, row) => [{ site: 'works', period, scenario: null, ...row }];

  test('takes back no scrap of a period that is over', async () => {
    const standing = { ...widgetPlan({ make: [15, 10] }), scrap: inPeriod('p1', { item: 'widget', quantity: 5 }) };
    const patch = { stocks: [{ scrapCost: 1 }], operations: [{ capacity: [15, 12] }] };
    const { after } = await ask(patch, { quantity: 5, moreIn: 'p2' }, { standing, from: 'p2' });
    expect([shipped(after), after.plan.scrap]).toEqual([[10, 12], standing.scrap]);
  });

  test('keeps later batches whole after one that fell short', async () => {
    const made = { make: [9, 10], ship: [9, 10], sell: [9, 10] };
    const question = { standing: widgetPlan(made), from: 'p2' };
    const { after } = await ask(
      { operations: [{ lotSize: 10, minimum: 10 }] },
      { quantity: 3, moreIn: 'p2' },
      question,
    );
    expect([shipped(after), after.plan.production.map(({ regular }) => regular)]).toEqual([
      [9, 13],
      [9, 20],
    ]);
  });

  test('counts on nothing that has expired', async () => {
    const patch = { stocks: [{ maxAge: 0 }], operations: [{ capacity: [15, 12] }] };
    const standing = widgetPlan({ make: [15, 10] });
    const { before, after } = await ask(patch, { quantity: 5, moreIn: 'p2' }, { standing, from: 'p2' });
    expect([shipped(after), before.plan.scrap, after.plan.scrap]).toMatchObject([
      [10, 12],
      [{ quantity: 5 }],
      [{ quantity: 5 }],
    ]);
  });

  test('saves no shift of a period that is over, and adds no setup to it', async () => {
    const standing = {
      ...widgetPlan({ make: [0, 0] }),
      shifts: inPeriod('p1', { resource: 'line', count: 1 }),
    };
    const { before, after } = await ask(
      {
        stocks: [{ initial: 20 }],
        resources: [{ carriesSetup: true, capacity: 10, shifts: [1, 0], shiftSize: 5, shiftCost: 7 }],
        operations: [{ setupTime: 8 }],
      },
      { quantity: 5, moreIn: 'p2' },
      { standing, from: 'p2' },
    );
    expect([shipped(after), after.companies[0].profit - before.companies[0].profit]).toEqual([[10, 12], 2 * 3]);
  });

  test('on random chains, more leaves the author’s other lanes alone, and less keeps every rule of every member', async () => {
    const property = fc.asyncProperty(fc.nat(1000), fc.nat(), fc.boolean(), async (seed, pick, isMore) => {
      const chain = checkChainCase(generateChain({ companies: 4, products: 2, periods: 4, seed }));
      const { plan } = await solveChain(chain, { gap: 0.01 });
      const ownerOf = (site) => chain.sites.find(({ id }) => id === site).company;
      const traded = plan.shipments.filter(({ from, to }) => ownerOf(from) !== ownerOf(to));
      const { from, to, item, period, quantity } = traded[pick % traded.length];
      const wish = { lane: { from, to, item }, quantity: quantity / 2, [isMore ? 'moreIn' : 'lessIn']: period };
      const author = ownerOf(to);
      const answer = await planChange(chain, {
        author,
        unchanging: [],
        standing: plan,
        done: {},
        from: chain.periods[0],
        wish,
      });
      if (answer.message) return expect(answer.message.en).toContain('None of it');
      const { breaches } = evaluatePlan(chain, answer.after.plan);
      // The author may choose to sell less, even where it has said that all demand must be met.
      const mayBreak = ({ rule, companies }) =>
        companies.every((id) => id === author) && (isMore || rule === 'demandInFull');
      expect(breaches.filter((breach) => !mayBreak(breach))).toEqual([]);
      if (!isMore) return;
      const others = ({ shipments }) =>
        shipments.filter(
          (row) =>
            [row.from, row.to].map(ownerOf).includes(author) &&
            !(row.from === from && row.to === to && row.item === item),
        );
      expect(others(answer.after.plan)).toEqual(others(plan));
    });
    await fc.assert(property, { seed: 15, numRuns: 8 });
  });
});
