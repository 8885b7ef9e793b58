import { forecastHorizon } from '@chainplan/forecasting';
import { readPath, readSales } from '@chainplan/sheets';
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
