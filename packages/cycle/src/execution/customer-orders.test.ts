import { expect, test } from 'vitest';
import { ordersAfter, ownOrdersAfter, runningOrders, withSalesCorrected } from './customer-orders.js';

const order = (id, quantity, more = {}) => ({
  id,
  customer: 'town',
  item: 'F50',
  quantity,
  due: '2027-01-15',
  ...more,
});
const PLANNED = [
  order('A', 40, { priority: 1 }),
  order('B', 60),
  order('C', 20),
  order('D', 20, { due: '2027-02-01' }),
];
/** The shop counts 20 sacks in the chain's tonne. */
const inCase = { customer: 'S/town', item: '*/flour' };
const snapshot = {
  glossaries: { S: { '*/flour': { code: 'F50', factor: 20 } } },
  chainCase: {
    periods: ['2027-01', '2027-02'],
    outlets: [{ site: 'S/store', ...inCase }],
    customerOrders: PLANNED.map((row) => ({
      ...{ ...row, ...inCase, id: `S/${row.id}`, company: 'S' },
      ...{ quantity: row.quantity / 20, maySplit: false },
    })),
  },
};
const sale = (sacks) => [{ site: 'S/store', ...inCase, period: '2027-01', quantity: sacks / 20 }];
const deliveredAfter = (sacks, customerOrders = PLANNED) =>
  ownOrdersAfter(snapshot, 'S', { items: [{ id: 'F50' }], customerOrders }, sale(sacks)).map(
    (row) => row.delivered ?? 0,
  );

test('sales count against the orders that are due, by priority and then in proportion', () => {
  expect(deliveredAfter(80)).toEqual([40, 30, 10, 0]);
  expect(deliveredAfter(500)).toEqual([40, 60, 20, 0]);
});

test("in the chain's case, sales are dealt out in the member's own pieces", () => {
  const chainCase = {
    ...snapshot.chainCase,
    ...{ companies: [{ id: 'S' }], sites: [{ id: 'S/store', company: 'S' }], items: [{ id: '*/flour' }] },
    stocks: [{ site: 'S/store', item: '*/flour', wholeUnit: 1 / 20 }],
    customerOrders: snapshot.chainCase.customerOrders.map((row) => ({ ...row, maySplit: true })),
  };
  expect(ordersAfter({ chainCase }, sale(45)).map(({ delivered = 0 }) => delivered * 20)).toEqual([40, 4, 1, 0]);
});

test("a planner's own figure stands, and its goods count only once", () => {
  expect(deliveredAfter(80, PLANNED.with(1, order('B', 60, { delivered: 50 })))).toEqual([30, 50, 0, 0]);
  expect(deliveredAfter(80, PLANNED.with(1, order('B', 30)))).toEqual([40, 0, 10, 0]);
});

test('a corrected sale is counted anew, but not over a typed figure', () => {
  const rolled = [40, 30, 15, undefined].map((delivered, i) => ({ ...PLANNED[i], delivered }));
  const data = { items: [{ id: 'F50' }], customerOrders: rolled };
  const corrected = withSalesCorrected(snapshot, 'S', data, sale(80), sale(30));
  expect(corrected.map(({ delivered }) => delivered)).toEqual([30, undefined, 15, undefined]);
});

test('a sale that is made does not stand in the way of a change', () => {
  expect(runningOrders(snapshot, snapshot, sale(10)).map(({ maySplit }) => maySplit)).toEqual([
    true,
    true,
    true,
    false,
  ]);
});
