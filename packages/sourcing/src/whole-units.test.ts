import { describe, expect, test } from 'vitest';
import { solveLine } from './make-or-buy/solve-line.js';
import { evaluateTender } from './procurement/evaluate.js';
import { solvePool } from './procurement/pool.js';
import { solveTender } from './procurement/solve-tender.js';
import { Effort } from './proof.js';
import { solveRisk } from './risk/solve-risk.js';
import { sweep } from './sweep.js';
import { leastTenderCost, lineCost, linePlans, riskByCount } from './testing/brute-force.js';
import { example, forCases, randomLine, randomRisk, smallTender } from './testing/cases.js';

const RUNS = 25;
const quantities = ({ orders }) => orders.map(({ quantity }) => quantity);
const isWhole = (units) => Math.abs(units - Math.round(units)) < 1e-6;

function randomPieces(pick) {
  const [periods, suppliers] = pick([['p0'], ['A', 'B', 'C']], [['p0', 'p1'], ['A']], [['p0'], ['A', 'B']]);
  const series = (...values) => periods.map(() => pick(...values));
  const maybe = (...values) => pick(undefined, undefined, pick(...values));
  const tiers = () =>
    pick(
      [],
      [{ from: 3.5, rate: 0.3 }],
      [3, 5].map((from) => ({ from, price: pick(2, 4.5, 7) })),
    );
  return {
    kind: 'procurement',
    periods,
    items: [
      {
        id: 'x',
        whole: true,
        demand: series(0, 1.5, 2.2, 4),
        holdingCost: pick(0, 0.5, 3),
        maxStock: maybe(0.5, 2),
        backorderCost: maybe(7, 20),
        maxDefectRate: maybe(0.03, 0.07),
      },
    ],
    suppliers: suppliers.map((id) => ({ id, orderCost: pick(0, 2), capacity: maybe(2.5, 5.5) })),
    offers: suppliers.map((supplier) => ({
      supplier,
      item: 'x',
      price: series(4, 5, 8),
      capacity: pick(3.5, 7, 7),
      lotSize: maybe(1, 2),
      minimum: maybe(2.5, 5),
      orderCost: series(0, 0, 6),
      defectRate: pick(0, 0.1),
    })),
    discounts: suppliers.flatMap((supplier) => tiers().map((tier) => ({ supplier, item: 'x', ...tier }))),
  };
}

describe('a tender', () => {
  test('with whole units, minimums, order costs and priced tiers has the optimum of brute force', () =>
    forCases(RUNS, randomPieces, async (tender) => {
      const [least, found] = [leastTenderCost(tender, 1, 7), await solveTender(tender, { gap: 0 })];
      expect(found.status).toBe(least === Infinity ? 'infeasible' : 'optimal');
      if (least === Infinity) return expect(found.message.en).toMatch(/Item x, period p\d/);
      expect(found.objective).toBeCloseTo(least, 4);
      expect(quantities(found).every(Number.isInteger)).toBe(true);
    }));

  test.each(['highs', 'glpk'])('of billions is rounded, and pays for the whole quantities, on %s', async (solver) => {
    const offers = [
      { supplier: 'A', price: 1, capacity: 1e9 + 0.5 },
      { supplier: 'B', price: 2 },
    ];
    const found = await solveTender(smallTender({ whole: true, demand: 3e9 + 0.25 }, offers), { solver });
    expect(found.status).toBe('optimal');
    const [fromA, fromB] = quantities(found);
    expect([fromA, fromB].every(Number.isInteger)).toBe(true);
    expect(fromA).toBeLessThanOrEqual(1e9);
    expect(fromA + fromB).toBeGreaterThan(3e9);
    expect(found.objective).toBe(fromA + 2 * fromB);
  });

  test('refuses fractions and orders under the minimum', () => {
    const tender = smallTender({ whole: true, demand: 2 }, [{ supplier: 'A', price: 1, minimum: 3 }]);
    const { breaches } = evaluateTender(tender, [{ supplier: 'A', item: 'bolt', period: 'p1', quantity: 2.25 }]);
    expect(breaches.map(({ rule, amount }) => [rule, amount])).toEqual([
      ['minimum', 0.75],
      ['whole', 0.25],
    ]);
  });

  test.each([
    [{ lotSize: 2.5 }, undefined, /offers, row 1, field lotSize: "bolt" is ordered in whole units/],
    [{}, {}, /discounts, row 1, field rate: Give a rate or a price\./],
    [{}, { item: 'bolt', rate: 0.1, price: 1 }, /field price: .*not both/],
    [{}, { price: 1 }, /field price: A price is for all units of one item/],
  ])('names the cell of bad input %#', (offer, tier, message) => {
    const discounts = tier ? [{ supplier: 'A', from: 5, ...tier }] : [];
    expect(() => smallTender({ whole: true }, [{ supplier: 'A', price: 2, ...offer }], { discounts })).toThrow(message);
  });
});

