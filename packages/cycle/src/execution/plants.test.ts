import { evaluatePlan, solveChain } from '@chainplan/planning';
import { CALENDARS, checkChainCase } from '@chainplan/tables';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  closingMovements,
  EMPTY_OPENING,
  jointSnapshot,
  openingMovements,
  OrderWriter,
  overAge,
  plannedPosition,
  RECORDED_KINDS,
  replayActuals,
  restOfHorizon,
  rollCorrection,
  rollData,
  unrecorded,
  viewsOf,
  withLateAges,
  withOpening,
} from '../index.js';
import { plantChain } from '../testing/plant.js';

const { MONTH } = CALENDARS;
const [JANUARY, FEBRUARY] = ['2027-01', '2027-02'];
const atMill = (rows) => rows.map((row) => ({ site: 'main', ...row }));
const between = (min, max) => fc.integer({ min, max });

/** The invented plant with a second recipe, over five months, with each of its rules drawn at random. */
const plants = fc
  .record({
    firmPeriods: between(1, 3),
    demand: fc.array(fc.constantFrom(0, 0, 60, 100, 160), { minLength: 5, maxLength: 5 }),
    feed: fc.array(between(0, 3), { minLength: 5, maxLength: 5 }),
    lives: fc.tuple(between(1, 3), between(1, 7), between(1, 3), between(1, 2)),
    times: fc.tuple(between(0, 2), between(0, 1), between(0, 1)),
    old: between(0, 12),
    running: between(0, 2),
    setupCost: fc.constantFrom(5, 80),
  })
  .map(({ firmPeriods, demand, feed, lives, times, old, running, setupCost }) => {
    const periods = MONTH.horizon(JANUARY, 5);
    const dated = (figures) => Object.fromEntries(periods.map((period, t) => [period, figures[t]]));
    const base = plantChain().data.get('M');
    const chain = plantChain({
      firmPeriods,
      lane: { leadTime: times[2] },
      shop: {
        stocks: atMill([{ item: 'F50', holdingCost: 0.1, maxAge: lives[3] }]),
        demands: [{ customer: 'town', item: 'F50', quantity: dated(demand) }],
      },
      mill: {
        items: [...base.items, { id: 'feed' }],
        stocks: atMill([
          { item: 'flour', holdingCost: 0.003, maxAge: lives[0], initial: 3000 },
          { item: 'wheat', holdingCost: 1, maxAge: lives[1], initial: 12, expiring: { [FEBRUARY]: old } },
          { item: 'bran', maxAge: lives[2], scrapCost: 2, receipts: { [FEBRUARY]: 1 } },
        ]),
        operations: [
          { ...base.operations[0], leadTime: times[1], running: running === 1 },
          ...atMill([{ item: 'feed', resource: 'line', setupCost, running: running === 2 }]),
        ],
        bom: [...base.bom, { item: 'feed', component: 'bran', quantity: 1 }],
        purchases: [{ ...base.purchases[0], leadTime: times[0] }, base.purchases[1]],
        demands: [{ customer: 'farms', item: 'feed', quantity: dated(feed) }],
        outlets: atMill([{ customer: 'farms', item: 'feed', price: 70 }]),
      },
    });
    chain.terms.periods = periods;
    return chain;
  });

/** Everything goes as a plan says. */
function asPlanned(snapshot, agreed) {
  const firm = snapshot.chainCase.periods.slice(0, snapshot.chainCase.firmPeriods);
  const actuals = [...viewsOf(snapshot, agreed)].flatMap(([member, { lines }]) =>
    lines
      .filter(({ kind }) => RECORDED_KINDS.includes(kind) && kind !== 'STOCK')
      .flatMap(({ key, quantities }) =>
        firm.map((period, t) => ({ member, lineKey: key, period, quantity: quantities[t] })),
      ),
  );
  const consignments = new OrderWriter(snapshot)
    .firmOrders(agreed)
    .filter(({ seller }) => seller)
    .map(({ period, duePeriod, quantity, lineKey }) => ({
      lineKey,
      dispatches: [{ period, quantity }],
      receipts: [{ period: duePeriod, quantity }],
    }));
  return { actuals, consignments };
}

