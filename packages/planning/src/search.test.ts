import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { openHighs } from '../../solver/dist/backends/highs-model.js';
import { separate } from '../../solver/dist/search/flow-cuts.js';
import { SearchState } from '../../solver/dist/search/search-state.js';
import { Relaxation } from '../../solver/dist/search/relaxation.js';
import { Structure } from '../../solver/dist/search/structure.js';
import { runInThread } from '../../solver/dist/threads.js';
import { buildChain } from './chain/build-chain.js';
import { evaluatePlan, exportModel, generateChain, solveChain } from './index.js';
import { formulate } from './model/formulate.js';
import { wholeChain } from './model/scope.js';
import { forRandomChains, randomChain } from './testing/random-chain.js';
import { forRandomPlants } from './testing/random-plant.js';

const highs = await openHighs();
const shape = (seed, more) => ({ seed, companies: 5, products: 2, periods: 4, scenarios: 1, ...more });

function programOf(chainCase) {
  const chain = buildChain(chainCase);
  return formulate(chain, wholeChain(chain)).model.compile();
}

/** By branching alone: without its places, a programme gets none of the search. */
const branchOn = (program) =>
  runInThread(
    { solver: 'highs', gap: 0, timeLimit: Infinity, program: { ...program, layers: program.layers.map(() => -1) } },
    {},
  );

/** The cuts of some rounds, and the bound before and after. */
function cutsOf(program) {
  const progress = new SearchState({ program, gap: 0, timeLimit: Infinity }, { report() {}, shouldStop: () => false });
  const [cuts, bounds] = [[], []];
  Relaxation.during(highs, program, progress, (relaxation) => {
    for (let round = 0; round < 12 && relaxation.solve(); round++) {
      bounds.push(relaxation.objective);
      const found = separate(new Structure(program), relaxation.values);
      if (found.length === 0) break;
      cuts.push(...found);
      relaxation.addCuts(found);
    }
  });
  return { cuts, before: bounds[0], after: bounds.at(-1) };
}

test('no cut removes the optimum, nor the best plan under other costs', async () => {
  let checked = 0;
  const check = async (chainCase, seed) => {
    const program = programOf(chainCase);
    const { cuts, after } = cutsOf(program);
    const best = await branchOn(program);
    const other = await branchOn({
      ...program,
      objective: program.objective.map((gain, j) => gain * (0.2 + ((j * 7919 + seed) % 17) / 8) * (gain > 0 ? 3 : 1)),
    });
    expect(after).toBeGreaterThanOrEqual(best.objective - 1e-5);
    for (const { terms } of cuts)
      for (const { values } of [best, other])
        expect([...terms].reduce((sum, [column, coefficient]) => sum + coefficient * values[column], 0)).toBeLessThan(
          1e-3,
        );
    checked += cuts.length;
  };
  await forRandomChains(60, check);
  await forRandomPlants(import.meta.env.MODE === 'long' ? 60 : 6, check);
  for (const seed of [1, 2, 3]) await check(generateChain(shape(seed, { scenarios: seed })), seed);
  expect(checked).toBeGreaterThan(300);
});

test('the cuts alone prove the lots of the example of Wagner and Whitin (1958)', () => {
  const lots = checkChainCase({
    kind: 'chain',
    periods: Array.from({ length: 12 }, (_, i) => `m${i}`),
    companies: [{ id: 'A' }],
    items: [{ id: 'x' }],
    sites: [{ id: 's', company: 'A' }],
    stocks: [{ site: 's', item: 'x', holdingCost: 1 }],
    operations: [{ site: 's', item: 'x', setupCost: [85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114] }],
    markets: [{ customer: 'c', item: 'x', unmet: 'forbidden' }],
    demands: [{ customer: 'c', item: 'x', quantity: [69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56] }],
    outlets: [{ site: 's', customer: 'c', item: 'x' }],
  });
  const { before, after } = cutsOf(programOf(lots));
  expect(before).toBeGreaterThan(-500);
  expect(after).toBeCloseTo(-864, 3);
});

test('on two threads, plans only get better, bounds only tighter, and a counter starts from the last plan', async () => {
  const chainCase = generateChain(shape(7, { companies: 10, products: 5, periods: 8 }));
  const seen = [];
  const first = await solveChain(chainCase, { gap: 0.01, onProgress: (progress) => seen.push(progress) });
  expect([first.status, evaluatePlan(chainCase, first.plan).breaches]).toEqual(['optimal', []]);
  const [objectives, bounds] = ['objective', 'bound'].map((name) => seen.flatMap((each) => each[name] ?? []));
  expect(objectives).toEqual(objectives.toSorted((a, b) => a - b));
  expect(bounds).toEqual(bounds.toSorted((a, b) => b - a));
  expect(Math.min(...bounds)).toBeGreaterThanOrEqual(first.objective);

  const { from, to, item, period, quantity } = first.plan.shipments[0];
  const limits = [{ decision: 'shipments', at: { from, to, item }, period, most: quantity / 2 }];
  const enough = new AbortController();
  const onProgress = ({ objective }) => objective !== null && enough.abort();
  const counter = await solveChain(chainCase, {
    limits,
    from: first.plan,
    bound: first.bound,
    enough: enough.signal,
    onProgress,
  });
  expect(counter.status).toBe('feasible');
  expect(counter.objective).toBeGreaterThan(0.998 * first.objective);
  expect(counter.bound).toBeLessThanOrEqual(first.bound);
  const same = counter.plan.shipments.find(
    (row) => row.from === from && row.to === to && row.item === item && row.period === period,
  );
  expect(same?.quantity ?? 0).toBeLessThanOrEqual(quantity / 2 + 1e-6);
});

test('a generated chain depends on its seed alone', () => {
  expect(generateChain(shape(3))).toEqual(generateChain(shape(3)));
  expect(generateChain(shape(3)).demands).not.toEqual(generateChain(shape(4)).demands);
});

test.each(['mps', 'lp'])('the model as %s has the same optimum, under plain names', async (format) => {
  for (const seed of [1, 2, 3, 4]) {
    const chainCase = JSON.parse(JSON.stringify(randomChain(seed)).replaceAll('"north"', '"Peñón: 1 <= e"'));
    const data = await exportModel(checkChainCase(chainCase), format);
    expect(Buffer.from(data).toString()).toContain('deliver_Penon_1_e_city_good_p2');
    const model = highs.createModel();
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    model.readModel({ format, data });
    model.run();
    expect(model.getObjectiveValue()).toBeCloseTo(
      (await solveChain(checkChainCase(chainCase), { gap: 0 })).objective,
      3,
    );
    model.dispose();
  }
});

test('a linear counter is proven, whatever bound it inherits', async () => {
  const chainCase = generateChain(shape(1, { linear: true }));
  const { plan, bound } = await solveChain(chainCase);
  const limits = [
    { decision: 'production', at: { site: 'P1', item: 'good1', resource: 'line1' }, period: 'W1', most: 0 },
  ];
  const counter = await solveChain(chainCase, { limits, from: plan, bound });
  expect([counter.status, counter.objective < 0.999 * bound]).toEqual(['optimal', true]);
});