describe('a pool', () => {
  async function pooled(...tenders) {
    const members = await Promise.all(
      tenders.map(async (tender) => ({ tender, weight: 1, orders: (await solveTender(tender)).orders })),
    );
    return (await solvePool(members, ['bolt'], 'equal', { gap: 0 })).outcomes;
  }

  test('hands over whole units, even from an offer that sells fractions', async () => {
    const outcomes = await pooled(
      smallTender({ demand: 1.25 }, [{ supplier: 'A', price: 1 }]),
      ...['B', 'C'].map((supplier) => smallTender({ whole: true, demand: 2.5 }, [{ supplier, price: 5 }])),
    );
    expect(outcomes.map(({ receipts }) => receipts[0].quantity)).toEqual([1.25, 3, 3]);
    expect(quantities(outcomes[0])).toEqual([7.25]);
  });

  test('rations a shared supplier in whole units', async () => {
    const offers = [
      { supplier: 'A', price: 1, capacity: 5 },
      { supplier: 'B', price: 2 },
    ];
    const outcomes = await pooled(...[4, 4].map((demand) => smallTender({ whole: true, demand }, offers)));
    // Each has 2.5 of A, and so 2 units at 1 and 2 at 2. Together they use A's fifth unit.
    expect(outcomes.map(({ alone, saving }) => [Number(alone), Number(saving)])).toEqual([
      [600, 50],
      [600, 50],
    ]);
  });
});

describe('supplier risk', () => {
  test('has the optimum of brute force', () =>
    forCases(
      RUNS,
      (pick) => ({ ...randomRisk(pick, pick(2, 3, 4)), whole: true, demand: pick(1, 3, 7, 11) }),
      (risk) => {
        const found = solveRisk(risk, new Effort(0));
        expect(found.status).toBe('optimal');
        expect(found.objective).toBeCloseTo(Math.min(...riskByCount(risk, risk.demand).values()), 5);
        expect(found.allocation.every(({ share }) => isWhole(share * risk.demand))).toBe(true);
      },
    ));

  test.each([1009, 100_003, 1e9 + 7])('splits %d units at next to the cost of fractions', (demand) => {
    const [fractions, whole] = [false, true].map((whole) =>
      solveRisk(example('risk-six', { demand, whole }), new Effort(1e-4)),
    );
    expect(whole.status).toBe('optimal');
    expect(whole.allocation.every(({ share }) => isWhole(share * demand))).toBe(true);
    expect(whole.objective / fractions.objective).toBeGreaterThan(1 - 1e-8);
    expect(whole.objective / fractions.objective).toBeLessThan(1 + 10 / demand + 1e-8);
  });

  test('refuses a demand or a step that is not whole', () => {
    expect(() => example('risk-six', { whole: true, demand: 2.5 })).toThrow(/demand: In whole units/);
    expect(() => example('risk-six', { whole: true, demand: 101, step: 0.1 })).toThrow(/step: A step of 0.1 is no/);
  });
});

describe('make-or-buy', () => {
  test('has the optimum of brute force where a step is at most a unit, and else the cost of its whole units', () =>
    forCases(
      RUNS,
      (pick) => ({ ...randomLine(pick), whole: true, demand: pick(2, 3, 4, 7, 101) }),
      (line) => {
        const { status, objective, allocation } = solveLine(line, new Effort(0));
        const sourcesOf = ({ id }) => line.sources.filter(({ stage }) => stage === id);
        const shareOf = ({ stage, id }) =>
          allocation.find((row) => row.stage === stage && row.source === id)?.share ?? 0;
        expect(status).toBe('optimal');
        expect(allocation.every(({ share }) => isWhole(share * line.demand))).toBe(true);
        expect(objective).toBeCloseTo(
          lineCost(
            line,
            line.stages.map((stage) => sourcesOf(stage).map(shareOf)),
          ),
          5,
        );
        for (const stage of line.stages) {
          const inHouse = sourcesOf(stage).reduce((sum, source) => sum + (source.internal ? shareOf(source) : 0), 0);
          expect(inHouse).toBeGreaterThan(stage.minInternalShare - 1e-9);
        }
        if (line.step * line.demand > 1) return;
        const costs = linePlans({ ...line, step: 1 / line.demand }).map((plan) => lineCost(line, plan));
        expect(objective).toBeCloseTo(Math.min(...costs), 5);
      },
    ));

  test('is swept over whole demands', () => {
    const line = example('outsourcing-three-sources', { whole: true, step: 0.5 });
    const { points } = sweep(line, { field: 'demand', from: 100, to: 103 }, new Effort(0));
    expect(points.map(({ value }) => value)).toEqual([100, 101, 102, 103]);
  });
});