const moneyIn = ({ companies }, from, to) =>
  companies.map(({ statement }) =>
    Object.entries(statement).flatMap(([line, amounts]) =>
      amounts
        .slice(from, to)
        .flatMap((amount, t) => (Math.abs(amount) > 0.004 ? `${line} ${t} ${amount.toFixed(2)}` : [])),
    ),
  );

test('carried out as planned, a plan earns what it said, and rolls on into its own rest', async () => {
  const property = fc.asyncProperty(plants, async ({ terms, data, snapshot: freeze }) => {
    const [snapshot, { firmPeriods }] = [freeze(), terms];
    const agreed = await solveChain(snapshot.chainCase, { gap: 0 });
    const { evaluation, position, shortfalls } = replayActuals(snapshot, agreed.plan, asPlanned(snapshot, agreed));
    expect(shortfalls).toEqual([]);
    expect(moneyIn(evaluation, 0, firmPeriods)).toEqual(moneyIn(agreed, 0, firmPeriods));

    const periods = terms.periods.slice(firmPeriods);
    const rolled = [...data].map(([code, own]) => [
      code,
      { ...own, ...rollData(snapshot, position, code, own, MONTH) },
    ]);
    const rests = [
      restOfHorizon(snapshot, plannedPosition(snapshot, agreed)),
      jointSnapshot({ ...terms, periods }, new Map(rolled), new Map()),
    ];
    const tail = Object.fromEntries(
      Object.entries(agreed.plan).map(([name, rows]) => [name, rows.filter(({ period }) => periods.includes(period))]),
    );
    for (const rest of rests) {
      const chainCase = checkChainCase({ ...rest.chainCase, firmPeriods: 1 });
      const again = evaluatePlan(chainCase, tail);
      expect(again.breaches).toEqual([]);
      expect(moneyIn(again)).toEqual(moneyIn(agreed, firmPeriods));
      // Younger goods or a free setup would allow a better one.
      expect((await solveChain(chainCase, { gap: 0 })).objective).toBeCloseTo(again.objective, 3);
    }
  });
  await fc.assert(property, { seed: 18, numRuns: import.meta.env.MODE === 'long' ? 60 : 4 });
});

/** The plant's January with these figures, by kind and item or supplier. */
async function january(patch, figures) {
  const chain = plantChain(patch);
  const snapshot = chain.snapshot();
  const agreed = await solveChain(snapshot.chainCase, { gap: 0 });
  const { lines } = viewsOf(snapshot, agreed).get('M');
  const actuals = Object.entries(figures).map(([name, quantity]) => ({
    ...{ member: 'M', period: JANUARY, quantity },
    lineKey: lines.find(({ kind, supplier, item }) => `${kind} ${supplier ?? item}`.trim() === name).key,
  }));
  const records = { actuals, onOrders: [], ledger: openingMovements(snapshot, 'M', EMPTY_OPENING, []) };
  return { ...chain, snapshot, lines, records, ...replayActuals(snapshot, agreed.plan, { actuals, consignments: [] }) };
}

test('a broken lot, half a shift and an order under its tier are facts, and cost what they cost', async () => {
  const figures = { 'PRODUCTION flour': 5000, SHIFTS: 0.5, 'PURCHASE Farm': 9, 'SCRAP bran': 1 };
  const { evaluation, shortfalls, position } = await january({}, figures);
  expect(shortfalls).toEqual([]);
  expect(moneyIn(evaluation, 0, 1)[0].sort()).toEqual([
    // 5 t of flour at 30, 1 t of wheat at 1, and 0.25 t of bran at 0.5.
    'holding 0 -151.13',
    'ordering 0 -5.00',
    'production 0 -50.00',
    'purchases 0 -540.00',
    'scrap 0 -2.00',
    'setups 0 -50.00',
    'shifts 0 -5.00',
  ]);
  expect(position.inTransit).toEqual([{ site: 'M/main', item: 'M/wheat', after: 0, quantity: 9 }]);
});

test('scrap is taken as planned only as far as there are goods', async () => {
  const { snapshot, lines, records } = await january({}, { 'PRODUCTION flour': 2000 });
  expect(unrecorded(snapshot, 'M', lines, records).find(({ line }) => line.kind === 'SCRAP')).toMatchObject({
    planned: 1.5,
    quantity: 0.5,
  });
});

