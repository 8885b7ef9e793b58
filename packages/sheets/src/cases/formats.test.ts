import fs from 'node:fs';
import { checkCase, companyTables } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { openFiles } from '../formats/files.js';
import { Report } from '../report.js';
import { readDatedTables } from '../tables/dated-tables.js';
import { overlay } from '../tables/overlay.js';
import { matchStoredKeys } from '../tables/stored-keys.js';
import { caseOf, csvs, file, inWords } from '../testing/files.js';
import { EXAMPLES } from './examples.js';
import { readCase } from './read-case.js';
import { jsonOfCase, sheetsOfCase } from './write-case.js';

const RELEASED = new URL('../../../../test/releases/0.1.0/cases/', import.meta.url);
const headings = (sheets) => sheets.map(({ name, rows }) => [name, ...rows[0]]);

test.each(fs.readdirSync(RELEASED).filter((name) => name.endsWith('.xlsx')))(
  '%s is written with the sheets and columns that release 0.1.0 gave it',
  async (name) => {
    const files = [file(name, fs.readFileSync(new URL(name, RELEASED)))];
    const [given, released] = [await caseOf(files), await openFiles(files)];
    const language = { Case: 'en', Caso: 'es' }[released[0].name];
    expect(headings(sheetsOfCase(given, language))).toEqual(headings(released));
    expect(JSON.parse(jsonOfCase(given)).formatVersion).toBe(1);
  },
);

test('a case says format 2 once it uses anything later, and has the columns of its own features only', () => {
  const plain = { kind: 'chain', periods: ['1'], companies: [{ id: 'A' }], sites: [{ id: 'X', company: 'A' }] };
  const aged = { items: [{ id: 'H' }], stocks: [{ site: 'X', item: 'H', maxAge: 1 }] };
  for (const more of [{ minimumGain: 5 }, { items: [{ id: 'H', whole: false }] }, aged])
    expect(JSON.parse(jsonOfCase(checkCase({ ...plain, ...more }))).formatVersion).toBe(2);
  const names = headings(sheetsOfCase(checkCase({ ...plain, ...aged }))).flat();
  expect(['scrapCost', 'recipe', 'purchaseTiers'].filter((name) => names.includes(name))).toEqual(['scrapCost']);
  expect(sheetsOfCase(EXAMPLES.chain('en'))[0].rows[1].at(-1)).toBe(2);
});

// All of these files are invented.
describe('a case in sheets', () => {
  const read = (files) =>
    readCase(
      csvs({
        periods: 'period\n2027-01',
        companies: 'id\nA',
        sites: 'id,company\nX,A',
        items: 'id\nH\nS',
        operations: 'site,item,unitCost\nX,H,1',
        ...files,
      }),
    );
  const purchases = 'Sede,Artículo,Proveedor,Costo unitario,Mínimo\nX,S,Acme,10,50';

  test('of the first format keeps its remarks, and is told how to have them read', async () => {
    const { case: given, notes } = await read({
      purchases,
      Recetas: 'Artículo,Componente,Receta,Cantidad\nH,S,Pan de la casa,2',
      stocks: 'Site,Item,Shelf life,Closing value\nX,S,180,5000',
      Festivos: 'Fecha,Nombre\n2027-01-11,Reyes',
      Subproductos: 'Nombre,Destino\nsalvado,granja',
    });
    expect(given.purchases).toEqual([{ site: 'X', item: 'S', unitCost: 10 }]);
    expect(given.bom).toEqual([{ item: 'H', component: 'S', quantity: 2 }]);
    expect(given.holidays).toBeUndefined();
    expect(given.stocks).toEqual([{ site: 'X', item: 'S' }]);
    expect(inWords(notes)).toContainEqual(expect.stringMatching(/"Proveedor" and "Mínimo".*"Format version" to 2/));
  });

  test.each([
    ['says format 2', { case: 'kind,formatVersion\nchain,2' }],
    ['has two suppliers of an item', { purchases: `${purchases}\nX,S,Beta,12,` }],
    ['has a later table', { purchaseTiers: 'site,item,supplier,from,unitCost\nX,S,Acme,100,9' }],
    ['spells a later field as JSON does', { stocks: 'site,item,maxAge\nX,S,2' }],
  ])('that %s is read whole', async (_, more) => {
    const bought = { site: 'X', item: 'S', supplier: 'Acme', unitCost: 10, minimum: 50 };
    expect((await read({ purchases, ...more })).case.purchases[0]).toEqual(bought);
  });
});

