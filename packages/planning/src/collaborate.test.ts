import { describe, expect, test } from 'vitest';
import { collaborate, evaluatePlan, generateChain, planBaseline, SHARING_RULES } from './index.js';
import { example, widgetChain } from './testing/cases.js';

const column = ({ companies }, field) => companies.map((company) => company[field]);
const shipped = ({ plan }) => plan.shipments.map(({ period, quantity }) => [period, quantity]);

describe('the baseline', () => {
  test('a buyer orders earlier when its seller confirms less', async () => {
    const { baseline } = await collaborate(
      widgetChain({ sites: [{ outboundCapacity: [20, 4] }], stocks: [{}, { holdingCost: 1 }] }),
    );
    expect(baseline).toMatchObject({ rounds: 2, settled: true, objective: 134 });
    expect(shipped(baseline)).toEqual([
      ['p1', 16],
      ['p2', 4],
    ]);
  });

  test('it is the same on every run, even where a plant has many setups', async () => {
    const chainCase = generateChain({ seed: 1, companies: 4, products: 10, periods: 12, scenarios: 1 });
    const plan = async () => (await planBaseline(chainCase, { gap: 0.03 })).plan;
    const first = await plan();
    expect(first.setups.length).toBeGreaterThan(0);
    expect([await plan(), await plan()]).toEqual([first, first]);
  });

  test('a seller refuses orders that lose it money, unless it reckons a shortage cost', async () => {
    const lanes = [{ price: 1 }];
    expect((await collaborate(widgetChain({ lanes }))).baseline.objective).toBe(0);
    expect(column(await collaborate(widgetChain({ lanes, stocks: [{ shortageCost: 2 }] })), 'baseline')).toEqual([
      -20, 160,
    ]);
  });

  test('a seller at cost confirms, so that no tie passes for a gain', async () => {
    expect((await collaborate(widgetChain({ lanes: [{ price: 2 }] }))).gain).toBe(0);
  });

  test('demand that must be met is met, however early the orders have to move', async () => {
    const periods = Array.from({ length: 14 }, (_, i) => `p${i + 1}`);
    const patch = {
      periods,
      sites: [{ outboundCapacity: 1 }],
      stocks: [{}, { holdingCost: 0.1 }],
      markets: [{ unmet: 'forbidden' }],
      demands: [{ quantity: periods.map((_, i) => (i === 13 ? 13 : 0)) }],
    };
    const { baseline } = await collaborate(widgetChain(patch));
    expect(baseline).toMatchObject({ settled: true, unmet: [] });
  });

  test('each company plans for its share of a market', async () => {
    const outlets = [{ share: 3 }, { site: 'works', customer: 'town', item: 'widget', price: 4 }];
    const result = await collaborate(widgetChain({ outlets }));
    expect(column(result, 'baseline')).toEqual([15 * 3 + 5 * 2, 15 * 4]);
    expect(result.gain).toBe(25);
  });

  test('orders that never settle end in a valid plan', async () => {
    const { baseline, warnings } = await collaborate(example('invented-5'), { rule: 'equal' });
    expect(baseline).toMatchObject({ settled: false, proven: true });
    expect(warnings.map(({ en }) => en)).toEqual([expect.stringContaining('a different baseline')]);
    const replayed = evaluatePlan(example('invented-5'), baseline.plan);
    expect(replayed.breaches).toEqual([]);
    expect(replayed.objective).toBeCloseTo(baseline.objective, 2);
  });

  test('a company without a plan of its own is named, with the reason', async () => {
    const result = await collaborate(widgetChain({ markets: [{ unmet: 'forbidden' }], operations: [{ capacity: 8 }] }));
    expect(result).toMatchObject({ status: 'infeasible', company: 'shop' });
    expect(result.message.en).toBe('shop has no feasible plan of its own with what is confirmed by maker.');
    expect(result.breaches[0].rule).toBe('demandInFull');
  });
});

describe('sharing', () => {
  // Alone, the shop buys 10 in the second period only: the first is priced above what it can sell for.
  const dearAtFirst = {
    lanes: [{ price: [10, 5] }],
    outlets: [{ deliveryCost: 0.5 }],
    companies: [{ weight: 1 }, { weight: 2 }],
  };

  test.each([
    ['equal', [32.5, 32.5]],
    ['proportional', [52, 13]],
    ['weights', [21.67, 43.33]],
    ['shapley', [32.5, 32.5]],
    ['nucleolus', [32.5, 32.5]],
  ])('%s', async (rule, shares) => {
    const result = await collaborate(widgetChain(dearAtFirst), { rule });
    expect(result.gain).toBe(65);
    expect(column(result, 'baseline')).toEqual([30, 35]);
    expect(column(result, 'share')).toEqual(shares);
  });

  test('a company that adds nothing gets nothing by Shapley, and an equal part makes the others want to leave', async () => {
    const withBystander = widgetChain({ ...dearAtFirst, companies: [{}, {}, { id: 'bystander' }] });
    const fair = await collaborate(withBystander);
    expect(column(fair, 'share')).toEqual([32.5, 32.5, 0]);
    expect(fair.sharing.stable).toBe(true);
    const equal = await collaborate(withBystander, { rule: 'equal' });
    expect(column(equal, 'share')).toEqual([21.67, 21.67, 21.66]);
    expect(equal.sharing).toMatchObject({
      stable: false,
      leavers: { companies: ['maker', 'shop'], worth: 65, share: 43.34 },
    });
  });

  test('weights that are all zero are refused', async () => {
    await expect(
      collaborate(widgetChain({ companies: [{ weight: 0 }, { weight: 0 }] }), { rule: 'weights' }),
    ).rejects.toThrow('companies, field weight');
  });
});

test.each(SHARING_RULES)('cement gains 4.2 percent, and %s leaves nobody worse off', async (rule) => {
  const result = await collaborate(example('cement'), { rule });
  expect(result.joint.objective).toBe(2846717269.68);
  expect(result.baseline.objective / 1e6).toBeCloseTo(2731, 0);
  expect(result.sharing).toMatchObject({ method: 'exact', groups: 254, unprovenGroups: 0 });
  expect(column(result, 'compensation').reduce((sum, amount) => sum + Math.round(amount * 100), 0)).toBe(0);
  for (const { baseline, final } of result.companies) expect(final).toBeGreaterThan(baseline);
});

test('with next to no time, the gain and every share are still not negative', async () => {
  const result = await collaborate(example('invented-4'), { timeLimit: 0.01 });
  expect(result.status).toBe('feasible');
  expect(result.gain === 0 || result.sharing.stable === null).toBe(true);
  expect(Math.min(result.gain, ...column(result, 'share'))).toBeGreaterThanOrEqual(0);
  expect(evaluatePlan(example('invented-4'), result.joint.plan).breaches).toEqual([]);
});

test.each(['baseline', 'joint', 'sharing'])('it can be cancelled at the %s step', async (at) => {
  const stop = new AbortController();
  const onProgress = ({ step }) => step === at && stop.abort(new Error('Cancelled'));
  await expect(collaborate(example('cement'), { signal: stop.signal, onProgress })).rejects.toThrow('Cancelled');
});
