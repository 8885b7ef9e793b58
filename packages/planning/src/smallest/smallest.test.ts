import { expect, test, vi } from 'vitest';
import { buildChain } from '../chain/build-chain.js';
import { joinsCompanies } from '../chain/chain.js';
import { chainProfit, replayPlan } from '../evaluator/evaluate.js';
import {
  changesBetween,
  collaborate,
  evaluatePlan,
  Explainer,
  gainCurve,
  NEEDS_MORE_LANES,
  planBaseline,
  solveChain,
} from '../index.js';
import { wholeChain } from '../model/scope.js';
import { readPlan } from '../plan/plan.js';
import { findProposal } from '../sharing/find-proposal.js';
import { example, widgetChain, widgetPlan } from '../testing/cases.js';
import { forRandomChains } from '../testing/random-chain.js';
import { forRandomFreight } from '../testing/random-freight.js';
import { forRandomPlants } from '../testing/random-plant.js';
import { ladder } from './curve.js';
import { changingOnly } from './held-lanes.js';

const IS_LONG = import.meta.env.MODE === 'long';

/** The shop and the kiosk pay more than they sell for, so alone they order nothing. The chain would earn 140 and 60 there. */
function threeBuyers(patch = {}) {
  const buyers = ['kiosk', 'stall'];
  return widgetChain({
    companies: [{}, {}, ...buyers.map((id) => ({ id }))],
    sites: [{}, {}, ...buyers.map((id) => ({ id, company: id }))],
    stocks: [{}, {}, ...buyers.map((site) => ({ site, item: 'widget', holdingCost: 1 }))],
    lanes: [{ price: 10 }, ...buyers.map((to, i) => ({ from: 'works', to, item: 'widget', price: [10, 3][i] }))],
    markets: [{}, ...buyers.map((customer) => ({ customer, item: 'widget' }))],
    demands: [{}, ...buyers.map((customer) => ({ customer, item: 'widget', quantity: 10 }))],
    outlets: [{}, ...buyers.map((site) => ({ site, customer: site, item: 'widget', price: 5 }))],
    ...patch,
  });
}

const sharesOf = ({ companies }) => Object.fromEntries(companies.map(({ id, share }) => [id, share]));

test('a lane differs by any period and mode, but not by rounding or within a company', () => {
  const plan = (ship) => widgetPlan({ ship });
  const changes = (chainCase, other) => changesBetween(chainCase, plan([10, 10]), other);
  expect(changes(widgetChain(), plan([10 + 1e-11, 10]))).toEqual([]);
  expect(changes(widgetChain(), plan([12, 8]))).toMatchObject([
    { from: 'works', to: 'store', mode: null, seller: 'maker', buyer: 'shop', baseline: [10, 10], planned: [12, 8] },
  ]);
  expect(changes(widgetChain({ sites: [{}, { company: 'maker' }] }), plan([12, 8]))).toEqual([]);
  const byAir = { shipments: plan([10, 10]).shipments.map((row) => ({ ...row, mode: 'air' })) };
  const withAir = widgetChain({ lanes: [{}, { from: 'works', to: 'store', item: 'widget', mode: 'air', price: 5 }] });
  expect(changes(withAir, byAir)).toHaveLength(2);
});

test.each(['highs', 'glpk'])(
  'one change takes the best lane, and only its ends share the gain (%s)',
  async (solver) => {
    const result = await collaborate(threeBuyers(), { changes: 1, solver });
    expect(result).toMatchObject({ status: 'optimal', gain: 140, changes: { most: 1, fullGain: 200 } });
    expect(result.changes.lanes).toMatchObject([{ to: 'store', baseline: [0, 0], planned: [10, 10] }]);
    expect(sharesOf(result)).toEqual({ maker: 70, shop: 70, kiosk: 0, stall: 0 });
  },
);

test('no change is the baseline, and a limit above the number of lanes is none', async () => {
  const none = await collaborate(threeBuyers(), { changes: 0 });
  expect(none).toMatchObject({ gain: 0, withheld: { cause: 'fewChanges' }, changes: { lanes: [], fullGain: 200 } });
  const all = await collaborate(threeBuyers(), { changes: 99 });
  expect(sharesOf(all)).toEqual({ maker: 100, shop: 70, kiosk: 30, stall: 0 });
  expect(all.changes.lanes).toHaveLength(2);
});

test('a smaller gain is held to the minimum', async () => {
  const result = await collaborate(threeBuyers({ minimumGain: 150 }), { changes: 1 });
  expect(result).toMatchObject({ gain: 0, gainLow: 140, withheld: { cause: 'fewChanges' } });
});

test.each([-1, 1.5, NaN])('%d changes are refused', async (changes) => {
  await expect(collaborate(threeBuyers(), { changes })).rejects.toThrow('a whole number, 0 or more');
});

test('a finished search is not run again, and the steps of another limit are ignored', async () => {
  let from;
  const first = await collaborate(threeBuyers(), { changes: 1, onStep: (steps) => (from = steps) });
  const steps = [];
  expect(await collaborate(threeBuyers(), { changes: 1, from, onStep: (step) => steps.push(step) })).toEqual(first);
  expect(steps).toEqual([]);
  expect((await collaborate(threeBuyers(), { changes: 2, from })).gain).toBe(200);
});

