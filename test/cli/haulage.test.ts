import fs from 'node:fs';
import path from 'node:path';
import { planBaseline, solveChain } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import { afterAll, expect, test } from 'vitest';
import { besideProject, chainplan, start } from '../support/command.js';
import { IS_LONG } from '../support/long.js';
import { temporaryFolder } from '../support/server.js';

const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

const yardstick = besideProject('yardstick/yardstick');
const canCheck = yardstick && (await start('sh', ['-c', 'python3 -c "import scipy"']).ended).status === 0;

const read = (name) => JSON.parse(fs.readFileSync(besideProject(`cases/${name}`), 'utf8'));

/** The joint plan is the known optimum, and the independent evaluator gives both plans each company's profit. */
async function expectAccepted(name, { baseline, joint }) {
  expect(joint).toMatchObject({ status: 'optimal', objective: expect.closeTo(read('expected.json')[name], 1) });
  // With scenarios, shortages may go on moving in small steps, and the closing solve ends that.
  expect(baseline).toMatchObject(read(name).scenarios ? { proven: true } : { proven: true, settled: true });
  const result = path.join(folder, 'result.json');
  for (const plan of [baseline, joint]) {
    fs.writeFileSync(result, JSON.stringify(plan));
    const checked = await start('python3', [yardstick, 'check', besideProject(`cases/${name}`), result]).ended;
    const companies = Object.fromEntries(plan.companies.map(({ id, profit }) => [id, expect.closeTo(profit, 3)]));
    expect(JSON.parse(checked.stdout)).toMatchObject({ broken: [], companies });
  }
}

const names = ['haulage-2.json', 'haulage-1.json', 'haulage-3.json'];
const all = names.flatMap((name) => ['glpk', 'highs'].map((solver) => [name, solver]));

test.runIf(canCheck).each(IS_LONG ? all : all.slice(0, 1))('both plans of %s hold, on %s', async (name, solver) => {
  const [chainCase, options] = [checkChainCase(read(name)), { solver, gap: 1e-8 }];
  await expectAccepted(name, {
    baseline: await planBaseline(chainCase, options),
    joint: await solveChain(chainCase, options),
  });
});

test.runIf(canCheck && IS_LONG)('and so do those that collaborate prints', async () => {
  const { stdout } = await chainplan('collaborate', besideProject(`cases/${names[0]}`), '--gap', '1e-8', '--json');
  await expectAccepted(names[0], JSON.parse(stdout));
});
