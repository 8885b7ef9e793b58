import fs from 'node:fs';
import path from 'node:path';
import { planChange, solveChain } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { chainplan } from '../support/command.js';
import { medians, PRINT_PEAK_MEMORY, seconds } from './measure.js';
import { caseFile, expectSound, folder, ours, peer, PEER_SECONDS, peerProgram, percent, timed } from './peer.js';

describe.skipIf(!peerProgram)('against the textbook model on native HiGHS', () => {
  test.each([
    ['medium', 20],
    ['scenarios', 3],
    ['large', 3],
  ])('%s: a better plan, within 1 percent of its bound, %i times as soon', async (name, times) => {
    const file = caseFile(`bench/${name}`);
    const theirs = await peer(file);
    const result = await ours('solve', file, '--time-limit', (0.85 * PEER_SECONDS) / times);
    const behind = 1 - result.objective / theirs.bound;
    console.log(
      `${name}: peer ${theirs.objective.toFixed(0)}, bound ${theirs.bound.toFixed(0)}; ours ${result.objective.toFixed(0)}, ${percent(behind)} under that bound, ${(theirs.took / result.took).toFixed(1)} times as soon`,
    );
    await expectSound(file, result);
    expect(result.objective).toBeGreaterThan(theirs.objective);
    expect(behind).toBeLessThanOrEqual(0.01);
    expect(theirs.took / result.took).toBeGreaterThanOrEqual(times);
  });

  test.each([
    ['medium', 0.005],
    ['scenarios', 0.01],
    ['large', 0.01],
  ])('%s: a proven gap of %f in the time that the peer gets, in under 1.5 GB', async (name, gap) => {
    const result = await ours('solve', caseFile(`bench/${name}`), '--gap', gap, '--time-limit', PEER_SECONDS);
    console.log(
      `${name}: gap ${percent(result.gap)} after ${percent(result.took / PEER_SECONDS)} of the time, ${result.megabytes.toFixed(0)} MB`,
    );
    expect(result.status).toBe('optimal');
    expect(result.megabytes).toBeLessThan(1500);
  });

  test('linear: at most twice its time', async () => {
    const file = caseFile('bench/linear');
    const [theirs, own] = await medians(
      3,
      async () => (await peer(file)).took,
      async () => (await ours('solve', file)).took,
    );
    console.log(`linear: ${(own / theirs).toFixed(2)} times the peer's time`);
    expect(own / theirs).toBeLessThanOrEqual(2);
  });

  test.each(['G53', 'G62', 'G69'])(
    'Trigeiro %s: within 0.1 percent of the published optimum at a limit of 20 s',
    async (name) => {
      const optimum = JSON.parse(fs.readFileSync(caseFile('expected'), 'utf8'))[`public/trigeiro-${name}.json`];
      const { objective, bound, took } = await ours('solve', caseFile(`public/trigeiro-${name}`), '--time-limit', 20);
      console.log(
        `${name}: ${percent(objective / optimum - 1)} from the optimum, in ${percent(took / 20)} of the limit`,
      );
      expect(bound).toBeGreaterThanOrEqual(optimum - 0.01);
      expect(objective / optimum - 1).toBeLessThanOrEqual(0.001);
      expect(took / 20).toBeLessThanOrEqual(1.1);
    },
  );

  test.each(['tablets-2-batches', 'tablets-4-batches'])('%s: as good a plan in a sixth of its time', async (name) => {
    const file = caseFile(`public/${name}`);
    const theirs = await peer(file);
    const result = await ours('solve', file, '--time-limit', (0.9 * PEER_SECONDS) / 6);
    console.log(
      `${name}: peer ${theirs.objective.toFixed(0)}, bound ${theirs.bound.toFixed(0)}; ours ${result.objective.toFixed(0)}, bound ${result.bound.toFixed(0)}, in ${result.took.toFixed(1)} s`,
    );
    await expectSound(file, result);
    expect(result.objective).toBeGreaterThanOrEqual(theirs.objective);
    expect(result.took).toBeLessThanOrEqual(PEER_SECONDS / 6);
  });

  test.each(['bench/medium', 'bench/linear', 'public/willems-17'])(
    '%s: whole units take at most three times as long, at a gap of 1 percent',
    async (name) => {
      const chainCase = JSON.parse(fs.readFileSync(caseFile(name), 'utf8'));
      const file = path.join(folder, 'whole.json');
      const items = chainCase.items.map((item) => ({ ...item, whole: true }));
      fs.writeFileSync(file, JSON.stringify({ ...chainCase, items }));
      const fractions = await ours('solve', caseFile(name), '--gap', 0.01);
      const whole = await ours('solve', file, '--gap', 0.01);
      console.log(
        `${name} in whole units: ${(whole.took / fractions.took).toFixed(1)} times the time, ${percent(1 - whole.objective / fractions.objective)} less profit`,
      );
      await expectSound(file, whole);
      expect(whole.status).toBe('optimal');
      expect(whole.took / fractions.took).toBeLessThanOrEqual(3);
    },
  );

  test('medium: a counter from the last plan is as good as a cold solve, in a fifth of its time', async () => {
    const medium = checkChainCase(JSON.parse(fs.readFileSync(caseFile('bench/medium'), 'utf8')));
    const { plan, bound } = await solveChain(medium, { timeLimit: 20 });
    const { from, to, item, period, quantity } = plan.shipments.reduce((most, row) =>
      row.quantity > most.quantity ? row : most,
    );
    const limits = [{ decision: 'shipments', at: { from, to, item }, period, most: quantity / 2 }];
    let cold, warm;
    const coldTime = await seconds(async () => (cold = await solveChain(medium, { limits, timeLimit: 20 })));
    const warmTime = await seconds(
      async () => (warm = await solveChain(medium, { limits, timeLimit: 3.6, from: plan, bound })),
    );
    console.log(
      `counter: cold ${cold.objective.toFixed(0)}, from the last plan ${warm.objective.toFixed(0)}, ${(coldTime / warmTime).toFixed(1)} times as soon`,
    );
    // Within the default gap, plans count as equally good.
    expect(warm.objective / cold.objective).toBeGreaterThanOrEqual(1 - 1e-4);
    expect(coldTime / warmTime).toBeGreaterThanOrEqual(5);
  });

  test('medium: a priced promise takes at most a third of a joint solve', async () => {
    const medium = checkChainCase(JSON.parse(fs.readFileSync(caseFile('bench/medium'), 'utf8')));
    const options = { timeLimit: 60, gap: 0.01 };
    let plan;
    const joint = await seconds(async () => ({ plan } = await solveChain(medium, options)));
    const [from] = medium.periods;
    const companyOf = (site) => medium.sites.find(({ id }) => id === site).company;
    const bought = plan.shipments.filter(
      (row) => row.period === medium.periods[2] && companyOf(row.from) !== companyOf(row.to),
    );
    const times = [];
    // Half as much again, on five lanes from all over the chain.
    for (const i of [0, 1, 2, 3, 4]) {
      const { period, quantity, ...lane } = bought[Math.floor((i * bought.length) / 5)];
      const wish = { lane, quantity: quantity / 2, moreIn: period };
      const question = { author: companyOf(lane.to), unchanging: [], standing: plan, done: {}, from, wish };
      times.push(
        await seconds(async () => expect(await planChange(medium, question, options)).toMatchObject({ proven: true })),
      );
    }
    console.log(`joint solve ${joint.toFixed(1)} s, promises ${times.map((each) => each.toFixed(1)).join(', ')} s`);
    expect(Math.max(...times) / joint).toBeLessThanOrEqual(1 / 3);
  });

  test('medium: collaborate takes at most 10 times solve, at a gap of 1%', async () => {
    const [alone, together] = [
      await ours('solve', caseFile('bench/medium'), '--gap', 0.01),
      await ours('collaborate', caseFile('bench/medium'), '--gap', 0.01),
    ];
    console.log(
      `collaborate: ${(together.took / alone.took).toFixed(1)} times; gain ${together.gain}, sampling error ${together.sharing.error}`,
    );
    expect(together.sharing.method).toBe('sampled');
    expect(together.sharing.error / together.gain).toBeLessThan(0.05);
    expect(together.took / alone.took).toBeLessThanOrEqual(10);
  });
});

