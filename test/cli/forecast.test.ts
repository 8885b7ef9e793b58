import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { chainplan } from '../support/command.js';
import { temporaryFolder } from '../support/server.js';

const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

function forecast(lines, ...args) {
  const file = path.join(fs.mkdtempSync(path.join(folder, 'case-')), 'sales.csv');
  fs.writeFileSync(file, lines.join('\n'));
  return chainplan('forecast', file, ...args);
}

test('reads a Spanish file, and takes the season from its dates', async () => {
  const rows = Array.from(
    { length: 36 },
    (_, t) => `Té;28/${(t % 12) + 1}/${2024 + Math.floor(t / 12)};${t % 12 === 1 ? '1.500,5' : '200,5'}`,
  );
  const { status, stdout } = await forecast(
    ['Artículo;Fecha;Cantidad', ...rows.toReversed()],
    '--horizon',
    '2',
    '--json',
  );
  const quantities = [200.5, 1500.5];
  expect(status).toBe(0);
  expect(JSON.parse(stdout).series).toMatchObject([
    {
      item: 'Té',
      method: expect.stringContaining('seasonal'),
      forecast: quantities,
      low: quantities,
      high: quantities,
    },
  ]);
});

test('takes a season that is given, and each customer apart on request', async () => {
  const rows = ['north', 'south'].flatMap((customer) =>
    Array.from({ length: 12 }, (_, t) => `A,${customer},${t + 1},${t % 3 ? 10 : 40}`),
  );
  const args = [['item,customer,period,quantity', ...rows], '--horizon', '2', '--season', '3', '--json'];
  const [total, apart] = await Promise.all([forecast(...args), forecast(...args, '--by-customer')]);
  expect(JSON.parse(total.stdout).series).toMatchObject([{ periods: ['13', '14'], forecast: [80, 20] }]);
  expect(JSON.parse(apart.stdout).series.map(({ customer, forecast }) => [customer, ...forecast])).toEqual([
    ['north', 40, 10],
    ['south', 40, 10],
  ]);
});

test('continues months before 1900', async () => {
  const rows = ['A,1857-11,4', 'A,1857-12,4', 'B,0001-01-01,2'];
  const { stdout } = await forecast(['item,period,quantity', ...rows], '--horizon', '1', '--json');
  expect(JSON.parse(stdout).series).toMatchObject([{ periods: ['1858-01'] }, { periods: ['0001-02'] }]);
});

test('prints the example for a person', async () => {
  const { stdout } = await chainplan('forecast', 'examples/sales.csv', '--horizon', '3');
  expect(stdout).toMatch(/^2027-03 +[\d,.]+ +[\d,.]+ +[\d,.]+$/m);
  expect(stdout).toContain('Left out as outliers: 2025-08.');
  expect(stdout).toContain('Demand is intermittent.');
});

test.each([
  ['a quantity that is no number', ['A,2026-01,4', 'A,2026-02,four', 'A,2026-03,4'], '2', 'four'],
  ['a horizon that is not whole', ['A,2026-01,4'], '1.5', 'whole number'],
])('refuses %s', async (_, rows, horizon, words) => {
  const { status, stderr } = await forecast(['item,period,quantity', ...rows], '--horizon', horizon);
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
});
