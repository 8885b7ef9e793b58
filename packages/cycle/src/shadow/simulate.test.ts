import { collaborate, evaluatePlan, planIn, sumOf } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { example, widgetChain } from '../../../planning/src/testing/cases.js';
import { dice, forSeeds, randomChain } from '../../../planning/src/testing/random-chain.js';
import { randomFreight } from '../../../planning/src/testing/random-freight.js';
import { randomPlant } from '../../../planning/src/testing/random-plant.js';
import { simulate } from './simulate.js';

const IS_LONG = import.meta.env.MODE === 'long';
const periods = ['p1', 'p2', 'p3'];
const town = (quantity) => [{ customer: 'town', item: 'widget', quantity }];
const byPeriod = (rows) => periods.map((label) => sumOf(rows, (row) => (row.period === label ? row.quantity : 0)));
const warningsOf = ({ warnings }) => warnings.map(({ en }) => en).join('\n');

/** At a price of 10, the shop would lose 1 on a widget, so alone it orders none. The chain earns 7 on each. */
const dear = (patch = {}) => widgetChain({ periods, lanes: [{ price: 10 }], ...patch });

describe('figures worked out by hand', () => {
  test('with right forecasts, the promise comes true', async () => {
    const year = await simulate(dear({ stocks: [{ holdingCost: 1 }, { holdingCost: 1 }] }), { window: 2 });
    expect(year).toMatchObject({ status: 'optimal', promised: 210, gain: { mean: 210 }, alone: 0, warnings: [] });
    expect(year.gainByPeriod.map(({ mean }) => mean)).toEqual([70, 140, 210]);
    expect(year.companies).toMatchObject([
      { id: 'maker', together: 240, compensation: -135, final: 105, chanceBelowAlone: 0 },
      { id: 'shop', together: -30, compensation: 135, final: 105, service: { together: { fillRate: 1 } } },
    ]);
  });

  test('compensation follows the plan, so the shop bears what does not sell', async () => {
    // It sells 4 of 10, tops up to 10, sells those to the 15 who come, and is left with the last 10.
    const year = await simulate(dear(), { window: 1, actuals: town([4, 15, 0]) });
    const [{ together }] = year.runs;
    expect(byPeriod(together.plan.shipments)).toEqual([10, 4, 10]);
    expect(byPeriod(together.plan.deliveries)).toEqual([4, 10, 0]);
    expect(together.closingStock).toEqual([{ site: 'store', item: 'widget', quantity: 10 }]);
    // 14 sold at 9, 24 made at 2. Each of the 24 brings the shop 1 for its planned loss and 3.50 of the gain.
    expect(year.gain).toEqual({ mean: 78, low: 78, high: 78 });
    expect(year.companies).toMatchObject([
      { final: 84, chanceBelowAlone: 0 },
      { together: -114, compensation: 108, final: -6, chanceBelowAlone: 1 },
    ]);
    expect(year.service.together).toEqual({ fillRate: 14 / 19, stock: 48, closingStock: 90 });
    expect(warningsOf(year)).toMatch(/ends with much more stock/);
  });

  test('goods without room are refused, and a seller earns no compensation for them', async () => {
    const year = await simulate(dear({ stocks: [{}, { capacity: 2 }] }), { window: 1, actuals: town([4, 10, 10]) });
    const [{ together }] = year.runs;
    expect(byPeriod(together.plan.shipments)).toEqual([6, 8, 10]);
    expect(together.breaches).toEqual([]);
    expect(warningsOf(year)).toMatch(/In 1 of 3 cycles, goods lacked or found no room/);
  });

  test('goods that are already on their way and find no room are written off', async () => {
    const chain = widgetChain({ periods, lanes: [{ leadTime: 1 }], stocks: [{}, { capacity: 2 }] });
    const year = await simulate(chain, { window: 2, actuals: town([10, 3, 10]) });
    const [{ alone }] = year.runs;
    expect(byPeriod(alone.plan.scrap)).toEqual([0, 5, 0]);
    expect(alone.breaches).toMatchObject([{ rule: 'scrap', period: 'p2', amount: 5 }]);
    expect(warningsOf(year)).toMatch(/A hard rule could not be kept/);
  });

  test('demand that must be met gets nothing that was not ordered in time, and is named', async () => {
    const chain = widgetChain({ periods, markets: [{ unmet: 'forbidden' }], operations: [{ capacity: 12 }] });
    const [{ alone }] = (await simulate(chain, { window: 2, actuals: town([15, 10, 10]) })).runs;
    expect(byPeriod(alone.plan.deliveries)).toEqual([10, 10, 10]);
    expect(alone.breaches).toMatchObject([{ rule: 'demandInFull', period: 'p1', amount: 5 }]);
  });

  test('a backorder rolls into the next cycle', async () => {
    const chain = widgetChain({ periods, markets: [{ unmet: 'backorder', shortageCost: 1 }] });
    const [{ alone }] = (await simulate(chain, { window: 2, actuals: town([15, 10, 10]) })).runs;
    expect(byPeriod(alone.plan.deliveries)).toEqual([10, 15, 10]);
  });

  test('alone, a company sells only its share of a market, and together the members serve it in common', async () => {
    const chain = widgetChain({
      ...{ periods, stocks: [{ initial: 100 }, {}], lanes: [{ capacity: 0 }] },
      outlets: [{}, { site: 'works', customer: 'town', item: 'widget', price: 9 }],
    });
    const [{ alone, together }] = (await simulate(chain, { window: 2, actuals: town([20, 4, 10]) })).runs;
    expect(byPeriod(alone.plan.deliveries)).toEqual([10, 2, 5]);
    expect(byPeriod(together.plan.deliveries)).toEqual([20, 4, 10]);
  });

  test('a customer order waits for its period, also beyond the first window', async () => {
    const customerOrders = [{ id: 'o', customer: 'town', item: 'widget', quantity: 25, due: 'p3' }];
    const [{ alone }] = (await simulate(widgetChain({ periods, customerOrders }), { window: 2 })).runs;
    expect(byPeriod(alone.plan.deliveries)).toEqual([10, 10, 25]);
    expect(alone.breaches).toEqual([]);
  });

  test('a commitment counts what has left, and each window bears its part of the rest', async () => {
    const span = { id: 'k', seller: 'maker', buyer: 'shop', first: 'p1', last: 'p3' };
    const year = await simulate(dear({ commitments: [{ ...span, least: 12, most: 25 }] }), { window: 1 });
    const [{ alone, together }] = year.runs;
    expect(byPeriod(alone.plan.shipments)).toEqual([4, 4, 4]);
    expect(byPeriod(together.plan.shipments)).toEqual([10, 10, 5]);
    expect(year.warnings).toEqual([]);
  });

  test('what does not sell expires', async () => {
    const chain = widgetChain({ periods, stocks: [{}, { maxAge: 1, holdingCost: 0.1 }] });
    const year = await simulate(chain, { window: 2, actuals: town([4, 1, 10]) });
    expect(byPeriod(year.runs[0].alone.plan.scrap)).toEqual([0, 5, 0]);
    expect(year.warnings).toEqual([]);
  });

  test('goods on their way take their room at the gate', async () => {
    const chain = widgetChain({
      ...{ periods, sites: [{}, { inboundCapacity: [0, 6, 6] }] },
      lanes: [{ leadTime: 1 }, { from: 'works', to: 'store', item: 'widget', mode: 'express', price: 6 }],
    });
    const year = await simulate(chain, { window: 2 });
    expect(byPeriod(year.runs[0].alone.plan.deliveries)).toEqual([0, 6, 6]);
    expect(year.warnings).toEqual([]);
  });

  test('each cycle plans on the forecast that is made for it', async () => {
    const forecastAt = (period) => town(periods.map(() => 3 + period));
    const [{ alone }] = (await simulate(widgetChain({ periods }), { window: 1, forecastAt })).runs;
    expect(byPeriod(alone.plan.shipments)).toEqual([3, 4, 5]);
  });
});

