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
const slow = ['plant-1', 'plant-2', 'plant-3', 'plant-6', 'public/tablets-2-batches-8-weeks'];

test.runIf(canCheck).each(['plant-5', ...(IS_LONG ? slow : [])])(
  'an independent evaluator accepts the best plan of %s',
  async (name) => {
    const [file, result] = [besideProject(`cases/${name}.json`), path.join(folder, 'result.json')];
    const optimum = JSON.parse(fs.readFileSync(besideProject('cases/expected.json'), 'utf8'))[`${name}.json`];
    const { stdout } = await chainplan('solve', file, '--gap', '1e-8', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ status: 'optimal', objective: expect.closeTo(optimum, 3) });
    fs.writeFileSync(result, stdout);
    expect(await start('python3', [yardstick, 'check', file, result]).ended).toMatchObject({ status: 0 });
  },
);
