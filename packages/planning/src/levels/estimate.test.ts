import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { estimateGain } from './estimate.js';

/** The mill makes 40 t a month at 100 and stores a tonne for 4. It sells at 200 to a shop, which sells at 300. */
function months(scenarios, ...demands) {
  const chainCase = checkChainCase({
    ...{ kind: 'chain', name: 'Invented', currency: 'EUR', periods: ['Jan', 'Feb', 'Mar'], scenarios },
    companies: [{ id: 'mill' }, { id: 'shop' }],
    items: [{ id: 'flour' }],
    sites: ['mill', 'shop'].map((id) => ({ id, company: id })),
    stocks: [4, 8].map((holdingCost, i) => ({ site: ['mill', 'shop'][i], item: 'flour', holdingCost })),
    operations: [{ site: 'mill', item: 'flour', unitCost: 100, capacity: 40 }],
    lanes: [{ from: 'mill', to: 'shop', item: 'flour', price: 200 }],
    outlets: [{ site: 'shop', customer: 'town', item: 'flour', price: 300 }],
    demands: demands.map((quantity, i) => ({ customer: 'town', item: 'flour', scenario: scenarios[i]?.id, quantity })),
  });
  return { chainCase };
}

test('the months gain what members that plan alone do not see in time', async () => {
  const season = months([], [20, 40, 60]);
  expect(await estimateGain(season, 2)).toBeCloseTo(20 * (200 - 2 * 4));
  expect(await estimateGain(season, 3)).toBeCloseTo(0);
});

test('scenarios count by their mean demand', async () => {
  const scenarios = [0.75, 0.25].map((probability, i) => ({ id: `S${i}`, probability }));
  expect(await estimateGain(months(scenarios, [20, 40, 40], [20, 40, 80]), 2)).toBeCloseTo(10 * (200 - 2 * 4));
});

test('without time, the gain is not known', async () => {
  expect(await estimateGain(months([], [20, 40, 60]), 2, { timeLimit: 0 })).toBeUndefined();
});
