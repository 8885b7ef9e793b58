import { describe, expect, test } from 'vitest';
import { analyse, collaborate, solveChain } from '../index.js';
import { example, widgetChain } from '../testing/cases.js';
import { forRandomChains } from '../testing/random-chain.js';

/** One firm period, in which 10 are wanted at odds of 0.2, and otherwise 30. Each costs 2 and sells at 9. */
const newsvendor = (patch) =>
  widgetChain({
    periods: ['p1'],
    scenarios: [
      { id: 'low', probability: 0.2 },
      { id: 'high', probability: 0.8 },
    ],
    demands: [{ scenario: 'low' }, { customer: 'town', item: 'widget', scenario: 'high', quantity: 30 }],
    ...patch,
  });

describe('the value of information', () => {
  test.each(['highs', 'glpk'])('and the trade-off match the sums by hand, on %s', async (solver) => {
    // Making 30 earns 30 or 210, so 174. With foresight it is 70 or 210. Making the mean of 26 earns 38 or 182.
    const analysis = await analyse(newsvendor(), { solver });
    expect(analysis).toMatchObject({ objective: 174, perfectInformation: 8, stochasticSolution: 20.8, notes: [] });
    // A unit above 10 adds 5.2 to the mean and takes 2 off the worst case, so it pays up to a weight of 0.72.
    expect(analysis.riskTradeOff.map(({ weight, expected, worstCase }) => [weight, expected, worstCase])).toEqual([
      [0, 174, 30],
      [0.25, 174, 30],
      [0.5, 174, 30],
      [0.75, 70, 70],
      [1, 70, 70],
    ]);
  });

  test("counts the mean plan's shifts as booked", async () => {
    // A shift makes 13 and costs 10. Two cover the mean of 26; a third adds 4 at odds of 0.8, and pays.
    const resources = [{ capacity: 0, shifts: 3, shiftSize: 13, shiftCost: 10 }];
    const { stochasticSolution } = await analyse(newsvendor({ firmPeriods: 0, resources }));
    expect(stochasticSolution).toBe(12.4);
  });

  test('is 51,127.39 on cement', async () => {
    expect(await analyse(example('cement-scenarios'))).toMatchObject({
      perfectInformation: 51127.39,
      perfectInformationError: 0,
    });
  });

  test('is nothing without scenarios', async () => {
    expect(await analyse(widgetChain())).toMatchObject({ perfectInformation: 0, stochasticSolution: 0, notes: [] });
  });

  test('says so when the plan for the mean cannot be carried out', async () => {
    const { notes } = await analyse(newsvendor({ markets: [{ unmet: 'forbidden' }] }));
    expect(notes.map(({ en }) => en)).toEqual([expect.stringContaining('cannot be carried out')]);
  });
});

describe('a weight on the worst outcomes', () => {
  test('gives up expected profit for the worst case', async () => {
    expect(await solveChain(newsvendor({ riskWeight: 0.8 }))).toMatchObject({
      status: 'optimal',
      objective: 70,
      risk: { weight: 0.8, worstCase: 70 },
    });
  });

  test('stops at the least expected profit, and counts for nothing where no plan reaches that', async () => {
    const cautious = newsvendor({ riskWeight: 0.8 });
    expect((await solveChain(cautious, { leastExpected: 100 })).objective).toBeCloseTo(100, 1);
    expect((await solveChain(cautious, { leastExpected: 500 })).objective).toBe(174);
  });

  test('takes the gain down to nothing at most', async () => {
    // At this price the shop alone orders 10, for a baseline of 70. What the maker sells itself is its own risk.
    const direct = { site: 'works', customer: 'town', item: 'widget', price: 9, share: 0 };
    const dear = { lanes: [{ price: 8 }], outlets: [{}, direct] };
    expect((await collaborate(newsvendor({ ...dear, riskWeight: 0.5 }))).gain).toBe(104);
    // Here it orders 30 alone, so all caution would come out of the baseline.
    const { gain, companies } = await collaborate(newsvendor({ riskWeight: 1 }));
    expect([gain, ...companies.map(({ final, baseline }) => final - baseline)]).toEqual([0, 0, 0]);
  });
});

describe('a stress test', () => {
  const HOLDING = { stocks: [{ holdingCost: 1 }, { holdingCost: 1 }] };
  const stress = async (shock, patch) =>
    (await analyse(widgetChain({ ...HOLDING, ...patch }), { shock: { periods: ['p1', 'p2'], ...shock } })).stress;

  test('keeps the firm quantities, and plans the rest again', async () => {
    expect(await stress({ demand: 0.5 })).toMatchObject({
      before: { profit: 140, fillRate: 1 },
      after: { profit: 175, fillRate: 0.8333 },
      cuts: [],
    });
    // The 5 left over are held for a period, and none is made for the second.
    expect((await stress({ demand: -0.5 })).after).toMatchObject({ profit: 65, fillRate: 1 });
  });

  test('cuts only what an outage stops', async () => {
    expect(await stress({ periods: ['p1'], lane: { from: 'works', to: 'store' } })).toMatchObject({
      after: { profit: 60, fillRate: 0.5, companies: [{ profit: 20 }, { profit: 40 }] },
      cuts: [{ decision: 'shipments', period: 'p1', quantity: 10 }],
    });
    const { cuts } = await stress({ periods: ['p1'], site: 'works' });
    expect(cuts.map(({ decision }) => decision)).toEqual(['production', 'shipments']);
  });

  test('pays for the shifts that are booked, and stops the orders that would arrive in an outage', async () => {
    const resources = [{ capacity: 0, shifts: 1, shiftSize: 10, shiftCost: 15 }];
    expect((await stress({ periods: ['p1'], site: 'works' }, { resources })).after.profit).toBe(70 - 2 * 15);
    const buying = {
      operations: [{ capacity: 0 }],
      purchases: [{ site: 'works', item: 'widget', unitCost: 2, leadTime: 1 }],
    };
    expect((await stress({ periods: ['p2'], site: 'works' }, buying)).cuts).toMatchObject([
      { decision: 'purchases', period: 'p1' },
    ]);
  });

  test('still meets the demand that must be met where it can, even at a loss', async () => {
    const atALoss = { markets: [{ unmet: 'forbidden' }], outlets: [{ price: 1 }] };
    expect((await stress({ periods: ['p1'], site: 'works' }, atALoss)).after).toMatchObject({
      profit: -10,
      fillRate: 0.5,
    });
  });

  test('refuses a shock that names what the case lacks', async () => {
    await expect(stress({ periods: ['p9'], site: 'mill', lane: { from: 'store', to: 'works' } })).rejects.toThrow(
      /period "p9".*\n.*site "mill".*\n.*lane "store, works"/,
    );
  });
});

test('every question about a random chain gets an answer', () =>
  forRandomChains(2, async (chainCase, seed) => {
    const shock = { periods: ['p1'], demand: 0.3, site: chainCase.sites[seed % 5].id };
    const analysis = await analyse(chainCase, { shock });
    expect(analysis).toMatchObject({
      perfectInformationError: 0,
      stochasticSolutionError: 0,
      stress: { proven: true },
    });
    expect(analysis.stress.before.profit).toBeCloseTo(analysis.objective, 1);
    const { joint } = await collaborate(chainCase, { rule: 'equal', gap: 0 });
    expect(analysis.gain.baseline + analysis.gain.amount).toBeCloseTo(joint.objective, 1);
  }));