const wheat = (row) => ({ mill: { stocks: atMill([{ item: 'wheat', ...row }]) } });

test('what is kept too long is told, and has to go in the first period', async () => {
  const { snapshot, position, data, records } = await january(
    wheat({ initial: 6, maxAge: 2, expiring: { [JANUARY]: 5 } }),
    {
      'PRODUCTION flour': 2000,
    },
  );
  const ledger = [...records.ledger, ...closingMovements(snapshot, 'M', records)];
  expect(overAge(snapshot, 'M', ledger)).toMatchObject([{ line: { item: 'wheat' }, quantity: 3 }]);
  expect(rollData(snapshot, position, 'M', data.get('M'), MONTH).stocks[0]).toMatchObject({
    initial: 4,
    expiring: { [FEBRUARY]: 3, '2027-03': 1 },
  });
});

test('ages beyond the horizon roll on, and the oldest goods leave first', async () => {
  const stock = { initial: 6, maxAge: 12, expiring: { '2027-06': 3, '2027-09': 2 } };
  const { snapshot, position, data } = await january(wheat(stock), { 'PRODUCTION flour': 2000, 'PURCHASE Dealer': 4 });
  const rolled = { ...data.get('M'), ...rollData(snapshot, position, 'M', data.get('M'), MONTH) };
  expect(rolled.stocks[0].expiring).toEqual({ '2027-06': 1, '2027-09': 2, '2028-01': 5 });
  const holding = (quantity) => ({ ...EMPTY_OPENING, stocks: [{ site: 'main', item: 'wheat', quantity }] });
  expect(withOpening(rolled, holding(8), holding(6)).stocks[0].expiring).toEqual({ '2027-09': 1, '2028-01': 5 });
});

test.each([
  ['production that did not happen', 2, [['PRODUCTION', JANUARY, -60]], { '2027-02': 2 }],
  ['a forgotten receipt', 67, [['RECEIPT', JANUARY, 5]], { '2027-02': 2, '2027-03': 65 }],
  ['a receipt that is too old by now', 67, [['RECEIPT', '2026-10', 5]], { '2027-02': 7, '2027-03': 60 }],
  ['a sale that did not happen', 72, [['SALE', JANUARY, 10]], { '2027-02': 12, '2027-03': 60 }],
  ['a forgotten sale', 52, [['SALE', JANUARY, -10]], { '2027-03': 52 }],
  [
    'more made and sold',
    62,
    [
      ['PRODUCTION', JANUARY, 1],
      ['SALE', JANUARY, -1],
    ],
    { '2027-02': 1, '2027-03': 61 },
  ],
])('the ages of a rolled stock follow %s', (_, initial, entries, expiring) => {
  const row = { site: 'main', item: 'wheat', maxAge: 2, initial: 62, expiring: { '2027-02': 2, '2027-03': 60 } };
  const slot = { book: 'STOCK', place: 'main', item: 'wheat' };
  const late = entries.map(([kind, happened, quantity]) => ({ ...slot, kind, happened, quantity }));
  expect(withLateAges([row], [{ ...row, initial }], late, FEBRUARY, MONTH)).toEqual([{ ...row, initial, expiring }]);
});

test('a batch that is corrected away leaves no setup running', async () => {
  const [made, idle] = [await january({}, { 'PRODUCTION flour': 2000 }), await january({}, {})];
  const { snapshot, position, data } = made;
  const rolled = { ...data.get('M'), ...rollData(snapshot, position, 'M', data.get('M'), MONTH) };
  const corrected = rollCorrection(snapshot, [position, idle.position], 'M', rolled);
  expect([rolled.operations[0].running, corrected.operations[0].running]).toEqual([true, undefined]);
});

test('a line that stands idle keeps its setup', async () => {
  const operations = [{ ...plantChain().data.get('M').operations[0], running: true }];
  const { position } = await january({ mill: { operations } }, {});
  expect(position.running).toEqual([{ site: 'M/main', item: '*/flour', resource: 'line', recipe: 'fine' }]);
});
