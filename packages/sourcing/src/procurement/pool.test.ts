import { SHARING_RULES } from '@chainplan/planning';
import { expect, test } from 'vitest';
import { forCases, randomTender, smallTender } from '../testing/cases.js';
import { solvePool } from './pool.js';
import { solveTender } from './solve-tender.js';

const member = async (tender, weight = 1) => ({ tender, weight, orders: (await solveTender(tender)).orders });
const buyer = (demand, price, discounts = []) => smallTender({ demand }, [{ supplier: 'A', price }], { discounts });
const sum = (amounts) => amounts.reduce((a, b) => a + b);

// Only the first has a discount, and it needs the second's demand to reach it. The third gains nothing for anyone.
test.each([
  ['shapley', [5000n, 5000n, 0n]],
  ['nucleolus', [5000n, 5000n, 0n]],
  ['equal', [3334n, 3333n, 3333n]],
  ['proportional', [6000n, 4000n, 0n]],
  ['weights', [2500n, 2500n, 5000n]],
])('the saving is shared by the rule %s', async (rule, savings) => {
  const members = [
    await member(buyer(60, 10, [{ supplier: 'A', item: 'bolt', from: 100, rate: 0.1 }])),
    await member(buyer(40, 10)),
    await member(buyer(0, 10), 2),
  ];
  const { proven, outcomes } = await solvePool(members, ['bolt'], rule);
  expect(proven).toBe(true);
  expect(outcomes.map(({ saving }) => saving)).toEqual(savings);
  expect(outcomes[0].orders).toMatchObject([{ quantity: 100, cost: 900 }]);
  expect(outcomes[1]).toMatchObject({ alone: 40000n, outlay: 0n, orders: [], receipts: [{ quantity: 40 }] });
});

test('nobody pays more than alone, and the payments cancel out', () => {
  let turn = 0;
  return forCases(
    10,
    (pick) => randomTender(pick, false),
    async (tender) => {
      const dearer = { ...tender, discounts: [], items: tender.items.map((item) => ({ ...item, initial: 0 })) };
      const members = [await member(tender), await member(dearer), await member(tender, 3)];
      if (members.some(({ orders }) => !orders)) return;
      const { outcomes } = await solvePool(members, ['x'], SHARING_RULES[turn++ % SHARING_RULES.length]);
      for (const { alone, saving, outlay, compensation } of outcomes) {
        expect(saving).toBeGreaterThanOrEqual(0n);
        expect(outlay - compensation).toBe(alone - saving);
      }
      expect(sum(outcomes.map(({ compensation }) => compensation))).toBe(0n);
    },
  );
});
