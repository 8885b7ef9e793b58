import { chainTables, checkChainCase, checkJoinedCase, rowsIn } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { evaluatePlan, generateChain, monthlyLevel, planTwoLevels, solveChain } from '../index.js';
import { breadChain, weeks } from '../testing/levels.js';
import { dice, forSeeds, shuffleRows } from '../testing/random-chain.js';
import { randomPlant } from '../testing/random-plant.js';
import { roll } from './two-levels.js';

const RUNS = import.meta.env.MODE === 'long' ? 20 : 1;

/** The case over so many weeks, with each series as `pick` reads it. */
function overWeeks(chainCase, length, pick) {
  const stretched = (row) =>
    Object.fromEntries(
      Object.entries(row).map(([name, value]) => [
        name,
        Array.isArray(value) ? weeks(length).map((_, t) => pick(value, t, name)) : value,
      ]),
    );
  const tables = Object.keys(chainTables).map((name) => [name, rowsIn(chainCase, name).map(stretched)]);
  return checkChainCase({ ...chainCase, ...Object.fromEntries(tables), periods: weeks(length) });
}

function weeklyPlant(seed, length) {
  const [plant, between] = [randomPlant(seed), dice(seed + 3)];
  const items = plant.items.map((item) => ({ ...item, family: [undefined, 'F', 'F', 'G'][between(0, 3)] }));
  return overWeeks(
    { ...plant, items },
    length,
    (series, t, name) => series[name === 'expiring' ? t : t % series.length] ?? (name === 'expiring' ? 0 : null),
  );
}

test('with one item in each family and even weeks, both levels earn the same', () =>
  forSeeds(3 * RUNS, async (seed) => {
    const chain = generateChain({ seed, companies: 5, products: 2, periods: 1, scenarios: 1, linear: true });
    const items = chain.items.map((item) => ({ ...item, family: `${item.id}s` }));
    const stocks = chain.stocks.map(({ initial, ...row }) => row);
    const weekly = overWeeks({ ...chain, items, stocks }, 13, ([first]) => first);
    const [months, whole] = [await solveChain(monthlyLevel(weekly).chainCase), await solveChain(weekly)];
    expect(months.objective / whole.objective).toBeCloseTo(1, 7);
  }));

test('any plant gives a sound monthly case, with all its demand, in any order of rows', () =>
  forSeeds(15 * RUNS, async (seed) => {
    const weekly = weeklyPlant(seed, 9);
    const level = monthlyLevel(weekly);
    const stored = JSON.parse(JSON.stringify(level));
    expect(stored).toEqual(level);
    checkJoinedCase(stored.chainCase);
    const unmet = (chainCase) =>
      evaluatePlan(chainCase, {}).unmet.filter((row) => row.period === chainCase.periods.at(-1));
    const asBackorders = (chainCase) => ({
      ...chainCase,
      markets: [
        ...new Map(
          chainCase.demands.map(({ customer, item }) => [
            customer + item,
            {
              customer,
              item,
              unmet: 'backorder',
              backlog: chainCase.markets.find((row) => row.customer === customer && row.item === item)?.backlog,
            },
          ]),
        ).values(),
      ],
    });
    const [inMonths, inWeeks] = [level.chainCase, weekly].map((each) =>
      unmet(asBackorders(each)).reduce((sum, row) => sum + row.quantity, 0),
    );
    expect(inMonths).toBeCloseTo(inWeeks);
    expect(monthlyLevel(shuffleRows(weekly, seed)).families).toEqual(level.families);
  }));

test('the rest of a best plan is a best plan of what is left', () =>
  forSeeds(2 * RUNS, async (seed) => {
    const plant = weeklyPlant(seed, 6);
    const demands = plant.demands.filter(({ scenario }) => [undefined, plant.scenarios[0]?.id].includes(scenario));
    const once = new Map(demands.map(({ scenario, ...row }) => [row.customer + row.item, row]));
    const weekly = { ...plant, scenarios: [], demands: [...once.values()] };
    const solved = [];
    const rolled = await roll(weekly, 1, async (rest) => solved[solved.push(await solveChain(rest, { gap: 0 })) - 1]);
    expect(solved).toHaveLength(2);
    expect(rolled.objective).toBeCloseTo(solved[0].objective, 2);
  }));

test('a year that is rolled keeps every rule, and builds for a season that its window does not see', async () => {
  const peak = (level) => ({ quantity: weeks(26).map((_, week) => (week < 21 ? level : 6 * level)) });
  const year = breadChain({
    periods: weeks(26),
    stocks: [{}, {}, { initial: 30 }, { initial: 10 }],
    resources: [{ capacity: 80 }],
    operations: [{}, { capacityUse: 1 }],
    demands: [peak(30), peak(10)],
    lanes: [{ leadTime: 1 }, { leadTime: 1 }],
    customerOrders: [{ id: 'fair', customer: 'town', item: 'rye', quantity: 25, due: 'W11' }],
    commitments: [{ id: 'c', seller: 'maker', buyer: 'shop', family: 'bread', first: 'W2', last: 'W20', least: 500 }],
  });
  const [rolled, whole] = [await planTwoLevels(year, { roll: true, window: 2, values: 'own' }), await solveChain(year)];
  expect(evaluatePlan(year, rolled.plan)).toMatchObject({ breaches: [], objective: rolled.objective });
  expect(rolled.objective / whole.objective).toBeGreaterThan(0.99);
  expect(rolled.objective).toBeLessThanOrEqual(whole.objective + 1e-6);
});
