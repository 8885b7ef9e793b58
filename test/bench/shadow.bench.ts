import { expect, test } from 'vitest';
import { besideProject, MAIN, start } from '../support/command.js';
import { medians, PRINT_PEAK_MEMORY, seconds } from './measure.js';

const CEMENT = besideProject('cases/cement-24-months.json');

test.runIf(CEMENT)('20 runs of 24 months take at most 60 times one collaborate, within 1 GB', async () => {
  let [result, megabytes] = [undefined, 0];
  const timed = (command, ...options) =>
    seconds(async () => {
      const args = ['--import', PRINT_PEAK_MEMORY, MAIN, command, CEMENT, ...options, '--json'];
      const { stdout, stderr } = await start(process.execPath, args).ended;
      [result, megabytes] = [JSON.parse(stdout), Number(stderr) / 1024];
    });
  const [once] = await medians(5, () => timed('collaborate'));
  const rolled = await timed('simulate', '--window', '6', '--error', '0.2', '--runs', '20');
  const percent = (gain) => `${((100 * gain) / result.alone).toFixed(2)}%`;
  console.log(
    `collaborate ${once.toFixed(1)} s, simulate ${rolled.toFixed(0)} s: ${(rolled / once).toFixed(0)} times, ${megabytes.toFixed(0)} MB.`,
    `Gain ${percent(result.gain.mean)}, from ${percent(result.gain.low)} to ${percent(result.gain.high)}`,
  );
  expect(result.runs).toHaveLength(20);
  expect(result.status).toBe('optimal');
  expect(rolled / once).toBeLessThanOrEqual(60);
  expect(megabytes).toBeLessThan(1024);
});
