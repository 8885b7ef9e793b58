import { describe, expect, test } from 'vitest';
import { CALENDARS, checkCompanyData, checkDefinition, describeProblem } from '../index.js';
import { seriesOver } from './dated.js';

const { MONTH, WEEK } = CALENDARS;
const lines = (problems) => problems.map((problem) => describeProblem(problem, 'en'));

describe('calendars', () => {
  test('months and ISO weeks run over the end of a year', () => {
    expect(MONTH.horizon('2026-11', 3)).toEqual(['2026-11', '2026-12', '2027-01']);
    expect(WEEK.horizon('2026-W52', 3)).toEqual(['2026-W52', '2026-W53', '2027-W01']);
    expect(WEEK.horizon('2027-W52', 2)).toEqual(['2027-W52', '2028-W01']);
  });

  test.each([
    [MONTH, '2027-13'],
    [MONTH, '2027-00'],
    [MONTH, '2027-1'],
    [MONTH, '2027-W01'],
    [WEEK, '2027-W53'],
    [WEEK, '2027-01'],
  ])('case %# is no period', (calendar, label) => expect(calendar.isPeriod(label)).toBe(false));
});

describe('a series by date', () => {
  const [series, periods] = [{ '2027-04': 7, '2027-02': 5 }, MONTH.horizon('2027-01', 5)];

  test('keeps its last value', () => expect(seriesOver({}, series, periods)).toEqual([5, 5, 5, 7, 7]));
  test('is zero between its values if it is a flow', () =>
    expect(seriesOver({ flow: true }, series, periods)).toEqual([0, 5, 0, 7, 0]));
});

test("a company's tables get all their problems at once", () => {
  const data = {
    items: [{ id: 'A' }],
    sites: [{ id: 'works', storageCapacity: [1, 2] }],
    stocks: [{ site: 'work', item: 'A', receipts: { '2027-1': 4, '2027-02': -1 } }],
    transfers: [{ from: 'works', to: 'works', item: 'A' }],
  };
  expect(lines(checkCompanyData(data, MONTH))).toEqual([
    'sites, row 1, field storageCapacity: Give one number, or numbers by period, as in { "2027-03": 5 }.',
    'stocks, row 1, field receipts: "2027-1" is not a period. Write one like 2027-03.',
    'stocks, row 1, field receipts: In period 2027-02, -1 is negative; it must be 0 or more.',
    expect.stringMatching(/^stocks, row 1, field site: Unknown id.*"works"/),
    'transfers, row 1, field to: The lane leads from "works" to itself.',
  ]);
});

test('a definition is checked against its members', () => {
  const lane = { seller: 'S', from: 'a', buyer: 'B', to: 'b', item: 'A' };
  const data = {
    items: [{ id: 'A' }, { id: 'C' }],
    lanes: [
      { ...lane, buyer: 'X' },
      { ...lane, buyer: 'S' },
      { ...lane, lowLevel: { '2027-01': 1, '2027-03': 9 }, highLevel: 8 },
    ],
    itemCodes: [
      { member: 'S', item: 'A', ownItem: 'a', factor: 0 },
      { member: 'S', item: 'C', ownItem: 'a' },
    ],
  };
  expect(
    checkDefinition(data, MONTH, ['S', 'B']).map(({ table, row, field }) => [table, row, field].join(' ')),
  ).toEqual(['lanes 1 buyer', 'lanes 2 buyer', 'lanes 3 highLevel', 'itemCodes 1 factor', 'itemCodes 2 ownItem']);
});

const cells = (problems) => problems.map(({ table, row, field }) => [table, row, field].join(' '));

test("a company's lanes ride on routes that it has, and only a haulier is paid", () => {
  const lane = { from: 'a', to: 'b', item: 'A' };
  const data = {
    items: [{ id: 'A' }],
    sites: [{ id: 'a' }, { id: 'b' }],
    transfers: [
      { ...lane, route: 'nroth' },
      { ...lane, mode: 'hired', carrier: 'T', route: 'south' },
    ],
    routes: [
      { id: 'north', vehicleCapacity: 9, rate: 2 },
      { id: 'rail', haulier: 'Railway', rate: 2 },
    ],
    tariffs: ['north', 'rail'].map((route) => ({ route, from: 10, rate: 1 })),
  };
  const problems = checkCompanyData(data, MONTH);
  expect(cells(problems)).toEqual(['transfers 1 route', 'routes 1 rate', 'tariffs 1 route']);
  expect(problems[0].cause.en).toContain('Did you mean "north"?');
});

describe('carriage', () => {
  const row = { carrier: 'T', route: 'north', shipper: 'A', vehicleCapacity: 24, measure: 't', rate: 2 };
  const check = (carriage, editor) => cells(checkDefinition({ carriage }, MONTH, ['T', 'A', 'B'], editor));

  test.each([
    [{ shipper: 'T' }, ['carriage 1 shipper']],
    [{ route: 'south', vehicleCapacity: 0 }, ['carriage 1 vehicleCapacity']],
    [{ leg: 'back', vehicleCapacity: 20, measure: 'm³' }, ['carriage 1 vehicleCapacity', 'carriage 1 measure']],
    [{ leg: 'back', rate: { '2027-01': 2, '2027-05': 3 } }, ['carriage 1 rate']],
    [{ leg: 'back', minimumCharge: 5 }, ['carriage 1 minimumCharge']],
    [{ leg: 'back', rate: { '2027-01': 2 }, measure: 'T' }, []],
    [{ shipper: 'B', rate: 7 }, []],
  ])('with %j beside another row has the problems %j', (other, problems) => {
    expect(check([{ ...row, ...other }, row])).toEqual(problems);
  });

  test("is held against another shipper's only for the carrier", () => {
    const rows = [{ ...row, shipper: 'B', vehicleCapacity: 20 }, row];
    expect([check(rows, 'B'), check(rows, 'T')]).toEqual([[], ['carriage 1 vehicleCapacity']]);
  });
});
