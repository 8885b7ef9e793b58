import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { planBaseline } from '../index.js';

const LANE = { from: 'works', to: 'store', item: 'flour', price: 200 };

// In the two firm months the shop asks for 10 t, and the mill can make 8.
test.each([
  ['for an earlier period', [LANE]],
  ['by another mode', [200, 220].map((price, i) => ({ ...LANE, price, mode: ['truck', 'air'][i] }))],
  ['from another site', [LANE, { ...LANE, from: 'yard', price: 210 }]],
])('what a seller refuses counts once, although its buyer asks for it again %s', async (_, lanes) => {
  const sites = Object.entries({ works: 'mill', yard: 'mill', store: 'shop' });
  const chainCase = checkChainCase({
    ...{ kind: 'chain', name: 'Invented', currency: 'EUR', periods: ['Jan', 'Feb', 'Mar'], firmPeriods: 2, lanes },
    companies: [{ id: 'mill' }, { id: 'shop' }],
    items: [{ id: 'flour' }],
    sites: sites.map(([id, company]) => ({ id, company })),
    stocks: sites.map(([site]) => ({ site, item: 'flour', holdingCost: 4 })),
    operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity: 4 }],
    outlets: [{ site: 'store', customer: 'town', item: 'flour', price: 300 }],
    demands: [{ customer: 'town', item: 'flour', quantity: [4, 6, 4] }],
    commitments: [
      { id: 'Q1', seller: 'mill', buyer: 'shop', first: 'Jan', last: 'Mar', least: 10, shortfallPrice: 30 },
    ],
  });
  expect((await planBaseline(chainCase)).cut).toEqual({ Q1: 2 });
});
