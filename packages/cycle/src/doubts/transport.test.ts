import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { doubtsAboutCase, doubtsAboutData, splitCase } from '../index.js';

/** An invented mill sells 20 t a month to a shop at 200, on a carrier's trucks of 10 t. The shop gets 300. */
function doubtsOf(change) {
  const lane = { from: 'works', to: 'store', item: 'flour', price: 200, route: 'north' };
  const route = { id: 'north', company: 'W', vehicleCapacity: 10, tripCost: 100, rate: 12 };
  const deal = { id: 'deal', seller: 'M', buyer: 'S', first: '2027-01', last: '2027-02', least: 30, shortfallPrice: 9 };
  const item = { id: 'flour', unit: 't' };
  const document = {
    kind: 'chain',
    periods: ['2027-01', '2027-02'],
    companies: [{ id: 'M' }, { id: 'S' }, { id: 'W' }],
    sites: [
      { id: 'works', company: 'M' },
      { id: 'store', company: 'S' },
    ],
    items: [item],
    stocks: ['works', 'store'].map((site) => ({ site, item: 'flour', holdingCost: 1 })),
    operations: [{ site: 'works', item: 'flour', unitCost: 100 }],
    routes: [route],
    lanes: [lane],
    commitments: [deal],
    demands: [{ customer: 'town', item: 'flour', quantity: 20 }],
    outlets: [{ site: 'store', customer: 'town', item: 'flour', price: 300 }],
  };
  change({ document, lane, route, deal, item });
  const chainCase = checkChainCase(document);
  const { tables, data } = splitCase(chainCase);
  for (const row of data.get('M').outbound) row.forecast = 20;
  const terms = { ...chainCase, firmPeriods: 1, currency: '', tables: { ...tables, itemCodes: [] }, markets: [] };
  const ofMembers = [...data].map(([code, own]) => [code, doubtsAboutData(terms, code, own)]);
  return [['case', doubtsAboutCase(chainCase)], ...ofMembers].flatMap(([who, doubts]) =>
    doubts.map(({ kind, places }) => ({ told: `${who} ${kind}`, message: places[0].message.en })),
  );
}

const set = (row, values) => (rows) => Object.assign(rows[row], values);
const haulier = (terms) => set('route', { company: 'M', haulier: 'Rapid', tripCost: undefined, ...terms });

test.each([
  ['sound data, and a carrier without sites', () => {}, []],
  ['a sound haulier', haulier({}), []],
  [
    'a vehicle in kg',
    set('route', { vehicleCapacity: 10000 }),
    ['case loadScale', 'case rateScale', 'M loadScale', 'W rateScale'],
  ],
  ['a size in kg', set('lane', { size: 1000 }), ['case underCost', 'case loadScale', 'M underCost', 'M loadScale']],
  ['kg that each take a tonne', set('item', { unit: 'kg' }), ['case loadScale', 'M loadScale']],
  ['far too few trips', set('route', { trips: 1, vehicleCapacity: 3 }), ['case loadScale']],
  ['no trips at all', set('route', { trips: 0 }), ['case noSource']],
  ['a rate for each kg', set('route', { rate: 0.012 }), ['case rateScale', 'W rateScale']],
  ['a trip with no cost', set('route', { tripCost: 0 }), ['case freeRoute', 'W freeRoute']],
  ['a haulier with no rate', haulier({ rate: 0 }), ['case freeRoute', 'M freeRoute']],
  ['a haulier that is too dear', haulier({ rate: 250 }), ['case underCost', 'M underCost']],
  ['a least in kg', set('deal', { least: 30000 }), ['case commitmentScale', 'S commitmentScale']],
  ['a most in thousands', set('deal', { least: 0, most: 0.04 }), ['case commitmentScale', 'S commitmentScale']],
  [
    'a shortfall price above the price',
    set('deal', { shortfallPrice: 270 }),
    ['case', 'M', 'S'].map((who) => `${who} commitmentScale`),
  ],
])('%s', (_, change, expected) => {
  expect(doubtsOf(change).map(({ told }) => told)).toEqual(expected);
});

test('a finding gives the two figures that do not fit', () => {
  expect(doubtsOf(set('lane', { size: 1000 })).at(-1).message).toBe(
    '"north": a vehicle carries 10, and one unit of "flour" takes 1,000.',
  );
});

test('a forecast on one mode is found by that mode', () => {
  const told = doubtsOf(set('lane', { mode: 'road', price: 105 })).map(({ told }) => told);
  expect(told).toEqual(['M underCost']);
});
