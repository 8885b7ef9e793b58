import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forecastHorizon, forecastSales } from './index.js';
import { days, months, noise, salesOf, times } from './testing/histories.js';

const inApp = (sales, periods, options) => forecastHorizon(sales, periods, options).forecasts;
const dated = (from, count, quantityOn, item = 'A') =>
  salesOf(times(count, quantityOn), (t) => new Date(Date.parse(from) + t * 864e5).toISOString().slice(0, 10), item);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test('the history shown adds up to the invoice lines, and the forecast is their rate', () => {
  const whole = (min, max) => fc.integer({ min, max });
  const ratios = [];
  fc.assert(
    fc.property(whole(1, 1e6), whole(-8, 15), whole(500, 720), (seed, level, length) => {
      const random = noise(seed);
      const sales = salesOf(
        times(length, () => (random() < level / 10 ? 10 : null)),
        days,
      );
      const [{ history, forecast }] = inApp(sales, ['2022-01', '2022-02', '2022-03']);
      for (const { period, quantity } of history)
        expect(quantity ?? 0).toBe(10 * sales.filter((sale) => sale.period.startsWith(period)).length);
      const rate = (10 * sales.length * (90 / 3)) / length;
      ratios.push(mean(forecast) / rate);
    }),
    { seed: 3, numRuns: 40 },
  );
  expect(Math.abs(mean(ratios) - 1)).toBeLessThan(0.04);
});

test('a part month at either end is shown as sold, is marked, and does not lower the forecast', () => {
  const sales = dated('2026-03-20', 266, (t) => (t % 5 === 2 ? null : 10));
  const [{ history, forecast, notes }] = inApp(sales, ['2027-01']);
  expect(history.filter(({ part }) => part)).toEqual([
    { period: '2026-03', quantity: 100, part: true, outlier: false },
    { period: '2026-12', quantity: 80, part: true, outlier: false },
  ]);
  expect(Math.abs(forecast[0] - 244)).toBeLessThan(6);
  expect(notes.map(({ en }) => en)).toContain(
    'The history covers only part of 2026-03, 2026-12, which the forecast leaves out.',
  );
  expect(forecastSales(sales, { horizon: 1, period: 'month' })).toMatchObject([{ periods: ['2027-01'], forecast }]);
});

test('a week of working days is whole on Friday, and a credit note on a day of its own counts', () => {
  const sales = dated('2026-01-05', 68, (t) => [20, 20, -10, 20, 20, null, null][t % 7]);
  const [{ history, forecast }] = inApp(sales, ['2026-W12']);
  expect([history.at(-1), forecast]).toEqual([{ period: '2026-W11', quantity: 70, outlier: false }, [70]]);
});

test('a lone order is no monthly demand, a new item is, and a mistyped year ends nothing', () => {
  const sales = [
    ...dated('2026-01-01', 365, (t) => (t % 9 === 4 ? null : 1), 'old'),
    ...dated('2026-12-10', 1, () => 600, 'lone'),
    ...dated('2026-10-20', 73, () => 10, 'new'),
    ...dated('2029-05-05', 1, () => 1, 'typo'),
  ];
  const [old, lone, launched] = forecastSales(sales, { horizon: 1, period: 'month' });
  expect([old.periods, Math.round(old.forecast[0]), launched.forecast]).toEqual([['2027-01'], 27, [310]]);
  expect(lone.forecast[0]).toBeLessThan(150);
});

test.each([
  ['days', days],
  ['weeks', (t) => days(7 * t)],
  ['months', months],
])('a ledger of %s that skips one in five is forecast at four fifths', (_, label) => {
  const values = times(60, (t) => ([1, 4, 12, 17, 18].includes(t % 25) ? null : 100));
  const [{ forecast }] = forecastSales(salesOf(values, label), { horizon: 7, season: 1 });
  expect(mean(forecast)).toBeCloseTo(80, 0);
});

const isWeekday = (t) => t % 7 < 5;
const QUARTER = ['2027-01', '2027-02', '2027-03'];

test('an item that sells by the day gets the open days of each month', () => {
  const sales = [
    ...dated('2026-03-02', 305, () => 10),
    ...dated('2026-03-02', 305, (t) => (isWeekday(t) ? 20 : null), 'B'),
  ];
  expect(inApp(sales, QUARTER).map(({ forecast }) => forecast)).toEqual([
    [310, 280, 310],
    [420, 400, 460],
  ]);
});

