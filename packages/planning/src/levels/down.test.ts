import { checkChainCase } from '@chainplan/tables';
import { beforeAll, describe, expect, test } from 'vitest';
import { evaluatePlan, fitBands, monthlyLevel, reachedCapacities, solveChain, steer, steeringOf } from '../index.js';
import { breadChain, weeks } from '../testing/levels.js';

async function steeringFor(patch, options) {
  const level = monthlyLevel(breadChain(patch));
  const steering = await steeringOf(level, (await solveChain(level.chainCase)).plan, options);
  return JSON.parse(JSON.stringify(steering));
}

const window = (from, to, patch) => breadChain({ periods: weeks(to).slice(from - 1), ...patch });
const ranges = ({ bands }) => bands.map(({ first, last, least, most }) => [first, last, least, most]);
const closing = ({ chainCase }) => chainCase.stocks.filter(({ closingLimit }) => closingLimit);
/** The third month needs 750 hours of the oven's 500. */
const peak = (level) => ({ quantity: weeks(13).map((_, week) => (week < 8 ? level : 3 * level)) });
const SEASON = { demands: [peak(30), peak(10)], stocks: [{}, {}, { holdingCost: 1 }, { holdingCost: 1 }] };

let even;
beforeAll(async () => (even = await steeringFor()));

describe('down', () => {
  test("a month's volume is a commitment within the band", () => {
    const steered = steer(window(1, 8), even, { band: 0.25 });
    expect(checkChainCase(steered.chainCase).commitments).toMatchObject([
      { seller: 'maker', buyer: 'shop', family: 'bread', first: 'W1', last: 'W4', least: 120, most: 200 },
      { first: 'W5', last: 'W8' },
    ]);
  });

  test('a month that has begun counts what was shipped, and one that goes on asks for its part', () => {
    const shipped = [{ seller: 'maker', buyer: 'shop', family: 'bread', month: 'M1', quantity: 100 }];
    expect(ranges(steer(window(3, 5), even, { shipped }))).toEqual([
      ['W3', 'W4', 44, 76],
      ['W5', 'W5', 36, 176],
    ]);
    expect(ranges(steer(window(3, 4), even))).toEqual([['W3', 'W4', 64, 96]]);
    expect(ranges(steer(window(3, 4), even, { shipped: [{ ...shipped[0], quantity: 500 }] }))).toEqual([
      ['W3', 'W4', 0, 0],
    ]);
  });

  test('a band allows for whole lots, and for goods that could not arrive in the window', () => {
    expect(ranges(steer(window(1, 4, { lanes: [{ lotSize: 50 }] }), even))).toEqual([['W1', 'W4', 100, 200]]);
    expect(ranges(steer(window(1, 4, { lanes: [{ leadTime: 1 }] }), even))).toEqual([['W1', 'W4', 108, 176]]);
  });

  test('a band gives way to an even pace of what its ends have committed to', () => {
    const promise = { id: 'promise', seller: 'maker', buyer: 'shop', first: 'W1', shortfallPrice: 1 };
    const mostsWith = (...rows) => {
      const weekly = { ...window(1, 8), commitments: rows.map((row) => ({ ...promise, ...row })) };
      return steer(weekly, even).bands.map(({ most }) => most);
    };
    expect(mostsWith({ family: 'bread', last: 'W4', least: 170 })).toEqual([176, 176]);
    expect(mostsWith({ family: 'bread', last: 'W4', least: 200 })).toEqual([200, 176]);
    expect(mostsWith({ last: 'W6', least: 360 })).toEqual([240, 176]);
    expect(
      mostsWith({ item: 'white', last: 'W8', least: 300 }, { id: 'other', item: 'rye', last: 'W4', least: 50 }),
    ).toEqual([200, 176]);
  });

  test('weeks beyond the months are left as they are', () => {
    const later = window(14, 16);
    expect(steer(later, even)).toMatchObject({ bands: [], chainCase: later });
  });

  test('stock built for a season is split by need, and the weeks then build it', async () => {
    const steered = steer(window(1, 8, { stocks: SEASON.stocks }), await steeringFor(SEASON));
    // Halfway between a cost of 2.5 and a price of 6, with two months of holding: 5.05 for the family.
    expect(closing(steered)).toMatchObject([
      { site: 'works', item: 'white', closingLimit: 150, closingValue: 4.04 },
      { site: 'works', item: 'rye', closingLimit: 50, closingValue: 8.08 },
    ]);
    const { stocks } = await solveChain(steered.chainCase);
    expect(stocks.filter(({ period }) => period === 'W8').map(({ quantity }) => quantity)).toEqual([50, 150]);
  });

  test("a member's values do not change with its partner's figures, and the chain's do", async () => {
    const short = { ...SEASON, resources: [{ capacity: 60 }] };
    const valueAt = async (price, values) =>
      (await steeringFor({ ...short, outlets: [{ price }, { price }] }, { values })).stocks.find(
        ({ site }) => site === 'works',
      ).value[1];
    expect(await valueAt(30, 'own')).toBe(await valueAt(40, 'own'));
    expect(await valueAt(30, 'chain')).toBeCloseTo(30);
  });

  test('booked shifts are spread over the weeks that have any, and are paid even if idle', async () => {
    const oven = { capacity: 40, shifts: 2, shiftSize: 10, shiftCost: 7 };
    const steering = await steeringFor({ resources: [oven], stocks: [1, 2, 3, 4].map(() => ({ holdingCost: 5 })) });
    const idle = window(1, 4, { resources: [{ ...oven, capacity: 100, shifts: [2, 0, 2, 2] }] });
    const { chainCase } = steer(idle, steering);
    expect(checkChainCase(chainCase).resources[0].bookedShifts).toEqual([1, 0, 2, 1]);
    const { plan, objective } = await solveChain(chainCase);
    expect(objective).toBeCloseTo(4 * (30 * 8 + 10 * 10) - 4 * 7);
    expect(evaluatePlan(chainCase, { ...plan, shifts: [] }).breaches.map(({ rule }) => rule)).toContain('bookedShifts');
  });
});

