import fs from 'node:fs';
import { openFiles } from '@chainplan/sheets';
import { beforeAll, describe, expect, test } from 'vitest';
import { besideProject } from '../support/command.js';
import { Firm, signUp, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { csv, Import } from '../support/imports.js';
import { useServer } from '../support/server.js';

const server = useServer();
const FILE = 'name base64';
const rowsOf = async (firm, table) => firm.list('dataRows', { datasetId: (await firm.dataset()).id, table });
const salesOf = (firm) => firm.list('salesRows');
const speaking = (firm, language) => Object.assign(new Firm(), firm, { headers: { 'accept-language': language } });
const touched = ({ changes }) => changes.flatMap(({ samples }) => samples);

describe("a company's data", () => {
  const DEMAND = csv(
    'plan.csv',
    'Demanda 2027\n\nCliente;ARTICULO;ene-27;feb-27;mar-27\ntown;F50;1.200,5;90;80\n007;F50;1;2;3\nTotal;;1.201,5;92;83\n',
  );
  const asDemand = async (draft, more) => ({
    mappings: [{ layout: (await draft.preview()).layouts[0].layout, table: 'demands' }],
    ...more,
  });

  test('is previewed, applied and undone', async () => {
    const { shop } = await flourChain(server);
    const before = await rowsOf(shop, 'DEMANDS');
    const draft = await Import.ofData(shop, DEMAND);
    const options = await asDemand(draft, { replace: true });
    const { problems, notes, changes } = await draft.preview(options);
    expect(problems).toEqual([]);
    expect(notes.map(({ message }) => message).join(' ')).toMatch(/row 1 "Demanda 2027".*a total\): row 6/);
    expect(changes).toMatchObject([{ table: 'demands', added: 1, changed: 1, removed: 1 }]);
    expect(await rowsOf(shop, 'DEMANDS')).toEqual(before);

    expect(await draft.apply(options)).toEqual({ added: 1, changed: 1, removed: 1 });
    expect(await rowsOf(shop, 'DEMANDS')).toEqual([
      { customer: '007', item: 'F50', quantity: { '2027-01': 1, '2027-02': 2, '2027-03': 3 } },
      { customer: 'town', item: 'F50', quantity: { '2027-01': 1200.5, '2027-02': 90, '2027-03': 80 } },
    ]);
    await expect(draft.apply(options, 'any')).rejects.toMatchObject({ code: 'NOT_NOW' });

    await shop.enter({ sites: [{ id: 'later' }] });
    await draft.undo();
    expect(await rowsOf(shop, 'DEMANDS')).toEqual(before);
    expect(await rowsOf(shop, 'SITES')).toContainEqual({ id: 'later' });
    await expect(draft.undo()).rejects.toMatchObject({ code: 'NOT_NOW' });
  });

  test('goes out, and is offered to a file, with the features that it has or asks for', async () => {
    const { shop, mill } = await flourChain(server);
    const { id: datasetId, revision } = await shop.dataset();
    const exported = (template) => shop.call('exportData', { datasetId, template }, FILE);
    const wordsOf = async ({ name, base64 }) =>
      (await openFiles([{ name, bytes: Buffer.from(base64, 'base64') }]))
        .map(({ name, rows }) => [name, rows[0]])
        .join();
    const LATER = /Supplier|Price tiers|Recipe|Shelf life/g;
    expect((await wordsOf(await exported(true))).match(LATER)).toBeNull();
    const need = { datasetId, need: 'suppliers', isNeeded: true };
    expect(await shop.call('setDataNeed', need, 'revision needs')).toEqual({ revision, needs: ['suppliers'] });
    expect(await mill.refused('setDataNeed', need)).toMatchObject({ code: 'NOT_FOUND' });
    await shop.enter({ stocks: [{ site: 'store', item: 'F50', maxAge: 2 }] });
    const template = await exported(true);
    expect(new Set((await wordsOf(template)).match(LATER))).toEqual(new Set(['Supplier', 'Price tiers', 'Shelf life']));
    for (const file of [template, await exported(false)]) {
      const preview = await (await Import.ofData(shop, file)).preview();
      expect([preview.problems, touched(preview)]).toEqual([[], []]);
    }
    const { importId } = await Import.ofData(mill, csv('stocks.csv', 'site,item,maxAge\nworks,flour,2'));
    const { tables } = await mill.call('importPreview', { importId }, 'tables { label fields { label } }');
    expect(JSON.stringify(tables).match(LATER)).toEqual(['Shelf life']);
  });

  test('is not applied over what was not previewed, nor undone over a later edit', async () => {
    const { shop } = await flourChain(server);
    const draft = await Import.ofData(shop, csv('sites.csv', 'id,storageCapacity\nstore,5'));
    const { stamp } = await draft.preview();
    await shop.enter({ sites: [{ id: 'other' }] });
    await expect(draft.apply({}, stamp)).rejects.toMatchObject({ code: 'STALE' });
    await expect(draft.apply({ replace: true }, (await draft.preview()).stamp)).rejects.toMatchObject({
      code: 'STALE',
    });
    await draft.apply();
    await shop.enter({ sites: [{ id: 'store', storageCapacity: 6 }] });
    await expect(draft.undo()).rejects.toThrow('"store" was changed after this import');
  });

  test('shows every problem on its cell, and then saves nothing', async () => {
    const { shop } = await flourChain(server);
    const draft = await Import.ofData(
      shop,
      csv('sites.csv', 'id\nsound'),
      csv('stocks.csv', 'site,item,initial\nstore,F50,#REF!\nnowhere,F50,1\nsound,F50,-4'),
    );
    const { problems } = await draft.preview();
    expect(problems.map(({ sheet, cell }) => `${sheet} ${cell}`).sort()).toEqual([
      'stocks.csv A3',
      'stocks.csv C2',
      'stocks.csv C4',
    ]);
    await expect(draft.apply()).rejects.toMatchObject({ code: 'BAD_INPUT' });
    expect(await rowsOf(shop, 'SITES')).toEqual([{ id: 'store' }]);
  });

  describe.each(['en', 'es'])('exported in %s', (language) => {
    let shop, mill;
    beforeAll(async () => {
      ({ shop, mill } = await flourChain(server));
      const names = ['=1+1', '+34', '-x', '@sum', "'q", '0012', '1,234', 'Total', '03/04/27'];
      await shop.enter({
        items: names.map((id) => ({ id, name: id, size: 1.234 })),
        demands: [{ customer: 'ñ', item: '0012', quantity: { '2027-02': 1234.567, '2027-09': 0.1 + 0.2 } }],
      });
      await shop.call('editSales', {
        revision: 1,
        changes: { upsert: names.map((item, i) => ({ item, period: '2026-01', quantity: 1.234 + i })) },
      });
      [shop, mill] = [shop, mill].map((firm) => speaking(firm, language));
    });

    test.each(['XLSX', 'CSV'])('as %s imports again unchanged', async (format) => {
      const datasetId = (await shop.dataset()).id;
      for (const [field, args, start] of [
        ['exportData', { datasetId }, Import.ofData],
        ['exportData', { datasetId, table: 'DEMANDS' }, Import.ofData],
        ['exportDefinition', { cycleId: shop.cycleId }, Import.ofDefinition],
        ['exportSales', {}, Import.ofSales],
      ]) {
        const preview = await (
          await start(shop, await shop.call(field, { ...args, format }, FILE))
        ).preview({ replace: true });
        expect([preview.problems, touched(preview)], field).toEqual([[], []]);
        expect(preview.changes.some(({ unchanged }) => unchanged > 0)).toBe(true);
      }
    });

    test('has a template whose example rows are no data', async () => {
      const template = await mill.call('exportData', { datasetId: (await mill.dataset()).id, template: true }, FILE);
      const [terms, sales] = await Promise.all([
        mill.call('exportDefinition', { cycleId: mill.cycleId, template: true }, FILE),
        mill.call('exportSales', { template: true }, FILE),
      ]);
      for (const draft of [
        Import.ofData(mill, template),
        Import.ofDefinition(mill, terms),
        Import.ofSales(mill, sales),
      ]) {
        const preview = await (await draft).preview();
        expect([preview.problems, touched(preview)]).toEqual([[], []]);
        expect(preview.notes.map(({ message }) => message).join()).toMatch(/example rows|filas de ejemplo/);
      }
    });
  });
});

