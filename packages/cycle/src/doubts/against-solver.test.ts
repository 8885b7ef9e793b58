import { generateChain, planAlone, solveChain, sumOf } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { doubtsAboutCase, doubtsAboutData, localSnapshot } from '../index.js';
import { flourChain } from '../testing/flour.js';

const SITES = ['a', 'b', 'c'];
const ITEMS = ['good', 'part', 'raw'];
const everywhere = SITES.flatMap((site) => ITEMS.map((item) => ({ site, item })));
const routes = everywhere.flatMap(({ site, item }) =>
  SITES.flatMap((to) => (to === site ? [] : { from: site, to, item })),
);
const cost = fc.integer({ min: 1, max: 9 });
const some = (rows, figures, maxLength) =>
  fc
    .shuffledSubarray(rows, { minLength: 1, maxLength })
    .chain((chosen) => fc.tuple(...chosen.map((row) => fc.record(figures).map((drawn) => ({ ...row, ...drawn })))));

/** Without stock, capacities or fixed costs, demand is met exactly if it has a source and pays for it. */
const chains = fc
  .record({
    purchases: some(everywhere, { unitCost: cost, capacity: fc.constantFrom(1e6, 1e6, 0) }, 4),
    operations: some(
      everywhere.filter(({ item }) => item !== 'raw'),
      { unitCost: cost, defectRate: fc.constantFrom(0, 0.2) },
      6,
    ),
    lanes: some(routes, { transportCost: cost, leadTime: fc.constantFrom(0, 0, 0, 2) }, 14),
    stocks: some(everywhere, { handlingCost: cost }, 3),
    outlets: some(
      SITES.map((site) => ({ site, customer: site, item: 'good' })),
      { price: cost.map((n) => 4 * n + 0.013) },
      3,
    ),
  })
  .map((tables) =>
    checkChainCase({
      kind: 'chain',
      periods: ['1', '2'],
      companies: [{ id: 'A' }],
      sites: SITES.map((id) => ({ id, company: 'A' })),
      items: ITEMS.map((id) => ({ id })),
      bom: [
        { item: 'good', component: 'part', quantity: 2 },
        { item: 'part', component: 'raw', quantity: 0.5 },
      ],
      demands: tables.outlets.map(({ customer, item }) => ({ customer, item, quantity: 1000 })),
      ...JSON.parse(JSON.stringify(tables)),
    }),
  );

test('the revenue that the check calls dropped is what the solver leaves', async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(chains, async (chain) => {
      const doubts = doubtsAboutCase(chain).filter(({ kind }) => kind === 'noSource' || kind === 'underCost');
      const { plan } = await solveChain(chain);
      for (const { customer, price } of chain.outlets) {
        const isIts = ({ message }) => message.en.startsWith(`"good" for "${customer}"`);
        const doubt = doubts.find(({ places }) => places.some(isIts));
        const delivered = sumOf(plan.deliveries, (row) => (row.customer === customer ? row.quantity : 0));
        expect(doubt?.places.find(isIts).amount ?? 0).toBeCloseTo((2000 - delivered) * price, 0);
        seen.add(doubt?.kind ?? 'sound');
      }
    }),
    { seed: 17, numRuns: 60 },
  );
  expect([...seen].sort()).toEqual(['noSource', 'sound', 'underCost']);
});

test('a slip of 1,000 times is found in its cell, and none before it is made', () => {
  const slipsIn = (chain) => doubtsAboutCase(chain).find(({ kind }) => kind === 'slip')?.places ?? [];
  fc.assert(
    fc.property(fc.nat(), fc.nat(), fc.nat(5), fc.constantFrom(1000, 0.001), (seed, pick, period, factor) => {
      const chain = generateChain({ seed, companies: 6, products: 3, periods: 6, scenarios: 1 });
      expect(slipsIn(chain)).toEqual([]);
      const row = pick % chain.demands.length;
      chain.demands[row].quantity[period] *= factor;
      expect(slipsIn(chain)).toMatchObject([{ table: 'demands', row: row + 1, field: 'quantity' }]);
      expect(slipsIn(chain)[0].message.en).toContain(`, ${chain.periods[period]})`);
    }),
    { seed: 17, numRuns: 40 },
  );
});

test.each([
  [19, 'underCost', 15 * 80, 0],
  [21, 'atLoss', 15 * 20, 15],
])(
  'a seller that reckons %d for an unconfirmed unit, and would lose 20, is told %s',
  async (shortageCost, kind, amount, shipped) => {
    const mill = {
      stocks: [{ site: 'main', item: 'flour', holdingCost: 1, shortageCost }],
      outbound: [{ site: 'main', item: 'flour', partner: 'S', partnerSite: 'main', forecast: 5 }],
    };
    const { terms, data } = flourChain({ mill, lane: { price: 80 } });
    expect(doubtsAboutData(terms, 'M', data.get('M'))).toMatchObject([{ kind, amount }]);
    const { chainCase, expectedOrders } = localSnapshot(terms, 'M', data.get('M'));
    const { plan } = await planAlone(checkChainCase(chainCase), 'M', expectedOrders);
    expect(sumOf(plan.shipments, ({ quantity }) => quantity)).toBeCloseTo(shipped);
  },
);