test('a chain with nothing to coordinate gains nothing', async () => {
  const chain = widgetChain({ periods, firmPeriods: 0, stocks: [{ holdingCost: 1 }, { holdingCost: 1 }] });
  const year = await simulate(chain, { window: 2, error: 0.3, runs: 3 });
  expect(year).toMatchObject({ promised: 0, gain: { mean: 0, low: 0, high: 0 }, chanceOfLoss: 0 });
  expect(new Set(year.runs.map(({ alone }) => alone.objective)).size).toBe(3);
  for (const { alone, together } of year.runs) expect(together.plan).toEqual(alone.plan);
});

test('a seed gives the same runs, however many follow', async () => {
  const demandsOf = async (options) =>
    (await simulate(dear(), { window: 1, error: 0.2, ...options })).runs.map(({ demands }) => demands);
  const [first, second] = await demandsOf({ runs: 2, seed: 7 });
  expect(await demandsOf({ runs: 1, seed: 7 })).toEqual([first]);
  expect(await demandsOf({ runs: 1, seed: 8 })).not.toEqual([first]);
  expect(second).not.toEqual(first);
});

test("the companies' means add up to the chain's, to the cent", async () => {
  const { companies, gain, alone } = await simulate(dear(), { window: 1, error: 0.4, runs: 3 });
  const sum = (figure) => sumOf(companies, (each) => Math.round(100 * figure(each)));
  expect(sum((each) => each.compensation)).toBe(0);
  expect(sum((each) => each.gain.mean)).toBe(Math.round(100 * gain.mean));
  expect(sum((each) => each.final)).toBe(Math.round(100 * (alone + gain.mean)));
});