test('a company imports only what it owns', async () => {
  const { mill, shop } = await flourChain(server);
  const draft = await Import.ofDefinition(
    mill,
    csv('itemCodes.csv', 'member,item,ownItem\nM,flour,flour\nS,flour,mine'),
  );
  expect((await draft.preview()).problems).toMatchObject([
    { cell: 'A3', message: expect.stringContaining('your own company') },
  ]);
  expect(await mill.refused('startDataImport', { datasetId: (await shop.dataset()).id })).toMatchObject({
    code: 'NOT_FOUND',
  });
  expect(await shop.refused('importPreview', { importId: draft.importId })).toMatchObject({ code: 'NOT_FOUND' });

  const manager = await signUp(server);
  await manager.call('joinCompany', {
    token: tokenOf(await mill.call('inviteColleague', { email: manager.email, roles: ['MANAGER'] }, 'link')),
  });
  const { importId } = await Import.ofSales(mill, csv('sales.csv', 'item,period,quantity\na,2026-01,1'));
  expect(await manager.refused('applyImport', { importId, stamp: 'any' })).toMatchObject({ code: 'FORBIDDEN' });
});

describe('sales history', () => {
  test('asks what the file cannot settle, and remembers the columns but not the answers', async () => {
    const firm = await Firm.found(server, 'A');
    const file = (row) => csv('erp.txt', `Ref\tBooked\tOut\n${row}`);
    const draft = await Import.ofSales(firm, file('0042\t03/04/27\t1,234'));
    const { layout } = (await draft.preview()).layouts[0];
    const columns = Object.entries({ Ref: 'item', Booked: 'period', Out: 'quantity' }).map(([heading, field]) => ({
      heading,
      field,
    }));
    const mappings = columns.map((column) => ({ layout, columns: [column] }));
    const asked = await draft.preview({ mappings });
    expect(asked.problems.map(({ cell, asks }) => `${cell} ${asks}`).sort()).toEqual(['B2 DATE_ORDER', 'C2 DECIMAL']);
    expect(asked.layouts[0].remembered).toBe(false);
    await draft.apply({ mappings, decimal: 'COMMA', dateOrder: 'DAY_FIRST' });
    expect(await salesOf(firm)).toEqual([{ item: '0042', period: '2027-04-03', quantity: 1.234 }]);

    const next = await (await Import.ofSales(firm, file('0042\t2027-04-04\t2,345'))).preview();
    expect(next.layouts).toMatchObject([{ remembered: true, columns }]);
    expect(next.problems).toMatchObject([{ asks: 'DECIMAL' }]);
  });

  test('comes in pieces, and refuses months on top of days', async () => {
    const firm = await Firm.found(server, 'A');
    await (
      await Import.ofSales(firm, csv('s.csv', 'item,period,quantity\na,2026-01-05,1'), csv('s.csv', '2\n'))
    ).apply();
    expect(await salesOf(firm)).toEqual([{ item: 'a', period: '2026-01-05', quantity: 12 }]);
    const { problems } = await (
      await Import.ofSales(firm, csv('s.csv', 'item,period,quantity\na,2026-01,12'))
    ).preview();
    expect(problems).toMatchObject([{ message: expect.stringContaining('could count twice') }]);
  });

  const folder = besideProject('public/as-saved');
  test.skipIf(!folder).each([
    ['brazil-cement-consumption.xlsx', { item: 'cement' }, 1237677626.687],
    ['brazil-fuel-sales.csv', {}, 1541054104.308],
    ['uruguay-diesel-sales.csv', {}, 17964608.414],
  ])('takes %s as it was published', async (name, mapping, total) => {
    const firm = await Firm.found(server, 'A');
    const draft = await Import.ofSales(firm, csv(name, fs.readFileSync(`${folder}/${name}`)));
    await draft.apply({ mappings: (await draft.preview()).layouts.map(({ layout }) => ({ layout, ...mapping })) });
    const items = await firm.list('soldItems', {}, 'quantity');
    expect(items.reduce((sum, { quantity }) => sum + quantity, 0)).toBeCloseTo(total, 2);
  });
});

test('a case goes to a workbook and back, and loose rows stay text', async () => {
  const firm = await Firm.found(server, 'A');
  const template = await firm.call('caseTemplate', { kind: 'PROCUREMENT' }, FILE);
  const read = async (file) => (await firm.call('readCase', { files: [file] }, 'case')).case;
  const document = await read(template);
  expect(document.kind).toBe('procurement');
  expect(await read(await firm.call('exportCase', { case: document, format: 'CSV' }, FILE))).toEqual(document);

  const sheets = [
    {
      name: 'a/b',
      rows: [
        ['name', 'n'],
        ['=1+1', -2.5],
      ],
    },
  ];
  const { base64 } = await firm.call('spreadsheet', { name: 'x', sheets, format: 'CSV' }, FILE);
  expect(Buffer.from(base64, 'base64').toString()).toContain("'=1+1,-2.5");
  const workbook = await firm.call('spreadsheet', { name: 'x', sheets }, FILE);
  const [{ rows }] = await openFiles([{ name: workbook.name, bytes: Buffer.from(workbook.base64, 'base64') }]);
  expect(JSON.stringify(rows[1])).toMatch(/"=1\+1".*-2\.5/);
});
