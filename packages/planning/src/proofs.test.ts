import { SOLVERS } from '@chainplan/solver';
import { checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { evaluatePlan, solveChain } from './index.js';
import { leastCommonMultiple } from './model/common-lots.js';
import { fault } from './testing/cases.js';
import { dice, forRandomChains, forSeeds } from './testing/random-chain.js';
import { inOtherUnits } from './testing/units.js';

const RUNS = import.meta.env.MODE === 'long' ? 4 : 1;

describe.each(SOLVERS)('%s', (solver) => {
  test.each([
    ['lots-7-11', 422],
    ['lots-false-infeasible', 422],
    ['lots-bom', 909],
    ['lots-holding', 491.3],
    ['large-false-optimal', 40_000_000],
    ['large-false-optimal-2', 41_000_000],
    ['presolve-false-optimal', 112_786 / 45],
    ['tiny-bom', 3_095_000],
  ])('%s earns %d', async (name, best) => {
    const { status, objective, bound } = await solveChain(fault(name), { solver });
    expect(status).toBe('optimal');
    expect(objective).toBeCloseTo(best, 4);
    expect(bound).toBeCloseTo(best, 4);
  });

  describe('lots that meet only far beyond the need', () => {
    // Nothing less than 1,009 lots of 1,013 gets through.
    const far = (patch) => {
      const base = fault('lots-7-11');
      const lanes = [1009, 1013].map((lotSize, i) => ({ ...base.lanes[i], lotSize }));
      return { ...base, lanes, outlets: [{ ...base.outlets[0], price: 1e6 }], ...patch };
    };

    test('are found and proven where waste costs something', async () => {
      expect(await solveChain(far(), { solver, gap: 0 })).toMatchObject({
        status: 'optimal',
        objective: 5e6 - 1009 * 1013 - 1,
      });
    });

    test('are not called impossible', async () => {
      const markets = [{ customer: 'C', item: 'A', unmet: 'forbidden' }];
      expect((await solveChain(far({ markets }), { solver })).objective).toBe(5e6 - 1009 * 1013 - 1);
    });

    test('are not called optimal where nothing bounds them', async () => {
      const { status, objective, bound } = await solveChain(far({ purchases: [{ site: 'S', item: 'A' }] }), {
        solver,
      });
      expect(bound).toBeGreaterThanOrEqual(5e6 - 1);
      expect(status).toBe(objective === 5e6 - 1 ? 'optimal' : 'feasible');
    });
  });
});

test.each([
  [7, 11, 77],
  [48, 50, 1200],
  [0.3, 0.7, 2.1],
  [25 / 3, 12, 300],
  [0, 5, 5],
  [1, Math.PI, Infinity],
])('lots of %d and %d meet at %d', (one, other, multiple) => {
  expect(leastCommonMultiple(one, other)).toBeCloseTo(multiple, 9);
});

/** Goods pass three lanes in a row in one period, and may be made into another item after the first. */
function randomRow(seed) {
  const between = dice(seed);
  const pick = (...choices) => choices[between(0, choices.length - 1)];
  const lane = () => ({
    lotSize: pick(3, 4, 7, 11, 12, 13, 25, 48, 50),
    minimum: pick(0, 0, between(1, 60)),
    fixedCost: pick(0, between(1, 20)),
    transportCost: pick(0, 0, 0.01),
  });
  const store = () => pick({ capacity: 0 }, { capacity: between(0, 2) }, { holdingCost: between(1, 60) });
  return {
    unitCost: pick(0, 0.01, 0.1, 1),
    lanes: [lane(), lane(), lane()],
    stores: [store(), store()],
    making: pick(undefined, { parts: between(1, 3), setupCost: between(1, 20) }),
    demand: between(1, 40),
    price: pick(5, 100, 1000),
    unmet: pick('lost', 'forbidden'),
  };
}

function caseOfRow({ unitCost, lanes, stores, making, demand, price, unmet }) {
  const [sites, first] = [['s0', 's1', 's2', 's3'], making ? 'part' : 'good'];
  return checkChainCase({
    kind: 'chain',
    periods: ['p1'],
    companies: [{ id: 'K' }],
    items: [{ id: 'part' }, { id: 'good' }],
    sites: sites.map((id) => ({ id, company: 'K' })),
    stocks: [
      ...stores.map((store, i) => ({ site: sites[i + 1], item: 'good', ...store })),
      ...(making ? [{ site: 's1', item: 'part', capacity: 0 }] : []),
    ],
    bom: making ? [{ item: 'good', component: 'part', quantity: making.parts }] : [],
    operations: making ? [{ site: 's1', item: 'good', setupCost: making.setupCost }] : [],
    purchases: [{ site: 's0', item: first, unitCost }],
    lanes: lanes.map((lane, i) => ({ from: sites[i], to: sites[i + 1], item: i === 0 ? first : 'good', ...lane })),
    markets: [{ customer: 'C', item: 'good', unmet }],
    demands: [{ customer: 'C', item: 'good', quantity: demand }],
    outlets: [{ site: 's3', customer: 'C', item: 'good', price }],
  });
}

/** Tries every number of lots up to twice the product of all lot sizes. It never pays to hold over 700. */
function bestByEnumeration({ unitCost, lanes, stores, making, demand, price, unmet }) {
  const costOf = ({ fixedCost, transportCost, minimum }, shipped) =>
    shipped === 0 ? 0 : shipped < minimum ? Infinity : fixedCost + transportCost * shipped;
  const known = new Map();
  const onwards = (stage, there) => {
    if (stage === 3) return unmet === 'forbidden' && there < demand ? -Infinity : price * Math.min(there, demand);
    const key = there * 4 + stage;
    if (known.has(key)) return known.get(key);
    const [lane, { capacity = 700, holdingCost = 0 }] = [lanes[stage], stores[stage - 1]];
    let best = -Infinity;
    for (let sent = there - (there % lane.lotSize); sent >= 0 && there - sent <= capacity; sent -= lane.lotSize)
      best = Math.max(best, onwards(stage + 1, sent) - costOf(lane, sent) - holdingCost * (there - sent));
    known.set(key, best);
    return best;
  };
  const [{ lotSize }, parts] = [lanes[0], making?.parts ?? 1];
  const most = 200 + 2 * parts * lanes.reduce((product, lane) => product * lane.lotSize, 1);
  let best = -Infinity;
  for (let bought = 0; bought <= most; bought += lotSize) {
    const cost = unitCost * bought + costOf(lanes[0], bought) + (bought > 0 && making ? making.setupCost : 0);
    best = Math.max(best, onwards(1, bought / parts) - cost);
  }
  return best;
}

test('awkward lots in a row: every optimum and bound agrees with enumeration', async () => {
  let proven = 0;
  await forSeeds(60 * RUNS, async (seed) => {
    const row = randomRow(seed);
    const best = bestByEnumeration(row);
    const { status, objective, bound } = await solveChain(caseOfRow(row), { gap: 0, solver: SOLVERS[seed % 2] });
    expect(['optimal', 'feasible']).toContain(status);
    expect(objective).toBeLessThanOrEqual(best + 1e-4);
    expect(bound).toBeGreaterThanOrEqual(best - 1e-4);
    if (status === 'optimal') expect(objective).toBeCloseTo(best, 3);
    proven += +(status === 'optimal');
  });
  expect(proven).toBeGreaterThanOrEqual(57 * RUNS);
});

test('the optimum is the same in any units, from a thousandth to ten million, for each item and for money', () =>
  forRandomChains(20 * RUNS, async (chainCase, seed) => {
    const between = dice(seed + 1);
    const { objective } = await solveChain(chainCase, { gap: 0 });
    const own = Object.fromEntries(chainCase.items.map(({ id }) => [id, 10 ** between(-3, 6) * between(1, 9)]));
    for (const [factorOf, money] of [
      [() => 1e-3, 1],
      [() => 1e7, 1],
      [(item) => own[item], 10 ** between(-2, 6)],
    ]) {
      const other = inOtherUnits(chainCase, factorOf, money);
      const found = await solveChain(other, { gap: 0, solver: SOLVERS[between(0, 1)] });
      expect(found.status).toBe('optimal');
      expect(found.objective / money).toBeCloseTo(objective, 3);
      expect(evaluatePlan(other, found.plan).breaches).toEqual([]);
    }
  }));
