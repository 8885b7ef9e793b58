import { SHARING_RULES } from '@chainplan/planning';
import { describe, expect, test } from 'vitest';
import { forCases, randomTender, smallTender } from '../testing/cases.js';
import { evaluateTender } from './evaluate.js';
import { solvePool } from './pool.js';
import { Overbooked } from './ration.js';
import { solveTender } from './solve-tender.js';

const member = async (tender, weight = 1) => ({ tender, weight, orders: (await solveTender(tender)).orders });
const buyer = (demand, price, discounts = []) => smallTender({ demand }, [{ supplier: 'A', price }], { discounts });
const ownSuppliers = (tender, mark) => ({
  ...tender,
  suppliers: tender.suppliers.map((row) => ({ ...row, id: mark + row.id })),
  offers: tender.offers.map((row) => ({ ...row, supplier: mark + row.supplier })),
  discounts: tender.discounts.map((row) => ({ ...row, supplier: mark + row.supplier })),
});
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
      const members = [
        await member(tender),
        await member(ownSuppliers(dearer, 'b')),
        await member(ownSuppliers(tender, 'c'), 3),
      ];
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

describe('a supplier in several tenders', () => {
  /** Acme sells at 10, and the member's own second source at `other`. */
  const withAcme = (demand, other, acme = { id: 'A', capacity: 100 }, offer = {}) =>
    member(
      smallTender(
        { demand },
        [{ supplier: acme.id, price: 10, ...offer }, ...(other ? [{ supplier: `at ${other}`, price: other }] : [])],
        { suppliers: [acme, ...(other ? [{ id: `at ${other}` }] : [])] },
      ),
    );
  const pool = async (...members) => (await solvePool(await Promise.all(members), ['bolt'], 'shapley')).outcomes;
  const atTen = (outcomes) =>
    sum([
      0,
      ...outcomes.flatMap(({ orders }) =>
        orders.filter(({ supplier }) => !/^at/.test(supplier)).map(({ quantity }) => quantity),
      ),
    ]);

  // Of Acme's 100 the first gets 60 and the second 40. Alone they pay 600 + 30 × 12 and 400 + 20 × 15. Together
  // the other 50 all cost 12, which saves 60.
  test.each([
    ['its capacity', { id: 'A', capacity: 100 }, {}],
    ["its offer's capacity", { id: 'A' }, { capacity: 100 }],
  ])('has %s counted once, also in what each pays alone', async (_, acme, offer) => {
    const outcomes = await pool(withAcme(90, 12, acme, offer), withAcme(60, 15, acme, offer));
    expect(atTen(outcomes)).toBe(100);
    expect(outcomes).toMatchObject([
      { alone: 96000n, saving: 3000n, isRationed: true },
      { alone: 70000n, saving: 3000n, isRationed: true },
    ]);
  });

  test.each([
    [{ id: 'X', name: 'ACME' }, 100],
    [{ id: 'A', name: 'Acme Ltd' }, 100],
    [{ id: 'a' }, 100],
    [{ id: 'A', name: 'Bolt & Co' }, 150],
    [{ id: 'X' }, 150],
  ])('is known by its code or name: Acme and %o deliver %d', async (second, delivered) => {
    const first = { id: 'A', name: 'Acme', capacity: 100 };
    expect(atTen(await pool(withAcme(90, 12, first), withAcme(60, 15, { ...second, capacity: 100 })))).toBe(delivered);
  });

  test('has the largest capacity that is given, and no less than one member would use', async () => {
    expect(atTen(await pool(withAcme(90, 12), withAcme(60, 15, { id: 'A', capacity: 120 })))).toBe(120);
    expect(atTen(await pool(withAcme(90, 12, { id: 'A' }), withAcme(60, 15, { id: 'A', capacity: 0 })))).toBe(90);
  });

  // The third buys 60 at 20 alone. Only 20 are left at Acme, and the other 40 come at 12: it saves 200 + 320.
  test('serves a third member only with what is left', async () => {
    const outcomes = await pool(
      withAcme(40, 12),
      withAcme(40, 15),
      member(smallTender({ demand: 60 }, [{ supplier: 'at 20', price: 20 }])),
    );
    expect([atTen(outcomes), sum(outcomes.map(({ saving }) => saving))]).toEqual([100, 52000n]);
    expect(outcomes.map(({ isRationed }) => isRationed)).toEqual([false, false, false]);
  });

  test('is never asked for more than it has, in random tenders', async () => {
    let checked = 0;
    await forCases(
      25,
      (pick) => randomTender(pick, false),
      async (tender) => {
        const one = await member(tender);
        const items = tender.items.map(({ id }) => id);
        const solved =
          one.orders &&
          (await solvePool([one, one], items, 'equal').catch((error) => expect(error).toBeInstanceOf(Overbooked)));
        if (!solved?.outcomes) return;
        const { breaches } = evaluateTender(
          tender,
          solved.outcomes.flatMap(({ orders }) => orders),
        );
        expect(breaches.filter(({ rule }) => /Capacity/.test(rule))).toEqual([]);
        expect(sum(solved.outcomes.map(({ compensation }) => compensation))).toBe(0n);
        checked++;
      },
    );
    expect(checked).toBeGreaterThan(5);
  });

  test('goes first to a member that has no other, and fails two such', async () => {
    expect(await pool(withAcme(90, 12), withAcme(60))).toMatchObject([
      { alone: 100000n },
      { alone: 60000n, isRationed: false },
    ]);
    await expect(pool(withAcme(90), withAcme(60))).rejects.toThrow(Overbooked);
  });
});