describe('back up', () => {
  const fitted = (patch) => fitBands(steer(window(1, 4, patch), even));
  const agreed = { least: 144, most: 176 };

  test.each([
    ['the oven breaks down', { resources: [{ capacity: 30 }] }, { least: 120, most: 176 }],
    ['nobody needs the goods', { demands: [{ quantity: 10 }] }, { least: 80, most: 176 }],
    ['customers would be turned away', { demands: [{ quantity: 50 }] }, { least: 144, most: 240 }],
  ])('a band is widened no more than it takes when %s', async (_, patch, widened) => {
    const { widenings, chainCase, plan, isLeast } = await fitted(patch);
    expect(widenings).toMatchObject([{ seller: 'maker', buyer: 'shop', month: 'M1', agreed, ...widened }]);
    expect(chainCase.commitments).toMatchObject([widened]);
    expect(evaluatePlan(chainCase, plan).breaches).toEqual([]);
    expect(isLeast).toBe(true);
  });

  test('a cheaper source is no reason to widen one', async () => {
    const { widenings, chainCase } = await fitted({ purchases: [{ site: 'store', item: 'white', unitCost: 1 }] });
    expect(widenings).toEqual([]);
    expect((await solveChain(chainCase)).plan.purchases.reduce((sum, row) => sum + row.quantity, 0)).toBeCloseTo(16);
  });

  test('weeks that have no plan even without bands say why', async () => {
    const result = await fitted({ resources: [{ capacity: 10 }], markets: [{ unmet: 'forbidden' }] });
    expect(result.status).toBe('infeasible');
  });

  test('a resource has reached what its setups left in the weeks in which it was full', async () => {
    const reachedAt = async (capacity) => {
      const weekly = window(1, 2, {
        resources: [{ capacity }],
        operations: [{ setupTime: 5 }],
        demands: [{}, { quantity: 0 }],
      });
      return reachedCapacities(weekly, (await solveChain(weekly)).plan);
    };
    expect(await reachedAt(25)).toEqual([{ site: 'works', resource: 'oven', share: 0.8 }]);
    expect(await reachedAt(100)).toEqual([]);
  });
});
