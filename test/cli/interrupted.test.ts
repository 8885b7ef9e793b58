import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { collaborateUntil } from '../../apps/cli/dist/commands/interruption.js';
import { besideProject, chainplan, MAIN, start } from '../support/command.js';
import { IS_LONG } from '../support/long.js';

const folder = besideProject('cases');

/** Presses Ctrl-C once the command has had time to begin its search. */
async function interrupted(command, file, ...options) {
  const run = start(process.execPath, [MAIN, command, `${folder}/${file}.json`, '--json', '--gap', '0', ...options]);
  await setTimeout(4000);
  run.child.kill('SIGINT');
  const { status, stdout } = await run.ended;
  return { exit: status, ...JSON.parse(stdout) };
}

test.runIf(IS_LONG).each(['baseline', 'joint', 'sharing'])(
  'an interrupt as the %s begins keeps the gain',
  async (at) => {
    const interrupt = new AbortController();
    const { gain } = await collaborateUntil(
      checkChainCase(JSON.parse(fs.readFileSync('examples/invented-1.json', 'utf8'))),
      {
        signal: interrupt.signal,
        onProgress: ({ step }) => step === at && interrupt.abort(),
      },
    );
    expect([interrupt.signal.aborted, gain > 0]).toEqual([true, true]);
  },
);

describe.runIf(IS_LONG && folder)('a search that is cut short', () => {
  // Doing nothing costs 96.8 million in tablets-4, and the best plan known 0.35 million.
  const FAR_BETTER = -10e6;

  test('gives a real plan where GLPK has found none by the time limit', async () => {
    const options = ['--solver', 'glpk', '--time-limit', '8', '--json'];
    const plan = JSON.parse((await chainplan('solve', `${folder}/public/tablets-4.json`, ...options)).stdout);
    expect(plan).toMatchObject({ status: 'feasible', isCutShort: true });
    expect(plan.objective).toBeGreaterThan(FAR_BETTER);
  });

  describe.each(['highs', 'glpk'])('by Ctrl-C, with %s', (solver) => {
    test('gives the plan of a chain', async () => {
      const plan = await interrupted('solve', 'public/tablets-4', '--solver', solver);
      expect(plan).toMatchObject({ exit: 0, status: 'feasible', isCutShort: true });
      expect(plan.objective).toBeGreaterThan(FAR_BETTER);
    });

    test('gives the awards of a tender', async () => {
      const result = await interrupted('solve', 'bench/tender-large', '--solver', solver);
      expect(result).toMatchObject({ exit: 0, status: 'feasible' });
    });

    test('gives a collaboration', async () => {
      const result = await interrupted('collaborate', 'public/tablets-2-companies', '--solver', solver);
      expect(result).toMatchObject({ exit: 0, status: 'feasible', isCutShort: true });
      expect(result.joint.objective).toBeGreaterThanOrEqual(result.baseline.objective);
    });
  });

  test('takes two signals at once for one Ctrl-C, and ends at a later one', async () => {
    const args = ['collaborate', `${folder}/public/tablets-4-companies.json`, '--private', '--json'];
    const run = start(process.execPath, [MAIN, ...args]);
    for (const ms of [4000, 20, 1500]) {
      await setTimeout(ms);
      expect(run.child.kill('SIGINT')).toBe(true);
    }
    expect(await run.ended).toMatchObject({ status: 130, stdout: '{"status":"interrupted"}\n' });
  });

  test('leaves a document where it has no result', async () => {
    expect(await interrupted('lies', 'public/tablets-2-companies')).toEqual({ exit: 130, status: 'interrupted' });
  });
});
