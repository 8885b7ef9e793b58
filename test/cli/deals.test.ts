import fs from 'node:fs';
import path from 'node:path';
import { evaluatePlan } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { chainplan, ROOT } from '../support/command.js';
import { IS_LONG } from '../support/long.js';

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const dealsOf = (file, ...more) => chainplan('collaborate', path.join(ROOT, file), '--deals', ...more);

test.runIf(IS_LONG)('each deal comes with a plan that earns its gain', async () => {
  const file = 'examples/invented-trucks.json';
  const { baseline, deals, leftWithout } = JSON.parse((await dealsOf(file, '--json', '--language', 'es')).stdout);
  expect(deals.length).toBeGreaterThan(0);
  for (const { plan, gain, sentence } of deals) {
    const replayed = evaluatePlan(checkChainCase(JSON.parse(read(file))), plan);
    expect(replayed).toMatchObject({ breaches: [], objective: expect.closeTo(baseline.objective + gain, 1) });
    expect(sentence).toContain('compra');
  }
  expect(leftWithout.map(({ id }) => id)).toEqual(baseline.companies.map(({ id }) => id));
});

test.runIf(IS_LONG)("the manual's deal is one that collaborate prints", { timeout: 120_000 }, async () => {
  const [, deal] = /```\n(Deal \d[^`]*)```/.exec(read('docs/smallest-deal.md'));
  expect((await dealsOf('examples/cement.json', '--rule', 'equal')).stdout).toContain(deal);
});
