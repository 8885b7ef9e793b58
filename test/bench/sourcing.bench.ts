import { expect, test } from 'vitest';
import { Effort } from '../../packages/sourcing/dist/proof.js';
import { solveRisk } from '../../packages/sourcing/dist/risk/solve-risk.js';
import { riskByCount } from '../../packages/sourcing/src/testing/brute-force.js';
import { example } from '../../packages/sourcing/src/testing/cases.js';
import { besideProject, MAIN, start } from '../support/command.js';
import { medians, PRINT_PEAK_MEMORY, seconds } from './measure.js';

const folder = besideProject('cases/bench');
if (!folder) console.warn('Skipping the large sourcing cases: there is no shared folder.');

async function solve(file) {
  const args = ['--import', PRINT_PEAK_MEMORY, MAIN, 'solve', file, '--json', '--time-limit', '60'];
  let run;
  const took = await seconds(async () => (run = await start(process.execPath, args).ended));
  const [result, megabytes] = [JSON.parse(run.stdout), Number(run.stderr) / 1024];
  const gap = `${(100 * result.gap).toFixed(3)}%`;
  console.log(`${file}: ${result.status}, gap ${gap}, ${took.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
  expect(megabytes).toBeLessThan(1024);
  return result;
}

test('risk-six-grid is solved at least 20 times faster than its grid is enumerated', async () => {
  const riskCase = example('risk-six-grid');
  const timed = (optimum) => () => seconds(() => expect(optimum()).toBeCloseTo(1302.8976, 3));
  // An enumeration is long enough for the JIT to compile it on the way. A search ends sooner, so it is run in first.
  for (let run = 0; run < 50; run++) solveRisk(riskCase, new Effort(0));
  const [search, enumeration] = await medians(
    5,
    timed(() => solveRisk(riskCase, new Effort(0)).objective),
    timed(() => Math.min(...riskByCount(riskCase, 20).values())),
  );
  const times = [search, enumeration].map((each) => (1000 * each).toFixed(1));
  console.log(`search ${times[0]} ms, enumeration ${times[1]} ms: ${(enumeration / search).toFixed(0)} times`);
  expect(enumeration / search).toBeGreaterThanOrEqual(20);
  await solve('examples/sourcing/risk-six-grid.json');
});

test.skipIf(!folder).each(['risk-12', 'outsourcing-8'])('%s is proven optimal within 60 s', async (name) => {
  expect((await solve(`${folder}/${name}.json`)).status).toBe('optimal');
});

test.skipIf(!folder)('tender-large is within 0.5% of its bound after 60 s', async () => {
  const { objective, bound } = await solve(`${folder}/tender-large.json`);
  expect(1 - bound / objective).toBeLessThanOrEqual(0.005);
});
