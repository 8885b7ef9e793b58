import { expect, test } from 'vitest';
import { flourChain } from '../support/flour.js';
import { contentsOf } from '../support/probe.js';
import { forecastFrom, monthly } from '../support/sales.js';
import { useServer } from '../support/server.js';

const server = useServer();

async function take(firm, choice) {
  const { id: datasetId, revision } = await firm.dataset();
  const before = await firm.step('forecastMismatches', { datasetId, ...choice });
  const { mismatches } = await firm.step('takeForecast', { datasetId, revision, ...choice }, 'mismatches');
  expect(mismatches).toEqual(before);
  return mismatches;
}

async function inJanuary(firm, table, field) {
  const rows = await firm.list('dataRows', { datasetId: (await firm.dataset()).id, table });
  return rows.map((row) => row[field]['2027-01']);
}

test('a planner may take the forecast without the sales that would be split on a guess', async () => {
  const { shop } = await flourChain(server, 'LOCAL_PLAN');
  const demand = (customer, item) => ({ customer, item, quantity: { '2027-01': 0 } });
  await shop.enter({
    items: [{ id: 'Oats' }, { id: 'Rye' }],
    demands: [demand('town', 'Oats'), demand('farms', 'Oats'), demand('town', 'Rye')],
  });
  await forecastFrom(shop, [
    ...monthly('F50', 'north', () => 30),
    ...monthly('Oats', '', () => 8),
    ...monthly('Rye', 'north', () => 5),
  ]);
  expect(await take(shop, { splitUnmatched: false })).toEqual([
    'F50: your data has no market or partner called "north". It is left out, unless you choose to split it among "farms", "town".',
    'Oats: the sales name no customer. It is left out, unless you choose to split it among "farms", "town".',
    'Rye: your data has no market or partner called "north". All of it goes to "town".',
  ]);
  const rows = await shop.list('dataRows', { datasetId: (await shop.dataset()).id, table: 'DEMANDS' });
  expect(rows.map(({ item, quantity }) => `${item} ${quantity['2027-01'] ?? quantity}`).sort()).toEqual([
    'F50 100',
    'F50 40',
    'Oats 0',
    'Oats 0',
    'Rye 5',
  ]);
});

test('names match as a person reads them, and what does not is said before and after taking', async () => {
  const { shop, mill } = await flourChain(server, 'LOCAL_PLAN');
  await forecastFrom(shop, [...monthly('F50', 'north', () => 30), ...monthly('F50', 'south', () => 40)]);
  expect(await take(shop)).toEqual([
    'F50: your data has no market or partner called "north", "south". The total is split among "farms", "town", by their present demand.',
  ]);
  await Promise.all([
    forecastFrom(shop, [
      ...monthly('flour', 'Town', () => 90).slice(0, 30),
      ...monthly('f-50', 'TOWN ', () => 90).slice(30),
      ...monthly('F50', 'Fárms', () => 10),
      ...monthly('Rye', 'town', () => 5),
    ]),
    forecastFrom(mill, [...monthly('Flour', 'shop', () => 4), ...monthly('Flour', 's', () => 2)]),
  ]);
  expect(await take(shop)).toEqual(['north', 'south'].map((name) => expect.stringContaining(`F50, ${name}: left out`)));
  expect(await inJanuary(shop, 'DEMANDS', 'quantity')).toEqual([10, 90]);
  expect([await take(mill), await inJanuary(mill, 'OUTBOUND', 'forecast')]).toEqual([[], [6]]);
  expect(await shop.call('unlistedItems', { datasetId: (await shop.dataset()).id })).toEqual(['Rye']);
});

test('events are saved whole or not at all, reach the forecast, and are seen by no partner', async () => {
  const { shop, mill } = await flourChain(server, 'LOCAL_PLAN');
  const edit = async (changes, revision) =>
    shop.call('editSalesEvents', { revision: revision ?? (await shop.call('salesRevision')), changes });
  const events = [
    { kind: 'promotion', from: '2025-06', item: 'flour', customer: 'Town' },
    { kind: 'holiday', from: '2026-01-06', item: 'rye' },
    { kind: 'promotion', from: '2027-02-01', to: '2027-02-14' },
  ];
  const faulty = [
    { kind: 'fair', from: 'soon' },
    { kind: 'holiday', from: '2027-03', to: '2027-01', effect: 30 },
    events[0],
  ];
  const { problems } = await edit({ upsert: [...events, ...faulty] }).catch((error) => error);
  expect(problems.map(({ path }) => path.slice(3).join())).toEqual(['3,kind', '3,from', '4,to', '4,effect', '5,from']);
  expect(await shop.list('salesEvents', {})).toEqual([]);
  const revision = await edit({ upsert: events });
  await expect(edit({ replace: true }, revision - 1)).rejects.toMatchObject({ code: 'STALE' });
  expect([await shop.list('salesEvents', {}), await mill.list('salesEvents', {})]).toEqual([events, []]);

  await forecastFrom(
    shop,
    monthly('F50', 'town', (t) => (t === 17 ? 160 : 100)),
  );
  expect(await shop.inCycle('forecastSeries', 'forecast events { period }')).toEqual([
    { forecast: [100, 130, 100], events: [{ period: '2025-06' }, { period: '2027-02' }] },
  ]);
  expect((await shop.step('forecast', {}, 'warnings')).warnings).toEqual([expect.stringContaining('"rye"')]);
  await edit({ remove: [events[1]], upsert: [{ ...events[2], effect: -1 }] });
  expect(await shop.list('salesEvents', {})).toEqual([events[0], { ...events[2], effect: -1 }]);
  const files = contentsOf(Buffer.from((await shop.call('exportCompany', {}, 'base64')).base64, 'base64'));
  expect(JSON.parse(files['records/sales-events.json'])).toHaveLength(2);
});
