import { describe, expect, it } from 'vitest';
import { findConflicts, LinearModel, solve, SOLVERS, sum } from './index.js';

/** A market-split problem: easy to find solutions for, and far too hard to prove. */
function hardModel() {
  let seed = 1;
  const random = () => (seed = (seed * 16807) % 2147483647) % 100;
  const model = new LinearModel();
  const picks = Array.from({ length: 60 }, () => model.binary());
  for (let row = 0; row < 7; row++) {
    const weights = picks.map(random);
    const [over, under] = [model.variable(), model.variable()];
    const half = Math.floor(weights.reduce((a, b) => a + b) / 2);
    model.equal(
      sum(picks.map((pick, i) => pick.times(weights[i])))
        .minus(over)
        .plus(under),
      half,
      row,
    );
    model.spend(over.plus(under));
  }
  model.earn(1000);
  return model;
}

function workshop(integer) {
  const model = new LinearModel();
  const [chairs, tables] = [model.variable({ integer }), model.variable({ integer })];
  model.atMost(chairs.times(6).plus(tables.times(4)), 24, 'wood');
  model.atMost(chairs.plus(tables).plus(tables), 6, 'labour');
  model.earn(chairs.times(5).plus(tables.times(4)).plus(100));
  return { model, chairs, tables };
}

describe.each(SOLVERS)('%s', (solver) => {
  it('solves a linear programme with a repeated column and an offset', async () => {
    const { model, chairs, tables } = workshop(false);
    const solution = await solve(model, { solver });
    expect(solution).toMatchObject({ status: 'optimal', gap: 0 });
    expect(solution.objective).toBeCloseTo(121, 9);
    expect(solution.value(chairs)).toBeCloseTo(3, 9);
    expect(solution.value(tables)).toBeCloseTo(1.5, 9);
  });

  it('returns integers exactly whole', async () => {
    const { model, chairs, tables } = workshop(true);
    const solution = await solve(model, { solver, gap: 0 });
    expect([solution.status, solution.objective, solution.bound]).toEqual(['optimal', 120, 120]);
    expect([solution.value(chairs), solution.value(tables)]).toEqual([4, 0]);
  });

  it('takes a fractional bound on an integer', async () => {
    const model = new LinearModel();
    model.earn(model.variable({ upper: 2.5, integer: true }).plus(model.variable({ upper: 0.3 / 0.1, integer: true })));
    expect((await solve(model, { solver })).objective).toBe(5);
  });

  it.each([false, true])('tells infeasible from unbounded (integer: %s)', async (integer) => {
    const model = new LinearModel();
    const [x, y] = [model.variable({ integer }), model.variable()];
    model.atLeast(x.minus(y), 1, 'ahead');
    model.earn(x);
    expect((await solve(model, { solver })).status).toBe('unbounded');
    model.atMost(x, 0.5, 'limit');
    expect((await solve(model, { solver })).status).toBe('infeasible');
  });

  it('settles a model without variables, and one with crossed bounds', async () => {
    const model = new LinearModel();
    model.earn(7);
    expect(await solve(model, { solver })).toMatchObject({ status: 'optimal', objective: 7 });
    model.variable({ lower: 0.2, upper: 0.8, integer: true });
    expect((await solve(model, { solver })).status).toBe('infeasible');
  });

  it('lets nothing through a switch that is nearly closed', async () => {
    const model = new LinearModel();
    const [open, flow] = [model.binary(), model.variable({ upper: 1 })];
    model.atMost(flow, open.times(1e9), 'switch');
    model.earn(flow.times(10).minus(open.times(100)));
    const solution = await solve(model, { solver });
    expect([solution.objective, solution.value(flow)]).toEqual([0, 0]);
  });

  it('returns the best solution so far, with its gap, at the time limit', async () => {
    const seen = [];
    const solution = await solve(hardModel(), { solver, gap: 0, timeLimit: 1, onProgress: (p) => seen.push(p) });
    expect(solution.status).toBe('feasible');
    expect(solution.bound).toBeCloseTo(1000, 4);
    expect(solution.gap).toBeCloseTo((1000 - solution.objective) / Math.abs(solution.objective), 6);
    expect(seen.some(({ objective, bound }) => objective !== null && bound > objective)).toBe(true);
  });

  it('stops at a wide gap, and calls that optimal', async () => {
    const solution = await solve(hardModel(), { solver, gap: 0.5 });
    expect(solution.status).toBe('optimal');
    expect(solution.gap).toBeGreaterThan(0);
    expect(solution.gap).toBeLessThanOrEqual(0.5);
  });

  it('can be cancelled, and solves again afterwards', async () => {
    const cancel = new AbortController();
    const onProgress = ({ objective }) => objective !== null && cancel.abort();
    const stopped = await solve(hardModel(), { solver, gap: 0, signal: cancel.signal, onProgress });
    expect(stopped).toMatchObject({ status: 'feasible', isCutShort: true });
    expect((await solve(workshop(true).model, { solver })).objective).toBe(120);
  });

  it('names the rows that make a model infeasible', async () => {
    const { model, chairs } = workshop(true);
    model.atLeast(chairs, 7, 'order');
    expect(await findConflicts(model, (tag) => tag === 'order', { solver })).toEqual([{ tag: 'order', amount: 3 }]);
  });
});

it('refuses a coefficient that is not a number', async () => {
  const model = new LinearModel();
  model.earn(model.variable().times(NaN));
  await expect(solve(model)).rejects.toThrow('not a finite number');
});
