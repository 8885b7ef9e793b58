import { solve } from '@chainplan/solver';
import { afterEach, expect, test, vi } from 'vitest';
import { buildChain } from './chain/build-chain.js';
import { collaborate, evaluatePlan, SHARING_RULES, solveChain } from './index.js';
import { formulate } from './model/formulate.js';
import { Needs } from './model/needs.js';
import { wholeChain } from './model/scope.js';
import { forRandomChains, shuffleRows } from './testing/random-chain.js';

/** `npm test` runs the first half of the longer series. */
const PART = import.meta.env.MODE === 'long' ? 1 : 0.5;

const EXACT = { gap: 0 };
const cents = (amount) => Math.round(amount * 100);

afterEach(() => vi.restoreAllMocks());

test("the evaluator accepts the solver's plan at the solver's value", () =>
  forRandomChains(80 * PART, async (chainCase) => {
    const chain = buildChain(chainCase);
    const { objective } = await solve(formulate(chain, wholeChain(chain)).model, EXACT);
    const replayed = evaluatePlan(chainCase, (await solveChain(chainCase, EXACT)).plan);
    expect(replayed.breaches).toEqual([]);
    expect(replayed.objective).toBeCloseTo(objective, 4);
  }));

test('both solvers find the same optimum', () =>
  forRandomChains(25, async (chainCase) => {
    expect((await solveChain(chainCase, { ...EXACT, solver: 'glpk' })).objective).toBeCloseTo(
      (await solveChain(chainCase, EXACT)).objective,
      3,
    );
  }));

test('the order of rows changes no optimum', () =>
  forRandomChains(25, async (chainCase, seed) => {
    expect((await solveChain(shuffleRows(chainCase, seed), EXACT)).objective).toBeCloseTo(
      (await solveChain(chainCase, EXACT)).objective,
      4,
    );
  }));

test('the derived bounds cut off no better plan', () =>
  forRandomChains(80 * PART, async (chainCase) => {
    const derived = await solveChain(chainCase, EXACT);
    for (const bound of ['toStart', 'toShip']) vi.spyOn(Needs.prototype, bound).mockReturnValue(5000);
    const loose = await solveChain(chainCase, EXACT);
    vi.restoreAllMocks();
    expect(derived.objective).toBeCloseTo(loose.objective, 3);
  }));

test('joint ≥ baseline, compensations sum to zero, and nobody ends below its baseline', () =>
  forRandomChains(40 * PART, async (chainCase, seed) => {
    const { baseline, joint, gain, companies } = await collaborate(chainCase, {
      rule: SHARING_RULES[seed % SHARING_RULES.length],
    });
    expect(evaluatePlan(chainCase, baseline.plan).breaches).toEqual([]);
    expect(gain).toBeGreaterThanOrEqual(0);
    expect(cents(joint.objective) - cents(baseline.objective)).toBe(cents(gain));
    expect(companies.reduce((sum, { compensation }) => sum + cents(compensation), 0)).toBe(0);
    for (const company of companies) {
      expect(company.final).toBeGreaterThanOrEqual(company.baseline);
      expect(cents(company.joint) + cents(company.compensation)).toBe(cents(company.final) + 0);
    }
  }));
