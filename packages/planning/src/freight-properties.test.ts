import { solve } from '@chainplan/solver';
import { afterEach, expect, test, vi } from 'vitest';
import { buildChain } from './chain/build-chain.js';
import { evaluatePlan, isNoPlan, planBaseline, solveChain } from './index.js';
import { Ceilings } from './model/ceilings.js';
import { formulate } from './model/formulate.js';
import { wholeChain } from './model/scope.js';
import { groupValuer } from './sharing/group-worth.js';
import { forRandomFreight } from './testing/random-freight.js';

const RUNS = import.meta.env.MODE === 'long' ? 10 : 1;
const EXACT = { gap: 0 };

afterEach(() => vi.restoreAllMocks());

test('with routes, bands and commitments, the evaluator agrees with both solvers, and no ceiling cuts off a plan', () =>
  forRandomFreight(6 * RUNS, async (chainCase) => {
    const found = await solveChain(chainCase, EXACT);
    for (const ceiling of ['started', 'bought', 'shipped'])
      vi.spyOn(Ceilings.prototype, ceiling).mockReturnValue({ most: 5000, isGuess: false });
    const chain = buildChain(chainCase);
    const loose = await solve(formulate(chain, wholeChain(chain)).model, EXACT);
    vi.restoreAllMocks();
    expect(found.status).toBe(loose.status);
    if (isNoPlan(found)) return;
    expect(evaluatePlan(chainCase, found.plan)).toMatchObject({
      breaches: [],
      objective: expect.closeTo(loose.objective, 3),
    });
    expect((await solveChain(chainCase, { ...EXACT, solver: 'glpk' })).objective).toBeCloseTo(loose.objective, 3);
  }));

test('a chain that has a plan has a baseline, and a larger group is never worth less', () =>
  forRandomFreight(3 * RUNS, async (chainCase, seed) => {
    const joint = await solveChain(chainCase, EXACT);
    if (isNoPlan(joint)) return;
    const baseline = await planBaseline(chainCase, EXACT);
    expect(evaluatePlan(chainCase, baseline.plan).breaches).toEqual([]);
    const worthOf = groupValuer(chainCase, baseline.plan);
    let least = 0;
    for (const size of [2, 3, 4]) {
      const group = Array.from({ length: size }, (_, i) => (seed + i) % 5);
      const { worth, proven } = await worthOf(group, EXACT);
      expect([proven, worth >= least - 1e-3]).toEqual([true, true]);
      least = worth;
    }
    expect(baseline.objective + least).toBeLessThanOrEqual(joint.objective + 1e-3);
  }));
