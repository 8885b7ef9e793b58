import { isSolved, LinearModel, solve, sum } from '@chainplan/solver';
import { expect, test } from 'vitest';
import { Effort } from '../proof.js';
import { riskByCount, riskCost } from '../testing/brute-force.js';
import { example, forCases, randomRisk } from '../testing/cases.js';
import { evaluateRisk } from './evaluate.js';
import { optimiseRisk, solveRisk } from './solve-risk.js';

const exactly = (riskCase) => solveRisk(riskCase, new Effort(0));
const sharesOf = ({ suppliers }, allocation) =>
  suppliers.map(({ id }) => allocation.find(({ supplier }) => supplier === id)?.share ?? 0);
const expectSame = (found, wanted) => expect(Math.abs(found - wanted)).toBeLessThanOrEqual(1e-5 + 1e-7 * wanted);

test('on a grid, the best plan of each size is that of brute force', () =>
  forCases(
    300,
    (pick) => ({ ...randomRisk(pick), step: pick(1, 0.5, 0.2, 0.1) }),
    (riskCase) => {
      const least = riskByCount(riskCase, Math.round(1 / riskCase.step));
      const { status, objective, allocation, byCount, singleSource } = exactly(riskCase);
      expect(status).toBe('optimal');
      expectSame(objective, Math.min(...least.values()));
      expectSame(objective, riskCost(riskCase, sharesOf(riskCase, allocation)));
      expect(byCount.map(({ count }) => count)).toEqual([...least.keys()].sort());
      for (const { count, cost } of byCount) expectSame(cost, least.get(count));
      expectSame(singleSource.saving, least.get(1) - objective);
    },
  ));

test('among ten suppliers, where the search starts from a guess, it still finds the best', () =>
  forCases(
    30,
    (pick) => ({ ...randomRisk(pick, 10), step: 0.2 }),
    (riskCase) => expectSame(exactly(riskCase).objective, Math.min(...riskByCount(riskCase, 5).values())),
  ));

/** The mixed-integer programme over all events, written out. */
async function byProgramme({ demand, lossCost, emergencyCost, maxSuppliers = Infinity, suppliers }) {
  const model = new LinearModel();
  const shares = suppliers.map(() => model.variable());
  const used = suppliers.map(() => model.variable({ upper: 1, integer: true }));
  model.equal(sum(shares), 1, null);
  model.atMost(sum(used), maxSuppliers, null);
  suppliers.forEach(({ adminCost }, i) => {
    model.atMost(shares[i], used[i], null);
    model.spend(used[i].times(adminCost));
  });
  for (let event = 0; event < 1 << suppliers.length; event++) {
    const works = (i) => (event >> i) & 1;
    const chance = suppliers.reduce((all, { failureProbability: p }, i) => all * (works(i) ? 1 - p : p), demand);
    const over = (amount) => sum(shares.map((share, i) => share.times(works(i) * amount(suppliers[i]))));
    const [extra, lost] = [model.variable(), model.variable()];
    model.atMost(
      extra,
      over(({ flexibility }) => flexibility),
      null,
    );
    model.equal(sum([over(() => 1), extra, lost]), 1, null);
    model.spend(
      sum([over(({ unitCost }) => unitCost), extra.times(emergencyCost), lost.times(lossCost)]).times(chance),
    );
  }
  const solution = await solve(model, { gap: 0 });
  return isSolved(solution) ? -solution.objective : NaN;
}

test("with continuous shares, the optimum is a solver's over all events", () =>
  forCases(40, randomRisk, async (riskCase) => {
    const { status, objective, allocation, shortfall, costs } = exactly(riskCase);
    expect(status).toBe('optimal');
    expectSame(objective, await byProgramme(riskCase));
    expectSame(objective, riskCost(riskCase, sharesOf(riskCase, allocation)));
    expect(shortfall.reduce((all, { probability }) => all + probability, 0)).toBeCloseTo(1, 9);
    const lost = shortfall.reduce((all, { units, probability }) => all + units * probability, 0);
    expectSame(costs.loss, lost * riskCase.lossCost);
  }));

test('full prices give the plan of their premiums, and the cheapest offer beside it', () => {
  const premiums = example('risk-six');
  const suppliers = premiums.suppliers.map((row) => ({ ...row, unitCost: row.unitCost + 20 }));
  const full = exactly(example('risk-six', { fullPrices: true, lossCost: 70, emergencyCost: 30, suppliers }));
  expectSame(full.objective, exactly(premiums).objective);
  expect(full.baseCost).toBe(20_000);
});

test('a shortfall with too many outcomes to list comes in bands that keep its mean', () => {
  const suppliers = Array.from({ length: 14 }, (_, i) => ({
    id: `S${i}`,
    failureProbability: 0.3,
    flexibility: Math.sqrt(i + 2) / 10,
    unitCost: 0,
    adminCost: 0,
  }));
  const riskCase = example('risk-six', { suppliers });
  const shares = suppliers.map((_, i) => (i + 1) / 105);
  const { objective, shortfall } = evaluateRisk(
    riskCase,
    suppliers.map(({ id }, i) => ({ supplier: id, share: shares[i] })),
  );
  expect(shortfall.length).toBeLessThanOrEqual(101);
  expectSame(objective, riskCost(riskCase, shares));
});

test('a search that is stopped gives a plan and a true bound, and says that it is not proven', () => {
  const riskCase = example('risk-six-grid');
  const { status, objective, bound } = optimiseRisk(riskCase, new Effort(0).limitedTo(300));
  expect(status).toBe('feasible');
  expect(bound).toBeLessThanOrEqual(1302.8976);
  expect(objective).toBeGreaterThanOrEqual(1302.8976);
});

test.each([
  [{ supplier: 'S1', share: 0.9 }],
  [{ supplier: 'nobody', share: 1 }],
  [
    { supplier: 'S1', share: 0.33 },
    { supplier: 'S2', share: 0.67 },
  ],
])('the evaluator refuses %j', (...allocation) => {
  expect(() => evaluateRisk(example('risk-six-grid'), allocation)).toThrow(RangeError);
});
