import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { chainplan, ROOT } from '../support/command.js';
import { flourChain } from '../support/flour.js';
import { Import } from '../support/imports.js';
import { Calc } from '../support/libreoffice.js';
import { IS_LONG } from '../support/long.js';
import { temporaryFolder, useServer } from '../support/server.js';

const CEMENT = path.join(ROOT, 'examples/cement.json');
const CODES = ['=1+1', '=SUMA(1;2)', '+34', '-x', '@a', 'Ñandú €', 'a;b "c"'];
const PESOS_OR_EUROS = { 'es-CO': (amount) => `$${amount}`, 'es-ES': (amount) => `${amount} €` };

const filesIn = (folder) =>
  fs.readdirSync(folder).map((name) => ({ name, base64: fs.readFileSync(path.join(folder, name), 'base64') }));
const bytesOf = ({ base64 }) => Buffer.from(base64, 'base64');
/** As the command takes it: a workbook, or else the folder of CSV files. */
const pathOf = (folder, format) => (format === 'xlsx' ? path.join(folder, filesIn(folder)[0].name) : folder);

/** An invented bakery, as its planner types it. */
const typedCase = (money) => ({
  'Caso.csv': 'Tipo;Versión del formato\nchain;2',
  'Periodos.csv': 'Periodo\nene-27\nfeb-27\n"=FECHA(2027;3;1)"',
  'Empresas.csv': 'Código\nA',
  'Artículos.csv': "Código;Unidades enteras\npiña;VERDADERO\n'=pan;FALSO",
  'Sedes.csv': 'Código;Empresa\nItagüí;A',
  'Festivos.csv': 'Fecha;Hasta\n25/3/2027;26-mar-27',
  'Operaciones.csv': `Sede;Artículo;Costo unitario;Tasa de defectos;Capacidad;Costo de preparación
Itagüí;piña;${money('1.200,5')};2,5%;12.000;"=MONEDA(2500,75)"`,
  'Demanda.csv': `Cliente;Artículo;ene-27;feb-27;mar-27\nBogotá;piña;1.234;1,234;"=SUMA(C2:D2;0,5)"\nTotal;;=C2;=D2;=E2`,
});
const TYPED_CASE = {
  periods: ['2027-01', '2027-02', '2027-03'],
  items: [
    { id: 'piña', whole: true },
    { id: '=pan', whole: false },
  ],
  holidays: [{ date: '2027-03-25', until: '2027-03-26' }],
  operations: [
    { site: 'Itagüí', item: 'piña', unitCost: 1200.5, defectRate: 0.025, capacity: 12_000, setupCost: 2500.75 },
  ],
  demands: [{ customer: 'Bogotá', item: 'piña', quantity: [1234, 1.234, 1235.734] }],
};
const TYPED_SALES = `Fecha;Artículo;Cantidad
15/01/2026 14:30;F50;1.200,5
3/2/26;F50;=C2*2
"=TEXTO(FECHA(2026;3;4);""NNNND MMMM AAAA"")";F50;7`;

