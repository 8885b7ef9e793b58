import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { widgetChain } from '../../packages/planning/src/testing/cases.js';
import { chainplan } from '../support/command.js';
import { temporaryFolder } from '../support/server.js';

const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

function caseFile(patch) {
  const file = path.join(folder, 'case.json');
  fs.writeFileSync(file, JSON.stringify(widgetChain({ resources: [{ capacity: 6 }], ...patch })));
  return file;
}

test('analyse prints its answers as one JSON document, in the language asked for', async () => {
  const { status, stdout } = await chainplan('analyse', caseFile(), '--json', '--language', 'es');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    perfectInformation: 0,
    stochasticSolution: 0,
    shortages: [{ quantity: 4, causes: [{ message: 'works, line: no queda tiempo normal' }] }, { period: 'p2' }],
    expansions: { ranked: [{ gain: 8.4 }] },
  });
});

test('analyse prints a section for each question, and for a stress test', async () => {
  const file = caseFile({ outlets: [{ price: 4 }] });
  const { stdout } = await chainplan(
    'analyse',
    file,
    '--demand',
    '-50',
    '--lane-out',
    'works',
    'store',
    '--during',
    'p2',
  );
  expect(stdout).toContain('town, widget, p1: 4 short, worth 16.00\n  works, line: no regular time is left (p1)');
  expect(stdout).toMatch(/^works, line: regular time +p1, p2 +2\.40$/m);
  expect(stdout).toMatch(/^Selling +48\.00\n[^]*^Gain +24\.00$/m);
  expect(stdout).toMatch(/^Chain +24\.00 +12\.00 +60% +40%$/m);
});

test('a stress on what the case lacks exits with 2', async () => {
  const { status, stderr } = await chainplan('analyse', caseFile(), '--site-out', 'mill');
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('the site "mill"') });
});

test('solve prints the conflict and the fixes, and exits with 3', async () => {
  const { status, stderr } = await chainplan('solve', caseFile({ markets: [{ unmet: 'forbidden' }] }));
  expect(status).toBe(3);
  expect(stderr).toContain(
    'These rules cannot all hold:\n  town, widget, p1: 10 must be delivered in full.\n  works, line, p1: regular time is limited to 6.\n',
  );
  expect(stderr).toMatch(/The least change.*\n.*lower the demand that must be met by \d[^]*Or, by adding capacity/);
});

test('lies prints who wins by which lie, in the language asked for', async () => {
  // At a stated 2.40, the maker is refunded 0.40 too much on each of 8 more widgets, and loses half of that in its share.
  const city = { customer: 'city', item: 'widget' };
  const file = caseFile({
    currency: 'COP',
    demands: [{}, { ...city, quantity: 2 }],
    outlets: [{ price: 4 }, { ...city, site: 'store', price: 9 }],
  });
  const { status, stdout } = await chainplan('lies', file, '--steps', '1', '--language', 'es');
  expect(status).toBe(0);
  expect(stdout).toContain('(dinero en COP)\nSi todos dicen la verdad, la ganancia es de 16,00.');
  expect(stdout).toContain('Menos expuesta: Proporcional.');
  expect(stdout).toMatch(/^maker +Igual +costos \+20\s% +1,60 +0,00 +-1,60 +0,00$/m);
  expect(stdout).toMatch(/^maker, capacidad \+20\s%: no podría ejecutar el plan/m);
  expect(stdout).toContain('aquí de hasta 0,02, no cuenta como ventaja');
  expect(stdout).toContain('shop no tiene costos ni capacidades propios');
});
