import { CALENDARS, checkChainCase, checkJoinedCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { monthlyLevel, monthsOf, solveChain } from '../index.js';
import { example } from '../testing/cases.js';
import { breadChain, weeks } from '../testing/levels.js';

const lengths = (periods) => monthsOf(periods).map(({ id, periods }) => `${id}:${periods.length}`);
const monthly = (patch, reached) =>
  checkChainCase(JSON.parse(JSON.stringify(monthlyLevel(breadChain(patch), reached).chainCase)));
const partsOf = (patch) => monthlyLevel(breadChain(patch)).families.map(({ id, items }) => `${id}: ${items}`);

describe('months', () => {
  test('a week is in the month of its Thursday', () => {
    expect(lengths(CALENDARS.WEEK.horizon('2026-W52', 11))).toEqual([
      '2026-12:2',
      '2027-01:4',
      '2027-02:4',
      '2027-03:1',
    ]);
    expect(monthsOf(['2027-W13'])[0].id).toBe('2027-04');
  });

  test('days go by their date, and other labels 4-4-5', () => {
    expect(lengths(CALENDARS.DAY.horizon('2027-01-30', 31))).toEqual(['2027-01:2', '2027-02:28', '2027-03:1']);
    expect(lengths(weeks(18))).toEqual(['M1:4', 'M2:4', 'M3:5', 'M4:4', 'M5:1']);
  });

  test('months are refused', () => {
    expect(() => monthlyLevel(example('cement'))).toThrow(/months already/);
  });
});

describe('figures', () => {
  test('amounts add up, and figures for a unit are weighted by demand', () => {
    expect(monthly()).toMatchObject({
      periods: ['M1', 'M2', 'M3'],
      items: [{ id: 'bread', family: 'bread' }],
      resources: [{ capacity: [400, 400, 500] }],
      operations: [{ item: 'bread', unitCost: 2.5, capacityUse: 1.25 }],
      lanes: [{ price: 6 }],
      demands: [{ quantity: [160, 160, 200] }],
      outlets: [{ price: 11 }],
    });
    expect(monthly().stocks[0].holdingCost).toEqual([0.4, 0.4, 0.5]);
  });

  test('components are weighted by dependent demand', () => {
    const { bom, purchases } = monthly({
      items: [{}, {}, { id: 'wheat', family: 'flour' }, { id: 'bran', family: 'flour' }],
      bom: [
        { item: 'white', component: 'wheat', quantity: 1 },
        { item: 'rye', component: 'bran', quantity: 2 },
      ],
      purchases: [
        { site: 'works', item: 'wheat', unitCost: 1 },
        { site: 'works', item: 'bran', unitCost: 6 },
      ],
    });
    expect(bom).toEqual([{ site: 'works', item: 'bread', component: 'flour', quantity: 1.25 }]);
    expect(purchases).toEqual([{ site: 'works', item: 'flour', unitCost: 3 }]);
  });

  test('setups are an allowance at the economic lot, until the weeks have shown what they reach', () => {
    // White is made every 2 weeks, in lots of 60.
    const patch = { operations: [{ setupCost: 6, setupTime: 4 }] };
    const { operations, resources } = monthly(patch);
    expect(operations).toEqual([
      { site: 'works', item: 'bread', resource: 'oven', unitCost: 2.575, capacityUse: 1.25 },
    ]);
    expect(resources[0].capacity).toEqual([392, 392, 490]);
    expect(monthly(patch, [{ site: 'works', resource: 'oven', share: 0.9 }]).resources[0].capacity).toEqual([
      360, 360, 450,
    ]);
  });

  test("a seller's allowance does not depend on its buyer's costs", () => {
    const costAt = (holdingCost) =>
      monthly({ lanes: [{ fixedCost: 50 }], stocks: [{}, {}, { holdingCost }] }).lanes[0].transportCost;
    expect(costAt(9)).toBe(costAt(0.01));
  });

  test('the goods of a lead time under a month are kept at the far end', () => {
    const { lanes, stocks } = monthly({ lanes: [{ leadTime: 2 }, { leadTime: 2 }] });
    expect(lanes[0].leadTime).toBeUndefined();
    expect(stocks[0]).toMatchObject({ site: 'store', safetyStock: 80, safetyStockCost: 6, closingLimit: 80 });
    expect(monthly({ lanes: [{ leadTime: 9 }, { leadTime: 9 }] }).lanes[0].leadTime).toBe(2);
  });

  test('a hard safety stock stays hard beside a soft one, and the shortest shelf life holds', () => {
    const { stocks } = monthly({
      stocks: [
        { safetyStock: 5, maxAge: 9 },
        { safetyStock: 7, safetyStockCost: 3, maxAge: 30 },
      ],
    });
    expect(stocks[1]).toMatchObject({ site: 'works', floor: 5, safetyStock: 12, safetyStockCost: 13, maxAge: 2 });
  });

  test('customer orders count where they exceed the forecast', () => {
    const order = { customer: 'town', item: 'white' };
    const customerOrders = [
      { ...order, id: 'small', quantity: 20, due: 'W1' },
      { ...order, id: 'large', quantity: 100, due: 'W5' },
    ];
    expect(monthly({ customerOrders }).demands[0].quantity).toEqual([160, 230, 200]);
  });

  test('a commitment grows to whole months, and its item is planned apart', () => {
    const terms = { seller: 'maker', buyer: 'shop', least: 10, most: 900 };
    const commitments = [
      { ...terms, id: 'a', family: 'bread', first: 'W1', last: 'W8' },
      { ...terms, id: 'b', item: 'white', first: 'W3', last: 'W6' },
    ];
    expect(monthly({ commitments }).commitments).toEqual([
      { ...terms, id: 'a', family: 'bread', first: 'M1', last: 'M2' },
      { ...terms, id: 'b', item: 'bread.2', first: 'M1', last: 'M2', most: undefined },
    ]);
  });

  test('trips and fleets add up, and the months still fill whole vehicles', async () => {
    const chainCase = monthly({
      fleets: [{ company: 'maker', id: 'vans', capacity: 2 }],
      routes: [{ id: 'r', company: 'maker', vehicleCapacity: 25, tripCost: 3, trips: 3, fleet: 'vans' }],
      lanes: [{ route: 'r' }, { route: 'r', size: 2 }],
    });
    expect(chainCase).toMatchObject({
      fleets: [{ capacity: [8, 8, 10] }],
      routes: [{ trips: [12, 12, 15], tripCost: 3 }],
    });
    expect((await solveChain(chainCase)).plan.trips.map(({ count }) => count)).toEqual([8, 8, 10]);
  });
});

describe('families', () => {
  const APART = ['bread.1: rye', 'bread.2: white'];

  test.each([
    [
      'are made on different lines',
      { resources: [{}, { site: 'works', id: 'stove' }], operations: [{ resource: 'stove' }] },
    ],
    ['go by different modes', { lanes: [{ mode: 'rail' }] }],
    ['are not both limited', { lanes: [{ capacity: 90 }] }],
    ['are held back unevenly', { operations: [{ capacity: 20 }, { capacity: 50 }] }],
    ['are a component of each other', { bom: [{ item: 'white', component: 'rye', quantity: 1 }] }],
  ])('items are planned in parts if they %s', (_, patch) => {
    expect(partsOf(patch)).toEqual(APART);
    expect(monthly(patch).items.map(({ family }) => family)).toEqual(['bread', 'bread']);
  });

  test('items stay together where one only goes further', () => {
    const patch = {
      sites: [{}, {}, { id: 'kiosk', company: 'shop' }],
      lanes: [{}, {}, { from: 'store', to: 'kiosk', item: 'rye' }],
      operations: [{ capacity: 35 }, { capacity: 50 }],
    };
    expect(partsOf(patch)).toEqual(['bread: rye,white']);
  });

  test('items of different units, or of no family, stand alone', () => {
    expect(partsOf({ items: [{ unit: 'kg' }, { unit: 'loaf' }] })).toEqual(['rye: rye', 'white: white']);
    expect(partsOf({ items: [{}, {}, { id: 'bread' }] })).toEqual(['bread+: rye,white', 'bread: bread']);
  });

  test('two families that hold components of each other make no cycle', () => {
    const { chainCase } = monthlyLevel(
      breadChain({
        items: [{}, {}, { id: 'dough', family: 'mix' }],
        operations: [{}, {}, { site: 'works', item: 'dough' }],
        bom: [
          { item: 'white', component: 'dough', quantity: 1 },
          { item: 'dough', component: 'rye', quantity: 1 },
        ],
      }),
    );
    expect(checkJoinedCase(chainCase).bom.map(({ item, component }) => `${item} ${component}`)).toEqual([
      'mix bread.1',
      'bread.2 mix',
    ]);
  });
});
