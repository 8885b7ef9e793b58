import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { months, noise, times } from '../../packages/forecasting/src/testing/histories.js';
import { MAIN, start } from '../support/command.js';
import { temporaryFolder } from '../support/server.js';
import { medians, PRINT_PEAK_MEMORY, seconds } from './measure.js';

const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

/** Four invented years of each. Every fourth series is intermittent. */
function fileOf(count) {
  const random = noise(count);
  const quantity = (item, t) =>
    item % 4 === 0 ? Math.max(0, 3 * random() - 2) : 500 + 2 * t + 80 * Math.sin(item + t / 1.91) + 30 * random();
  const rows = times(count, (item) => times(48, (t) => `item ${item},${months(t)},${Math.round(quantity(item, t))}`));
  const file = path.join(folder, `${count}.csv`);
  fs.writeFileSync(file, ['item,period,quantity', ...rows.flat()].join('\n'));
  return file;
}

test('forecasting ten times the series takes at most 12 times as long, in under 1 GB', async () => {
  let megabytes = 0;
  const timed =
    (count, file = fileOf(count)) =>
    () =>
      seconds(async () => {
        const args = ['--import', PRINT_PEAK_MEMORY, MAIN, 'forecast', file, '--horizon', '12', '--json'];
        const { stdout, stderr } = await start(process.execPath, args).ended;
        expect(JSON.parse(stdout).series).toHaveLength(count);
        megabytes = Math.max(megabytes, Number(stderr) / 1024);
      });
  const [few, many] = await medians(5, timed(500), timed(5000));
  console.log(
    `500 series ${few.toFixed(2)} s, 5,000 ${many.toFixed(2)} s: ${(many / few).toFixed(1)} times, ${megabytes.toFixed(0)} MB`,
  );
  expect(many / few).toBeLessThanOrEqual(12);
  expect(megabytes).toBeLessThan(1000);
});
