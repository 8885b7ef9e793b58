import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { doubtsAboutCase, doubtsAboutData, splitCase } from '../index.js';

const [milk, cheese, whey] = ['milk', 'cheese', 'whey'].map((item) => ({ site: 'dairy', item }));
const farm = { ...milk, supplier: 'farm' };

/** An invented dairy sells 10 cheeses a month at 30. Each takes 10 of milk at 2, and 1 to make. */
function doubtsOf(change) {
  const document = {
    kind: 'chain',
    periods: ['2027-01', '2027-02', '2027-03', '2027-04'],
    companies: [{ id: 'A' }],
    sites: [{ id: 'dairy', company: 'A' }],
    items: ['milk', 'cheese', 'whey'].map((id) => ({ id })),
    bom: [{ item: 'cheese', component: 'milk', quantity: 10 }],
    stocks: [milk, cheese].map((row) => ({ ...row, holdingCost: 0.1 })),
    operations: [{ ...cheese, unitCost: 1 }],
    purchases: [{ ...farm, unitCost: 2 }],
    demands: [{ customer: 'town', item: 'cheese', quantity: 10 }],
    outlets: [{ ...cheese, customer: 'town', price: 30 }],
  };
  change(document);
  const chainCase = checkChainCase(document);
  const { tables, data } = splitCase(chainCase);
  const terms = { ...chainCase, currency: '', tables: { ...tables, itemCodes: [] }, markets: [] };
  const [ofCase, ofMember] = [doubtsAboutCase(chainCase), doubtsAboutData(terms, 'A', data.get('A'))].map((doubts) =>
    doubts.flatMap(({ kind, places }) => places.map(({ field, amount, message }) => [kind, field, amount, message.en])),
  );
  expect(ofMember).toEqual(ofCase);
  return ofCase;
}

function withCrew(dairy, crew) {
  dairy.resources = [{ site: 'dairy', id: 'crew', capacity: 1, ...crew }];
  dairy.loads = [{ ...cheese, uses: 'crew', capacityUse: 1 }];
}

test.each([
  [
    'a recipe that takes less',
    (d) => {
      d.bom = [30, 10].map((quantity) => ({ item: 'cheese', recipe: `r${quantity}`, component: 'milk', quantity }));
      d.operations = d.bom.map(({ recipe }) => ({ ...cheese, recipe, unitCost: 1 }));
    },
  ],
  [
    'a tier that makes it pay',
    (d) => ((d.purchases[0].unitCost = 4), (d.purchaseTiers = [{ ...farm, from: 100, unitCost: 2 }])),
  ],
  [
    'a by-product that is sold, and makes it pay',
    (d) => {
      d.outlets = [
        { ...d.outlets[0], price: 20 },
        { ...whey, customer: 'pigs', price: 1 },
      ];
      d.demands.push({ customer: 'pigs', item: 'whey', quantity: 80 });
      d.byProducts = [{ item: 'cheese', product: 'whey', quantity: 8 }];
    },
  ],
  ['a by-product that goes back in', (d) => (d.byProducts = [{ item: 'cheese', product: 'milk', quantity: 1 }])],
  ['a crew that works in extra shifts', (d) => withCrew(d, { shifts: 2, shiftSize: 8 })],
  ['goods that cannot be kept', (d) => (d.stocks[0] = { ...milk, maxAge: 0 })],
  ['a batch that is just sold in time', (d) => ((d.stocks[1].maxAge = 1), (d.operations[0].minimum = 20))],
  ['an order that is made into goods that keep', (d) => ((d.stocks[0].maxAge = 0), (d.purchases[0].minimum = 400))],
])('%s raises no doubt', (_, change) => expect(doubtsOf(change)).toEqual([]));

test('a tier that is dearer, or out of reach', () => {
  const doubts = doubtsOf((d) => {
    d.purchases[0].capacity = 500;
    d.purchaseTiers = [
      { ...farm, from: 100, unitCost: 2.5 },
      { ...farm, from: 600, unitCost: 1 },
    ];
  });
  expect(doubts).toEqual([
    [
      'idleTier',
      'unitCost',
      null,
      '"milk" at "dairy", from "farm": a unit costs 2.5 from 100 on, and 2 in a smaller order.',
    ],
    [
      'idleTier',
      'from',
      null,
      '"milk" at "dairy", from "farm": the tier starts at 600, and at most 500 can be bought.',
    ],
  ]);
});

test('a supplier that is too slow is no source', () => {
  expect(doubtsOf((d) => (d.purchases[0].leadTime = 3))).toEqual([]);
  expect(doubtsOf((d) => (d.purchases[0].leadTime = 14))).toEqual([
    ['noSource', undefined, 1200, expect.stringContaining('takes longer than the horizon')],
    [
      'lateSource',
      'leadTime',
      null,
      '"milk" at "dairy", from "farm": the lead time is 14 periods, and the horizon has 4.',
    ],
  ]);
});

test('a crew limits what can be made', () => {
  expect(doubtsOf(withCrew)).toEqual([['overCapacity', undefined, 36 * 30, expect.stringContaining('at most 4 can')]]);
});

test('a batch or an order that cannot be used within its shelf life', () => {
  expect(doubtsOf((d) => ((d.stocks[1].maxAge = 1), (d.operations[0].lotSize = 25)))).toEqual([
    [
      ...['spoils', 'lotSize', 5 * 21],
      '"cheese" at "dairy": at least 25 come at once, and demand takes at most 20 within the shelf life of 1 period.',
    ],
  ]);
  const doubts = doubtsOf((d) => {
    for (const stock of d.stocks) stock.maxAge = 1;
    d.purchases[0].minimum = 400;
  });
  expect(doubts).toEqual([['spoils', 'minimum', 100 * 2, expect.stringContaining('at most 300')]]);
});

test('the usual holding cost of a day is a day’s', () => {
  const doubts = doubtsOf((d) => ((d.periods = ['2027-01-31', '2027-02-01']), d.stocks.shift()));
  expect(doubts).toMatchObject([
    ['noHoldingCost', 'holdingCost', null, expect.stringContaining('0.00132 a unit and day')],
  ]);
});
