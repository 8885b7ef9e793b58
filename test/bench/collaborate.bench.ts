import { expect, test } from 'vitest';
import { MAIN, start } from '../support/command.js';
import { medians, PRINT_PEAK_MEMORY, seconds } from './measure.js';

test('on cement, collaborate with exact Shapley takes at most 10 times solve, in under 500 MB', async () => {
  let megabytes = 0;
  const timed = (command) => () =>
    seconds(async () => {
      const { stdout, stderr } = await start(process.execPath, [
        '--import',
        PRINT_PEAK_MEMORY,
        MAIN,
        command,
        'examples/cement.json',
        '--json',
      ]).ended;
      expect(JSON.parse(stdout)).toMatchObject(
        command === 'solve' ? { status: 'optimal' } : { rule: 'shapley', sharing: { method: 'exact' } },
      );
      megabytes = Math.max(megabytes, Number(stderr) / 1024);
    });
  const [solve, collaborate] = await medians(5, timed('solve'), timed('collaborate'));
  console.log(
    `solve ${solve.toFixed(2)} s, collaborate ${collaborate.toFixed(2)} s: ${(collaborate / solve).toFixed(1)} times, ${megabytes.toFixed(0)} MB`,
  );
  expect(collaborate / solve).toBeLessThanOrEqual(10);
  expect(megabytes).toBeLessThan(500);
});
