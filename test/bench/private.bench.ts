import { expect, test } from 'vitest';
import { MAIN, start } from '../support/command.js';
import { PRINT_PEAK_MEMORY, seconds } from './measure.js';

async function run(...args) {
  let ended;
  const time = await seconds(async () => {
    ended = await start(process.execPath, ['--import', PRINT_PEAK_MEMORY, MAIN, ...args, '--json']).ended;
  });
  return { time, result: JSON.parse(ended.stdout), megabytes: Number(ended.stderr.trim().split('\n').at(-1)) / 1024 };
}

/** Measured from the pooled baseline, so that a poorer private baseline cannot pass for a gain. */
async function shareOfGain(name) {
  const file = `examples/${name}.json`;
  const solved = await run('solve', file);
  // The time limit only cuts short the valuing of groups, which comes last and plays no part here.
  const { baseline } = (await run('collaborate', file, '--rule', 'equal', '--time-limit', '30')).result;
  const { time, result, megabytes } = await run('collaborate', file, '--private');
  const share = (result.joint.objective - baseline.objective) / (solved.result.objective - baseline.objective);
  console.log(
    `${name}: ${(100 * share).toFixed(1)}% of the gain in ${result.rounds} rounds, ${time.toFixed(1)} s: ` +
      `${(time / solved.time).toFixed(1)} times solve, ${megabytes.toFixed(0)} MB for all agents together`,
  );
  expect(baseline.proven).toBe(true);
  expect(megabytes).toBeLessThan(500);
  return share;
}

test.each(['cement', 'cement-scenarios', 'invented-1', 'invented-5', 'invented-7'])(
  'private mode wins 99%% of the gain on %s, which is linear',
  async (name) => expect(await shareOfGain(name)).toBeGreaterThanOrEqual(0.99),
  600_000,
);

test('with setups, private mode wins 80% of each gain, and 90% on average', async () => {
  const shares = [];
  for (const number of [4, 6, 8, 12]) shares.push(await shareOfGain(`invented-${number}`));
  expect(Math.min(...shares)).toBeGreaterThanOrEqual(0.8);
  expect(shares.reduce((sum, share) => sum + share) / shares.length).toBeGreaterThanOrEqual(0.9);
}, 1_800_000);
