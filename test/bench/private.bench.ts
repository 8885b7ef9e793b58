import fs from 'node:fs';
import path from 'node:path';
import { planBaseline } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { MAIN, ROOT, start } from '../support/command.js';

const PRINT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads'; if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** Agents work on machines of their own, so it is processor time that is compared. */
async function run(...args) {
  const { stdout, stderr } = await start(process.execPath, ['--import', PRINT_USAGE, MAIN, ...args, '--json']).ended;
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
  return { result: JSON.parse(stdout), time: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

/** Measured from the pooled baseline, so that a poorer private baseline cannot pass for a gain. */
async function shareOfGain(name) {
  const file = `examples/${name}.json`;
  const solved = await run('solve', file);
  const baseline = await planBaseline(checkChainCase(JSON.parse(fs.readFileSync(path.join(ROOT, file), 'utf8'))));
  const { time, result, megabytes } = await run('collaborate', file, '--private');
  const share = (result.joint.objective - baseline.objective) / (solved.result.objective - baseline.objective);
  console.log(
    `${name}: ${(100 * share).toFixed(1)}% of the gain in ${result.rounds} rounds, ${time.toFixed(1)} s: ` +
      `${(time / solved.time).toFixed(1)} times solve, ${megabytes.toFixed(0)} MB for all agents together`,
  );
  expect(megabytes).toBeLessThan(500);
  return share;
}

test.each(['cement', 'cement-scenarios', 'invented-1', 'invented-5', 'invented-7'])(
  'private mode wins 99 percent of the gain on %s, which is linear',
  async (name) => expect(await shareOfGain(name)).toBeGreaterThanOrEqual(0.99),
  600_000,
);

test('with setups, private mode wins 80% of each gain, and 90% on average', async () => {
  const shares = [];
  for (const number of [4, 6, 8, 12]) shares.push(await shareOfGain(`invented-${number}`));
  expect(Math.min(...shares)).toBeGreaterThanOrEqual(0.8);
  expect(shares.reduce((sum, share) => sum + share) / shares.length).toBeGreaterThanOrEqual(0.9);
}, 1_800_000);