test('every series of a ledger starts after the month in which it ends, however it is spaced', () => {
  const firsts = (sales) => forecastSales(sales, { horizon: 1, period: 'month' }).map(({ periods }) => periods[0]);
  const tuesdays = dated('2026-01-06', 358, (t) => (t % 7 ? null : 70), 'Tuesdays');
  const monthly = salesOf(
    times(11, () => 300),
    (t) => `2026-${String(t + 1).padStart(2, '0')}-28`,
    'monthly',
  );
  const daily = dated('2026-01-05', 340, (t) => (isWeekday(t) ? 20 : null));
  expect([firsts(tuesdays), firsts([...daily, ...monthly])]).toEqual([['2027-01'], ['2027-01', '2027-01']]);
});

test('an item that falls silent is doubted, and then ended, unless it ran out or has paused before', () => {
  const after = (sells, events) => {
    const ledger = (item, isSold) => dated('2026-01-05', 361, (t) => (isWeekday(t) && isSold(t) ? 20 : null), item);
    const [{ forecast, low, notes }] = inApp([...ledger('A', sells), ...ledger('B', () => true)], QUARTER, { events });
    return [forecast[0] > 0, low[0] > 0, /may have ended|no longer sold/.exec(notes.map(({ en }) => en))?.[0]];
  };
  expect(after((t) => t < 350)).toEqual([true, true, undefined]);
  expect(after((t) => t < 330)).toEqual([true, false, 'may have ended']);
  expect(after((t) => t < 290)).toEqual([false, false, 'no longer sold']);
  const ranOut = [{ kind: 'stock-out', item: 'A', from: '2026-10-22', to: '2026-12-31' }];
  expect(after((t) => t < 290, ranOut)).toEqual([true, true, undefined]);
  expect(after((t) => t < 100 || (t > 160 && t < 290))[2]).toBeUndefined();
});

test('a yearly holiday comes again, though another is marked near it', () => {
  const holidays = ['2025-01-06', '2025-12-25', '2026-01-06', '2026-12-25'];
  const sales = dated('2025-01-01', 730, () => 10).filter(({ period }) => !holidays.includes(period));
  const january = (more) =>
    inApp(sales, ['2027-01'], { events: [...holidays, ...more].map((from) => ({ kind: 'holiday', from })) })[0]
      .forecast;
  expect([january([]), january(['2027-01-06']), january(['2027-01-11'])]).toEqual([[300], [300], [300]]);
});

test('series without gaps continue from their own ends', () => {
  const sales = [12, 36].flatMap((length) =>
    salesOf(
      times(length, () => 40),
      months,
      `${length}`,
    ),
  );
  expect(forecastSales(sales, { horizon: 1 }).map(({ periods }) => periods[0])).toEqual([months(12), months(36)]);
});

test('months are shown as they were sold in a cycle of weeks, and cannot be added up to weeks', () => {
  const sales = salesOf(
    times(12, () => 310),
    months,
  );
  expect(inApp(sales, ['2021-W01'])[0].history.at(-1)).toEqual({ period: '2020-12', quantity: 310, outlier: false });
  expect(() => forecastSales(sales, { horizon: 1, period: 'week' })).toThrow('cannot be added up');
});

test('spellings of a name are one series, unless the data has both', () => {
  const written = [
    ['Rope', 'Bogotá'],
    ['ROPE ', 'bogota'],
    ['r-01', 'BOGOTA'],
  ];
  const sales = times(12, (t) => ({
    item: written[t % 3][0],
    customer: written[t % 3][1],
    period: months(t),
    quantity: 50,
  }));
  const found = (names) => inApp(sales, [months(12)], { names });
  expect(found({ items: [['R1', 'Rope']], preferred: ['bogota'] })).toMatchObject([
    { item: 'R1', customer: 'bogota', forecast: [50] },
  ]);
  expect(found({ items: [['R1', 'Rope']], customers: [['bogota'], ['BOGOTA']] })).toHaveLength(3);
  const codes = ['007', '7', 'Lid', 'LID'].map((item) => ({ item, period: months(0), quantity: 1 }));
  expect(forecastSales(codes, { horizon: 1 }).map(({ item, forecast }) => `${item} ${forecast}`)).toEqual([
    '007 1',
    '7 1',
    'Lid 2',
  ]);
});

test('invoices that come once a month add up to weeks', () => {
  const sales = salesOf(
    times(24, () => 52),
    (t) => `${months(t)}-15`,
  );
  const [{ periods, forecast }] = forecastSales(sales, { horizon: 1, period: 'week' });
  expect([periods, Math.abs(forecast[0] - 12) < 2]).toEqual([['2021-W51'], true]);
});