describe.runIf(IS_LONG).each(['es-CO', 'es-ES'])('LibreOffice in %s', (locale) => {
  const server = useServer();
  let folder, calc, shop;
  beforeAll(async () => {
    folder = temporaryFolder();
    calc = new Calc(locale, folder);
    ({ shop } = await flourChain(server));
    await shop.enter({
      items: CODES.map((id) => ({ id, name: id, size: 1.234 })),
      demands: [
        { customer: '=cmd', item: '=1+1', quantity: { '2027-01': 1234.567, '2027-02': 0.25, '2027-03': 12e6 } },
      ],
    });
    shop.headers = { 'accept-language': 'es' };
  });
  afterAll(() => fs.rmSync(folder, { recursive: true }));

  async function convert(from, name, ...flags) {
    expect(await chainplan('convert', from, path.join(folder, name), ...flags)).toMatchObject({ status: 0 });
    return fs.readFileSync(path.join(folder, name));
  }
  const caseAt = async (from, ...flags) => JSON.parse(await convert(from, 'read.json', ...flags));
  const exported = async (field, args) => bytesOf(await shop.call(field, args, 'base64'));
  const exportedData = async (args) => exported('exportData', { datasetId: (await shop.dataset()).id, ...args });

  async function expectNoChange(draft, options) {
    const preview = await (await draft).preview(options);
    expect([preview.problems, preview.changes.flatMap(({ samples }) => samples)]).toEqual([[], []]);
    return preview;
  }

  describe.each(['xlsx', 'a CSV for each sheet'])('saves again as %s', (format) => {
    test('a case and a template, which the command reads as they were', async () => {
      const template = path.join(folder, 'plantilla.xlsx');
      await chainplan('template', 'chain', template, '--locale', 'es');
      for (const [book, original] of [
        [await convert(CEMENT, 'cemento.xlsx', '--locale', 'es'), JSON.parse(fs.readFileSync(CEMENT))],
        [fs.readFileSync(template), await caseAt(template)],
      ]) {
        const saved = await calc.save({ 'mi-caso.xlsx': book }, format);
        expect(await caseAt(pathOf(saved, format))).toEqual({ formatVersion: 1, ...original });
      }
    });

    test("a company's exports, which change nothing, and its template, whose examples are left out", async () => {
      const again = async (book) => filesIn(await calc.save({ 'datos.xlsx': await book }, format));
      const data = await expectNoChange(Import.ofData(shop, ...(await again(exportedData()))), { replace: true });
      expect(data.changes).toContainEqual(expect.objectContaining({ table: 'items', unchanged: CODES.length + 1 }));
      const definition = await again(exported('exportDefinition', { cycleId: shop.cycleId }));
      const { changes } = await expectNoChange(Import.ofDefinition(shop, ...definition), { replace: true });
      expect(changes).toContainEqual(expect.objectContaining({ table: 'lanes', unchanged: 1 }));
      const { notes } = await expectNoChange(Import.ofData(shop, ...(await again(exportedData({ template: true })))));
      expect(notes.map(({ message }) => message).join()).toContain('filas de ejemplo');
    });
  });

  describe.each(['xlsx', 'csv'])('saves as %s', (format) => {
    test('exported CSV files, whose text that starts like a formula is still that text', async () => {
      const saved = await calc.type(unzipSync(await exportedData({ format: 'CSV' })), format);
      const { changes } = await expectNoChange(Import.ofData(shop, ...filesIn(saved)), { replace: true });
      expect(changes).toContainEqual(expect.objectContaining({ table: 'items', unchanged: CODES.length + 1 }));
    });

    test('typed dates, amounts, percentages and formulas, which are read as they were meant', async () => {
      const saved = await calc.type(typedCase(PESOS_OR_EUROS[locale]), format);
      const read = (options) => shop.call('readCase', { files: filesIn(saved), options }, 'case problems { message }');
      if (format === 'csv') {
        // It shows "feb-27" as 01/02/27.
        expect((await read()).problems).toEqual([{ message: expect.stringMatching(/2027-02-01 o 2027-01-02/) }]);
        const operations = fs.readFileSync(path.join(saved, 'Operaciones.csv'), 'latin1');
        expect(operations).toMatch(/Itagüí;piña;.*;2,50.?%;12000;(\$2\.500,75|2\.500,75 \x80)/);
        expect(await caseAt(saved, '--dates', 'day-first')).toMatchObject(TYPED_CASE);
      }
      expect(await read(format === 'csv' ? { dateOrder: 'DAY_FIRST' } : {})).toMatchObject({
        problems: [],
        case: TYPED_CASE,
      });

      const sales = await Import.ofSales(shop, ...filesIn(await calc.type({ 'Ventas.csv': TYPED_SALES }, format)));
      await sales.apply();
      expect((await shop.list('salesRows')).map(({ period, quantity }) => [period, quantity])).toEqual([
        ['2026-01-15', 1200.5],
        ['2026-02-03', 2401],
        ['2026-03-04', 7],
      ]);
      await sales.undo();
    });

    test('a broken formula, which is a problem in its cell', async () => {
      const saved = await calc.type(
        { 'Demanda.csv': 'Cliente;Artículo;Cantidad\na;F50;=1/0\nb;F50;=RAIZ(-1)' },
        format,
      );
      const { problems } = await (await Import.ofData(shop, ...filesIn(saved))).preview();
      expect(problems).toMatchObject(['C2', 'C3'].map((cell) => ({ cell, message: expect.stringContaining('error') })));
    });
  });

  test.each([
    ['ods', /OpenDocument.*Save As.*\.xlsx/],
    ['xls', /old \.xls.*save it as an \.xlsx/],
  ])('saves as %s, which is refused with advice', async (format, advice) => {
    const saved = await calc.save({ 'datos.xlsx': await exportedData() }, format);
    const refusal = await chainplan('convert', path.join(saved, `datos.${format}`), path.join(folder, 'none.json'));
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(advice) });
    const { problems } = await (await Import.ofData(shop, ...filesIn(saved))).preview();
    expect(problems).toMatchObject([{ message: expect.stringMatching(/guárdelo|Guardar como/i) }]);
  });
});
