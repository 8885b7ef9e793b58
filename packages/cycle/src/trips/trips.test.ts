import { solveChain } from '@chainplan/planning';
import { expect, test } from 'vitest';
import { freightOf, haulsOf, replayActuals, roomsFor, viewsOf, withheldOf, withLoadsMoved } from '../index.js';
import { flourChain } from '../testing/flour.js';
import { lineKey } from '../views/line.js';

const JANUARY = '2027-01';
const load = (shipper, asked, more) => ({
  lineKey: shipper,
  shipper,
  leg: null,
  planned: asked,
  asked,
  dispatched: 0,
  ...more,
});
const sizes = (loads, trips, named?) => roomsFor({ loads, vehicleCapacity: 10 }, trips, named)?.map(({ size }) => size);

test('loads that do not fit are cut in whole tenths, so that neither shipper can work out the other', () => {
  expect(sizes([load('A', 7), load('B', 5)], 2)).toEqual([7, 5]);
  expect([5, 4.2, 5.5].map((other) => sizes([load('A', 7), load('B', other)], 1)[0])).toEqual([5.6, 5.6, 5.6]);
  expect(sizes([load('A', 12)], 1)).toEqual([10]);
  expect(sizes([load('A', 7), load('B', 5), load('C', 0)], 0)).toEqual([0, 0]);
  expect(sizes([load('A', 7), load('B', 5, { leg: 'back' })], 1)).toEqual([7, 5]);
});

test('a cut spares what has left, and the sizes that the carrier names', () => {
  expect(sizes([load('A', 7, { dispatched: 7 }), load('B', 5)], 1)).toEqual([7, 3]);
  expect(sizes([load('A', 7), load('B', 5)], 1, new Map([['B', 3]]))).toEqual([7, 3]);
  expect(sizes([load('A', 7, { dispatched: 7 }), load('B', 5)], 1, new Map([['B', 4]]))).toBeUndefined();
});

test('a change keeps a cut as large as it was, or takes it in', () => {
  const moved = (before, after) =>
    withLoadsMoved([{ lineKey: 'A', asked: 4, size: 3 }], [{ line: { key: 'A', kind: 'LOAD' }, before, after }]);
  expect([...moved(3, 5), ...moved(4, 3)]).toMatchObject([
    { asked: 6, size: 5 },
    { asked: 3, size: 3 },
  ]);
});

test('a carrier loses the part of its compensation that it has not carried, or not sold if that is more', () => {
  const members = [
    { member: 'W', compensation: 1000n },
    { member: 'S', compensation: -1000n },
  ];
  const carried = [{ carrier: 'W', planned: 10, missing: 3 }];
  expect(withheldOf(members, [], carried)).toEqual([-300n, 300n]);
  expect(withheldOf(members, [{ seller: 'W', buyer: 'S', value: 10, missing: 5 }], carried)).toEqual([-500n, 500n]);
});

/** The mill sends by its own 4 t truck at 30 a trip, or by a rail haulier that takes a month. */
function byTwoModes() {
  const lane = { seller: 'M', from: 'main', buyer: 'S', to: 'main', item: 'flour', price: 200 };
  const end = { site: 'main', item: 'flour', partner: 'S', partnerSite: 'main' };
  const snapshot = flourChain({
    definition: { lanes: [lane, { ...lane, mode: 'rail', leadTime: 1 }] },
    mill: {
      routes: [
        { id: 'truck', vehicleCapacity: 4, tripCost: 30 },
        { id: 'train', haulier: 'Rails', rate: 10, minimumCharge: 25 },
      ],
      tariffs: [{ route: 'train', from: 6, rate: 7.006 }],
      outbound: [
        { ...end, route: 'truck' },
        { ...end, mode: 'rail', route: 'train' },
      ],
    },
  }).snapshot();
  const [road, rail] = snapshot.chainCase.lanes.map((row) => lineKey('INBOUND', row));
  return { snapshot, road, rail };
}

const sent = (key, quantity, received) => ({
  ...{ lineKey: key, period: JANUARY, duePeriod: JANUARY, quantity },
  ...{ dispatches: [{ period: JANUARY, quantity }], receipts: received ? [{ period: JANUARY, quantity }] : [] },
});

test.each([
  [1, undefined, { trips: '-60.00', haulage: '-25.00' }],
  [5, 3, { trips: '-90.00', haulage: '-50.00' }],
  [7, 0, { haulage: '-49.04' }],
])('trips and a haulier’s freight follow what left by each mode: %s t by rail', async (byRail, typed, costs) => {
  const { snapshot, road, rail } = byTwoModes();
  const figure = (kind, row, quantity) => ({ member: 'M', lineKey: lineKey(kind, row), period: JANUARY, quantity });
  const { evaluation, position, shortfalls } = replayActuals(snapshot, (await solveChain(snapshot.chainCase)).plan, {
    actuals: [
      figure('PRODUCTION', { site: 'M/main', item: '*/flour' }, 5 + byRail),
      ...(typed === undefined ? [] : [figure('TRIPS', { route: 'M/truck' }, typed)]),
    ],
    consignments: [sent(road, 5, true), sent(rail, byRail, false)],
  });
  const lines = viewsOf(snapshot, evaluation)
    .get('M')
    .statement.filter(({ line }) => /trips|haulage/.test(line));
  expect(Object.fromEntries(lines.map(({ line, amounts }) => [line, amounts[0]]))).toEqual(costs);
  expect(shortfalls).toEqual([]);
  expect(position).toMatchObject({ stocks: [{ site: 'S/main', quantity: 5 }], inTransit: [{ quantity: byRail }] });
});

test('lost goods pay freight, and a reversed dispatch does not', () => {
  const { snapshot, rail } = byTwoModes();
  const step = (id, kind, quantity, reversesId = null) => ({ id, kind, period: JANUARY, quantity, reversesId });
  const steps = [
    step('a', 'DISPATCH', 4),
    step('b', 'LOSS', 4),
    step('c', 'DISPATCH', 9),
    step('d', 'REVERSAL', 9, 'c'),
  ];
  const orders = [{ lineKey: rail, period: JANUARY, quantity: 9, confirmed: 9, steps }];
  expect(freightOf(snapshot, haulsOf(snapshot, { plans: new Map(), orders, steps: [] }))).toMatchObject([
    { isHired: true, size: 4, amount: 4000n },
  ]);
});