test('on a generated chain, the plan is within 1% of our own bound', async () => {
  const file = path.join(folder, 'other.json');
  await chainplan('generate', file, '--seed', '11', '--companies', '20', '--products', '10', '--periods', '16');
  const { status, gap, took } = await ours('solve', file, '--gap', 0.01, '--time-limit', PEER_SECONDS);
  console.log(`generated: gap ${percent(gap)} after ${percent(took / PEER_SECONDS)} of the time`);
  expect(status).toBe('optimal');
});

test('ten times the rows take at most 12 times the time and memory to read, build and evaluate', async () => {
  const work = `
    import { readCase, readPath } from '@chainplan/sheets';
    import { evaluatePlan } from '@chainplan/planning';
    import { buildChain } from './packages/planning/dist/chain/build-chain.js';
    import { formulate } from './packages/planning/dist/model/formulate.js';
    import { wholeChain } from './packages/planning/dist/model/scope.js';
    const began = performance.now();
    const chainCase = (await readCase(await readPath(process.argv[1]))).case;
    const chain = buildChain(chainCase);
    formulate(chain, wholeChain(chain)).model.compile();
    const shipments = chainCase.lanes.flatMap(({ from, to, item }) => chainCase.periods.map((period) => ({ from, to, item, period, scenario: null, quantity: 0 })));
    evaluatePlan(chainCase, { shipments });
    console.log(JSON.stringify({ working: performance.now() - began }));`;
  const results = [];
  for (const companies of ['40', '400']) {
    const file = path.join(folder, `${companies}.json`);
    await chainplan('generate', file, '--companies', companies, '--products', '12');
    results.push(await timed(process.execPath, '--import', PRINT_PEAK_MEMORY, '--input-type=module', '-e', work, file));
  }
  const [time, memory] = ['working', 'megabytes'].map((name) => results[1][name] / results[0][name]);
  console.log(`ten times the rows: ${time.toFixed(1)} times the time, ${memory.toFixed(1)} times the memory`);
  expect(Math.max(time, memory)).toBeLessThanOrEqual(12);
});
