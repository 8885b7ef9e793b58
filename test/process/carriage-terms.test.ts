import { expect, test } from 'vitest';
import { asChanges, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { freightChain } from '../support/freight.js';
import { csv, Import } from '../support/imports.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { base64Of, erpXml, xmlOf } from '../support/ubl.js';

const server = useServer();
const TERMS = { carrier: 'W', route: 'north', shipper: 'M', vehicleCapacity: 10, rate: 20, minimumCharge: 50 };

const agree = (firm, ...rows) =>
  firm.revise('editDefinition', { changes: asChanges({ carriage: rows.map((row) => ({ ...TERMS, ...row })) }) });
const reviewOf = (firm) => firm.step('definitionReview', {}, 'gaps warnings');
const heardBy = async (firm) =>
  JSON.stringify([
    await firm.inCycle('definitionRows', undefined, { table: 'CARRIAGE' }),
    await firm.inCycle('definitionRevisions', 'changes { summary }'),
    await firm.list('notifications', {}, 'message'),
    await reviewOf(firm),
  ]);

test("a shipper's terms reach only its carrier, which cannot sign for two kinds of vehicle", async () => {
  const { mill, dairy, shop, wheels } = await freightChain(server);
  await agree(mill, { vehicleCapacity: 7531, rate: 8642 });
  expect(await heardBy(wheels)).toContain('Carriage, Wheels, north, Mill: Rate');
  for (const other of [dairy, shop]) expect(await heardBy(other)).not.toMatch(/7,?531|8,?642|north, Mill/);
  expect(await reviewOf(mill)).toEqual({ gaps: [], warnings: [] });
  expect(await reviewOf(wheels)).toEqual({ gaps: [expect.stringContaining('one kind of vehicle')], warnings: [] });
  await expect(wheels.revise('signDefinition')).rejects.toThrow('one kind of vehicle');
  await expect(agree(wheels, { vehicleCapacity: 12 })).rejects.toThrow('"M", Vehicle capacity: The route "north"');
  await expect(agree(dairy, {})).rejects.toThrow("only rows that carry your own company's code");

  await agree(
    wheels,
    { leg: 'out', vehicleCapacity: 7531, rate: 8642 },
    { shipper: 'D', vehicleCapacity: 7531, rate: 0, minimumCharge: 0 },
  );
  expect((await reviewOf(wheels)).warnings).toEqual([
    expect.stringContaining('Wheels, north, Dairy has no rate'),
    expect.stringContaining('Without a leg'),
  ]);
  await wheels.revise('signDefinition');
});

test('a carrier that leaves takes its terms along, and its shippers are told which cell to mend', async () => {
  const { mill, wheels } = await freightChain(server);
  await wheels.step('leaveChain');
  expect(await mill.inCycle('definitionRows', undefined, { table: 'CARRIAGE' })).toEqual([]);
  const { problems } = await mill.call(
    'dataReview',
    { datasetId: (await mill.dataset()).id },
    'problems { table field }',
  );
  expect(problems).toEqual([{ table: 'OUTBOUND', field: 'carrier' }]);
});

test("exports come back unchanged, and an import's problems name their cells", async () => {
  const { mill, wheels } = await freightChain(server);
  const file = 'name base64';
  for (const firm of [mill, wheels]) {
    const data = await firm.call('exportData', { datasetId: (await firm.dataset()).id, format: 'XLSX' }, file);
    const terms = await firm.step('exportDefinition', { format: 'CSV' }, file);
    for (const draft of [await Import.ofData(firm, data), await Import.ofDefinition(firm, terms)]) {
      const { problems, notes, changes } = await draft.preview({ replace: true });
      expect([...problems, ...notes, ...changes.filter((each) => each.added + each.changed + each.removed)]).toEqual(
        [],
      );
      expect(changes.map(({ table }) => table)).toContainEqual(expect.stringMatching(/routes|carriage/));
    }
  }
  const routes = csv('Recorridos.csv', 'Código;Capacidad del vehículo;Tasa;Flota\nsur;8;3;camiones');
  const { problems } = await (await Import.ofData(wheels, routes)).preview({ askInDoubt: true });
  expect(problems).toMatchObject([
    { cell: 'D2', message: expect.stringContaining('not in fleets') },
    { cell: 'C2', message: expect.stringContaining('Nobody would pay this') },
  ]);
});

test.runIf(IS_LONG)('documents tell two modes apart', async () => {
  const { mill, shop, firms } = await flourChain(server);
  const lane = { seller: 'M', from: 'works', buyer: 'S', to: 'store', item: 'flour' };
  await mill.revise('editDefinition', { changes: asChanges({ lanes: [{ ...lane, mode: 'rail', price: 150 }] }) });
  const forecast = (value, mode) => ({
    item: { sellersCode: 'flour' },
    quantity: { value, unit: 'TNE' },
    dates: { start: '2027-01-01', end: '2027-01-31' },
    mode,
  });
  const take = (firm, step, xml) => firm.step(step, { document: base64Of(xml) }, 'problems effects { subject after }');
  const { effects } = await take(
    mill,
    'receiveDocument',
    erpXml('Forecast', 'F-1', [forecast('4'), forecast('9', 'rail')]),
  );
  expect(effects.map(({ subject, after }) => [subject.includes('rail'), after])).toEqual([
    [false, 4],
    [true, 9],
  ]);
  const slip = await take(mill, 'previewDocument', erpXml('Forecast', 'F-2', [forecast('4', 'rial')]));
  expect(slip.problems).toEqual([expect.stringContaining('no lane or scenario "rial"')]);

  await mill.enter({
    outbound: [{ site: 'works', item: 'flour', partner: 'S', partnerSite: 'store', mode: 'rail', forecast: 9 }],
  });
  await runTo(firms, 'EXECUTION');
  const orders = (await shop.step('orderDocuments', { types: ['ORDER'] }, 'name base64')).map(xmlOf);
  const byRail = orders.find((xml) => xml.includes('>rail<'));
  expect((await take(shop, 'previewDocument', byRail)).problems).toEqual([]);
  const priced = byRail.replace(/(<cbc:PriceAmount[^>]*>)[\d.]+/, '$1200');
  expect((await take(shop, 'previewDocument', priced)).problems).toEqual([expect.stringContaining('150 EUR')]);
});
