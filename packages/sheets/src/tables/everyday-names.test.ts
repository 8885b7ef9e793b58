import { CALENDARS, checkCompanyData, checkDefinition, companyTables, definitionTables } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { memberExamples } from '../cases/examples.js';
import { openFiles, writeFile } from '../formats/files.js';
import { Report } from '../report.js';
import { caseOf, csvs, inWords } from '../testing/files.js';
import { readDatedTables } from './dated-tables.js';
import { overlay } from './overlay.js';
import { writeTable } from './write-table.js';

// All of these files are invented.
const stored = { items: [{ id: 'H', unit: 't' }], sites: [{ id: 'Bogotá' }, { id: 'Cali' }] };
const lane = { from: 'Cali', to: 'Bogotá', item: 'H' };

async function read(files, { tables = companyTables, askInDoubt, needs } = {}) {
  const report = new Report();
  const sheets = await openFiles(Array.isArray(files) ? files : csvs(files));
  const { rows } = readDatedTables(sheets, tables, 'month', { askInDoubt }, report, { stored, needs });
  expect(inWords(report.problems)).toEqual([]);
  const plain = Object.entries(rows).map(([name, all]) => [name, all.map((row) => overlay({}, row, []))]);
  return { rows: Object.fromEntries(plain), notes: inWords(report.notes).join('\n') };
}

describe.each([true, false])('with questions %s', (askInDoubt) => {
  const remarks = {
    transfers: 'from,to,item,transportCost,mode,route,Size,Carrier\nCali,Bogotá,H,5,truck,Vía 25,large,Acme',
    items: 'id,unit,family\nH,t,Harinas',
  };

  test("a planner's remarks stay remarks", async () => {
    const { rows, notes } = await read(remarks, { askInDoubt });
    expect(rows).toEqual({ transfers: [{ ...lane, transportCost: 5 }], items: stored.items });
    expect(notes).toContain('"mode", "route", "Size", and "Carrier". To plan with them, tick');
  });

  test.each(['Routes', 'Tarifas'])('freight between sites under "%s" is still that', async (name) => {
    const files = { [name]: 'Origen,Destino,Producto,Flete\nCali,Bogotá,H,5' };
    for (const needs of [[], ['transport']])
      expect((await read(files, { askInDoubt, needs })).rows).toEqual({ transfers: [{ ...lane, transportCost: 5 }] });
  });

  test('a mode that tells rows apart is read, and nothing else with it', async () => {
    const files = { transfers: 'From,To,Item,Capacity,Mode,Route\nCali,Bogotá,H,1,,a\nCali,Bogotá,H,2,rail,b' };
    const { rows } = await read(files, { askInDoubt });
    expect(rows.transfers).toEqual([
      { ...lane, capacity: 1 },
      { ...lane, capacity: 2, mode: 'rail' },
    ]);
  });

  test('the names count once the company asks for them, or the files list routes', async () => {
    const transfers = 'From,To,Item,Capacity,Route\nCali,Bogotá,H,5,van';
    const routes = 'id,vehicleCapacity\nvan,8';
    for (const { rows } of [
      await read({ transfers }, { askInDoubt, needs: ['transport'] }),
      await read({ transfers, routes }, { askInDoubt }),
    ])
      expect(rows.transfers).toEqual([{ ...lane, capacity: 5, route: 'van' }]);
  });
});

test('codes and capacities on a sheet of any name are no fleets', async () => {
  const files = { transfers: 'from,to,item,capacity,route\nCali,Bogotá,H,5,Vía 25', Hoja1: 'Code,Capacity\nCali,5' };
  expect((await read(files)).rows).toEqual({ transfers: [{ ...lane, capacity: 5 }] });
});

test("a carrier's lists go by their usual names, and a measure is pointed out", async () => {
  const files = {
    Recorridos: 'Ruta;Capacidad (t);Costo por viaje;Viajes;Flota\nnorte;24;900;12;mulas',
    Flotas: 'Flota;Capacidad\nmulas;40',
    Tarifas: 'Recorrido;Desde;Hasta;Tarifa;Flete mínimo\ntren;100;200;20;30',
  };
  expect(await read(files, { askInDoubt: true, needs: ['transport'] })).toEqual({
    rows: {
      routes: [{ id: 'norte', vehicleCapacity: 24, tripCost: 900, trips: 12, fleet: 'mulas' }],
      fleets: [{ id: 'mulas', capacity: 40 }],
      tariffs: [{ route: 'tren', from: 100, rate: 20, minimumCharge: 30 }],
    },
    notes: expect.stringContaining('"Capacidad (t)" is not converted'),
  });
  const others = { routes: 'Route,Truck capacity\nnorth,10', Tarifas: 'Ruta;Desde;Tarifa;Mínimo\ntren;100;20;30' };
  expect((await read(others, { needs: ['transport'] })).rows).toEqual({
    routes: [{ id: 'north', vehicleCapacity: 10 }],
    tariffs: [{ route: 'tren', from: 100, rate: 20, minimumCharge: 30 }],
  });
});

test.each([1, 2])('a case of format %d keeps its remarks on lanes', async (format) => {
  const { lanes } = await caseOf(
    csvs({
      case: `kind,formatVersion\nchain,${format}`,
      periods: 'period\n2027-01',
      companies: 'id\nA',
      sites: 'id,company\nCali,A\nBogotá,A',
      items: 'id\nH',
      lanes: 'from,to,item,transportCost,mode,route,size\nCali,Bogotá,H,5,truck,Vía 25,large',
      Routes: 'Road,Tolls,Remarks\nVía 25,3,slow',
    }),
  );
  expect(lanes).toEqual([{ ...lane, transportCost: 5 }]);
});

test.each([
  ['en', 'xlsx'],
  ['es', 'csv'],
])("a member's examples are sound, and come back from %s in %s", async (language, format) => {
  const { DATA, DEFINITION } = memberExamples(language, [], 'A', 'B', ['transport', 'commitments', 'families']);
  const { fleets, routes, tariffs, transfers } = DATA;
  expect([
    ...checkCompanyData(DATA, CALENDARS.MONTH),
    ...checkDefinition(DEFINITION, CALENDARS.WEEK, ['A', 'B']),
  ]).toEqual([]);
  for (const [tables, given] of [
    [companyTables, { items: DATA.items, sites: DATA.sites, fleets, routes, tariffs, transfers }],
    [definitionTables, DEFINITION],
  ]) {
    const sheets = Object.keys(given).map((name) =>
      writeTable(name, tables[name], given[name], { language, periods: [] }),
    );
    expect((await read([writeFile('a', sheets, format, language)], { tables })).rows).toEqual(given);
  }
});
