import fs from 'node:fs';
import { forecastSales } from '@chainplan/forecasting';
import { expect, test } from 'vitest';
import { besideProject } from '../support/command.js';
import { IS_LONG } from '../support/long.js';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function rowsOf(name, skip) {
  const file = besideProject(`public/forecast/${name}.csv`);
  if (!file) skip(`${name}.csv does not lie beside the project.`);
  const lines = fs.readFileSync(file, 'utf8').trim().split(/\r?\n/);
  return lines.map((line) => line.split(','));
}

test.runIf(IS_LONG)(
  'on the monthly series of M3, it beats the best entry, and its band holds about 80%',
  ({ skip }) => {
    const outcomes = rowsOf('m3_monthly', skip)
      .slice(1)
      .flatMap((row) => {
        const [train, actuals] = row.slice(-2).map((cell) => cell.split(' ').map(Number));
        const sales = train.map((quantity, t) => ({ item: row[0], period: String(t), quantity }));
        const [{ forecast, low, high }] = forecastSales(sales, { horizon: 18, season: 12 });
        return actuals.map((actual, t) => ({
          error: (200 * Math.abs(actual - forecast[t])) / (Math.abs(actual) + forecast[t]),
          inside: Number(actual >= low[t] && actual <= high[t]),
        }));
      });
    const [smape, coverage] = ['error', 'inside'].map((name) => mean(outcomes.map((outcome) => outcome[name])));
    console.log(`M3: sMAPE ${smape.toFixed(2)}, ${(100 * coverage).toFixed(1)}% in the band`);
    expect(outcomes).toHaveLength(1428 * 18);
    expect(smape).toBeLessThanOrEqual(13.89);
    expect(coverage).toBeGreaterThanOrEqual(0.72);
    expect(coverage).toBeLessThanOrEqual(0.88);
  },
);

test('on car parts, its scaled squared error is lower than that of the naive forecast', ({ skip }) => {
  const [[, ...periods], ...rows] = rowsOf('carparts', skip);
  const errors = rows.flatMap(([item, ...cells]) => {
    const [train, actuals] = [cells.slice(0, -12).map(Number), cells.slice(-12).map(Number)];
    const scale = mean(train.slice(1).map((quantity, t) => (quantity - train[t]) ** 2));
    if (cells.includes('') || scale === 0) return [];
    const sales = train.map((quantity, t) => ({ item, period: periods[t], quantity }));
    const [{ forecast }] = forecastSales(sales, { horizon: 12 });
    const errorOf = (at) => mean(actuals.map((actual, t) => (actual - at(t)) ** 2)) / scale;
    return { ours: errorOf((t) => forecast[t]), naive: errorOf(() => train.at(-1)) };
  });
  const [ours, naive] = ['ours', 'naive'].map((name) => mean(errors.map((error) => error[name])));
  console.log(`Car parts, ${errors.length} series: ${ours.toFixed(3)} against ${naive.toFixed(3)}`);
  expect(errors.length).toBeGreaterThan(2400);
  expect(ours).toBeLessThan(naive);
});
