import { jointSnapshot } from '@chainplan/cycle';
import { solveChain } from '@chainplan/planning';
import { checkChainCase, noCompanyData } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { closingValuesFromCosts, safetyStocksFromCover } from './proposals.js';

// An invented mill, which sells sacks of flour from a shop of its own, and to a partner that counts tonnes.
const EMPTY = noCompanyData();
const terms = {
  name: 'Flour',
  currency: 'EUR',
  firmPeriods: 1,
  markets: [],
  periods: ['2027-01', '2027-02', '2027-03'],
  members: ['M', 'B'].map((code) => ({ code, name: code, weight: 1 })),
  tables: {
    scenarios: [],
    disclosures: [],
    items: [{ id: 'flour' }],
    itemCodes: [{ member: 'M', item: 'flour', ownItem: 'sack', factor: 20 }],
    lanes: [{ seller: 'M', from: 'mill', buyer: 'B', to: 'oven', item: 'flour', price: 400 }],
  },
};
const mill = (more) => ({
  terms,
  code: 'M',
  data: {
    ...EMPTY,
    items: [{ id: 'sack' }, { id: 'wheat' }, { id: 'bran' }],
    sites: [{ id: 'mill' }, { id: 'shop' }],
    purchases: [{ site: 'mill', item: 'wheat', supplier: 'Acme', unitCost: 0.25 }],
    purchaseTiers: [{ site: 'mill', item: 'wheat', supplier: 'Acme', from: 1000, unitCost: 0.2 }],
    bom: [{ item: 'sack', component: 'wheat', quantity: 40 }],
    operations: [{ site: 'mill', item: 'sack', unitCost: 1.6, defectRate: 0.2 }],
    transfers: [{ from: 'mill', to: 'shop', item: 'sack', transportCost: 1 }],
    outbound: [{ site: 'mill', item: 'sack', partner: 'B', partnerSite: 'oven', forecast: 40 }],
    demands: [{ customer: 'town', item: 'sack', quantity: { '2027-01': 30, '2027-02': 60, '2027-03': 90 } }],
    outlets: [{ site: 'shop', customer: 'town', item: 'sack', price: 30 }],
    ...more,
  },
});
const baker = {
  terms,
  code: 'B',
  data: {
    ...EMPTY,
    items: [{ id: 'flour' }],
    sites: [{ id: 'oven' }],
    demands: [{ customer: 'city', item: 'flour', quantity: 2 }],
    outlets: [{ site: 'oven', customer: 'city', item: 'flour', price: 900 }],
  },
};
const figures = (proposals) =>
  Object.fromEntries(proposals.map((each) => [`${each.site} ${each.item}`, each.proposed]));

test('closing values are just under the least cost, through the bill, and limited to the coming use', () => {
  const proposals = closingValuesFromCosts(mill(), 15);
  // A good sack takes 50 kg at 0.20 and 2 of work. Half a month is 30 sacks for the shop and 20 for the partner.
  expect(figures(proposals)).toEqual({
    'mill wheat': [0.198, 2500],
    'mill sack': [11.88, 50],
    'shop sack': [12.87, 30],
  });
  expect(proposals.map(({ reason }) => reason.en)).toContain(
    'It can be made for 12, of which 10 are components from outside the chain.',
  );
});

test('what a by-product brings is no cost, and neither is what a partner charges', () => {
  const { demands, outlets } = mill().data;
  const withBran = mill({
    byProducts: [{ item: 'sack', product: 'bran', quantity: 8 }],
    demands: [...demands, { customer: 'farm', item: 'bran', quantity: 5000 }],
    outlets: [...outlets, { site: 'mill', customer: 'farm', item: 'bran', price: 0.1 }],
  });
  expect(figures(closingValuesFromCosts(withBran, 30))).toMatchObject({
    'mill sack': [10.89, 100],
    'mill bran': [0, 0],
  });
  expect(figures(closingValuesFromCosts(baker, 30))).toEqual({ 'oven flour': [0, 0] });
});

test('with the proposed values, and free storage, the joint plan makes and buys nothing more', async () => {
  const boughtWith = async (stocksOf) => {
    const data = new Map([mill(), baker].map((each) => [each.code, { ...each.data, stocks: stocksOf(each) }]));
    const { plan } = await solveChain(checkChainCase(jointSnapshot(terms, data, new Map()).chainCase), { gap: 0 });
    return plan.purchases.reduce((sum, { quantity }) => sum + quantity, 0);
  };
  const valued = await boughtWith((each) => closingValuesFromCosts(each, 60).map(({ row }) => row));
  expect(valued).toBeCloseTo(await boughtWith(() => []), 4);
});

test('safety stocks cover the coming sales and what they use, ahead by the lead time, and are soft', () => {
  const { transfers, demands } = mill().data;
  const proposals = safetyStocksFromCover(
    mill({
      transfers: [{ ...transfers[0], leadTime: 1 }],
      demands: [{ ...demands[0], quantity: { ...demands[0].quantity, '2027-04': 120 } }],
    }),
    15,
  );
  // May has no figure, so it counts as the horizon's average of 60.
  expect(figures(proposals)).toEqual({
    'shop sack': [30, 45, 60],
    'mill sack': [65, 80, 50],
    'mill wheat': [3250, 4000, 2500],
  });
  expect(proposals.find(({ site }) => site === 'shop').row.safetyStockCost).toBe(10);
});

test('no more is proposed than a shelf life allows, and whole items get whole figures', () => {
  const business = mill({
    items: [{ id: 'sack', whole: true }, { id: 'wheat' }],
    stocks: [{ site: 'shop', item: 'sack', maxAge: 1 }],
  });
  expect(figures(safetyStocksFromCover(business, 70))).toMatchObject({
    'shop sack': [60, 90, 60],
    'mill sack': [264, 264, 234],
  });
});

test("a route's freight decides where goods come from, and is said to be left out of their value", () => {
  const transfer = { from: 'mill', to: 'shop', item: 'sack' };
  const routes = [{ id: 'van', vehicleCapacity: 10, tripCost: 50 }];
  const byVan = mill({ routes, transfers: [{ ...transfer, route: 'van' }] });
  expect(closingValuesFromCosts(byVan, 15).find(({ site }) => site === 'shop')).toMatchObject({
    proposed: [11.88, 30],
    reason: { en: expect.stringContaining('The freight of its route is left out') },
  });
  // By van a sack costs 12 and 5, so the shop buys at 15, and the mill's stock covers only the partner.
  byVan.data.purchases.push({ site: 'shop', item: 'sack', unitCost: 15 });
  expect(figures(safetyStocksFromCover(byVan, 15))['mill sack']).toEqual([20, 20, 20]);
});
