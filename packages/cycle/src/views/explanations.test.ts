import { solveChain } from '@chainplan/planning';
import { checkJoinedCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { explanationsOf, reasonsFor } from '../index.js';
import { flourChain } from '../testing/flour.js';

const sacks = { site: 'main', item: 'F50' };
const CLOSED = { capacity: 0 };

async function solved(changes) {
  const snapshot = flourChain(changes).snapshot();
  return { snapshot, result: await solveChain(checkJoinedCase(snapshot.chainCase), { gap: 0 }) };
}

async function toldToShop(changes) {
  const { snapshot, result } = await solved(changes);
  const [first] = explanationsOf(snapshot, result, { by: 'solveChain' }).get('S').shortages;
  return first.causes.map(({ message }) => message.en);
}

test('a shop hears of its own suppliers by name, and in sacks', async () => {
  const purchases = [
    { ...sacks, supplier: 'Importer', unitCost: 8, minimum: 2000 },
    { ...sacks, supplier: 'Corner', unitCost: 16 },
  ];
  expect(await toldToShop({ mill: { operations: [] }, shop: { purchases } })).toEqual([
    'main, Sack of flour, Importer: more would take the minimum order of 2,000',
    'main, Sack of flour, Corner: this alternative does not pay, as one more costs 16 and brings 15',
  ]);
});

test("it hears nothing of the mill's suppliers, recipes and batches", async () => {
  const flour = { site: 'main', item: 'flour' };
  const operations = [
    { ...flour, recipe: 'fine', unitCost: 100, minimum: 777 },
    { ...flour, recipe: 'coarse', unitCost: 444 },
  ];
  const purchases = [{ ...flour, supplier: 'Rival', unitCost: 555 }];
  expect(await toldToShop({ mill: { operations, purchases } })).toEqual([
    'Supply on your lane from Mill is limited (Mill (main) → main, Sack of flour)',
  ]);
});

test('in a conflict, demand counts sacks and a shelf life periods', async () => {
  const { snapshot, result } = await solved({
    lane: CLOSED,
    shop: {
      stocks: [{ ...sacks, maxAge: 1 }],
      purchases: [{ ...sacks, supplier: 'Importer', lotSize: 300, capacity: { '2027-01': 300, '2027-02': 0 } }],
      markets: [{ customer: 'town', item: 'F50', unmet: 'forbidden' }],
    },
  });
  const reasons = reasonsFor(snapshot, 'S', result, true).reasons.map(({ en }) => en);
  expect(reasons).toContain('main, Sack of flour, 2027-02: the shelf life, in periods, is 1.');
  expect(reasons).toContain('town, Sack of flour, 2027-03: 100 must be delivered in full.');
});
