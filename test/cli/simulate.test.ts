import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { chainplan } from '../support/command.js';
import { IS_LONG } from '../support/long.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'chainplan-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

function saved(name: string, content: string): string {
  fs.writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

/** Alone, the shop buys nothing at 200 to sell at 160. Together, each unit that is made and sold gains 60. */
const file = saved(
  'case.json',
  JSON.stringify({
    kind: 'chain',
    periods: ['P1', 'P2'],
    companies: [{ id: 'mill' }, { id: 'shop' }],
    items: [{ id: 'flour' }],
    sites: ['mill', 'shop'].map((id) => ({ id, company: id })),
    operations: [{ site: 'mill', item: 'flour', unitCost: 100 }],
    lanes: [{ from: 'mill', to: 'shop', item: 'flour', price: 200 }],
    demands: [{ customer: 'farms', item: 'flour', quantity: 2 }],
    outlets: [{ site: 'shop', customer: 'farms', item: 'flour', price: 160 }],
  }),
);
const simulate = (...options: string[]): ReturnType<typeof chainplan> =>
  chainplan('simulate', file, '--window', '2', ...options);

test('plans that are made from the sales before them meet the sales of the file', async () => {
  const rows = [-4, -3, -2, -1, 0, 1, 2].map((period) => `Farms;flour;${period};5`);
  const sales = saved('ventas.csv', ['Cliente;Artículo;Periodo;Cantidad', ...rows, 'frams;flour;2;1'].join('\n'));
  const { status, stdout, stderr } = await simulate('--actuals', sales, '--reforecast', '--runs', '9', '--json');
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(JSON.parse(stdout)).toMatchObject({
    promised: 240,
    gain: { mean: 600, low: 600, high: 600 },
    runs: [{ demands: [{ customer: 'farms', item: 'flour', quantity: [5, 5] }], alone: { objective: 0 } }],
    warnings: [
      { cause: expect.stringContaining('Did you mean "farms"?') },
      { cause: expect.stringContaining('one run') },
    ],
  });
});

test('the report of one run gives no chances', async () => {
  const { stdout } = await simulate();
  expect(stdout).toMatch(/Planned, in one plan +240\.00.*\nRolled +240\.00/);
  expect(stdout).toMatch(/\nshop +120\.00 +120\.00 +No\n/);
  expect(stdout).toMatch(/\nChain +0\.00% +100\.00%\n/);
  expect(stdout).not.toMatch(/of 1 run|Worst/);
});

test.runIf(IS_LONG)('the report of drawn demand has a range and chances, also in Spanish', async () => {
  const { stdout } = await simulate('--error', '0.2', '--runs', '3', '--language', 'es');
  expect(stdout).toMatch(/un solo plan +240,00/);
  expect(stdout).toMatch(/peor corrida/);
  expect(stdout).toMatch(/\nshop .* \d de 3 corridas/);
});

test.runIf(IS_LONG)('a file that cannot be used is named, and a refused option still leaves a document', async () => {
  const sales = saved('sales.json', '[{ "item": "fluor", "quantity": [1, 2] }]');
  const [unusable, refused] = await Promise.all([simulate('--actuals', sales), simulate('--private', '--json')]);
  expect(unusable).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(`${sales} cannot be used`) });
  expect(unusable.stderr).toContain('Did you mean "flour"?');
  expect(refused.status).toBe(2);
  expect(JSON.parse(refused.stdout)).toEqual({
    status: 'invalid',
    problems: [{ cause: expect.stringContaining('--private cannot be simulated') }],
  });
});

test.runIf(IS_LONG)('a chain that may change no lane gains nothing', async () => {
  const { stdout } = await simulate('--changes', '0');
  expect(stdout).toContain('each plan may change: 0.');
  expect(stdout).toMatch(/Planned, in one plan +0\.00.*\nRolled +0\.00/);
});