test('a bound may take the place of another lane, and is refused if it needs one more', async () => {
  const chainCase = threeBuyers();
  const { baseline, joint } = await collaborate(chainCase, { changes: 1, rule: 'equal' });
  const atLeast = (to) => ({
    decision: 'shipments',
    at: { from: 'works', to, item: 'widget' },
    period: 'p1',
    least: 1,
  });
  const counter = (limits) => solveChain(chainCase, { baseline: baseline.plan, from: joint.plan, changes: 1, limits });
  expect((await counter([atLeast('kiosk')])).objective - baseline.objective).toBeCloseTo(60, 2);
  expect(await counter([atLeast('kiosk'), atLeast('store')])).toBe(NEEDS_MORE_LANES);

  const [{ causes }] = new Explainer(chainCase, joint.plan, { by: 'solveChain', near: baseline.plan }).shortages(
    'kiosk',
    1,
  );
  expect(causes).toMatchObject([{ rule: 'agreedLimit' }]);
});

test('the curve ends with the full plan, and a long one has few rungs', async () => {
  const chainCase = threeBuyers();
  const { baseline, joint } = await collaborate(chainCase, { rule: 'equal' });
  expect(await gainCurve(chainCase, baseline.plan, joint)).toMatchObject([
    { changes: 1, gain: 140, proven: true, lanes: [{ to: 'store' }] },
    { changes: 2, gain: 200, proven: true },
  ]);
  const [unproven] = await gainCurve(chainCase, baseline.plan, joint, { proveFor: 0 });
  expect(unproven).toMatchObject({ gain: 140, proven: false });
  expect(ladder(200)).toEqual([1, 2, 3, 5, 8, 14, 24, 41, 69, 118]);
});

test.runIf(IS_LONG)('a curve is cut short if time left it without plans, and not for a lack of proofs', async () => {
  const [chainCase, onCutShort] = [threeBuyers(), vi.fn()];
  const { baseline, joint } = await collaborate(chainCase, { rule: 'equal' });
  await gainCurve(chainCase, baseline.plan, joint, { proveFor: 0, onCutShort });
  expect(onCutShort).not.toHaveBeenCalled();
  await gainCurve(chainCase, baseline.plan, joint, { timeLimit: 0, onCutShort });
  expect(onCutShort).toHaveBeenCalledOnce();
});

/** The best plan for each choice of so many lanes, without gates. */
async function byBruteForce(chainCase, plan, count) {
  const chain = buildChain(chainCase);
  const baseline = replayPlan(chain, readPlan(chain, plan));
  const choices = chain.lanes
    .filter(joinsCompanies)
    .reduce((sets, lane) => [...sets, ...sets.map((set) => [...set, lane])], [[]])
    .filter(({ length }) => length === count);
  const profits = [];
  for (const lanes of choices) {
    const scope = changingOnly(wholeChain(chain), baseline.decisions, new Set(lanes));
    profits.push(chainProfit((await findProposal({ chain, scope }, baseline, { gap: 0 }, { start: baseline })).replay));
  }
  return Math.max(...profits);
}

async function isBestOfAll(chainCase, seed) {
  const [changes, solver] = [1 + (seed % 2), seed % 3 ? 'highs' : 'glpk'];
  const result = await collaborate(chainCase, { changes, solver, gap: 0, rule: IS_LONG ? 'shapley' : 'equal' });
  if (!result.joint) return;
  const { baseline, joint, companies } = result;
  expect(evaluatePlan(chainCase, joint.plan).breaches).toEqual([]);
  expect(result.changes.lanes.length).toBeLessThanOrEqual(changes);
  const owners = new Map(chainCase.sites.map(({ id, company }) => [id, company]));
  const isChanged = (row) =>
    result.changes.lanes.some((lane) => ['from', 'to', 'item', 'mode'].every((key) => lane[key] === row[key]));
  const held = ({ plan }) =>
    plan.shipments.filter((row) => owners.get(row.from) !== owners.get(row.to) && !isChanged(row));
  expect(held(joint)).toEqual(held(baseline));
  for (const { share } of companies) expect(share).toBeGreaterThanOrEqual(0);
  const best = await byBruteForce(chainCase, baseline.plan, changes);
  expect(Math.abs(baseline.objective + result.gainHigh - best)).toBeLessThan(0.05);
  expect(result.status).toBe('optimal');
}

test('no other choice of lanes earns more, and the rest are exactly the baseline', { timeout: 600_000 }, async () => {
  await forRandomChains(IS_LONG ? 25 : 2, isBestOfAll);
  if (IS_LONG) for (const each of [forRandomPlants, forRandomFreight]) await each(8, isBestOfAll);
});

test('eight lanes earn three quarters of the gain in cement', { timeout: 60_000 }, async () => {
  const cement = example('cement');
  const baseline = await planBaseline(cement);
  const full = await solveChain(cement, { baseline: baseline.plan });
  // This gap spares the proof, which the next test has.
  const small = await solveChain(cement, {
    baseline: baseline.plan,
    from: full.plan,
    bound: full.bound,
    changes: 8,
    gap: 0.01,
  });
  expect(changesBetween(cement, baseline.plan, small.plan).length).toBeLessThanOrEqual(8);
  expect(small.objective - baseline.objective).toBeGreaterThan(0.75 * (full.objective - baseline.objective));
});

test.runIf(IS_LONG)('and 81% is proven the most', { timeout: 300_000 }, async () => {
  const { status, gain, changes, companies } = await collaborate(example('cement'), { changes: 8 });
  expect([status, changes.lanes.length]).toEqual(['optimal', 8]);
  expect(gain / changes.fullGain).toBeCloseTo(0.815, 2);
  for (const { baseline, final } of companies) expect(final).toBeGreaterThanOrEqual(baseline);
});
