import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { besideProject, chainplan, start } from '../support/command.js';
import { IS_LONG } from '../support/long.js';
import { temporaryFolder } from '../support/server.js';

const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

const yardstick = besideProject('yardstick/yardstick');
const canCheck = yardstick && (await start('sh', ['-c', 'python3 -c "import scipy"']).ended).status === 0;

const all = [2, 1, 3].flatMap((number) => ['highs', 'glpk'].map((solver) => [number, solver]));
const cases = IS_LONG ? all : all.slice(0, 1);

test.runIf(canCheck).each(cases)(
  "an independent evaluator accepts both plans of haulage-%s on %s, with each company's profit",
  async (number, solver) => {
    const [file, result] = [besideProject(`cases/haulage-${number}.json`), path.join(folder, 'result.json')];
    const optimum = JSON.parse(fs.readFileSync(besideProject('cases/expected.json'), 'utf8'))[path.basename(file)];
    const { stdout } = await chainplan(
      'collaborate',
      file,
      '--gap',
      '1e-8',
      '--solver',
      solver,
      '--rule',
      'equal',
      '--json',
    );
    const { baseline, joint } = JSON.parse(stdout);
    expect(joint).toMatchObject({ status: 'optimal', objective: expect.closeTo(optimum, 1) });
    expect(baseline.settled).toBe(true);
    for (const plan of [baseline, joint]) {
      fs.writeFileSync(result, JSON.stringify(plan));
      const checked = await start('python3', [yardstick, 'check', file, result]).ended;
      const companies = Object.fromEntries(plan.companies.map(({ id, profit }) => [id, expect.closeTo(profit, 3)]));
      expect(JSON.parse(checked.stdout)).toMatchObject({ broken: [], companies });
    }
  },
);
