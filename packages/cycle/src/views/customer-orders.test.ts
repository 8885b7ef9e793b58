import { solveChain } from '@chainplan/planning';
import { expect, test } from 'vitest';
import { flourChain } from '../testing/flour.js';
import { traceFor } from './customer-orders.js';
import { viewsOf } from './view.js';

test("a promise waits for the date of a partner's shipment within its month", async () => {
  const order = (id, due) => ({ id, customer: 'town', item: 'F50', quantity: 20, due });
  const shop = { customerOrders: [order('A', '2027-01-05'), order('B', '2027-01-20')] };
  const snapshot = flourChain({ lane: { leadDays: 10 }, shop }).snapshot();
  const solution = await solveChain(snapshot.chainCase);
  expect(viewsOf(snapshot, solution).get('S').customerOrders).toMatchObject([
    { status: 'late', promised: '2027-01-11' },
    { status: 'onTime', promised: '2027-01-20' },
  ]);
  const { causes } = await traceFor(snapshot, solution, { code: 'S', order: 'A', item: 'F50' }, {});
  expect(causes[0].en).toMatch(/but after its due date/);
});
