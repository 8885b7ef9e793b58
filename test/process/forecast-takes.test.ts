import { beforeAll, expect, test } from 'vitest';
import { flourChain } from '../support/flour.js';
import { forecastFrom, monthly } from '../support/sales.js';
import { useServer } from '../support/server.js';

const server = useServer();
let mill, shop;
beforeAll(async () => {
  ({ mill, shop } = await flourChain(server, 'DEFINITION'));
  await Promise.all([
    forecastFrom(
      shop,
      monthly('F50', 'town', () => 40),
    ),
    forecastFrom(
      mill,
      monthly('flour', 'S', () => 6),
    ),
  ]);
});

const months = (...figures) => Object.fromEntries(figures.map((figure, t) => [`2027-0${t + 1}`, figure]));
const rows = async (firm, table) => firm.list('dataRows', { datasetId: (await firm.dataset()).id, table });
const target = async (firm) => {
  const { id, revision } = await firm.dataset();
  return { cycleId: firm.cycleId, datasetId: id, revision };
};
const takes = async (firm) => firm.step('forecastTakes', { datasetId: (await firm.dataset()).id }, 'id');
const undo = async (firm) => firm.call('undoForecastTake', { takeId: (await takes(firm))[0].id }, 'rows kept');

test('an override or a take of figures that have changed since they were read is refused', async () => {
  const { cycleId } = shop;
  const cell = (period, quantity, was) => ({ item: 'F50', customer: 'town', period, quantity, was });
  const { revision: forecastRevision } = await shop.step('forecast', {}, 'revision');
  // The second is the first again, after a lost reply.
  for (let sent = 0; sent < 2; sent++) await shop.step('overrideForecast', { overrides: [cell('2027-01', 48, null)] });
  const overrides = [cell('2027-02', 45, null), cell('2027-01', 50, null)];
  expect(await shop.refused('overrideForecast', { cycleId, overrides })).toMatchObject({
    code: 'STALE',
    message: '"F50", "town", 2027-01: someone else has changed this override.',
  });
  expect(await shop.inCycle('forecastSeries', 'overrides')).toEqual([{ overrides: [48, null, null] }]);
  for (const step of ['takeForecast', 'takeSafetyStocks'])
    expect(await shop.refused(step, { ...(await target(shop)), forecastRevision })).toMatchObject({ code: 'STALE' });
  expect(await takes(shop)).toEqual([]);
});

test('undoing puts back demand, scenario rows and lane forecasts as they were, once', async () => {
  for (const [firm, table] of [
    [shop, 'DEMANDS'],
    [mill, 'OUTBOUND'],
  ]) {
    const before = await rows(firm, table);
    for (let sent = 0; sent < 2; sent++)
      await firm.call('takeForecast', { ...(await target(firm)), asScenarios: true });
    expect(await rows(firm, table)).not.toEqual(before);
    const [{ id: takeId }, ...more] = await takes(firm);
    expect([more, (await undo(firm)).kept, await rows(firm, table)]).toEqual([[], [], before]);
    expect(await firm.refused('undoForecastTake', { takeId })).toMatchObject({ code: 'NOT_NOW' });
    expect(await (firm === shop ? mill : shop).refused('undoForecastTake', { takeId })).toMatchObject({
      code: 'NOT_FOUND',
    });
  }
});

test('undoing keeps the cells that a colleague has changed since', async () => {
  await shop.call('takeForecast', await target(shop));
  await shop.enter({ demands: [{ customer: 'town', item: 'F50', quantity: months(48, 70, 40) }] });
  expect(await undo(shop)).toEqual({ rows: 1, kept: ['Demand, town, F50, Quantity, 2027-02'] });
  expect((await rows(shop, 'DEMANDS')).find(({ customer }) => customer === 'town').quantity).toEqual(
    months(100, 70, 100),
  );

  const stock = { site: 'store', item: 'F50' };
  await shop.enter({ stocks: [{ ...stock, safetyStock: { '2027-01': 5 } }] });
  await shop.call('takeSafetyStocks', await target(shop));
  await shop.enter({ stocks: [{ ...(await rows(shop, 'STOCKS'))[0], holdingCost: 0.3 }] });
  expect(await undo(shop)).toEqual({ rows: 1, kept: [] });
  expect(await rows(shop, 'STOCKS')).toEqual([{ ...stock, holdingCost: 0.3, safetyStock: { '2027-01': 5 } }]);
});

test('safety stocks from days of cover are taken as they were read, once, and undone', async () => {
  const demands = (await rows(shop, 'DEMANDS')).map((row) => ({ ...row, quantity: row.customer === 'town' ? 150 : 0 }));
  await shop.enter({ demands });
  const before = await rows(shop, 'STOCKS');
  const { datasetId, revision } = await target(shop);
  const args = { datasetId, kind: 'DAYS_OF_COVER', days: 15 };
  const proposals = await shop.list('stockProposals', args, 'item proposed');
  expect(proposals).toEqual([{ item: 'F50', proposed: [75, 75, 75] }]);
  expect(await shop.refused('takeStockProposals', { ...args, revision, definitionRevision: 0 })).toMatchObject({
    code: 'STALE',
  });
  expect(await shop.call('takeStockProposals', { ...args, revision })).toBe(1);
  expect(await shop.refused('takeStockProposals', { ...args, revision })).toMatchObject({ code: 'STALE' });
  expect((await rows(shop, 'STOCKS'))[0].safetyStock).toEqual(months(...proposals[0].proposed));
  const [{ id: takeId }] = await shop.call('stockProposalTakes', { datasetId }, 'id');
  expect(await mill.refused('undoForecastTake', { takeId })).toMatchObject({ code: 'NOT_FOUND' });
  await shop.call('undoForecastTake', { takeId }, 'rows');
  expect(await rows(shop, 'STOCKS')).toEqual(before);
});
