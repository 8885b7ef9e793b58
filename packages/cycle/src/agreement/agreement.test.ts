import { readFileSync } from 'node:fs';
import { planAlone, solveChain } from '@chainplan/planning';
import { CALENDARS, checkChainCase, checkCompanyData, describeProblem } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import {
  checkFit,
  forecastOf,
  jointSnapshot,
  localSnapshot,
  meanForecast,
  publish,
  readMoney,
  splitCase,
  viewsOf,
} from '../index.js';
import { flourChain, lineOf } from '../testing/flour.js';

const solved = async (snapshot) => viewsOf(snapshot, await solveChain(checkChainCase(snapshot.chainCase), { gap: 0 }));

function dealtOut(name) {
  const whole = checkChainCase(
    JSON.parse(readFileSync(new URL(`../../../../examples/${name}.json`, import.meta.url), 'utf8')),
  );
  const periods = CALENDARS.MONTH.horizon('2027-01', whole.periods.length);
  const { tables, markets, data } = splitCase({ ...whole, periods });
  const terms = {
    name,
    currency: 'COP',
    periods,
    firmPeriods: whole.firmPeriods ?? 1,
    members: whole.companies.map(({ id }) => ({ code: id, name: id, weight: 1 })),
    tables: { ...tables, itemCodes: [], disclosures: [] },
    markets: markets.map((market, i) => ({ ...market, id: `m${i}`, backlog: 0 })),
  };
  return { terms, data };
}

test.each([
  ['cement', 284671726968n],
  ['cement-scenarios', 277316073489n],
  ['invented-5', 8015399n],
])('%s, dealt out and put together again, has the same optimum', async (name, optimum) => {
  const { terms, data } = dealtOut(name);
  for (const [code, own] of data)
    expect([...checkCompanyData(own, CALENDARS.MONTH), ...checkFit(terms, code, own).problems]).toEqual([]);
  const forecasts = (market) =>
    new Map(market.shares.map(({ member }) => [member, forecastOf(terms, member, data.get(member), market)]));
  const views = await solved(
    jointSnapshot(
      terms,
      data,
      new Map(terms.markets.map((market) => [market.id, meanForecast(market, forecasts(market))])),
    ),
  );
  expect([...views.values()].reduce((sum, { profit }) => sum + readMoney(profit), 0n)).toBe(optimum);
  for (const { statement, profit } of views.values()) {
    expect(statement.flatMap(({ amounts }) => amounts).reduce((sum, amount) => sum + readMoney(amount), 0n)).toBe(
      readMoney(profit),
    );
  }
});

describe('own codes and units', () => {
  test('each end sees the lane in its own', async () => {
    const views = await solved(flourChain().snapshot());
    expect(lineOf(views.get('M'), 'OUTBOUND')).toMatchObject({
      item: 'flour',
      unit: 't',
      quantities: [5, 5, 5],
      unitValues: [200, 200, 200],
      partnerName: 'Shop',
    });
    expect(lineOf(views.get('S'), 'INBOUND')).toMatchObject({
      item: 'F50',
      unit: 'sack',
      quantities: [100, 100, 100],
      unitValues: [10, 10, 10],
    });
    expect([...views.values()].map(({ profit }) => profit)).toEqual(['1500.00', '1500.00']);
    expect(JSON.stringify(views.get('M'))).not.toMatch(/F50|sack|town/i);
  });

  test('sizes, bills and resource time are converted too', async () => {
    const shop = {
      items: [{ id: 'F50', size: 2 }, { id: 'bread' }],
      sites: [{ id: 'main', inboundCapacity: 160 }],
      bom: [{ item: 'bread', component: 'F50', quantity: 0.01 }],
      resources: [{ site: 'main', id: 'oven', capacity: 9000 }],
      operations: [{ site: 'main', item: 'bread', resource: 'oven' }],
      demands: [{ customer: 'town', item: 'bread', quantity: 10000 }],
      outlets: [{ site: 'main', customer: 'town', item: 'bread', price: 1 }],
    };
    const view = (await solved(flourChain({ shop }).snapshot())).get('S');
    expect(lineOf(view, 'INBOUND').quantities).toEqual([80, 80, 80]);
    expect(view.loads).toMatchObject([{ resource: 'oven', regular: [8000, 8000, 8000], capacity: [9000, 9000, 9000] }]);
  });

  test('the same code in another unit is refused until it is mapped', () => {
    const { terms, data } = flourChain({ mill: { items: [{ id: 'flour', unit: 'kg' }], sites: [] } });
    expect(checkFit(terms, 'M', data.get('M')).problems.map((problem) => describeProblem(problem, 'en'))).toEqual([
      'sites: A lane of the definition ends at your site "main". Add it.',
      expect.stringMatching(/^items, row 1, field unit: You count it in "kg", and the chain in "t"/),
    ]);
  });
});

test('a vendor-managed stock stays between its levels', async () => {
  const lane = { vendorManaged: true, lowLevel: 1, highLevel: 2 };
  const mill = {
    operations: [{ site: 'main', item: 'flour', unitCost: { '2027-01': 1, '2027-02': 100 } }],
    stocks: [{ site: 'main', item: 'flour', capacity: 0 }],
  };
  expect(lineOf((await solved(flourChain({ lane, mill }).snapshot())).get('S'), 'STOCK').quantities).toEqual([
    40, 20, 20,
  ]);
});

describe('the local plan', () => {
  async function local(chain, code) {
    const snapshot = localSnapshot(chain.terms, code, chain.data.get(code));
    return {
      snapshot,
      view: viewsOf(snapshot, await planAlone(checkChainCase(snapshot.chainCase), code, snapshot.expectedOrders)).get(
        code,
      ),
    };
  }

  test('a seller sells its forecast, and is warned when it has none', async () => {
    const outbound = [
      { site: 'main', item: 'flour', partner: 'S', partnerSite: 'main', forecast: { '2027-02': 7 }, transportCost: 10 },
    ];
    expect((await local(flourChain({ mill: { outbound } }), 'M')).view.profit).toBe('630.00');
    const { terms, data } = flourChain();
    expect(checkFit(terms, 'M', data.get('M')).warnings[0].cause.en).toContain('You have no forecast');
  });

  test('a partner is shown the orders on its lane, and beyond that only what is disclosed', async () => {
    const shown = async (disclosures) => {
      const chain = flourChain({ definition: { disclosures } });
      const { snapshot, view } = await local(chain, 'S');
      return publish(chain.terms, snapshot, view, 'S', 'M');
    };
    expect(await shown([])).toEqual([
      { kind: 'ORDERS', label: 'flour: main → main', unit: 't', quantities: [5, 5, 5] },
    ]);
    expect((await shown([{ member: 'S', partner: 'M', forecasts: true }])).at(-1)).toEqual({
      kind: 'FORECASTS',
      label: 'Sack of flour: town',
      unit: 'sack',
      quantities: [100, 100, 100],
    });
    expect(await shown([{ member: 'M', partner: 'S', forecasts: true, stock: true }])).toHaveLength(1);
  });
});
