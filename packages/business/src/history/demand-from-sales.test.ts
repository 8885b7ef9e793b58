import { forecastSales, type Sale } from '@chainplan/forecasting';
import { CALENDARS } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { demandFromSales } from './demand-from-sales.js';
import type { SellingCase } from './markets.js';

const { MONTH, DAY, WEEK } = CALENDARS;

function caseOver(periods: string[], changes: Partial<SellingCase> = {}): SellingCase {
  return {
    periods,
    scenarios: [],
    companies: [{ id: 'Shop' }],
    items: [{ id: 'flour', name: 'Harina' }, { id: 'bran' }],
    outlets: [],
    demands: [
      { customer: 'Town', item: 'flour', quantity: 30 },
      { customer: 'Bogotá', item: 'flour', quantity: 10 },
      { customer: 'Farms', item: 'bran', quantity: 7 },
    ],
    ...changes,
  };
}

const QUARTER = caseOver(MONTH.horizon('2027-01', 3));
const sale = (period: string, quantity: number, customer = 'Town', item = 'flour'): Sale => ({
  item,
  customer,
  period,
  quantity,
});
const each = (periods: string[], quantity = 1): Sale[] => periods.map((period) => sale(period, quantity));
const firstRow = (chainCase: SellingCase, sales: Sale[]): unknown =>
  demandFromSales(chainCase, sales).actuals[0]?.quantity;
const warningsOf = (sales: Sale[]): string =>
  demandFromSales(QUARTER, sales)
    .warnings.map(({ en }) => en)
    .join('\n');

describe('actual demand', () => {
  test('is zero in a period without sales, and the forecast beyond the history', () => {
    const sales = [
      sale('2026-12', 5),
      sale('2027-02', 8, 'town', 'HARINA'),
      sale('2027-02', 1),
      sale('2027-01', 4, 'bogota'),
    ];
    expect(demandFromSales(QUARTER, sales)).toMatchObject({
      covered: ['2027-01', '2027-02'],
      actuals: [
        { customer: 'Town', item: 'flour', quantity: [0, 9, 30] },
        { customer: 'Bogotá', item: 'flour', quantity: [4, 0, 10] },
      ],
    });
    expect(warningsOf(sales)).toMatch(/no row for "bran, Farms".*\n.*do not cover 2027-03 whole/);
  });

  test('is the mean of the scenarios beyond the history', () => {
    const scenarios = [
      { id: 'low', probability: 0.75 },
      { id: 'high', probability: 0.25 },
    ];
    const demands = [...QUARTER.demands, { customer: 'Town', item: 'flour', scenario: 'high', quantity: [0, 70, 110] }];
    expect(firstRow({ ...QUARTER, scenarios, demands }, each(['2027-01']))).toEqual([1, 40, 50]);
  });

  test('is never negative', () => {
    const sales = [sale('2027-01', 5), sale('2027-01', -2), sale('2027-02', -4), sale('2027-03', 1)];
    expect(firstRow(QUARTER, sales)).toEqual([3, 0, 1]);
    expect(warningsOf(sales)).toContain('zero for "flour, Town, 2027-02"');
  });

  test.each([
    ['days that end in the middle of a month', DAY.horizon('2027-01-01', 69), [31, 28, 30]],
    ['days that start in the middle of one', DAY.horizon('2027-01-20', 71), [30, 28, 31]],
    ['days that start after the holidays', DAY.horizon('2027-01-04', 87), [28, 28, 31]],
    ['invoices twice a month', QUARTER.periods.flatMap((month) => [`${month}-05`, `${month}-20`]), [2, 2, 2]],
    ['a mistyped year', [...DAY.horizon('2027-01-01', 31), '2072-01-15'], [31, 30, 30]],
    ['weeks, by their Thursdays', WEEK.horizon('2027-W01', 10), [4, 4, 30]],
  ])('adds up %s', (_, periods, expected) => {
    expect(firstRow(QUARTER, each(periods))).toEqual(expected);
  });

  test.each([
    [['2027-Q1', '2027-Q2'], MONTH.horizon('2027-01', 5), [3, 30]],
    [['2027-01-04', '2027-01-11'], DAY.horizon('2027-01-04', 14), [7, 7]],
    [
      ['P1', 'P2', 'P3'],
      ['0', 'p02'],
      [0, 1, 30],
    ],
    [['Spring', 'Summer'], ['summer'], [30, 1]],
  ])('finds its place among the periods %j', (periods, sold, expected) => {
    expect(firstRow(caseOver(periods), each(sold))).toEqual(expected);
  });

  test.each([
    [WEEK.horizon('2027-W01', 2), '2027-01', "longer than the case's periods"],
    [QUARTER.periods, '3', 'is no date'],
    [QUARTER.periods, '2026-13', 'is no date'],
    [QUARTER.periods, '2026-05', "none of the case's periods whole: 2027-01 – 2027-03"],
    [['P1', 'P2'], '2027-01', 'not a period of the case'],
    [['Spring', 'Summer'], 'Sumer', 'Did you mean "Summer"?'],
  ])('over %j is refused from sales of %s', (periods, sold, cause) => {
    expect(() => demandFromSales(caseOver(periods), each([sold]))).toThrow(cause);
  });

  test("without a customer is divided by the case's demand", () => {
    const sales = [{ item: 'flour', period: '2027-01', quantity: 80 }];
    expect(demandFromSales(QUARTER, sales).actuals.map(({ quantity }) => quantity)).toEqual([
      [60, 30, 30],
      [20, 10, 10],
    ]);
    expect(warningsOf(sales)).toContain('divided among "Town", "Bogotá"');
  });

  test("of other customers counts for an item's only market, unless they are members", () => {
    const sales = ['Ana', 'Luis', 'Shop'].map((customer) => sale('2027-01', 2, customer, 'bran'));
    expect(firstRow(QUARTER, sales)).toEqual([4, 7, 7]);
    expect(warningsOf(sales)).toMatch(/"Ana", "Luis" count for its only market.*\n.*"Shop" are left out/);
  });

  test('names what it leaves out', () => {
    const strays = [sale('2027-01', 1, 'Twon'), sale('2027-01', 1, 'Town', 'fluor')];
    expect(warningsOf([sale('2027-01', 1), ...strays])).toMatch(/Did you mean "Town"\?\n.*Did you mean "flour"\?/);
    expect(() => demandFromSales(QUARTER, strays)).toThrow(/None of the sales.*\n.*"Twon"/);
  });
});

