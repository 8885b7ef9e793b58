import { planBaseline, solveChain } from '@chainplan/planning';
import { checkJoinedCase, noCompanyData } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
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

describe('with a carrier', () => {
  const tripCost = 333;
  const carriage = [{ carrier: 'W', route: 'north', shipper: 'M', vehicleCapacity: 2, rate: 20 }];

  /** Wheels takes the mill's flour to the shop, and the shop's own sacks on to a kiosk if `transfers` say so. */
  async function toldToAll({ route, shop, definition }) {
    const outbound = [{ site: 'main', item: 'flour', partner: 'S', partnerSite: 'main', carrier: 'W', route: 'north' }];
    const { terms, data, snapshot } = flourChain({ mill: { outbound }, shop, definition: { carriage, ...definition } });
    terms.members.push({ code: 'W', name: 'Wheels', weight: 1 });
    const routes = [
      { id: 'north', vehicleCapacity: 2, tripCost, ...route },
      { id: 'town', vehicleCapacity: 10, trips: 1 },
    ];
    data.set('W', { ...noCompanyData(), routes });
    const chainCase = checkJoinedCase(snapshot().chainCase);
    const [alone, joint] = [await planBaseline(chainCase), await solveChain(chainCase, { gap: 0 })];
    const told = explanationsOf(snapshot(), joint, { by: 'solveChain' }, alone);
    const english = (list) => list.map(({ message }) => message.en);
    return {
      causes: english(told.get('S').shortages[0]?.causes ?? []),
      moves: Object.fromEntries([...told].map(([code, { moves }]) => [code, english(moves).join('\n')])),
    };
  }

  test("a buyer hears nothing of its seller's route", async () => {
    const { causes } = await toldToAll({ route: { trips: 2 } });
    expect(causes).toEqual(['Supply on your lane from Mill is limited (Mill (main) → main, Sack of flour)']);
  });

  test('a shipper hears only that the carrier has no room', async () => {
    const shop = {
      sites: [{ id: 'main' }, { id: 'kiosk' }],
      transfers: [{ from: 'main', to: 'kiosk', item: 'F50', carrier: 'W', route: 'town' }],
      outlets: [{ site: 'kiosk', customer: 'town', item: 'F50', price: 30 }],
    };
    const definition = { carriage: [...carriage, { carrier: 'W', route: 'town', shipper: 'S', vehicleCapacity: 10 }] };
    const { causes } = await toldToAll({ shop, definition });
    expect(causes).toEqual(['The carrier has no more room for your transfer (main → kiosk, Sack of flour)']);
  });

  test('only the carrier hears of trips, and it hears of no item', async () => {
    const { moves } = await toldToAll({});
    expect(moves.W).toContain('north: run 2 trips fewer; 100% full instead of 83%');
    expect(moves.W).toContain('north, Mill: freight on 1 less');
    expect(moves.W).not.toMatch(/flour/i);
    expect(moves.M).toContain('north, Wheels: freight on 1 less');
    expect(moves.M + moves.S).not.toMatch(/trip|full/);
    expect(moves.S).not.toMatch(/north|Wheels/);
  });

  test('both ends know a commitment by its own code', async () => {
    const commitments = [{ id: 'deal', seller: 'M', buyer: 'S', first: '2027-01', last: '2027-03', most: 12 }];
    const { causes } = await toldToAll({ route: { tripCost: 1 }, definition: { commitments } });
    expect(causes).toEqual(['deal, Mill: the most of the commitment is reached']);
  });
});