test.each([
  [{ window: 0 }, /window must be/],
  [{ window: 1, error: 20 }, /For 20%, give 0.2/],
  [{ window: 1, error: 0.1, actuals: town(1) }, /not both/],
  [{ window: 1, actuals: town([1, 2]) }, /each of the 3 periods/],
  [{ window: 1, actuals: [{ customer: 'village', item: 'widget', quantity: 1 }] }, /market of the case/],
])('refuses %j', (options, cause) => expect(simulate(dear(), options)).rejects.toThrow(cause));

test('stops when it is told to', async () => {
  const stop = new AbortController();
  const onProgress = ({ done }) => done > 1 && stop.abort(new Error('Stopped'));
  await expect(simulate(dear(), { window: 2, error: 0.2, signal: stop.signal, onProgress })).rejects.toThrow('Stopped');
});

function randomOrders(seed) {
  const [chain, between] = [randomChain(seed), dice(seed + 2)];
  const customerOrders = chain.outlets.map(({ site, customer, item }, i) => ({
    ...{ id: `o${i}`, customer, item, company: chain.sites.find(({ id }) => id === site).company },
    ...{ quantity: between(1, 30), due: chain.periods[between(0, chain.periods.length - 1)], priority: between(1, 2) },
    ...{ mayBeLate: between(0, 1) === 1, maySplit: between(0, 1) === 1 },
  }));
  return checkChainCase({ ...chain, customerOrders });
}

describe.each([randomChain, randomPlant, randomFreight, randomOrders].map((make) => [make.name, make]))(
  '%s',
  (_, make) => {
    const count = IS_LONG ? 12 : 1;

    test('what is carried out replays, and later actuals change no earlier decision', () =>
      forSeeds(count, async (seed) => {
        const chain = make(seed);
        const options = { window: Math.max(2, chain.firmPeriods ?? 1), rule: 'equal' };
        const year = await simulate(chain, { ...options, error: 0.5, runs: 1, seed });
        if (year.status === 'infeasible') return;
        const [{ demands, ...ways }] = year.runs;
        const actuals = demands.map((row) => ({ ...row, quantity: row.quantity.with(-1, 1000 * (seed % 2)) }));
        const [other] = (await simulate(chain, { ...options, actuals })).runs;
        const earlier = chain.periods.slice(0, -1);
        for (const [name, { plan, objective, breaches }] of Object.entries(ways)) {
          const replayed = evaluatePlan({ ...chain, scenarios: [], demands }, plan);
          expect(replayed.objective).toBeCloseTo(objective, 1);
          expect(replayed.breaches).toEqual(breaches);
          expect(breaches.filter(({ rule }) => !MAY_GIVE.includes(rule))).toEqual([]);
          expect(planIn(other[name].plan, earlier)).toEqual(planIn(plan, earlier));
        }
        expect(sumOf(ways.together.compensations, ({ amount }) => amount)).toBeCloseTo(0, 6);
      }));

    test.runIf(IS_LONG)('one firm window with right forecasts earns what it promises', () =>
      forSeeds(count, async (seed) => {
        const given = make(seed);
        const [first] = given.scenarios;
        const demands = given.demands.filter(({ scenario }) => scenario === undefined || scenario === first.id);
        const chain = {
          ...given,
          firmPeriods: given.periods.length,
          scenarios: first ? [{ ...first, probability: 1 }] : [],
          demands,
        };
        const promise = await collaborate(chain, { rule: 'equal' });
        if (promise.status === 'infeasible') return;
        const year = await simulate(chain, { window: chain.periods.length, rule: 'equal' });
        expect(year.gain.mean).toBeCloseTo(promise.gain, 1);
        for (const [i, { final }] of promise.companies.entries()) expect(year.companies[i].final).toBeCloseTo(final, 0);
      }),
    );
  },
);

const MAY_GIVE = ['scrap', 'demandInFull', 'safetyStock', 'stockFloor', 'laneFloor', 'commitmentLeast'];

test.runIf(IS_LONG)('cement, rolled for 24 months, earns the 3.1% that an independent model finds', async () => {
  const cement = example('cement');
  const repeated = (row) =>
    Object.fromEntries(
      Object.entries(row).map(([name, value]) => [name, Array.isArray(value) ? Array(4).fill(value).flat() : value]),
    );
  const tables = Object.entries(cement).filter(([name, rows]) => Array.isArray(rows) && name !== 'periods');
  const chain = {
    ...{ ...cement, ...Object.fromEntries(tables.map(([name, rows]) => [name, rows.map(repeated)])) },
    periods: Array.from({ length: 24 }, (_, i) => `m${i + 1}`),
  };
  const year = await simulate(chain, { window: 6, rule: 'equal' });
  expect(year.gain.mean / year.alone).toBeCloseTo(0.031, 3);
});
