import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { attempt } from '../../solver/dist/attempt.js';
import { openHighs } from '../../solver/dist/backends/highs-model.js';
import { attemptMerged } from '../../solver/dist/merging/attempt-merged.js';
import { Merged } from '../../solver/dist/merging/merged.js';
import { Stages } from '../../solver/dist/merging/stages.js';
import { holds } from '../../solver/dist/program.js';
import { scale } from '../../solver/dist/scaling.js';
import { Dice } from '../../solver/dist/search/dice.js';
import { flipGates } from '../../solver/dist/search/flips.js';
import { Relaxation } from '../../solver/dist/search/relaxation.js';
import { SearchState } from '../../solver/dist/search/search-state.js';
import { Stretches } from '../../solver/dist/search/stretches.js';
import { Structure } from '../../solver/dist/search/structure.js';
import { tighten } from '../../solver/dist/search/tighten.js';
import { buildChain } from './chain/build-chain.js';
import { formulate } from './model/formulate.js';
import { wholeChain } from './model/scope.js';
import { forSeeds } from './testing/random-chain.js';
import { randomStages } from './testing/random-stages.js';

const highs = await openHighs();
const TIMES = import.meta.env.MODE === 'long' ? 10 : 1;

function taskOf(chainCase) {
  const chain = buildChain(chainCase);
  const { model } = formulate(chain, wholeChain(chain));
  const { program } = scale(model.compile(), model.scales);
  return { solver: 'highs', gap: 0, timeLimit: Infinity, program, carries: model.carries };
}

const relaxed = (task) => ({ ...task, program: { ...task.program, integer: task.program.integer.map(() => 0) } });
/** By branching alone: without its places, a programme gets none of the search. */
const optimumOf = ({ program, ...task }) =>
  attempt({ ...task, program: { ...program, layers: program.layers.map(() => -1) } }, {});
const stateOf = (task) => new SearchState(task, { report() {}, shouldStop: () => false });
const noiseOf = (objective) => 1e-6 * (1 + Math.abs(objective));

test('merging stages changes no optimum, with or without setups, and its plans keep every row', async () => {
  let [rows, left, looser] = [0, 0, 0];
  await forSeeds(14 * TIMES, async (seed) => {
    const whole = taskOf(randomStages(seed, 5));
    for (const task of [relaxed(whole), whole]) {
      const [{ objective }, found] = [await optimumOf(task), await attemptMerged(task, {}, true, 0)];
      expect(found.status).toBe('optimal');
      expect(holds(task.program, found.values)).toBe(true);
      expect(Math.abs(found.objective - objective)).toBeLessThan(noiseOf(objective));
    }
    const { program } = new Merged(new Stages(whole.program, whole.carries), new Set());
    const [exact, merged] = [await optimumOf(relaxed(whole)), await optimumOf(relaxed({ ...whole, program }))];
    expect(merged.objective ?? Infinity).toBeGreaterThan(exact.objective - noiseOf(exact.objective));
    looser += merged.objective > exact.objective + noiseOf(exact.objective);
    rows += whole.program.rowLower.length;
    left += program.rowLower.length;
  });
  expect(left / rows).toBeLessThan(0.7);
  // Opening stock makes the first merging too loose, so that keeping stages is put to the test.
  expect(looser).toBeGreaterThan(7);
});

test('the bound of stretches holds, and is tighter than that of the cuts', async () => {
  let [closed, open] = [0, 0];
  await forSeeds(4 * TIMES, async (seed) => {
    const task = taskOf(randomStages(seed, 10));
    const { objective } = await optimumOf(task);
    const [structure, progress] = [new Structure(task.program), stateOf(task)];
    const optimum = Relaxation.during(highs, task.program, progress, (relaxation) => {
      tighten(structure, relaxation, progress, 0.005);
      return relaxation.optimum();
    });
    new Stretches(highs, structure, optimum, progress).takeTurn(Infinity, Infinity);
    expect(progress.bound).toBeGreaterThan(objective - noiseOf(objective));
    closed += optimum.objective - progress.bound;
    open += optimum.objective - objective;
  });
  expect(closed / open).toBeGreaterThan(0.3);
});

test('moving gates finds most of what a setup in every period wastes', async () => {
  const task = taskOf(randomStages(3, 8));
  const { program } = task;
  const allOpen = await optimumOf({
    ...task,
    program: { ...program, lower: program.lower.map((least, j) => program.integer[j] || least) },
  });
  const [progress, dice] = [stateOf(task), new Dice()];
  progress.adopt(allOpen.values);
  for (let pass = 0; pass < 8; pass++) flipGates(highs, program, progress, dice);
  const { objective } = await optimumOf(task);
  expect(holds(program, progress.values)).toBe(true);
  expect((progress.objective - allOpen.objective) / (objective - allOpen.objective)).toBeGreaterThan(0.8);
});

test.each([0, 1])('goods that come round again after %i periods are merged without a loop', async (leadTime) => {
  const periods = ['p1', 'p2', 'p3', 'p4', 'p5'];
  const sites = ['plant', 'wash', 'yard'];
  const crates = checkChainCase({
    kind: 'chain',
    periods,
    companies: [{ id: 'A' }],
    items: [{ id: 'crate' }],
    sites: sites.map((id) => ({ id, company: 'A' })),
    stocks: sites.map((site) => ({ site, item: 'crate', holdingCost: 1, initial: site === 'plant' ? 50 : 0 })),
    lanes: sites.map((from, i) => ({ from, to: sites[(i + 1) % 3], item: 'crate', leadTime: i === 2 ? leadTime : 0 })),
    markets: [{ customer: 'town', item: 'crate' }],
    demands: [{ customer: 'town', item: 'crate', quantity: 4 }],
    outlets: [{ site: 'wash', customer: 'town', item: 'crate', price: 10 }],
  });
  const task = taskOf(crates);
  const [{ objective }, found] = [await optimumOf(task), await attemptMerged(task, {}, true, 0)];
  expect(found.objective).toBeCloseTo(objective, 6);
});