describe('a forecast at each step', () => {
  const year = caseOver(MONTH.horizon('2027-01', 6));
  const history = MONTH.horizon('2024-07', 36).map((period, t) =>
    sale(period, 100 + t + 40 * Math.sin((t * Math.PI) / 6)),
  );

  test('is what forecasting makes of the sales until then', () => {
    const [expected] = forecastSales(history.slice(0, 32), { horizon: 4 });
    expect(demandFromSales(year, history).forecastAt(2)).toEqual([
      {
        customer: 'Town',
        item: 'flour',
        quantity: [30, 30, ...(expected?.forecast ?? []).map((each) => expect.closeTo(each, 2))],
      },
    ]);
  });

  test('does not change with later sales', () => {
    const unnamed = history.map(({ item, period, quantity }) => ({ item, period, quantity }));
    for (const sales of [history, unnamed])
      for (const step of [1, 3]) {
        const earlier = sales.slice(0, 30 + step);
        const later = [
          ...each(year.periods.slice(step), 900),
          sale('2027-06', 5, 'Bogotá'),
          sale('2027-05', 5, 'Farms', 'bran'),
        ];
        const [asSold, changed, cut] = [sales, [...later, ...earlier], earlier].map((given) =>
          demandFromSales(year, given),
        );
        expect(changed?.forecastAt(step)).toEqual(asSold?.forecastAt(step));
        expect(cut?.forecastAt(step)).toEqual(asSold?.forecastAt(step));
        expect(changed?.forecastAt(step + 1)).not.toEqual(asSold?.forecastAt(step + 1));
      }
  });

  test("leaves the case's standing until there is enough history, and says where", () => {
    const { forecastAt, forecastWarnings } = demandFromSales(year, each(MONTH.horizon('2026-10', 9), 12));
    expect(forecastAt(1)).toEqual([]);
    expect(forecastAt(2)[0]?.quantity).toEqual([30, 30, 12, 12, 12, 12].map((each) => expect.closeTo(each, 6)));
    expect(forecastWarnings().map(({ en }) => en)).toEqual([
      expect.stringContaining(`2027-01 – 2027-02 use the case's forecast for "flour, Town":`),
      expect.stringContaining(`2027-01 – 2027-06 use the case's forecast for "flour, Bogotá", "bran, Farms":`),
    ]);
  });
});