describe("an ERP's lists", () => {
  const lists = {
    items: [
      { id: 'H', unit: 't' },
      { id: 'S', unit: 't' },
      { id: 'B', unit: 'kg' },
    ],
    sites: [{ id: 'X' }],
  };
  async function read(files, stored = {}) {
    const report = new Report();
    const sheets = await openFiles(csvs(files));
    const { rows } = readDatedTables(sheets, companyTables, 'week', { askInDoubt: true }, report, {
      stored: { ...lists, ...stored },
    });
    for (const name of Object.keys(stored)) matchStoredKeys(companyTables[name], rows[name], stored[name], report);
    const plain = Object.entries(rows).map(([name, all]) => [name, all.map((row) => overlay({}, row, []))]);
    return { ...Object.fromEntries(plain), problems: inWords(report.problems), notes: inWords(report.notes) };
  }
  const bought = { site: 'X', item: 'S', supplier: 'Acme' };

  test.each([
    ['Vendors', 'Material,Vendor,Net price,MOQ,Order multiple,Planned delivery time\nS,Acme,10,50,5,14'],
    ['Proveedores', 'Referencia,Proveedor,Precio,Pedido mínimo,Múltiplo de compra,Plazo (días)\nS,Acme,10,50,5,14'],
  ])('give suppliers: %s', async (name, content) => {
    expect(await read({ [name]: content })).toMatchObject({
      purchases: [{ ...bought, unitCost: 10, minimum: 50, lotSize: 5, leadDays: 14 }],
      problems: [],
    });
  });

  test("give tiers, recipes, by-products and a shelf life in the items' units and whole periods", async () => {
    expect(
      await read({
        'Price breaks': 'Material,Vendor,Scale quantity (kg),Price\nS,Acme,2000,9',
        BOM: 'Parent,Alternative BOM,Component,Base quantity,Component quantity\nH,1,S,10,12\nH,2,S,,1.5',
        'Co-products': 'Parent,Alternative BOM,Co-product,Qty,UoM\nH,2,B,0.25,t',
        Inventario: 'Referencia,Existencias,Vida útil (días)\nH,5,20',
      }),
    ).toMatchObject({
      purchaseTiers: [{ ...bought, from: 2, unitCost: 9 }],
      bom: [
        { recipe: '1', quantity: 1.2 },
        { recipe: '2', quantity: 1.5 },
      ],
      byProducts: [{ item: 'H', recipe: '2', product: 'B', quantity: 250 }],
      stocks: [{ maxAge: 2 }],
      problems: [],
    });
  });

  test("do not name an item's only bill, which its operation would lose", async () => {
    const { bom } = await read({ BOM: 'Parent,Alternative BOM,Component,Qty\nH,1,S,2' });
    expect(bom).toEqual([{ item: 'H', component: 'S', quantity: 2 }]);
  });

  test('are asked what a bare lead time counts', async () => {
    const { problems } = await read({ Vendors: 'Material,Vendor,Price,Lead time\nS,Acme,10,14' });
    expect(problems).toEqual([expect.stringContaining('days or periods')]);
  });

  test('without suppliers are about the only one that an item has', async () => {
    const files = { Compras: 'Referencia,Precio\nS,11' };
    expect((await read(files, { purchases: [bought] })).purchases).toEqual([{ ...bought, unitCost: 11 }]);
    const { problems } = await read(files, { purchases: [bought, { ...bought, supplier: 'Beta' }] });
    expect(problems).toEqual([expect.stringContaining('differ in "Supplier"')]);
    const { notes } = await read(
      { Compras: 'Referencia,Proveedor,Precio\nS,Acme,11' },
      { purchases: [{ site: 'X', item: 'S' }] },
    );
    expect(notes).toContainEqual(expect.stringContaining('already, without "Supplier"'));
  });
});
