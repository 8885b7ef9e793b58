import { checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import fs from 'node:fs';
import { doubtsAboutCase, doubtsAboutData, splitCase } from '../index.js';
import { flourChain } from '../testing/flour.js';

function doubtsOf(code, changes) {
  const { terms, data } = flourChain(changes);
  return doubtsAboutData(terms, code, data.get(code));
}
const inShort = (doubts) =>
  doubts.flatMap(({ kind, places }) => places.map(({ table, amount, message }) => [kind, table, amount, message.en]));
const shop = (changes, others) => inShort(doubtsOf('S', { shop: changes, ...others }));
const byMonth = (...figures) => Object.fromEntries(figures.map((figure, i) => [`2027-0${i + 1}`, figure]));
const town = { customer: 'town', item: 'F50' };
const priced = (price) => ({ outlets: [{ site: 'main', ...town, price }] });
const wanting = (quantity) => ({ demands: [{ ...town, quantity }] });
const sacks = (row) => ({ stocks: [{ site: 'main', item: 'F50', holdingCost: 0.1, ...row }] });

/** The shop bakes 100 loaves a month, each from a tenth of a sack and two yeasts, and sells them at a kiosk. */
const bakery = (changes) =>
  shop({
    items: ['F50', 'yeast', 'bread'].map((id) => ({ id })),
    sites: [{ id: 'main' }, { id: 'kiosk' }],
    stocks: [
      ...['F50', 'yeast', 'bread'].map((item) => ({ site: 'main', item, holdingCost: 0.1 })),
      { site: 'kiosk', item: 'bread', holdingCost: 0.1, handlingCost: 0.05 },
    ],
    bom: [
      { item: 'bread', component: 'F50', quantity: 0.1 },
      { item: 'bread', component: 'yeast', quantity: 2 },
    ],
    purchases: [{ site: 'main', item: 'yeast', unitCost: 0.25 }],
    operations: [{ site: 'main', item: 'bread', unitCost: 0.4, defectRate: 0.2, disposalCost: 0.5 }],
    transfers: [{ from: 'main', to: 'kiosk', item: 'bread', transportCost: 0.3 }],
    demands: [{ customer: 'town', item: 'bread', quantity: 100 }],
    outlets: [{ site: 'kiosk', customer: 'town', item: 'bread', price: 4, deliveryCost: 0.1 }],
    ...changes,
  });

test('sound data raises no doubt', () => {
  expect([doubtsOf('M'), doubtsOf('S'), bakery()]).toEqual([[], [], []]);
  const cement = checkChainCase(
    JSON.parse(fs.readFileSync(new URL('../../../../examples/cement.json', import.meta.url))),
  );
  expect(doubtsAboutCase(cement)).toEqual([]);
  const { tables, markets, data } = splitCase(cement);
  const terms = {
    ...cement,
    tables: { ...tables, itemCodes: [] },
    markets: markets.map((row) => ({ ...row, backlog: 0 })),
  };
  expect([...data].flatMap(([code, own]) => doubtsAboutData(terms, code, own))).toEqual([]);
});

describe('a price under cost', () => {
  test("is measured against the partner's price in the company's own units, beyond its stock", () => {
    const message =
      '"F50" for "town": the price is 8, and a unit costs at least 10 by way of "main". That includes a partner’s price, so the joint plan may still serve it.';
    expect(shop(priced(8))).toEqual([['underCost', 'outlets', 300 * 8, message]]);
    expect(shop({ ...priced(8), ...sacks({ initial: 40, inTransit: byMonth(10) }) })[0][2]).toBe(250 * 8);
    expect(shop({ ...priced(8), ...sacks({ initial: 300 }) })).toEqual([]);
    expect(shop(priced(10))).toEqual([]);
  });

  test('counts components, defects, transfers, handling and delivery', () => {
    // (1 + 0.5 + 0.4 + 0.2 × 0.5) / 0.8 = 2.5 at the oven, then 0.3 + 2 × 0.05 + 0.1.
    const outlets = [{ site: 'kiosk', customer: 'town', item: 'bread', price: 2.9, deliveryCost: 0.1 }];
    expect(bakery({ outlets })).toEqual([
      [
        'underCost',
        'outlets',
        870,
        '"bread" for "town": the price is 2.9, and a unit costs at least 3 by way of "kiosk". That includes a partner’s price, so the joint plan may still serve it.',
      ],
    ]);
    const purchases = [
      { site: 'main', item: 'yeast', unitCost: 0.25 },
      { site: 'kiosk', item: 'bread', unitCost: 2 },
    ];
    expect(bakery({ outlets, purchases })).toEqual([]);
  });

  test('is a loss where the plan has to sell, and nothing where a backorder can wait', () => {
    for (const market of [{ unmet: 'forbidden' }, { shortageCost: 3 }])
      expect(shop({ ...priced(8), markets: [{ ...town, ...market }] })[0].slice(0, 3)).toEqual([
        'atLoss',
        'outlets',
        600,
      ]);
    expect(shop(priced(byMonth(8, 15)))[0][2]).toBe(800);
    expect(shop({ ...priced(byMonth(8, 15)), markets: [{ ...town, unmet: 'backorder' }] })).toEqual([]);
  });

  test('covers sales to a partner, with the price of defective units', () => {
    const outbound = [
      { site: 'main', item: 'flour', partner: 'S', partnerSite: 'main', forecast: 5, transportCost: 85 },
    ];
    const lane = { defectiveShare: 0.2, defectivePrice: 100 };
    expect(doubtsOf('M', { mill: { outbound } })).toEqual([]);
    expect(inShort(doubtsOf('M', { mill: { outbound }, lane }))).toEqual([
      [
        'underCost',
        'outbound',
        15 * 180,
        '"flour" for "S": the price is 180, and a unit costs at least 185 by way of "main".',
      ],
    ]);
  });

  test("weighs scenarios, and takes the company's part of a shared market", () => {
    const scenarios = [
      { id: 'low', probability: 0.75 },
      { id: 'high', probability: 0.25 },
    ];
    const demands = [...wanting(100).demands, { ...town, scenario: 'high', quantity: 500 }];
    const { terms, data } = flourChain({ shop: { ...priced(8), demands }, definition: { scenarios } });
    const shares = ['M', 'S'].map((member) => ({ member, share: 1 }));
    terms.markets = [{ customer: 'town', item: 'flour', unmet: 'lost', shortageCost: 0, backlog: 1, shares }];
    expect(doubtsAboutData(terms, 'S', data.get('S'))[0].amount).toBe(((3 * 200 + 20) / 2) * 8);
  });
});

describe('demand with no source', () => {
  test('names the missing component, net of what its stock can make', () => {
    const stocks = [{ site: 'main', item: 'yeast', initial: 250 }];
    expect(bakery({ purchases: [], stocks })).toEqual([
      [
        'noSource',
        'purchases',
        (300 - 125 * 0.8) * 4,
        '"bread" for "town": 200 of 300 cannot be delivered. "bread" takes "yeast". Nothing makes or buys "yeast" at "main", or at a site that ships to it.',
      ],
    ]);
  });

  test('names the missing transfer, and counts no stock that cannot get there', () => {
    const [[, table, amount, message]] = bakery({
      transfers: [],
      stocks: [{ site: 'main', item: 'bread', initial: 999 }],
    });
    expect([table, amount]).toEqual(['transfers', 1200]);
    expect(message).toContain('"bread" can be had at "main", but nothing carries it from there to "kiosk".');
  });

  test('names a lane that is too slow, and a misspelt customer', () => {
    expect(shop({}, { lane: { leadTime: 3 } })[0]).toEqual([
      'noSource',
      'inbound',
      4500,
      expect.stringContaining('takes longer'),
    ]);
    expect(shop({ demands: [...wanting(100).demands, { ...town, customer: 'towm', quantity: 10 }] })).toEqual([
      ['noSource', 'outlets', 30 * 15, expect.stringMatching(/no outlet serves it.*"town"/)],
    ]);
  });
});

test('no holding cost is priced at a usual rate, unless nothing can be kept', () => {
  expect(shop({ stocks: [] })).toEqual([
    ['noHoldingCost', 'stocks', 300 * 0.2, '"F50" at "main": 24% a year of its cost would be 0.2 a unit and month.'],
  ]);
  expect(shop({ stocks: [], sites: [{ id: 'main', storageCapacity: 0 }] })).toEqual([]);
});

test('a missing cost, price, period or demand is named', () => {
  expect(bakery({ purchases: [{ site: 'main', item: 'yeast' }] })).toEqual([
    ['noCost', 'purchases', null, '"yeast" at "main": 750 are needed, and cost nothing to buy.'],
  ]);
  expect(shop(priced(0))).toEqual([['noPrice', 'outlets', null, '"F50" for "town": 300 are wanted, at a price of 0.']]);
  expect(shop(wanting(byMonth(100, 120)))).toEqual([
    ['endsEarly', 'demands', 110 * 15, '"F50" for "town": there is no figure after 2027-02.'],
  ]);
  expect(shop(wanting(byMonth(100, 120, 0)))).toEqual([]);
  expect(shop(wanting({ '2026-12': 100 }))[0][0]).toBe('noDemand');
});

test('customer orders are demand, and are served even under cost', () => {
  const order = { id: 'A', ...town, quantity: 50, delivered: 10, due: '2027-02-10' };
  const ordered = (changes) => shop({ customerOrders: [order], ...changes }).map(([kind, , amount]) => [kind, amount]);
  expect(ordered({ demands: [] })).toEqual([]);
  expect(ordered({ demands: [], ...priced(0) })).toEqual([['noPrice', null]]);
  expect(ordered(priced(8))).toEqual([
    ['underCost', (300 - 40) * 8],
    ['atLoss', 40 * (10 - 8)],
  ]);
});

test('demand far above capacity is traced to the component or the resource', () => {
  // 30 yeasts start 15 loaves, of which 12 are good.
  expect(bakery({ purchases: [{ site: 'main', item: 'yeast', unitCost: 0.25, capacity: 10 }] })).toEqual([
    [
      'overCapacity',
      'purchases',
      288 * 4,
      '"bread": 300 are wanted, and at most 12 can be had. The limit is on "yeast" at "main".',
    ],
  ]);
  expect(shop({}, { lane: { capacity: 2 } })).toEqual([]);
  const items = [...'abcdef'];
  const each = (row) => items.map((item) => ({ site: 'main', item, ...row }));
  const crowded = shop({
    resources: [{ site: 'main', id: 'oven', capacity: 100 }],
    operations: each({ resource: 'oven', unitCost: 1 }),
    stocks: each({ holdingCost: 0.1 }),
    outlets: each({ customer: 'town', price: 2 }),
    demands: items.map((item) => ({ customer: 'town', item, quantity: 100 })),
  });
  expect(crowded).toEqual([
    ['overCapacity', 'resources', null, '"oven" at "main": demand would take 1,800 of its time, and it has 300.'],
  ]);
});

describe('a slip', () => {
  test('in a series is named by its cell, in both directions', () => {
    expect(shop(wanting(byMonth(100, 120_000, 110)))).toEqual([
      [
        'slip',
        'demands',
        119_880 * 15,
        'Quantity ("town", "F50", 2027-02) is 120,000, where its neighbours are about 110. Was 120 meant?',
      ],
    ]);
    expect(shop(wanting(byMonth(12, 11_000, 13_000)))[0][2]).toBe(11_988 * 15);
    expect(shop(wanting(byMonth(100, 0, 2000)))).toEqual([]);
    expect(shop(sacks({ capacity: byMonth(900, 999_999, 900) }))).toEqual([]);
  });

  test('in a column is found among rows that are alike, and only there', () => {
    const selling = (...prices) => ({
      demands: prices.map((_, i) => ({ ...town, customer: `c${i}`, quantity: 10 })),
      outlets: prices.map((price, i) => ({ site: 'main', ...town, customer: `c${i}`, price })),
    });
    expect(shop(selling(15, 16_000, 14))).toEqual([
      [
        'slip',
        'outlets',
        30 * 15_984,
        'Price ("main", "c1", "F50") is 16,000, where its neighbours are about 15. Was 16 meant?',
      ],
    ]);
    const buying = (unitOfLast) => ({
      items: [...'abcde'].map((id) => ({ id, unit: id === 'e' ? unitOfLast : 'kg' })),
      purchases: [2, 3, 4, 5, 3000].map((unitCost, i) => ({ site: 'main', item: 'abcde'[i], unitCost })),
    });
    expect(shop(buying('kg')).map(([kind]) => kind)).toEqual(['slip']);
    expect(shop(buying('t'))).toEqual([]);
  });
});

test('500 findings of a kind make one doubt, and the most money comes first', () => {
  const customers = Array.from({ length: 500 }, (_, i) => ({ ...town, customer: `c${i}` }));
  const [first, second] = doubtsOf('S', {
    shop: {
      stocks: [],
      demands: customers.map((row, i) => ({ ...row, quantity: i + 1 })),
      outlets: customers.map((row) => ({ ...row, site: 'main', price: 8 })),
    },
  });
  expect(first).toMatchObject({ kind: 'underCost', count: 500, amount: 125_250 * 3 * 8 });
  expect(first.places.map(({ row }) => row)).toEqual([500, 499, 498, 497, 496, 495, 494, 493, 492, 491]);
  expect(first.stake.es).toBe('Se pierden ingresos estimados en 3.006.000\u00a0EUR');
  expect(second.kind).toBe('noHoldingCost');
});
