import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { example } from '../testing/cases.js';
import { suggestReservation } from './suggest.js';

// The figures are worked out in docs/reserved-capacity.md.
const CASE = example('reservation');
const TERMS = { seller: 'mill', buyer: 'shop', first: '2027-02', last: '2027-02', shortfallPrice: 80 };
const changed = (table, change) =>
  checkChainCase({ ...CASE, [table]: CASE[table].map((row) => ({ ...row, ...change })) });
const figures = ({ levels }) => levels.map((level) => Object.values(level));
const WANTS = Object.entries({ low: 4, usual: 8, high: 12 }).map(([scenario, quantity]) => ({
  ...{ from: 'works', to: 'store', item: 'flour', period: '2027-02', scenario, quantity },
}));

test('both ends together reserve the shift that pays, and not the one that seldom runs', async () => {
  const advice = await suggestReservation(CASE, TERMS);
  expect(advice).toMatchObject({ reserve: 8, worth: 280, unreserved: { quantity: 4, shifts: 0 }, proven: true });
  expect(advice.warnings).toEqual([]);
  expect(advice.wanted.map(({ quantity }) => quantity)).toEqual([4, 8, 12]);
  expect(figures(advice)).toEqual([
    [4, 4, 0, 0, 0, 0],
    [8, 7, 80, 220, 60, 1],
    [12, 8, 320, 80, 80, 2],
  ]);
});

// A tonne beyond 4 earns 100 three times in four, and one beyond 8 once in four. Above 200, it is cheaper to buy than to leave, though it costs 1 to hold.
test.each([
  [20, 4, 12, 320],
  [80, 4, 8, 220],
  [400, 4, 8, 99],
  [80, 8, 0, 0],
])(
  'at a shortfall price of %d, a buyer that is sure of %d reserves %d',
  async (shortfallPrice, without, reserve, worth) => {
    const asker = { end: 'buyer', sales: [], without };
    expect(await suggestReservation(CASE, { ...TERMS, shortfallPrice }, {}, asker)).toMatchObject({ reserve, worth });
  },
);

test("an end's answer does not depend on the other's figures", async () => {
  const [buyer, seller] = [
    { end: 'buyer', sales: [] },
    { end: 'seller', sales: WANTS },
  ];
  const ofBuyer = await suggestReservation(changed('resources', { shifts: 0, capacity: 1 }), TERMS, {}, buyer);
  expect(ofBuyer).toEqual(await suggestReservation(CASE, TERMS, {}, buyer));
  expect(ofBuyer).toMatchObject({ reserve: 8, worth: 620 });
  const ofSeller = await suggestReservation(changed('outlets', { price: 1 }), TERMS, {}, seller);
  expect(figures(ofSeller)).toEqual([
    [4, 4, 0, null, 0, 0],
    [8, 7, 80, null, 60, 1],
    [12, 8, 320, null, 80, 2],
  ]);
});

test('no more is reserved than the seller can make, and nothing at a price by which it loses', async () => {
  const small = await suggestReservation(changed('resources', { shifts: [0, 1], shiftSize: 2, shiftCost: 160 }), TERMS);
  expect(small).toMatchObject({ reserve: 6, worth: 140, levels: [{ quantity: 4 }, { quantity: 6 }] });
  const cheap = await suggestReservation(CASE, { ...TERMS, shortfallPrice: 10 });
  expect(cheap).toMatchObject({ reserve: 0, worth: 0, levels: [{}, { toBuyer: 290, toSeller: -10 }, {}] });
});

test('it takes the place of a commitment on the same departures', async () => {
  const commitments = [{ ...TERMS, id: 'old', least: 1, most: 1 }];
  expect(await suggestReservation({ ...CASE, commitments }, TERMS)).toMatchObject({ reserve: 8, worth: 280 });
});

test('it says what it could not weigh', async () => {
  const said = async (...given) => {
    const { message, warnings = [message] } = await suggestReservation(...given);
    return warnings.map(({ en }) => en).join();
  };
  const demands = [{ customer: 'town', item: 'flour', quantity: [0, 8] }];
  expect(await said({ ...CASE, scenarios: [], demands }, TERMS)).toMatch(/no demand scenarios/);
  expect(await said({ ...CASE, demands }, TERMS)).toMatch(/same in every scenario/);
  expect(await said(CASE, { ...TERMS, seller: 'shop', buyer: 'mill' })).toMatch(/No lane/);
  expect(await said(CASE, TERMS, { timeLimit: 0 })).toMatch(/Time ran out|more time/);
  const markets = [{ customer: 'town', item: 'flour', unmet: 'forbidden' }];
  const needed = await suggestReservation({ ...CASE, markets }, TERMS, {}, { end: 'buyer', sales: [] });
  expect(needed).toMatchObject({ reserve: 12, warnings: [{ en: expect.stringMatching(/no feasible plan/) }] });
});

test.each(['a', 'reservation', 'z'])('a commitment %j on other periods changes nothing', async (id) => {
  const commitments = [{ id, seller: 'mill', buyer: 'shop', first: '2027-01', last: '2027-01', most: 5 }];
  expect(await suggestReservation(checkChainCase({ ...CASE, commitments }), TERMS)).toMatchObject({
    reserve: 8,
    worth: 280,
  });
});
