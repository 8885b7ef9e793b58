import { CALENDARS } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { flourChain } from '../../../cycle/src/testing/flour.js';
import { caseOnForecast, caseOnPastSales } from './shadow-case.js';

const { MONTH, DAY } = CALENDARS;
const sold = (periods, quantityAt, series = { item: 'F50', customer: 'town' }) =>
  periods.map((period, t) => ({ ...series, period, quantity: quantityAt(t) }));
const lending = ({ terms, data }, sales = {}, calendar = MONTH) => ({
  ...{ terms, calendar, consensus: new Map() },
  members: [...data].map(([code, data]) => ({ code, data, sales: sales[code] })),
});
const words = (texts) => texts.map(({ en }) => en);
const quantities = (demands) => Object.fromEntries(demands.map(({ customer, quantity }) => [customer, quantity]));
const twoMarkets = {
  demands: ['town', 'farms'].map((customer) => ({ customer, item: 'F50', quantity: 100 })),
  outlets: ['town', 'farms'].map((customer) => ({ site: 'main', customer, item: 'F50', price: 15 })),
};

test("the last year's sales come again from the cycle on, in the chain's units", () => {
  const history = sold(MONTH.horizon('2025-01', 26), (t) => (t < 12 ? 60 : 20 * (t - 11)));
  const { snapshot, periods, past, warnings } = caseOnPastSales(lending(flourChain(), { S: history }), 12);
  expect(periods).toEqual(MONTH.horizon('2026-01', 12));
  expect(snapshot.chainCase.periods).toEqual(MONTH.horizon('2027-01', 12));
  expect(quantities(past.actuals)).toEqual({ 'S/town': [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12] });
  // The promise rests on what was known when the stretch began.
  for (const quantity of snapshot.chainCase.demands[0].quantity) expect(quantity).toBeCloseTo(3);
  expect(past.forecastAt(9)[0].quantity[9]).toBeGreaterThan(5);
  expect(warnings).toEqual([]);
});

test('a short history shortens the stretch, and only its owner learns which market has none', () => {
  const history = sold(MONTH.horizon('2026-08', 4), () => 80);
  const { periods, past, warnings, notes } = caseOnPastSales(
    lending(flourChain({ shop: twoMarkets }), { S: history }),
    12,
  );
  expect(periods).toEqual(MONTH.horizon('2026-08', 4));
  expect(quantities(past.actuals)).toEqual({ 'S/town': [4, 4, 4, 4], 'S/farms': [5, 5, 5, 5] });
  expect(words(warnings)).toEqual([
    expect.stringContaining('over 4 periods, so the stretch is shorter than the 12'),
    expect.stringContaining('Some demand has no sales history'),
  ]);
  expect(words(notes.get('S'))).toEqual([
    expect.stringContaining('nothing for "F50, farms"'),
    expect.stringContaining('Too few sales of "F50, town"'),
  ]);
  expect(notes.get('M')).toEqual([]);
});

test("a shared market adds up its members' sales, without what one sells to the other", () => {
  const market = { customer: 'town', item: 'flour' };
  const chain = flourChain({
    mill: {
      demands: [{ ...market, quantity: 8 }],
      outlets: [{ ...market, site: 'main', price: 300 }],
      outbound: [{ site: 'main', item: 'flour', partner: 'S', partnerSite: 'main', forecast: 5 }],
    },
  });
  const shares = [
    { member: 'M', share: 1 },
    { member: 'S', share: 3 },
  ];
  chain.terms.markets = [{ ...market, id: 'm', unmet: 'lost', shortageCost: 0, backlog: 0, shares }];
  const months = MONTH.horizon('2026-11', 2);
  const S = sold(months, () => 140);
  const M = [...sold(months, () => 1, market), ...sold(months, () => 50, { item: 'flour', customer: 'shop' })];
  const actualsWith = (sales) => quantities(caseOnPastSales(lending(chain, sales), 2).past.actuals);
  expect(actualsWith({ M, S })).toEqual({ 'M+S/town': [8, 8] });
  // The mill's quarter of its own forecast stands for its history.
  expect(actualsWith({ S })).toEqual({ 'M+S/town': [9, 9] });
});

test('days keep their day of the week', () => {
  const chain = flourChain();
  chain.terms.periods = DAY.horizon('2027-01-04', 7);
  const history = sold(DAY.horizon('2026-11-01', 53), () => 20);
  const { periods } = caseOnPastSales(lending(chain, { S: history }, DAY), 14);
  expect(periods).toEqual(DAY.horizon('2026-12-07', 14));
});

test('without a history that can be used it runs on the forecast, and says why', () => {
  const chain = flourChain();
  chain.terms.periods = DAY.horizon('2027-01-04', 7);
  const history = sold(MONTH.horizon('2026-01', 12), () => 600);
  const { past, periods, warnings, notes } = caseOnPastSales(lending(chain, { S: history }, DAY), 14);
  expect([past, periods]).toEqual([undefined, DAY.horizon('2027-01-04', 14)]);
  expect(words(warnings)).toEqual([expect.stringContaining('ran on the forecast')]);
  expect(words(notes.get('S'))).toEqual([expect.stringContaining('longer periods')]);
});

test("after a forecast's last figure, the cycle's periods repeat", () => {
  const quantity = { '2027-01': 20, '2027-02': 40, '2027-03': 60, '2027-05': 100 };
  const chain = flourChain({ shop: { demands: [{ customer: 'town', item: 'F50', quantity }] } });
  const { snapshot, notes } = caseOnForecast(lending(chain), 8);
  expect(quantities(snapshot.chainCase.demands)).toEqual({ 'S/town': [1, 2, 3, 0, 5, 3, 1, 2] });
  expect(words(notes.get('S'))).toEqual([expect.stringContaining('"F50, town" ends before')]);
});
