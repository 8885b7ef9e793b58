import { expect, test } from 'vitest';
import { asChanges, convene, deliverAll, FINISH, Firm, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { forecastFrom as forecast, monthly } from '../support/sales.js';
import { useServer } from '../support/server.js';

const server = useServer();
const SERIES = 'item customer method notes statistical overrides forecast low high actuals';
const wavering = (level) => (t) => level + (level / 10) * [0, 1, -1, 0.5, -0.5][t % 5];

const seriesOf = (firm) => firm.inCycle('forecastSeries', SERIES);
const override = (firm, ...overrides) => firm.step('overrideForecast', { overrides }, 'running');
const rowsOf = async (firm, table) => firm.list('dataRows', { datasetId: (await firm.dataset()).id, table });
const refusal = (code, words) => ({ code, message: expect.stringContaining(words) });

async function take(firm, name, args) {
  const { id, revision } = await firm.dataset();
  return firm.step(name, { datasetId: id, revision, ...args }, 'rows leftOut');
}

function expectClose(series, quantities) {
  expect(Object.keys(series)).toEqual(['2027-01', '2027-02', '2027-03']);
  Object.values(series).forEach((quantity, t) => expect(quantity).toBeCloseTo(quantities[t], 1));
}

test('a forecast takes overrides, keeps them when it is made again, and gives them up on request', async () => {
  const { shop, mill } = await flourChain(server);
  await expect(shop.step('startForecast', {}, 'running')).rejects.toMatchObject(refusal('NOT_NOW', 'Import'));
  const sales = [
    ...monthly('F50', 'town', (t) => (t === 20 ? 900 : wavering(100)(t))),
    ...monthly('of another chain', '', () => 1),
  ];
  expect(await forecast(shop, sales)).toMatchObject({ failure: null, periods: ['2027-01', '2027-02', '2027-03'] });
  const [made, ...others] = await seriesOf(shop);
  expect(others).toEqual([]);
  expect(Math.abs(made.forecast[0] - 100)).toBeLessThan(5);
  const history = await shop.step('forecastHistory', { item: 'F50', customer: 'town' }, 'period quantity outlier');
  expect(history.filter(({ outlier }) => outlier)).toEqual([{ period: '2025-09', quantity: 900, outlier: true }]);

  const cell = { item: 'F50', customer: 'town', period: '2027-02' };
  const faulty = [
    { ...cell, item: 'rye' },
    { ...cell, period: '2027-04' },
    { ...cell, quantity: -1 },
  ];
  const { problems } = await override(shop, { ...cell, quantity: 5 }, ...faulty).catch((error) => error);
  expect(problems.map(({ path }) => path.slice(1).join())).toEqual(['1,item', '2,period', '3,quantity']);
  expect(await seriesOf(shop)).toEqual([made]);

  await override(shop, { ...cell, quantity: 150 });
  await forecast(shop);
  const [changed] = await seriesOf(shop);
  expect(changed).toMatchObject({
    overrides: [null, 150, null],
    forecast: made.forecast.with(1, 150),
    statistical: made.forecast,
  });
  expect(changed.high[1] - 150).toBeCloseTo(made.high[1] - made.forecast[1]);
  await override(shop, { ...cell, quantity: null });
  expect(await seriesOf(shop)).toEqual([made]);

  expect([await mill.step('forecast', {}, 'running'), await seriesOf(mill)]).toEqual([null, []]);
  await shop.revise('changeSettings', { input: { horizon: 4 } });
  await expect(take(shop, 'takeForecast')).rejects.toMatchObject(refusal('NOT_NOW', 'horizon has changed'));
});

test('a history that cannot be forecast says why', async () => {
  const { shop } = await flourChain(server);
  const { failure } = await forecast(
    shop,
    monthly('unknown', '', () => 1),
  );
  expect(failure).toContain('No item of your sales history is in your Items table');
});

test('the band becomes scenarios and safety stocks that the joint plan uses, and actuals come back', async () => {
  const { shop, mill, firms } = await flourChain(server, 'DEFINITION', { lane: { leadTime: 1 } });
  await shop.enter({
    demands: [{ customer: 'town', item: 'F50', quantity: { '2027-01': 1, '2027-09': 77 } }],
    stocks: [{ site: 'store', item: 'F50', holdingCost: 0.1, initial: 150 }],
  });
  await forecast(
    shop,
    ['town', 'abroad'].flatMap((customer) => monthly('F50', customer, wavering(100))),
  );
  await override(shop, { item: 'F50', customer: 'town', period: '2027-02', quantity: 120 });
  const [, town] = await seriesOf(shop);
  await mill.revise('signDefinition');

  await expect(take(shop, 'takeForecast', { asScenarios: true, revision: 1 })).rejects.toMatchObject({ code: 'STALE' });
  expect(await take(shop, 'takeForecast', { asScenarios: true })).toEqual({ rows: 4, leftOut: ['F50, abroad'] });
  expect((await mill.cycle('members { signed }')).members[0].signed).toBe(false);
  const demands = await rowsOf(shop, 'DEMANDS');
  for (const [scenario, quantities] of Object.entries({ low: town.low, medium: town.forecast, high: town.high })) {
    const { '2027-09': later, ...horizon } = demands.find((row) => row.scenario === scenario).quantity;
    expect(later).toBe(77);
    expectClose(horizon, quantities);
  }
  expect(demands.find(({ customer }) => customer === 'farms').quantity).toBe(40);

  const suggest = async (serviceLevel) =>
    shop.inCycle('safetyStocks', 'site item exposure suggested holdingCost', {
      datasetId: (await shop.dataset()).id,
      serviceLevel,
    });
  const [stock] = await suggest(0.9);
  const halfBands = [0, 1, 2].map((t) => (town.high[t] - town.low[t]) / 2);
  expect(stock).toMatchObject({
    site: 'store',
    item: 'F50',
    exposure: 2,
    suggested: [0, 0, 1].map((t) => expect.closeTo(Math.hypot(...halfBands.slice(t, t + 2)), 1)),
  });
  await expect(suggest(95)).rejects.toMatchObject({ code: 'BAD_INPUT' });
  await take(shop, 'takeSafetyStocks', { serviceLevel: 0.9 });
  expect(await rowsOf(shop, 'STOCKS')).toMatchObject([{ initial: 150, safetyStockCost: 5.1 }]);
  expectClose((await rowsOf(shop, 'STOCKS'))[0].safetyStock, stock.suggested);

  await runTo(firms, 'EXECUTION');
  await deliverAll(firms);
  await mill.step('closePeriods', { restAsPlanned: true });
  expect(await mill.solve('planRestAgain')).toMatchObject({ status: 'DONE' });
  await shop.step('closePeriods', { restAsPlanned: true });
  const [sold] = (await shop.lines('agreedPlan', 'SALE')).filter(({ customer }) => customer === 'town');
  expect(sold.quantities[1]).toBeCloseTo(0.3 * town.low[1] + 0.4 * 120 + 0.3 * town.high[1], 1);
  expect((await shop.lines('agreedPlan', 'STOCK'))[0].quantities[1]).toBeGreaterThanOrEqual(stock.suggested[1] - 0.01);
  expect((await seriesOf(shop))[1].actuals).toEqual([expect.closeTo(sold.quantities[0]), null, null]);

  await FINISH.PERFORMANCE(firms);
  await expect(shop.step('startForecast', {}, 'running')).rejects.toMatchObject(refusal('NOT_NOW', 'closed'));
  await shop.moveToCurrentCycle();
  await forecast(shop);
  expect((await seriesOf(shop))[1].overrides).toEqual([120, null, null]);
});

test('sales are divided among markets or go to a lane, whose two ends are then compared with what was dispatched', async () => {
  const { shop, mill, firms } = await flourChain(server, 'LOCAL_PLAN');
  await Promise.all([
    forecast(
      shop,
      monthly('F50', '', () => 70),
    ),
    forecast(
      mill,
      monthly('flour', 'Shop', () => 6),
    ),
  ]);
  await expect(take(shop, 'takeForecast', { asScenarios: true })).rejects.toMatchObject(refusal('NOT_NOW', 'Reopen'));
  for (const firm of [shop, mill]) await take(firm, 'takeForecast');
  const [farms, town] = await rowsOf(shop, 'DEMANDS');
  expectClose(farms.quantity, [20, 20, 20]);
  expectClose(town.quantity, [50, 50, 50]);
  expectClose((await rowsOf(mill, 'OUTBOUND'))[0].forecast, [6, 6, 6]);

  const history = mill.step('forecastHistory', { item: 'F50' }, 'quantity');
  await expect(history).rejects.toMatchObject({ code: 'NOT_FOUND' });

  const lanes = (firm) => firm.inCycle('laneForecasts', 'label unit ordered offered agreed dispatched closer');
  expect(await lanes(shop)).toEqual([]);
  await runTo(firms, 'PERFORMANCE');
  // Alone the shop orders only for the town, 50 sacks or 2.5 t. Together they also serve the farms.
  const lane = { label: 'flour: works → store', unit: 't', ordered: [2.5, 2.5, 2.5], offered: [6, 6, 6] };
  for (const firm of firms)
    expect(await lanes(firm)).toEqual([{ ...lane, agreed: [3.5, 3.5, 3.5], dispatched: [3.5], closer: 'S' }]);
});

test("a shared market gets the whole market's forecast from a member's sales, and ranks the forecasts once demand is known", async () => {
  const firms = await Promise.all(['A', 'B'].map((code) => Firm.found(server, code)));
  const [a, b] = firms;
  await convene(firms);
  const scenarios = [
    ['pesimista', 0.5],
    ['optimista', 0.5],
  ].map(([id, probability]) => ({ id, probability }));
  await a.revise('editDefinition', {
    changes: asChanges({
      items: [{ id: 'salt' }],
      scenarios,
      itemCodes: [{ member: 'A', item: 'salt', ownItem: 'bag', factor: 10 }],
    }),
  });
  const shares = [
    { member: 'A', share: 1 },
    { member: 'B', share: 3 },
  ];
  await a.revise('shareMarket', { input: { customer: 'town', item: 'salt', shares } });
  for (const [firm, item, price] of [
    [a, 'bag', 1],
    [b, 'salt', 10],
  ]) {
    await firm.enter({
      items: [{ id: item }],
      sites: [{ id: 'shop' }],
      stocks: [{ site: 'shop', item, initial: 5000 }],
      demands: [{ customer: 'town', item, quantity: 60 }],
      outlets: [{ site: 'shop', customer: 'town', item, price }],
    });
  }
  await forecast(a, monthly('bag', 'town', wavering(250)));
  await override(a, { item: 'bag', customer: 'town', period: '2027-01', quantity: 250 });
  await take(a, 'takeForecast', { asScenarios: true });
  const first = Object.fromEntries(
    (await rowsOf(a, 'DEMANDS')).map((row) => [row.scenario ?? 'plain', row.quantity['2027-01']]),
  );
  expect([first.pesimista < 1000, first.plain, first.optimista > 1000]).toEqual([true, 1000, true]);
  await take(a, 'takeForecast');

  await runTo(firms, 'EXCHANGE');
  for (const firm of firms) await firm.step('publishPlan');
  const market = async () => (await b.inCycle('sharedMarkets', 'id revision scores { member rank }'))[0];
  const { id, revision, scores } = await market();
  expect(scores).toEqual([]);
  for (const firm of firms) await firm.call('agreeConsensus', { marketId: id, revision });
  await runTo(firms, 'EXECUTION');
  for (const [firm, sold, unmet] of [
    [a, 400, 30],
    [b, 41, 6],
  ]) {
    const lines = await firm.lines('agreedPlan', 'SALE, UNMET');
    const actuals = lines.map(({ key, kind }) => ({
      lineKey: key,
      period: '2027-01',
      quantity: kind === 'SALE' ? sold : unmet,
    }));
    await firm.step('recordActuals', { actuals });
  }
  await FINISH.EXECUTION(firms);
  // Demand was 40 + 3 + 41 + 6 = 90, against forecasts of 100 and 60, and a consensus of 70.
  expect((await market()).scores).toEqual([
    { member: 'A', rank: 1 },
    { member: null, rank: 2 },
    { member: 'B', rank: 3 },
  ]);
});
