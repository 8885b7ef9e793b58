import { CALENDARS, noCompanyData } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { orderDates } from '../execution/order-dates.js';
import { plannedDays } from '../views/days.js';
import { linesOf } from '../views/lines.js';
import { checkFit } from './check-fit.js';
import { outlineOf } from './outline.js';
import { jointSnapshot, localSnapshot } from './snapshot.js';

const EMPTY = noCompanyData();
const CODES = ['A', 'B', 'C', 'D'];

/** Each of four companies makes its own item of the last one's, in `making` days, and passes it on by one of `lanes`. */
function relay(making, lanes, periods = CALENDARS.WEEK.horizon('2027-W09', 4)) {
  const terms = {
    ...{ name: 'Relay', currency: 'EUR', firmPeriods: 1, markets: [], periods },
    members: CODES.map((code) => ({ code, name: code, weight: 1 })),
    tables: {
      ...{ scenarios: [], disclosures: [], itemCodes: [] },
      items: CODES.map((id) => ({ id })),
      lanes: lanes.map((lane, i) => ({
        seller: CODES[i],
        from: 'x',
        buyer: CODES[i + 1],
        to: 'x',
        item: CODES[i],
        ...lane,
      })),
    },
  };
  const dataOf = (item, i) => ({
    ...EMPTY,
    items: CODES.map((id) => ({ id })),
    sites: [{ id: 'x' }],
    bom: i > 0 ? [{ item, component: CODES[i - 1], quantity: 1 }] : [],
    operations: [{ site: 'x', item, leadDays: making[i] }],
  });
  const data = new Map(CODES.map((code, i) => [code, dataOf(code, i)]));
  return { terms, data, joint: jointSnapshot(terms, data, new Map()) };
}

const two = { leadDays: 2 };
const leadTimesOf = (snapshot, code) => linesOf(snapshot, code).map(({ line, leadTime }) => [line.key, leadTime]);

test.each([
  ['three lanes', [], [two, two, two]],
  ['making, a lane and making', [2, 2], [two, {}, {}]],
  ['a lane, making and a lane', [0, 2], [two, two, {}]],
  ['two lanes and making', [0, 0, 2], [two, two, {}]],
  ['making at three companies, of which the first says so', [2, 2, 2], [{ daysBefore: 2 }, {}, {}]],
])('two days each of %s take one week, in every plan', (_, making, lanes) => {
  const { terms, data, joint } = relay(making, lanes);
  const steps = [...joint.chainCase.operations, ...joint.chainCase.lanes];
  expect(steps.reduce((sum, { leadTime = 0 }) => sum + leadTime, 0)).toBe(1);
  for (const [code, own] of data) {
    const outlined = new Map(CODES.map((other) => [other, other === code ? own : outlineOf(terms, other)]));
    expect(leadTimesOf(localSnapshot(terms, code, own), code)).toEqual(leadTimesOf(joint, code));
    expect(leadTimesOf(jointSnapshot(terms, outlined, new Map()), code)).toEqual(leadTimesOf(joint, code));
  }
});

test("no lead time and no date of a company depends on a partner's own days", () => {
  const seenByB = (others) => {
    const { joint } = relay([others, 2, others], [two, two, two]);
    const datesOf = orderDates(joint);
    return linesOf(joint, 'B').map((line) => [line.leadTime, datesOf(line, 1)]);
  };
  for (const others of [1, 3, 4, 6, 9]) expect(seenByB(others)).toEqual(seenByB(0));
});

test('a planner sees what was made of the days', () => {
  const { terms, data } = relay([2, 2], [two, {}, {}]);
  expect(plannedDays(terms, 'B', data.get('B'))).toMatchObject({
    leadTimes: [
      { line: { kind: 'INBOUND' }, days: 2, periods: 0 },
      { line: { kind: 'PRODUCTION' }, days: 2, periods: 1 },
    ],
    daysOff: 5,
  });
  expect(plannedDays(terms, 'D', data.get('D'))).toBeUndefined();
});

test("members' calendars and holidays stay their own, and demand on a closed day is pointed out", () => {
  const { terms, data } = relay([], [{}, {}, {}], CALENDARS.DAY.horizon('2027-03-01', 3));
  const timed = { sites: [{ id: 'x', calendar: 'c' }], calendars: [{ id: 'c', monday: 8, tuesday: 8 }] };
  const selling = {
    demands: [{ customer: 'town', item: 'D', quantity: 1 }],
    outlets: [{ site: 'x', customer: 'town', item: 'D' }],
  };
  data.set('A', { ...data.get('A'), ...timed, holidays: [{ date: '2027-03-01' }] });
  data.set('D', { ...data.get('D'), ...timed, ...selling });
  const { sites } = jointSnapshot(terms, data, new Map()).chainCase;
  expect([sites[0].outboundCapacity, sites[3].outboundCapacity]).toEqual([
    [0, null, 0],
    [null, null, 0],
  ]);
  expect(checkFit(terms, 'D', data.get('D')).warnings.map(({ cause }) => cause.en)).toEqual([
    'Its sites are closed in 2027-03-03, so nothing is delivered then.',
  ]);
});
