import { checkChainCase } from '@chainplan/tables';
import { afterEach, expect, test, vi } from 'vitest';
import { collaborate, evaluatePlan, OrderTracer, solveChain } from '../index.js';
import { Needs } from '../model/needs.js';
import { dice, forSeeds, randomChain } from '../testing/random-chain.js';
import { randomPlant } from '../testing/random-plant.js';

const RUNS = import.meta.env.MODE === 'long' ? 40 : 3;
const EXACT = { gap: 0 };

afterEach(() => vi.restoreAllMocks());

function withOrders(chainCase, seed) {
  const between = dice(seed + 1);
  const pick = (list) => list[between(0, list.length - 1)];
  const customerOrders = ['A', 'B', 'C', 'D'].map((id) => {
    const { site, customer, item } = pick(chainCase.outlets);
    const { company } = chainCase.sites.find((row) => row.id === site);
    const terms = { priority: pick([1, 2]), mayBeLate: pick([true, true, false]), maySplit: pick([true, true, false]) };
    return {
      id,
      customer,
      item,
      company,
      quantity: between(1, 40),
      due: pick(chainCase.periods.slice(0, 2)),
      ...terms,
    };
  });
  return checkChainCase({ ...chainCase, customerOrders });
}

const forChains = (check) =>
  forSeeds(RUNS, (seed) => check(withOrders((seed % 2 ? randomPlant : randomChain)(seed), seed)));
const servedBy = ({ parts }, periods) =>
  periods.map((_, t) => parts.reduce((sum, part) => sum + (periods.indexOf(part.period) <= t ? part.quantity : 0), 0));

test('a plan with orders keeps every rule, meets its bound, and loses nothing to the ceilings', () =>
  forChains(async (chainCase) => {
    const solution = await solveChain(chainCase, EXACT);
    expect(solution.status).toBe('optimal');
    expect(evaluatePlan(chainCase, solution.plan).breaches).toEqual([]);
    expect(solution.bound).toBeCloseTo(solution.objective, 3);
    for (const bound of ['toStart', 'toShip']) vi.spyOn(Needs.prototype, bound).mockReturnValue(5000);
    const loose = await solveChain({ ...chainCase, customerOrders: chainCase.customerOrders.slice(0, 1) }, EXACT);
    vi.restoreAllMocks();
    const tight = await solveChain({ ...chainCase, customerOrders: chainCase.customerOrders.slice(0, 1) }, EXACT);
    expect(tight.objective).toBeCloseTo(loose.objective, 2);
  }));

test('no order is worse off in the joint plan than in the baseline, and the gain lies in its range', () =>
  forChains(async (chainCase) => {
    const { baseline, joint, gain, gainLow, gainHigh, companies } = await collaborate(chainCase);
    for (const { plan } of [baseline, joint]) expect(evaluatePlan(chainCase, plan).breaches).toEqual([]);
    joint.customerOrders.forEach((promise, i) => {
      const alone = servedBy(baseline.customerOrders[i], chainCase.periods);
      servedBy(promise, chainCase.periods).forEach((served, t) => expect(served).toBeGreaterThan(alone[t] - 1e-5));
    });
    expect([0, gainLow, gain, gainHigh].toSorted((a, b) => a - b)).toEqual([0, gainLow, gain, gainHigh]);
    for (const company of companies) expect(company.final).toBeGreaterThanOrEqual(company.baseline);
  }));

test('each late order has a cause, and its deliveries are traced in full', () =>
  forChains(async (chainCase) => {
    const { plan, customerOrders } = await solveChain(chainCase, EXACT);
    const tracer = new OrderTracer(chainCase, plan);
    for (const { order, item, status, quantity, unpromised } of customerOrders.slice(0, 2)) {
      const { steps, causes } = await tracer.trace(order, item);
      expect(causes.length > 0).toBe(status !== 'onTime');
      for (const level of [0, 1]) {
        const traced = steps.reduce((sum, step) => sum + (step.depth === level ? step.quantity : 0), 0);
        expect(traced).toBeCloseTo(quantity - unpromised, 3);
      }
    }
  }));
