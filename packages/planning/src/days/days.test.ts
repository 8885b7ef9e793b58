import { CALENDARS, checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { OrderTracer } from '../orders/trace.js';
import { solveChain } from '../solve-chain.js';
import { dice } from '../testing/random-chain.js';
import { resolveDays, withoutDays } from './resolve-days.js';
import { Timetable, withDates } from './timetable.js';
import { dayOf, workingCalendars } from './working-calendar.js';

// 1 March 2027 is the Monday of week 9.
const [WEEKS, DAYS] = [CALENDARS.WEEK.horizon('2027-W09', 3), CALENDARS.DAY.horizon('2027-03-01', 14)];
const WEEKDAYS = { id: 'week', monday: 8, tuesday: 8, wednesday: 8, thursday: 8, friday: 6 };

/** An invented sawmill buys logs and makes boards, which a joiner makes into tables. */
function joinery(periods, { logs = {}, sawing = {}, lane = {}, joining = {}, saw = {}, ...tables } = {}) {
  return checkChainCase({
    kind: 'chain',
    periods,
    companies: [{ id: 'A' }, { id: 'B' }],
    items: [{ id: 'log' }, { id: 'board' }, { id: 'table' }],
    bom: [
      { item: 'board', component: 'log', quantity: 1 },
      { item: 'table', component: 'board', quantity: 1 },
    ],
    calendars: [WEEKDAYS],
    sites: [
      { id: 'mill', company: 'A', calendar: 'week' },
      { id: 'shop', company: 'B', calendar: 'week' },
    ],
    stocks: ['mill', 'shop'].flatMap((site) =>
      ['log', 'board', 'table'].map((item) => ({ site, item, holdingCost: 1 })),
    ),
    resources: [{ site: 'mill', id: 'saw', calendar: 'week', ...saw }],
    purchases: [{ site: 'mill', item: 'log', ...logs }],
    operations: [
      { site: 'mill', item: 'board', resource: 'saw', ...sawing },
      { site: 'shop', item: 'table', ...joining },
    ],
    lanes: [{ from: 'mill', to: 'shop', item: 'board', ...lane }],
    demands: [{ customer: 'town', item: 'table', quantity: 5 }],
    outlets: [{ site: 'shop', customer: 'town', item: 'table', price: 100 }],
    ...tables,
  });
}

async function datesOf(chainCase) {
  const { purchases, production, shipments } = withDates(chainCase, (await solveChain(chainCase)).plan);
  return [purchases[0], production[0], shipments[0], production.find(({ item }) => item === 'table')].map(
    ({ startDate, dueDate }) => `${startDate.slice(5)} ${dueDate.slice(5)}`,
  );
}

describe('a calendar', () => {
  const holidays = [{ date: '2027-03-05', until: '2027-03-14' }];
  const saw = { howMany: 2, overtimeCapacity: 10, shifts: 2, shiftSize: 8 };
  const sawIn = (periods, tables) => withoutDays(joinery(periods, { saw, holidays, ...tables })).resources[0];

  test('gives a resource its hours in each day, week and month', () => {
    expect(sawIn(DAYS.slice(3, 6))).toMatchObject({
      capacity: [16, 0, 0],
      overtimeCapacity: [10, 0, 0],
      shifts: [2, 0, 0],
    });
    expect(sawIn(WEEKS)).toMatchObject({ capacity: [64, 0, 76], overtimeCapacity: [8, 0, 10], shifts: [2, 0, 2] });
    // March has 19 days of 8 hours and 4 of 6, less 4 and 2 of them.
    expect(sawIn(['2027-03']).capacity).toEqual([2 * (15 * 8 + 2 * 6)]);
  });

  test('has overtime on a closed day only where it says so', () => {
    const calendars = [WEEKDAYS, { id: 'week', shift: 'Saturday', saturday: 4, overtime: true }];
    const weekend = DAYS.slice(4, 7);
    expect(sawIn(weekend, { calendars, holidays: [] }).overtimeCapacity).toEqual([10, 8, 0]);
    expect(sawIn(weekend, { calendars }).overtimeCapacity).toEqual([0, 0, 0]);
    expect(sawIn(weekend, { holidays: [{ date: '2027-03-05', allowsOvertime: true }] })).toMatchObject({
      capacity: [0, 0, 0],
      overtimeCapacity: [10, 0, 0],
    });
  });

  test('closes a site to shipments, deliveries and purchases', () => {
    const { sites, purchases } = withoutDays(joinery(DAYS.slice(1, 9), { logs: { leadDays: 2, capacity: 9 } }));
    expect(sites[0].outboundCapacity).toEqual([null, null, null, null, 0, 0, null, null]);
    expect(sites[0].inboundCapacity).toEqual(sites[0].outboundCapacity);
    expect(purchases[0].capacity).toEqual([9, 9, 0, 0, 0, 0, 0, 0]);
  });
});

describe('lead times in days', () => {
  const two = { leadDays: 2 };

  test('three steps of two days take one week, and their dates follow each other', async () => {
    const chainCase = joinery(WEEKS, { sawing: two, lane: two, joining: two });
    expect(await solveChain(chainCase)).toMatchObject({ objective: 1000 });
    expect(await datesOf(chainCase)).toEqual(['03-01 03-01', '03-01 03-03', '03-03 03-08', '03-08 03-10']);
  });

  test('a plan by day keeps every step exactly', async () => {
    const demands = [{ customer: 'town', item: 'table', quantity: DAYS.map((day) => (day === '2027-03-08' ? 5 : 0)) }];
    const chainCase = joinery(DAYS, {
      logs: { leadDays: 1 },
      sawing: { leadDays: 1 },
      lane: two,
      joining: two,
      demands,
    });
    // The tables are dry on Sunday, and in stock for Monday.
    expect(await datesOf(chainCase)).toEqual(['03-01 03-02', '03-02 03-03', '03-03 03-05', '03-05 03-08']);
  });

  test('working days count by the working week', () => {
    const sawingIn = (periods, leadWorkDays, holidays) =>
      withoutDays(joinery(periods, { sawing: { leadWorkDays }, holidays })).operations[0];
    expect(sawingIn(WEEKS, 10).leadTime).toBe(2);
    expect([1, 2, 5].map((days) => sawingIn(DAYS, days).leadTime)).toEqual([1, 4, 7]);
    // What is started on Friday needs Monday too.
    expect(sawingIn(DAYS, 2, [{ date: '2027-03-08' }]).capacity.slice(0, 5)).toEqual([null, null, null, null, 0]);
  });

  test("without days, an order has its periods' dates", async () => {
    const plain = withoutDays(joinery(WEEKS, { lane: { leadTime: 1 } }));
    expect(await datesOf(plain)).toEqual(['03-01 03-07', '03-01 03-07', '03-01 03-14', '03-08 03-14']);
  });

  test('a component is there before it is used, on a working day, whichever period a plan starts in', () => {
    for (let seed = 0; seed < 40; seed++) {
      const between = dice(seed);
      const calendar = seed % 2 ? CALENDARS.WEEK : CALENDARS.MONTH;
      const periods = calendar.horizon(calendar.periodOf('2027-03-01'), 9);
      const [logs, sawing, lane, joining] = [0, 1, 2, 3].map(() => (between(0, 4) ? { leadDays: between(0, 12) } : {}));
      const holidays = [{ date: CALENDARS.DAY.shift('2027-03-01', between(0, 40)) }];
      const chainCase = joinery(periods, { logs, sawing, lane, joining, holidays });
      const { chainCase: plain, timing } = resolveDays(chainCase);
      const path = [
        ['purchases', plain.purchases[0]],
        ['operations', plain.operations[0]],
        ['lanes', plain.lanes[0]],
        ['operations', plain.operations[1]],
      ];
      let t = 0;
      const dates = path.flatMap(([table, row]) => {
        const { startDate, dueDate } = new Timetable(timing, calendar, periods.slice(t)).of(table, row, 0);
        expect(calendar.periodOf(startDate)).toBe(periods[t]);
        expect(calendar.periodOf(dueDate)).toBe(periods[(t += row.leadTime ?? 0)]);
        return [startDate, dueDate];
      });
      expect(dates, `seed ${seed}`).toEqual(dates.toSorted());
      expect(dates.filter((date) => !workingCalendars(chainCase).of('week').isOpen(dayOf(date)))).toEqual([]);
    }
  });
});

test.each([
  [{ saw: { calendar: 'weak' } }, /resources, row 1, field calendar: Unknown id.*Did you mean "week"/],
  [{ saw: { capacity: 40 } }, 'resources, row 1, field capacity: Its calendar gives its regular time.'],
  [
    { lane: { leadTime: 0, leadDays: 2 } },
    'lanes, row 1, field leadDays: Give "Lead time" or "Lead time in days", not',
  ],
  [{ sawing: { leadDays: 1, leadWorkDays: 2 } }, 'operations, row 1, field leadWorkDays: Give'],
  [{ periods: ['Jan', 'Feb'] }, 'sites, row 1, field calendar: Days and calendars need periods that follow each other'],
  [{ calendars: [{ id: 'week' }] }, 'calendars, row 1, field monday: "week" has no regular hours'],
  [{ calendars: [{ ...WEEKDAYS, friday: 40 }] }, 'field friday: Friday: the shifts of "week" come to 40 hours'],
  [{ holidays: [{ date: '2027-03-05', until: '2027-03-04' }] }, 'holidays, row 1, field until: It is before'],
  [{ holidays: [{ date: '5/3/2027' }] }, 'holidays, row 1, field date: "5/3/2027" is not a date.'],
])('%j is refused', (change, message) => {
  expect(() => joinery(WEEKS, change)).toThrow(message);
});

describe('a promise in a plan by week', () => {
  const order = (id, due, priority) => ({ id, customer: 'town', item: 'table', quantity: 5, due, priority });
  const ordered = (customerOrders, more) =>
    joinery(WEEKS, { demands: [], joining: { leadWorkDays: 2 }, customerOrders, ...more });
  const promised = async (chainCase) =>
    (await solveChain(chainCase)).customerOrders.map(({ status, promised }) => `${status} ${promised.slice(5)}`);

  test('is not before the date of its goods', async () => {
    const steps = { sawing: { leadWorkDays: 2 }, lane: { leadDays: 2 } };
    const chainCase = ordered([order('A', '2027-03-03'), order('B', '2027-03-08'), order('C', '2027-03-11')], steps);
    expect(await promised(chainCase)).toEqual(['late 03-10', 'late 03-10', 'onTime 03-11']);
    const { note } = await new OrderTracer(chainCase, (await solveChain(chainCase)).plan).trace('B', 'table');
    expect(note.en).toMatch(/but after its due date/);
  });

  test('leaves the stock to the most urgent order that needs it', async () => {
    const stocks = [{ site: 'shop', item: 'table', initial: 5 }];
    const orders = [order('A', '2027-03-05', 1), order('B', '2027-03-02', 2), order('C', '2027-03-01', 3)];
    expect(await promised(ordered(orders, { stocks }))).toEqual(['onTime 03-05', 'onTime 03-02', 'late 03-03']);
  });

  test.each([
    [true, { status: 'partly', parts: [{ date: '2027-03-02', quantity: 2 }], unpromised: 3 }],
    [false, { status: 'unpromised', parts: [], unpromised: 5 }],
  ])('is never after the due date of an order that may not be late (may be split: %s)', async (maySplit, promise) => {
    const stocks = [{ site: 'shop', item: 'table', initial: 2 }];
    const chainCase = ordered([{ ...order('A', '2027-03-02'), mayBeLate: false, maySplit }], { stocks });
    const { customerOrders, plan } = await solveChain(chainCase);
    expect(customerOrders).toMatchObject([{ ...promise, promised: null }]);
    expect((await new OrderTracer(chainCase, plan).trace('A', 'table')).note.en).toMatch(/but after its due date/);
  });

  test('does not wait for the end of work that has no days', async () => {
    expect(await promised(ordered([order('A', '2027-03-02')], { joining: {} }))).toEqual(['onTime 03-02']);
  });
});
