import { expect, test } from 'vitest';
import { shownOutcomes } from './outcome.js';

test("a pool's payments in CLP are whole pesos, and each saving follows its payment", () => {
  const members = ['Ash', 'Birch', 'Cedar'].map((name) => ({
    ...{ companyId: name, name },
    tender: { suppliers: [], items: [] },
  }));
  // Each pays 100 alone. Ash buys for all at 200, and the saving of 100 is shared in thirds.
  const outcomes = [
    { saving: 3334n, outlay: 20000n, compensation: 13334n },
    { saving: 3333n, outlay: 0n, compensation: -6667n },
    { saving: 3333n, outlay: 0n, compensation: -6667n },
  ].map((money) => ({ ...money, alone: 10000n, orders: [], receipts: [], handovers: [] }));
  expect([...shownOutcomes(members, outcomes, 'CLP').values()]).toMatchObject([
    { saving: '34.00', compensation: '134.00', final: '66.00' },
    { saving: '33.00', compensation: '-67.00', final: '67.00', payments: [{ member: 'Ash', amount: '-67.00' }] },
    { saving: '33.00', compensation: '-67.00', final: '67.00', payments: [{ member: 'Ash', amount: '-67.00' }] },
  ]);
});
