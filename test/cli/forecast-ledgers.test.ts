import { forecastHorizon } from '@chainplan/forecasting';
import { readEvents, readPath, readSales } from '@chainplan/sheets';
import { expect, test } from 'vitest';
import { chainplan } from '../support/command.js';

// The files are invented.
const [DAYS, STOPPED] = ['days', 'stopped'].map((name) => `test/cli/ledgers/ledger-${name}.csv`);
const forecast = async (...args) => JSON.parse((await chainplan('forecast', ...args, '--json')).stdout);

test('invoice lines of 200 a month are forecast at 200, and are shown as they were sold', async () => {
  const { series } = await forecast(DAYS, '--horizon', '2', '--period', 'month');
  expect(series).toMatchObject([{ periods: ['2027-01', '2027-02'], forecast: [200, 200] }]);
  const [inApp] = forecastHorizon((await readSales(await readPath(DAYS))).sales, ['2027-01']).forecasts;
  expect([inApp.forecast, inApp.history.map(({ quantity }) => quantity)]).toEqual([[200], Array(6).fill(200)]);
});

test('an item that stopped long ago is forecast at nothing, from the end of the ledger', async () => {
  expect((await forecast(STOPPED, '--horizon', '1')).series).toMatchObject([
    { item: 'Bolt', periods: ['2027-01'], forecast: [100] },
    { item: 'Valve', periods: ['2027-01'], forecast: [0] },
  ]);
});

test('takes events from a file', async () => {
  const { series } = await forecast('examples/sales.csv', '--horizon', '3', '--events', 'examples/events.csv');
  // August 2025 sold 2,711, and the Augusts around it 810 and 958.
  expect(series[0].outliers).toEqual([]);
  expect(series[0].notes.join(' ')).toMatch(/Promotions: sales were \+20\d% on their days, measured on 1 case/);
  expect(series[0].forecast[1]).toBeGreaterThan(1.5 * series[0].forecast[0]);
});

test('reads events in Spanish, and names the cell of each that is wrong', async () => {
  const read = (...rows) =>
    readEvents([{ name: 'e.csv', bytes: Buffer.from(['Tipo;Desde;Hasta;Cliente;Efecto', ...rows].join('\n')) }]);
  expect((await read('Promoción;01/02/2027;14/02/2027;Bogotá;12,5%', 'Agotado;mar 2026')).events).toEqual([
    { kind: 'promotion', from: '2027-02-01', to: '2027-02-14', customer: 'Bogotá', effect: 0.125 },
    { kind: 'stock-out', from: '2026-03' },
  ]);
  const { problems } = await read('feria;2027-01', 'promo;2027-03;2027-02-27', 'festivo;2027-04;;;30').catch(
    (error) => error,
  );
  expect(problems.map(({ cell }) => cell)).toEqual(['A2', 'C3', 'E4']);
});
