import { checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { analyse, collaborate, evaluatePlan, generateChain, KEEPS_GOODS, planAlone, solveChain } from './index.js';
import { example, fault, widgetChain } from './testing/cases.js';
import { dice, forRandomChains, forSeeds } from './testing/random-chain.js';

const RUNS = import.meta.env.MODE === 'long' ? 4 : 1;
const shipped = ({ plan }) => plan.shipments.map(({ quantity }) => quantity);
const paid = ({ companies }) => companies.map(({ compensation }) => compensation + 0);

/** Companies in a row, each with a margin and without limits, so that each wants just what the chain does. */
function chainInAccord(seed) {
  const between = dice(seed);
  const tiers = Array.from({ length: between(2, 4) }, (_, i) => `t${i}`);
  const leadTimes = tiers.map(() => (between(0, 2) ? between(0, 2) : between(3, 14)));
  const periods = Array.from({ length: leadTimes.reduce((a, b) => a + b) + between(1, 5) }, (_, i) => `p${i + 1}`);
  const sold = { customer: 'town', item: 'x' };
  return checkChainCase({
    kind: 'chain',
    periods,
    companies: tiers.map((id) => ({ id })),
    items: [{ id: 'x' }],
    sites: tiers.map((id) => ({ id, company: id })),
    stocks: tiers.map((site) => ({ site, item: 'x', holdingCost: between(0, 3) / 100 })),
    operations: [{ site: 't0', item: 'x', unitCost: 5, leadTime: leadTimes[0] }],
    lanes: tiers
      .slice(1)
      .map((to, i) => ({ from: tiers[i], to, item: 'x', price: 10 * (i + 1), leadTime: leadTimes[i + 1] })),
    markets: [{ ...sold, unmet: between(0, 2) ? 'backorder' : 'lost', shortageCost: between(1, 5) / 10 }],
    demands: [{ ...sold, quantity: periods.map(() => (between(0, 2) ? between(1, 100) : 0)) }],
    outlets: [{ ...sold, site: tiers.at(-1), price: 50 }],
  });
}

/** The same, with a maker whose capacity comes and goes, and with stock that costs nothing, so that timing is a tie. */
function scarceChainInAccord(seed) {
  const between = dice(seed + 1);
  const { operations, stocks, ...rest } = chainInAccord(seed);
  const capacity = rest.periods.map(() => [0, 20, 40, 150][between(0, 3)]);
  return {
    ...rest,
    operations: [{ ...operations[0], capacity }],
    stocks: stocks.map(({ site, item }) => ({ site, item, initial: between(0, 2) ? 0 : 30 })),
    markets: [{ ...rest.markets[0], shortageCost: 0 }],
  };
}

describe('where there is nothing to coordinate', () => {
  test('a lead time of 12 gives no gain', async () => {
    const result = await collaborate(fault('gain-from-nothing'));
    expect(result).toMatchObject({
      status: 'optimal',
      gain: 0,
      gainLow: 0,
      gainHigh: 0,
      withheld: { cause: 'noGain' },
    });
    expect(result.baseline).toMatchObject({ objective: 1380, settled: true });
    expect(result.baseline.rounds).toBeLessThan(4);
    expect((await analyse(fault('gain-from-nothing'))).gain).toMatchObject({ baseline: 1380, amount: 0 });
  });

  test('nor does any other, at any tier', () =>
    forSeeds(30 * RUNS, async (seed) => {
      const chainCase = chainInAccord(seed);
      const result = await collaborate(chainCase);
      expect(result).toMatchObject({ gain: 0, gainHigh: 0, baseline: { settled: true } });
      expect(result.baseline.objective).toBeCloseTo((await solveChain(chainCase)).objective, 2);
    }));

  test('nor do ties in when to order from a scarce seller', () =>
    forSeeds(40 * RUNS, async (seed) => {
      expect(await collaborate(scarceChainInAccord(seed))).toMatchObject({ gain: 0, gainHigh: 0 });
    }));
});

describe('goods that a buyer would keep', () => {
  const given = (patch) => checkChainCase({ ...fault('stock-given-away'), ...patch });

  test('are not given away, though `solve` still moves them', async () => {
    const result = await collaborate(given());
    expect(shipped(result.joint).reduce((a, b) => a + b)).toBe(20);
    expect(result.gain).toBe(0.1);
    expect((await analyse(given())).gain.amount).toBe(0.1);
    expect(shipped(await solveChain(given()))).toEqual([1000]);
  });

  test('nor when the buyer makes them into something else', async () => {
    const { items, stocks } = given();
    const result = await collaborate(
      given({
        items: [...items, { id: 'Y' }],
        bom: [{ item: 'Y', component: 'X', quantity: 2 }],
        stocks: [...stocks, { site: 'b', item: 'Y', holdingCost: 0.1 }],
        operations: [{ site: 'b', item: 'Y' }],
      }),
    );
    expect(shipped(result.joint).reduce((a, b) => a + b)).toBe(20);
  });

  test('nor as the rest of one huge lot', async () => {
    const result = await collaborate(given({ lanes: [{ ...given().lanes[0], lotSize: 1000 }] }));
    expect(shipped(result.joint)).toEqual([]);
    expect(paid(result)).toEqual([0, 0]);
    expect(result.withheld.cause).toBe('keptGoods');
  });

  test.each([{ lotSize: 100 }, { minimum: 100 }])('nor as one more shipment under %j', async (terms) => {
    const { lanes, demands, stocks } = given();
    const result = await collaborate(
      given({
        lanes: [{ ...lanes[0], ...terms }],
        demands: [{ ...demands[0], quantity: 1000 }],
        stocks: [{ ...stocks[0], initial: 9000 }, stocks[1]],
      }),
    );
    expect(shipped(result.joint).reduce((a, b) => a + b)).toBe(2000);
  });

  describe("and a seller's stock that the buyer would use in place of making its own", () => {
    const makingAt = (unitCost) => collaborate(given({ operations: [{ site: 'b', item: 'X', unitCost }] }));

    test('stays with the seller when that saves next to nothing', async () => {
      expect(await makingAt(1)).toMatchObject({ gain: 0, withheld: { cause: 'keptGoods' } });
    });

    test('is used when that saves real money', async () => {
      // 20 units at 60 are not made, and the seller stores 20 and then 20 fewer; the buyer stores 10 for a period.
      expect((await makingAt(60)).gain).toBe(20 * 60 + 40 - 9.9);
    });
  });

  test('nor as what is left of a hedge when demand is low', async () => {
    // Alone the shop orders 10. The chain would earn 104 more on 30, of which the shop may keep 20.
    const hedged = widgetChain({
      periods: ['p1'],
      scenarios: [
        { id: 'low', probability: 0.2 },
        { id: 'high', probability: 0.8 },
      ],
      demands: [{ scenario: 'low' }, { customer: 'town', item: 'widget', scenario: 'high', quantity: 30 }],
      lanes: [{ price: 8 }],
    });
    expect(shipped((await collaborate(hedged)).joint)).toEqual([10, 10]);
  });

  test('are refused where bounds ask for them, with that reason', async () => {
    const baseline = (await collaborate(given())).baseline.plan;
    const atLeast = (least) => ({
      baseline,
      limits: [{ decision: 'shipments', at: { from: 's', to: 'b', item: 'X' }, period: '2027-01', least }],
    });
    expect(await solveChain(given(), atLeast(500))).toBe(KEEPS_GOODS);
    expect((await solveChain(given(), atLeast(2000))).fixes).not.toEqual([]);
    expect(shipped(await solveChain(given(), atLeast(15)))).toEqual([20]);
  });
});

describe('the agreed minimum', () => {
  const gaining65 = (minimumGain) =>
    widgetChain({ lanes: [{ price: [10, 5] }], outlets: [{ deliveryCost: 0.5 }], minimumGain });

  test('withholds a gain that is not above it', async () => {
    const result = await collaborate(gaining65(65));
    expect(result).toMatchObject({ gain: 0, gainLow: 65, gainHigh: 65, withheld: { cause: 'underMinimum' } });
    expect(result.joint).toMatchObject({
      status: 'feasible',
      objective: 65,
      bound: expect.closeTo(130),
      plan: result.baseline.plan,
    });
    expect(paid(result)).toEqual([0, 0]);
    expect(result.warnings).toEqual([result.withheld.explanation]);
    expect(result.sharing.stable).toBeNull();
  });

  test('lets one through that is', async () => {
    expect(await collaborate(gaining65(64.99))).toMatchObject({ gain: 65, withheld: null, warnings: [] });
  });
});

describe('a search that is not finished', () => {
  test('gives a range that meets that of an exact one, and moves money only for a true gain', () =>
    forRandomChains(20 * RUNS, async (chainCase, seed) => {
      const exact = await collaborate(chainCase, { rule: 'equal', gap: 0 });
      const rough = await collaborate(chainCase, { rule: 'equal', ...(seed % 2 ? { gap: 0.3 } : { timeLimit: 1e-3 }) });
      expect(rough.gainLow).toBeLessThanOrEqual(exact.gainHigh);
      expect(rough.gainHigh).toBeGreaterThanOrEqual(exact.gainLow);
      expect(rough.gain).toBeGreaterThanOrEqual(rough.gainLow);
      expect(rough.gain).toBeLessThanOrEqual(rough.gainHigh);
      if (rough.gainLow === 0) expect(paid(rough)).toEqual([0, 0, 0, 0]);
    }));

  test('shares nothing while orders are unsettled, and says what would help', async () => {
    const result = await collaborate(example('invented-1'), { timeLimit: 1e-3 });
    expect(result).toMatchObject({ gain: 0, gainLow: 0, withheld: { cause: 'unfinishedBaseline' } });
    expect(result.baseline).toMatchObject({ settled: false, proven: false, doubt: null });
    expect(result.joint.plan).toEqual(result.baseline.plan);
    expect(result.warnings[0].en).toContain('More time');
  });

  test('leaves no company worse off than doing nothing', async () => {
    const chainCase = generateChain({ seed: 3, companies: 4, products: 12, periods: 12, scenarios: 1 });
    const empty = { production: [], setups: [], purchases: [], shipments: [], deliveries: [] };
    const idle = evaluatePlan(chainCase, empty).companies;
    const { companies } = await collaborate(chainCase, { rule: 'equal', timeLimit: 1e-3 });
    companies.forEach(({ baseline }, i) => expect(baseline).toBeGreaterThanOrEqual(idle[i].profit - 0.01));
    const own = await planAlone(chainCase, idle.at(-1).id, [], { gap: 1 });
    expect(own.companies.at(-1).profit).toBeGreaterThanOrEqual(idle.at(-1).profit);
  });

  test('says when equal parts stand in for the rule', async () => {
    const help = async () => ({ take: async () => undefined });
    const result = await collaborate(example('cement'), { help });
    expect(result).toMatchObject({ rule: 'shapley', sharing: { rule: 'equal', method: 'none' } });
    expect(result.warnings.map(({ en }) => en)).toEqual([
      expect.stringContaining('agreed rule for sharing was not used'),
    ]);
  });
});
