import fs from 'node:fs';
import readExcel from 'read-excel-file/node';
import { beforeAll, expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';
import { createStudy, ENDLESS, RISK, solveStudy, TENDER } from '../support/studies.js';

const server = useServer();
const visit = useBrowser(server);
let shop;
beforeAll(async () => void ({ shop } = await flourChain(server, 'LOCAL_PLAN')));

async function openAt(query, options) {
  const visitor = await visit({ client: shop, viewport: { width: 1280, height: 800 }, ...options });
  await visitor.open(`/sourcing/?${query}`);
  return visitor;
}
const rowsOf = async ({ page }, name) => {
  const table = page.getByRole('region', { name, exact: true });
  await table.waitFor();
  return table
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
};
const caseOf = async (id) => (await shop.call('study', { id }, 'case')).case;

/** What a colleague saves. */
async function change(studyId, patch) {
  const study = await shop.call('study', { id: studyId }, 'revision case');
  await shop.call('saveStudy', { studyId, revision: study.revision, case: { ...study.case, ...patch } });
}
async function save(visitor) {
  await visitor.press('Save');
  await visitor.page.getByRole('button', { name: 'Delete' }).waitFor();
}
async function exported(visitor) {
  await visitor.press('Export the answer');
  const [file] = await Promise.all([
    visitor.page.waitForEvent('download'),
    visitor.page.getByRole('menuitem', { name: 'Workbook' }).click(),
  ]);
  return Object.fromEntries(
    (await readExcel(fs.readFileSync(await file.path()))).map(({ sheet, data }) => [sheet, data]),
  );
}

test('two planners edit a tender: edits merge, a clash is chosen, and a deleted study is saved anew', async () => {
  const id = await createStudy(shop, TENDER);
  const [ana, ben] = await Promise.all([openAt(`study=${id}`), openAt(`study=${id}`)]);
  await ana.type('Items', 0, { Feb: '120' });
  await ana.type('Settings', 0, { Currency: 'EUR' });
  await ana.press('Offers');
  await ana.type('Offers', 1, { Price: '4' });
  await (await ana.cell('Offers', 1, 'Lot size')).click();
  await ana.page.keyboard.type('1');

  await ben.type('Settings', 0, { Name: 'Cartons' });
  await ben.press('Periods');
  await ben.type('Periods', 3, { Period: '2027-04' });
  await (await ben.cell('Periods', 0, 'Period')).click();
  await ben.press('Remove rows');
  await ben.press('Offers');
  await ben.type('Offers', 1, { Price: '5' });
  await (await ben.cell('Offers', 0, 'Supplier')).click();
  await ben.press('Remove rows');
  await save(ben);

  expect((await rowsOf(ana, 'Clashes')).map((row) => row.slice(0, 3))).toEqual([
    ['Offers, south, box: Price', '4', '5'],
  ]);
  await ana.page.keyboard.type('0\n');
  await ana.checkScreen();
  await ana.press('Keep mine');
  await save(ana);
  expect(await caseOf(id)).toMatchObject({
    name: 'Cartons',
    currency: 'EUR',
    periods: ['2027-02', '2027-03', '2027-04'],
    items: [{ demand: [120, 100, 0] }],
    suppliers: [{ capacity: [60, 70, 70] }, { id: 'south' }],
    offers: [{ supplier: 'south', price: 4, lotSize: 10 }],
  });

  await ana.press('Suppliers');
  await ana.type('Suppliers', 1, { Mar: '40' });
  await ben.press('Delete');
  await ben.press('Yes, go on');
  await ana.sees('This study has been deleted');
  await ana.checkScreen();
  await ana.press('Save as a new study');
  await ana.page.waitForURL((url) => url.searchParams.get('study') !== id);
  const { suppliers } = await caseOf(new URL(ana.page.url()).searchParams.get('study'));
  expect(suppliers[1].capacity).toEqual([null, 40, null]);
});

test('an award keeps namesakes apart, exports its money, and outlasts a failure', async () => {
  const id = await createStudy(shop, TENDER);
  const visitor = await openAt(`study=${id}`);
  await visitor.press('Solve');
  expect(await rowsOf(visitor, 'Award: units to order')).toEqual([
    ['Acme (north)', 'box', '50', '60', '70'],
    ['Acme (south)', 'box', '50', '40', '30'],
  ]);
  const sheets = await exported(visitor);
  expect(sheets.Summary.find(([name]) => name === 'Total cost')[1]).toBe(720);
  expect(
    sheets.Orders.slice(1)
      .map((row) => row[5])
      .sort(),
  ).toEqual([100, 120, 120, 140, 150, 720, 90]);
  expect(sheets['What it costs'].at(-1)).toEqual(['Total', 720]);

  await visitor.press('Inputs');
  await visitor.type('Settings', 0, { Currency: 'EUR' });
  await save(visitor);
  await visitor.press('Answer');
  await visitor.sees('720.00 EUR');
  expect(await visitor.page.getByText('The inputs have changed').count()).toBe(0);

  await change(id, { offers: [] });
  await visitor.press('Solve');
  await visitor.sees('There is no new answer');
  await visitor.sees('The inputs have changed since this was worked out.');
  expect(await visitor.figure('Total cost')).toBe('720.00');
  await visitor.checkScreen();
});

test('a blank risk study leads to one expected cost, which a cancelled solve leaves standing', async () => {
  const visitor = await openAt('tab=SUPPLIER_RISK');
  await visitor.press('Start a blank study');
  await visitor.sees('First steps');
  await visitor.checkScreen();
  await visitor.type('Settings', 0, { Demand: '100000', 'Loss cost': '90', 'Emergency cost': '30' });
  await visitor.type('Suppliers', 0, { Code: 'A', 'Unit cost': '20', 'Failure probability': '150%' });
  expect(await visitor.page.getByRole('img', { name: 'Done' }).count()).toBe(2);
  await visitor.press('Solve');
  await visitor.sees('Suppliers, row 1, field Failure probability: This is 150%');
  await visitor.type('Suppliers', 0, { 'Failure probability': '10%' });
  await visitor.page.getByText('This is 150%').waitFor({ state: 'hidden' });
  await visitor.press('Solve');
  await visitor.sees('2.7 million');
  // 10,000 lost units, at 90 less the 20 that the first line pays for each.
  expect(await rowsOf(visitor, 'What it costs')).toEqual([
    ['The demand at the cheapest offer', '2,000,000.00'],
    ['Lost units, net of the cheapest price', '700,000.00'],
    ['Total', '2,700,000.00'],
  ]);
  expect(await rowsOf(visitor, 'The best plan for each number of suppliers')).toEqual([
    ['1', 'A: 100%', '2,000,000.00', '700,000.00', '2,700,000.00'],
  ]);
  expect((await exported(visitor))['What it costs'].at(-1)).toEqual(['Total', 2_700_000]);

  await change(new URL(visitor.page.url()).searchParams.get('study'), { suppliers: ENDLESS });
  await visitor.press('Solve');
  await visitor.press('Cancel');
  await visitor.sees('This was cancelled');
  expect(await visitor.figure('Expected cost')).toBe('2,700,000.00');
  await visitor.page.setViewportSize(PHONE.viewport);
  await visitor.checkScreen();
});

test('a blank tender and a blank make-or-buy study can be solved, with stages in the order typed', async () => {
  const visitor = await openAt('tab=PROCUREMENT&study=new');
  await visitor.press('Solve');
  await visitor.sees('Items: It needs at least one row.');
  await visitor.type('Items', 0, { Code: 'box', Demand: '10' });
  await visitor.page.getByText('It needs at least one row.').waitFor({ state: 'hidden' });
  await visitor.press('List the suppliers, each with a code.');
  await visitor.type('Suppliers', 0, { Code: 'A' });
  await visitor.press('Offers');
  await visitor.type('Offers', 0, { Supplier: 'A', Item: 'box', Price: '2' });
  await visitor.press('Solve');
  expect(await visitor.figure('Total cost')).toBe('60.00');

  await visitor.open('/sourcing/?tab=MAKE_OR_BUY&study=new');
  await visitor.press('Solve');
  await visitor.sees('Settings, field Loss cost: It is required');
  await visitor.type('Settings', 0, { Demand: '10', 'Loss cost': '50' });
  await visitor.type('Stages', 0, { Code: 'sew' });
  await visitor.type('Stages', 1, { Code: 'cut' });
  await visitor.press('Sources');
  await visitor.type('Sources', 0, { Stage: 'cut', Code: 'own', 'Unit cost': '1' });
  await visitor.type('Sources', 1, { Stage: 'sew', Code: 'own', 'Unit cost': '2' });
  await save(visitor);
  await visitor.type('Stages', 0, { Code: 'cut' });
  await visitor.type('Stages', 1, { Code: 'sew' });
  await visitor.press('Solve');
  expect(await visitor.figure('Expected cost')).toBe('30.00');
  const sheets = await exported(visitor);
  expect(sheets.Shares.slice(1)).toEqual([
    ['cut', 'own', 1, 1],
    ['sew', 'own', 1, 1],
  ]);
  expect(sheets['What it costs'].at(-1)).toEqual(['Total', 30]);
});

test('adopting stops when the answer or the data has changed since it was read', async () => {
  const id = await createStudy(shop, { ...RISK, currency: undefined });
  await solveStudy(shop, id);
  const visitor = await openAt(`study=${id}`);
  await visitor.press('Adopt');
  await visitor.page.getByLabel('Item').selectOption('Flour');
  await change(id, { suppliers: [{ id: 'A', unitCost: 25 }] });
  await solveStudy(shop, id);
  await visitor.sees('2,500.00');
  await shop.enter({ items: [{ id: 'salt' }] });
  await visitor.press('Create the alternative');
  await visitor.sees('The answer that you read cost 2,700.00, and the new one costs 2,500.00.');
  await visitor.checkScreen();
  await visitor.press('Go on with these changes');
  await visitor.sees('changed after you chose it, so nothing was created');
  await visitor.page.getByRole('button', { name: 'Create the alternative' }).dblclick();
  expect(await (await visitor.cell('Purchases', 0, 'Jan')).textContent()).toBe('25');
  expect(await shop.list('datasets', { chainId: shop.chainId }, 'id')).toHaveLength(2);
});

test('adopting asks about another unit, and a lost reply makes no second alternative', async () => {
  const [items, offers] = [[{ id: 'F50', unit: 't', demand: 5 }], [{ supplier: 'south', item: 'F50', price: 300 }]];
  const id = await createStudy(shop, { ...TENDER, name: 'Tonnes', currency: undefined, items, offers });
  await solveStudy(shop, id);
  const visitor = await openAt(`study=${id}`);
  await visitor.press('Adopt');
  await visitor.press('Create the alternative');
  await visitor.sees('The study counts “F50” in “t”, and your data in “sack”.');
  await visitor.losesReplyTo('AdoptStudy', async () => {
    await visitor.press('Yes, go on');
    await visitor.sees('The server does not answer');
  });
  await visitor.press('Create the alternative');
  await visitor.press('Yes, go on');
  expect(await (await visitor.cell('Purchases', 0, 'Jan')).textContent()).toBe('300');
  const datasets = await shop.list('datasets', { chainId: shop.chainId }, 'name');
  expect(datasets.filter(({ name }) => name === 'Tonnes')).toHaveLength(1);
});

test('a double click makes one study, and its sweep takes and shows a chance in per cent', async () => {
  const visitor = await openAt('tab=SUPPLIER_RISK');
  await visitor.page.getByRole('button', { name: 'Start from an example' }).dblclick();
  await visitor.press('What if');
  const names = (await shop.list('studies', {}, 'name')).map(({ name }) => name);
  expect(names.filter((name) => name.startsWith('Example'))).toHaveLength(1);
  await visitor.page.getByLabel('Input', { exact: true }).selectOption('Suppliers: Failure probability');
  const end = visitor.page.getByLabel('Up to');
  await end.fill('150');
  expect(await end.evaluate((input) => input.validationMessage)).toBe('Give a percentage from 0% to 100%.');
  await visitor.fill({ From: '1', 'Up to': '2' });
  await visitor.press('Sweep');
  expect((await rowsOf(visitor, 'Where the answer changes'))[0][0]).toBe('From 1%');
  expect((await exported(visitor))['Expected cost'].at(-1)[0]).toBe(0.02);
});
