import { CALENDARS, checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { chainOfCase } from '../support/chain-of-case.js';
import { FINISH, runTo } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();

const DAYS = CALENDARS.DAY.horizon('2027-03-01', 14);
const WEEKDAYS = { monday: 8, tuesday: 8, wednesday: 8, thursday: 8, friday: 8 };

/** An invented bakery takes a day for its bread, which takes another to reach a shop that opens on Saturdays too. */
const BAKERY = checkChainCase({
  kind: 'chain',
  name: 'Bread',
  periods: DAYS,
  companies: [{ id: 'B' }, { id: 'S' }],
  items: [{ id: 'bread' }],
  calendars: [
    { id: 'five', ...WEEKDAYS },
    { id: 'six', ...WEEKDAYS, saturday: 5 },
  ],
  holidays: [{ date: '2027-03-10', calendar: 'five' }],
  sites: [
    { id: 'bakery', company: 'B', calendar: 'five' },
    { id: 'shop', company: 'S', calendar: 'six' },
  ],
  stocks: [
    { site: 'bakery', item: 'bread', holdingCost: 0.01 },
    { site: 'shop', item: 'bread', holdingCost: 0.1, initial: 20 },
  ],
  resources: [{ site: 'bakery', id: 'oven', calendar: 'five', howMany: 2 }],
  operations: [{ site: 'bakery', item: 'bread', resource: 'oven', capacityUse: 0.5, unitCost: 1, leadWorkDays: 1 }],
  lanes: [{ from: 'bakery', to: 'shop', item: 'bread', price: 2, leadDays: 1 }],
  demands: [{ customer: 'town', item: 'bread', quantity: DAYS.map((_, t) => (t % 7 === 6 ? 0 : 10)) }],
  outlets: [{ site: 'shop', customer: 'town', item: 'bread', price: 5 }],
});

test.runIf(IS_LONG)('a chain that plans by day runs through a cycle and into the next', async () => {
  const { firms, B, S } = await chainOfCase(server, BAKERY, { firmPeriods: 5 });
  const shipped = async () =>
    (await S.inCycle('orders', 'startDate dueDate quantity cycleNumber')).map(
      ({ cycleNumber, startDate, dueDate, quantity }) => `${cycleNumber}: ${startDate} ${dueDate} ${quantity}`,
    );
  await runTo(firms, 'EXECUTION');
  // Friday's bread is for Saturday and Monday.
  expect(await shipped()).toEqual([
    '1: 2027-03-02 2027-03-03 10',
    '1: 2027-03-03 2027-03-04 10',
    '1: 2027-03-04 2027-03-05 10',
    '1: 2027-03-05 2027-03-06 20',
  ]);
  const [{ content }] = await B.step('orderDocuments', { types: ['ORDER'] }, 'content: base64');
  expect(Buffer.from(content, 'base64').toString()).toMatch(/StartDate>2027-03-03<.*EndDate>2027-03-03</s);

  await runTo(firms, 'PERFORMANCE');
  await FINISH.PERFORMANCE(firms);
  for (const firm of firms) await firm.moveToCurrentCycle();
  expect((await S.cycle('periods')).periods[0]).toBe('2027-03-06');
  await runTo(firms, 'EXECUTION');
  // Nothing leaves on Wednesday's holiday, so Tuesday's bread is for two days.
  expect((await shipped()).filter((order) => order.startsWith('2'))).toEqual([
    '2: 2027-03-08 2027-03-09 10',
    '2: 2027-03-09 2027-03-10 20',
  ]);
});
