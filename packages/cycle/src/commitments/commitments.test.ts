import { solveChain } from '@chainplan/planning';
import { describe, expect, test } from 'vitest';
import { commitmentsOf, lineKey, localSnapshot, plannedPosition, restOfHorizon, shortfallOf } from '../index.js';
import { flourChain } from '../testing/flour.js';
import { refusalsIn } from './refusals.js';
import { uptakeOf, usedOf } from './uptake.js';

const [JANUARY, FEBRUARY, MARCH] = ['2027-01', '2027-02', '2027-03'];
const ROW = { seller: 'M', buyer: 'S', id: 'Q', first: JANUARY, last: MARCH, least: 24, shortfallPrice: 30 };

function chainWith(row, { used, ...changes } = {}) {
  const items = [{ id: 'flour', family: 'milled' }];
  const chain = flourChain({ ...changes, definition: { items, commitments: [{ ...ROW, ...row }] } });
  chain.terms.used = used && { 'M+S/Q': used };
  return chain;
}
const inCase = (...given) => chainWith(...given).snapshot().chainCase.commitments;

test('what a seller refuses is not known where the orders had no time to settle', async () => {
  const chain = chainWith({});
  chain.data.get('M').operations[0].capacity = 4;
  const refusedWithin = (timeLimit) => refusalsIn(chain.snapshot(), chain.terms.tables, { timeLimit });
  expect(await refusedWithin(0)).toMatchObject([{ quantity: 0, isUnknown: true }]);
  const [{ quantity, isUnknown }] = await refusedWithin(undefined);
  expect([quantity > 0, isUnknown]).toEqual([true, undefined]);
});

describe('a snapshot', () => {
  test.each([
    ['half of a span that is twice as long', { last: '2027-06', most: 30 }, {}, { last: MARCH, least: 12, most: 30 }],
    ['one of four periods', { first: '2027-03-31', last: '2027-06-01' }, {}, { first: MARCH, least: 6 }],
    ['only periods whose goods arrive', {}, { lane: { leadTime: 1 } }, { least: 16 }],
    ['all of a span that ends while firm', {}, { lane: { leadTime: 1 }, firmPeriods: 3 }, { least: 24 }],
    ['what is left', { first: '2026-11', most: 30 }, { used: { ofLeast: 9, ofMost: 7 } }, { least: 15, most: 23 }],
    ['nothing below zero', { most: 30 }, { used: { ofLeast: 31, ofMost: 31 } }, { least: 0, most: 0 }],
    ["the chain's family", { family: 'milled' }, {}, { family: '*/milled' }],
  ])('holds %s', (_, row, changes, expected) => {
    expect(inCase(row, changes)).toMatchObject([expected]);
  });

  test("holds no span outside its horizon, and a member's own none of others", () => {
    expect([inCase({ first: '2026-01', last: '2026-12' }), inCase({ first: '2027-04', last: '2027-05' })]).toEqual([
      [],
      [],
    ]);
    const { terms, data } = chainWith({});
    terms.members.push({ code: 'X', name: 'X', weight: 1 });
    const rowsOf = (code) => localSnapshot(terms, code, data.get('M')).chainCase.commitments;
    expect([rowsOf('M').length, rowsOf('X').length]).toEqual([1, 0]);
  });

  test('of the rest of the horizon lacks what the firm periods took', async () => {
    const restOf = async (row) => {
      const snapshot = chainWith(row).snapshot();
      return restOfHorizon(snapshot, plannedPosition(snapshot, await solveChain(snapshot.chainCase))).chainCase
        .commitments;
    };
    expect(await restOf({ family: 'milled', most: 30 })).toMatchObject([{ first: FEBRUARY, least: 19, most: 25 }]);
    expect(await restOf({ last: JANUARY })).toEqual([]);
  });
});

describe('an order of 7 t for January', () => {
  const spanning = (first, last) => commitmentsOf(chainWith({ first, last, least: 10 }).terms.tables)[0];
  const step = (kind, quantity, period = JANUARY, by = 'SELLER') => ({
    id: kind + by,
    kind,
    quantity,
    period,
    by,
    reversesId: null,
  });
  const order = (steps, confirmed = 7) => ({
    lineKey: lineKey('INBOUND', { from: 'M/main', to: 'S/main', item: '*/flour' }),
    ...{ period: JANUARY, duePeriod: JANUARY, quantity: 7, confirmed, steps },
  });
  const sent = step('DISPATCH', 5);
  const cancelled = (period, ...ends) => ends.map((by) => step('CANCEL', 2, period, by));

  test.each([
    ['confirmed short', order([sent], 5), 5, 3],
    ['partly sent after the span', order([sent, step('DISPATCH', 2, FEBRUARY)]), 5, 3],
    ['partly lost', order([step('DISPATCH', 7), step('LOSS', 2)]), 5, 3],
    ['partly taken back', order([step('DISPATCH', 7), step('TAKE_BACK', 2, MARCH)]), 5, 3],
    ['over-delivered', order([step('DISPATCH', 8)]), 8, 2],
    [
      'sent, and that reversed',
      order([step('DISPATCH', 8), { ...step('REVERSAL', 8), reversesId: 'DISPATCHSELLER' }]),
      0,
      3,
    ],
    ["cancelled at the buyer's wish", order([sent, ...cancelled(JANUARY, 'BUYER', 'SELLER')]), 5, 5],
    ["cancelled at the seller's wish", order([sent, ...cancelled(JANUARY, 'SELLER', 'BUYER')]), 5, 3],
    ['cancelled once it was late', order([sent, ...cancelled(FEBRUARY, 'BUYER', 'SELLER')]), 5, 3],
  ])('that is %s', (_, given, taken, short) => {
    const commitment = spanning(JANUARY, JANUARY);
    expect(uptakeOf(commitment, [given])).toMatchObject({ taken, onOrder: 0 });
    expect(shortfallOf(commitment, [given]).amount).toBe(BigInt(short * 3000));
  });

  test("leaves its rest to a plan that counts on it, and counts in a later span as far as that span's plan did", () => {
    const usedIf = (countsOnRests) =>
      usedOf(spanning(JANUARY, MARCH), [order([sent])], { from: FEBRUARY, countsOnRests });
    expect([usedIf(true), usedIf(false)]).toEqual([
      { ofLeast: 5, ofMost: 5 },
      { ofLeast: 7, ofMost: 7 },
    ]);
    const counted = [FEBRUARY, MARCH].map((period) => step('COUNTED_ON', 2, period, period));
    expect(uptakeOf(spanning(FEBRUARY, MARCH), [order([sent, ...counted])])).toEqual({
      taken: 0,
      onOrder: 0,
      excused: 2,
    });
  });
});
