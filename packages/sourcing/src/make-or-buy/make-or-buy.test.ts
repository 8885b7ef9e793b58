import { expect, test } from 'vitest';
import { Effort } from '../proof.js';
import { lineCost, linePlans } from '../testing/brute-force.js';
import { example, forCases, randomLine } from '../testing/cases.js';
import { evaluateLine } from './evaluate.js';
import { solveLine } from './solve-line.js';

function sharesOf({ stages, sources }, allocation) {
  const shareOf = ({ stage, id }) => allocation.find((row) => row.stage === stage && row.source === id)?.share ?? 0;
  return stages.map(({ id }) => sources.filter(({ stage }) => stage === id).map(shareOf));
}

test('the optimum and the base decision are those of brute force', () =>
  forCases(200, randomLine, (lineCase) => {
    const plans = linePlans(lineCase);
    const leastOf = (costed) => Math.min(...plans.map((shares) => lineCost(costed, shares)));
    const { status, objective, allocation, base } = solveLine(lineCase, new Effort(0));
    expect(status).toBe('optimal');
    expect(objective).toBeCloseTo(leastOf(lineCase), 5);
    expect(objective).toBeCloseTo(lineCost(lineCase, sharesOf(lineCase, allocation)), 5);
    const sources = lineCase.sources.map((source) => ({ ...source, failureProbability: 0 }));
    expect(base.plannedCost).toBeCloseTo(leastOf({ ...lineCase, sources }), 5);
    expect(base.cost).toBeCloseTo(lineCost(lineCase, sharesOf(lineCase, base.allocation)), 5);
  }));

test('wherever a search is stopped, its bound and its plan lie on either side of the optimum', () =>
  forCases(40, randomLine, (lineCase) => {
    const best = solveLine(lineCase, new Effort(0)).objective;
    for (const patience of [0, 10, 30, 60, 100]) {
      let asked = 0;
      const { bound, objective } = solveLine(lineCase, new Effort(0, () => asked++ >= patience));
      expect(bound).toBeLessThanOrEqual(best + 1e-6);
      expect(objective).toBeGreaterThanOrEqual(best - 1e-6);
    }
  }));

test.each([
  ['outsourcing-500-x1', 13_073.47],
  ['outsourcing-1000-x1', 19_739.94],
])('the base decision of %s costs %d, as published', (name, cost) => {
  const { base, objective } = solveLine(example(name), new Effort(0));
  expect(base.cost).toBeCloseTo(cost, 2);
  expect(base.error).toBeCloseTo(cost / objective - 1, 5);
});

test('the evaluator refuses a stage that is not fully allotted', () => {
  const lineCase = example('outsourcing-500-x1');
  const { allocation } = solveLine(lineCase, new Effort(0));
  expect(() => evaluateLine(lineCase, allocation.slice(1))).toThrow(RangeError);
});
