import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { buildChain } from '../chain/build-chain.js';
import { formulate } from '../model/formulate.js';
import { wholeChain } from '../model/scope.js';
import { Decisions } from '../plan/decisions.js';
import { Doubt } from './doubt.js';
import { OrderBook } from './order-book.js';
import { pacedSolve } from './paced-solve.js';

// One setup and 10 held earn 200 − 30 − 10 = 160. A setup in each period earns 140.
const chain = buildChain(
  checkChainCase({
    kind: 'chain',
    periods: ['p1', 'p2'],
    companies: [{ id: 'mill' }, { id: 'shop' }],
    items: [{ id: 'flour' }, { id: 'bran' }],
    sites: ['mill', 'shop'].map((id) => ({ id, company: id })),
    stocks: ['mill', 'shop'].map((site) => ({ site, item: 'flour', holdingCost: 1 })),
    operations: [{ site: 'mill', item: 'flour', setupCost: 30 }],
    lanes: ['flour', 'bran'].map((item) => ({ from: 'mill', to: 'shop', item, price: 5 })),
    markets: [{ customer: 'town', item: 'flour' }],
    demands: [{ customer: 'town', item: 'flour', quantity: 10 }],
    outlets: [{ site: 'shop', customer: 'town', item: 'flour', price: 10 }],
  }),
);
const [mill, shop] = chain.companies;

test.each([
  [{ inertia: 19, least: 0 }, 160],
  [{ inertia: 21, least: 0 }, 140],
  [{ inertia: 21, least: 150 }, 160],
])('with %o, a company that had a setup in each period ends at %i, and the bound stays', async (options, objective) => {
  const from = new Decisions(chain);
  for (const period of [0, 1]) from.setups.set(chain.operations[0], period, 1);
  const time = { soon: Infinity, most: Infinity };
  const found = await pacedSolve(formulate(chain, wholeChain(chain)), time, { from, gap: 0, ...options });
  expect([found.objective, found.bound]).toEqual([expect.closeTo(objective), expect.closeTo(160)]);
});

test('a lane that is short is held to its confirmations in every period, and the others stay open', () => {
  const [flour, bran] = chain.lanes;
  const [book, plan] = [new OrderBook(chain), new Decisions(chain)];
  for (const lane of chain.lanes) for (const period of [0, 1]) plan.shipments.set(lane, period, 10);
  book.record(shop, plan);
  plan.shipments.set(flour, 1, 6);
  book.record(mill, plan);
  expect(book.partUnconfirmed).toBeCloseTo(4 / 40);
  book.holdShortLanes();
  const limitsOn = (lane) => chain.decisionPoints.map((when) => book.rangeFor(shop, lane, when).most);
  expect([limitsOn(flour), limitsOn(bran)]).toEqual([
    [10, 6],
    [Infinity, Infinity],
  ]);
});

test('only a search that is cut short lets a small gain or a few orders go', () => {
  const doubt = new Doubt();
  doubt.note(mill, { found: 900, bound: 1000, ofNothing: 0, isCutShort: false }, true);
  expect(doubt.notWorthAChange(mill)).toBe(0);
  doubt.note(mill, { found: 990, bound: 1000, ofNothing: 0, isCutShort: true }, true);
  expect([doubt.notWorthAChange(mill), doubt.notWorthAChange(shop)]).toEqual([40, 0]);
  expect([doubt.dwarfs(0.04), doubt.dwarfs(0.06), doubt.isBlind]).toEqual([true, false, false]);
  doubt.note(shop, { found: 0, bound: Infinity, ofNothing: 0, isCutShort: true, foundNone: true }, true);
  expect([doubt.dwarfs(0.06), doubt.isBlind]).toEqual([false, true]);
});
