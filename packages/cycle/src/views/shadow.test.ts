import { expect, test } from 'vitest';
import { shadowViewsOf } from './shadow.js';

const spread = (mean) => ({ mean, low: mean - 1, high: mean + 1 });
const service = (stock) => ({
  alone: { fillRate: 0.9, stock, closingStock: 0 },
  together: { fillRate: 1, stock: 0.8765 * stock, closingStock: stock },
});
const company = (id, alone, stock) => ({
  ...{ id, name: id, promised: 60, alone, together: alone + 20, compensation: 30, final: alone + 50 },
  ...{ gain: spread(50), chanceBelowAlone: 0.5, gainByPeriod: [spread(50)], service: service(stock) },
});
// Whatever holds a figure of the mill's is above 70,000.
const yearOf = (runs) => ({
  ...{ periods: ['2027-01'], window: 1, rule: 'equal', warnings: [], bullwhip: [] },
  ...{ promised: 120, promisedBaseline: 71_000, alone: 71_000, gain: spread(100), gainByPeriod: [spread(100)] },
  ...{ chanceOfLoss: 0, service: service(80_200), runs: Array.from({ length: runs }, () => ({ objective: 71_000 })) },
  companies: [company('M', 70_500, 80_000), company('S', 500, 200)],
});

test("a member gets neither a partner's profit or stock, nor a total of the chain from which they follow", () => {
  const { chain, own, ...rest } = shadowViewsOf(yearOf(2)).get('S');
  expect(JSON.stringify([chain, own, rest])).not.toMatch(/\d{5}/);
  expect(chain).toMatchObject({ stockChange: -0.12, closingStockChange: null });
  expect(own).toMatchObject({ final: '550.00', stock: { alone: '200.00' }, gains: { chanceBelowAlone: 0.5 } });
});

test('one run gives no chance', () => {
  const { chain, own } = shadowViewsOf(yearOf(1)).get('S');
  expect([chain.gains.chanceBelowAlone, own.gains.chanceBelowAlone]).toEqual([null, null]);
});
