import path from 'node:path';
import { forecastSales } from '@chainplan/forecasting';
import { readPath, readSales } from '@chainplan/sheets';
import { expect, test } from 'vitest';
import { besideProject, chainplan } from '../support/command.js';

/** All of these histories are invented. */
const at = (name) => path.join(import.meta.dirname, 'histories', `${name}.csv`);
const salesIn = async (file) => (await readSales(await readPath(file))).sales;

test.each([
  ['week-as-month', 'Rope', '2026-W13', 100, 0],
  ['week-yyyyww', 'Rope', '2026-W30', 100, 0],
  ['year-once', 'Rope', '2027-01', 100, 0],
  ['year-once', 'Twine', '2027-01', 40, 0],
  ['year-two-digits', 'Rope', '2027-01', 100, 0],
  ['footer-row', 'Rope', '2027', 106, 2],
  ['item-as-total', 'Lid', '2026-07', 110, 5],
])('in %s, %s has for %s a forecast of %d', async (name, item, period, quantity, slack) => {
  const { periods, forecast } = forecastSales(await salesIn(at(name)), { horizon: 1 }).find(
    (each) => each.item === item,
  );
  expect(periods).toEqual([period]);
  expect(Math.abs(forecast[0] - quantity)).toBeLessThanOrEqual(slack + 1e-6);
});

test('a 53rd week of 2025 is explained', async () => {
  await expect(salesIn(at('week-53'))).rejects.toThrow('2025 has 52 ISO weeks');
});

test('boxes and metres are asked about, and a flag answers', async () => {
  const forecast = (...flags) => chainplan('forecast', at('mixed-units'), '--horizon', '1', '--json', ...flags);
  const [asked, answered] = await Promise.all([forecast(), forecast('--unit', 'Rope:box=50')]);
  expect([asked.status, asked.stderr]).toEqual([2, expect.stringMatching(/cell D3.*do not add up.*--unit/)]);
  expect(JSON.parse(answered.stdout).series[0].forecast[0]).toBeCloseTo(200);
});

const cement = besideProject('public/as-saved/brazil-cement-consumption.xlsx');

test.skipIf(!cement)("the regions of Brazil's cement consumption are no items", async () => {
  const items = [...new Set((await salesIn(cement)).map(({ item }) => item))];
  // The 26 states, the Federal District, and a row of adjustments.
  expect([items.length, items.filter((item) => /REGI|CENTRO|TOTAL/.test(item))]).toEqual([28, []]);
});
