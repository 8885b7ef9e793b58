import { expect, test } from 'vitest';
import { planningOrder } from './planning-order.js';

test.each([
  ['buyers come before their sellers', 'abc', ['ab', 'bc'], 'cba'],
  ['unconnected companies keep their listed order', 'abc', [], 'abc'],
  ['a cycle is in listed order, after its buyers and before its suppliers', 'sabr', ['sa', 'ab', 'ba', 'br'], 'rabs'],
])('%s', (_, companies, lanes, order) => {
  const chain = { companies: [...companies], lanes: lanes.map(([seller, buyer]) => ({ seller, buyer })) };
  expect(planningOrder(chain).join('')).toBe(order);
});
