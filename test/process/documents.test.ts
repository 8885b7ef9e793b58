import fs from 'node:fs';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { Client } from '../support/client.js';
import { flourChain } from '../support/flour.js';
import { checkpoint } from '../support/probe.js';
import { useServer } from '../support/server.js';
import {
  base64Of,
  erpXml,
  readFile,
  sample,
  schemaErrors,
  UBL_FOLDER,
  WITHOUT_UBL_FOLDER,
  xmlOf,
} from '../support/ubl.js';

// The mill sells the shop 7 t, or 140 sacks, at 200 a tonne in each of two firm months.
const server = useServer();
const [JANUARY, FEBRUARY] = ['S/M/1/001', 'S/M/1/002'];
const REPORT =
  'outcome number problems warnings lines { quantity unit } effects { kind order period unit before after }';
const month = (n) => ({ start: `2027-0${n}-01`, end: `2027-0${n}-${n === 2 ? 28 : 31}` });
const euros = (value) => ({ value, currency: 'EUR' });
const tonnes = (value, line) => ({
  item: { sellersCode: 'flour' },
  quantity: { value: `${value}`, unit: 'TNE' },
  orderLine: '1',
  ...line,
});
const sacks = (value, line) => ({
  item: { buyersCode: 'F50', sellersCode: 'F50' },
  quantity: { value: `${value}`, unit: 'XSA' },
  ...line,
});
const response = (lines, head) => erpXml('OrderResponse', 'R-1', lines, { orders: [JANUARY], ...head });
const advice = (lines, head) => erpXml('DespatchAdvice', 'DN-1', lines, { orders: [JANUARY], ...head });
const order = (line, head) => erpXml('Order', 'PO-7', [sacks(140, { dates: month(1), ...line })], head);

let mill, shop, restore;
beforeAll(async () => {
  ({ mill, shop } = await flourChain(server, 'EXECUTION', { input: { firmPeriods: 2 } }));
  restore = await checkpoint(server);
});
beforeEach(() => restore());

const preview = (firm, xml, args) => firm.step('previewDocument', { document: base64Of(xml), ...args }, REPORT);
const receive = (firm, xml, args) => firm.step('receiveDocument', { document: base64Of(xml), ...args }, REPORT);
const download = (firm, args, field = 'orderDocuments') => firm.step(field, args, 'name base64');
const figures = async (firm, field) =>
  (await firm.inCycle('orders', `line { partner } ${field}`))
    .filter(({ line }) => line.partner)
    .map((each) => each[field]);
const confirmAll = () =>
  receive(mill, erpXml('OrderResponse', 'R-all', [], { orders: [JANUARY, FEBRUARY], code: 'AP' }));
const rows = async (firm, table, datasetId) =>
  firm.list('dataRows', { datasetId: datasetId ?? (await firm.dataset()).id, table });
const state = () =>
  server.sql(
    `SELECT ${['Order', 'OrderStep', 'OrderLink', 'ReceivedDocument', 'AuditEntry', 'Notification', 'Exception', 'Dataset', 'DataDemands', 'DataOutbound'].map((table) => `(SELECT jsonb_agg(t ORDER BY t::text) FROM "${table}" t) AS "${table}"`)}`,
  );

/** The preview and the real thing say the same, and neither changes anything. */
async function expectRefusal(firm, xml, cause) {
  const before = await state();
  const { outcome, problems } = await preview(firm, xml);
  expect([outcome, problems[0]]).toEqual(['REFUSED', expect.stringContaining(cause)]);
  await expect(receive(firm, xml)).rejects.toThrow(cause);
  expect(await state()).toEqual(before);
}

test.each([
  ['CLP', 6.0175, '1204', '1203'],
  ['KWD', 6.00001, '1200.002', '1200.003'],
])('amounts in %s are read and written at its minor unit', async (currency, quantity, value, wrong) => {
  await server.sql('UPDATE "Chain" SET currency = $1', currency);
  const worth = (amount) => response([tonnes(quantity, { amount: { value: amount, currency } })]);
  expect((await preview(mill, worth(wrong))).problems[0]).toContain(`at the agreed price it is ${value}.`);
  await receive(mill, worth(value));
  const [written] = await download(shop, { types: ['ORDER_RESPONSE'] });
  expect(xmlOf(written)).toContain(`<cbc:PayableAmount currencyID="${currency}">${value}<`);
});

test("an ERP's own order number carries through to the response and the despatch advice", async () => {
  const purchase = erpXml(
    'Order',
    'PO-7',
    [1, 2].map((n) => sacks(140, { dates: month(n), amount: euros('1400.00'), price: { amount: euros('10') } })),
  );
  expect((await receive(shop, purchase)).effects).toMatchObject(
    [JANUARY, FEBRUARY].map((order) => ({ kind: 'MATCHED', order, after: 140 })),
  );
  expect(await figures(mill, 'erpNumber')).toEqual(['PO-7', 'PO-7']);

  const answer = response([{ quantity: { value: '6', unit: 'TNE' }, code: '3' }, { code: '7' }], { orders: ['PO-7'] });
  const before = await state();
  const rehearsal = await preview(mill, answer);
  expect(await state()).toEqual(before);
  expect(rehearsal).toMatchObject({
    outcome: 'READY',
    effects: [{ kind: 'CONFIRMED', before: null, after: 6, unit: 't' }, { after: 0 }],
  });
  expect(await receive(mill, answer)).toEqual({ ...rehearsal, outcome: 'APPLIED' });
  expect(await figures(shop, 'confirmed')).toEqual([120, 0]);
  expect(await shop.inCycle('exceptions', 'kind value')).toContainEqual({ kind: 'CONFIRMATION', value: '200.00' });

  await receive(
    mill,
    advice([tonnes(2.5, { orderLine: '10' }), tonnes(1.5, { orderLine: '10' }), tonnes(0, { orderLine: '20' })], {
      orders: ['PO-7'],
    }),
  );
  expect(await figures(shop, 'dispatched')).toEqual([80, 0]);
  const [shipped] = await download(shop, { types: ['DESPATCH_ADVICE'] });
  expect(await readFile(shipped)).toMatchObject({
    number: 'DN-1',
    lines: [{ order: 'PO-7', orderLine: '10', item: { buyersCode: 'F50' }, quantity: { value: '80', unit: 'XSA' } }],
  });
  expect((await mill.list('auditTrail', {}, 'message')).map(({ message }) => message)).toEqual(
    expect.arrayContaining(['Received the despatch advice "DN-1".', 'Received the order response "R-1".']),
  );
  expect(await shop.list('receivedDocuments', { chainId: shop.chainId }, 'type number party')).toEqual([
    { type: 'ORDER', number: 'PO-7', party: 'Mill' },
  ]);
});

test("a seller's own number for an order stays with it", async () => {
  await receive(mill, erpXml('Order', 'SO-1', [tonnes(7, { dates: month(2) })]));
  expect([await figures(mill, 'erpNumber'), await figures(shop, 'erpNumber')]).toEqual([
    [null, 'SO-1'],
    [null, null],
  ]);
});

describe('a document counts once', () => {
  test('also when it comes at the same moment, or saved again', async () => {
    await confirmAll();
    const xml = advice([tonnes(2)]);
    const reports = await Promise.all([1, 2, 3, 4].map(() => receive(mill, xml)));
    expect(reports.map(({ outcome }) => outcome).sort()).toEqual(['APPLIED', 'DUPLICATE', 'DUPLICATE', 'DUPLICATE']);
    const before = await state();
    const savedAgain = Buffer.from(`\ufeff${xml.replace(/\n */g, '\r\n').replace('>2<', '> 2.00 <')}`, 'utf16le');
    expect(await receive(mill, savedAgain)).toMatchObject({ outcome: 'DUPLICATE', effects: [] });
    expect(await state()).toEqual(before);
    expect(await figures(mill, 'dispatched')).toEqual([2, 0]);
    await expectRefusal(mill, advice([tonnes(3)]), '"DN-1" is already recorded, with other content');
  });

  test('and does not undo a later one', async () => {
    await receive(mill, response([tonnes(6)]));
    await receive(mill, response([tonnes(5)], { number: 'R-2' }));
    expect((await receive(mill, response([tonnes(6)]))).outcome).toBe('DUPLICATE');
    await expectRefusal(mill, response([tonnes(4)]), 'with other content');
    expect(await figures(mill, 'confirmed')).toEqual([5, null]);
  });

  test('also when its dispatch was typed in, or when it is one that we wrote', async () => {
    await confirmAll();
    const [orderId] = await figures(mill, 'id');
    await mill.step('dispatchOrders', {
      orders: [
        { orderId, quantity: 2, reference: 'DN-1' },
        { orderId, quantity: 1 / 3 },
      ],
    });
    expect((await receive(mill, advice([tonnes(2)]))).outcome).toBe('DUPLICATE');
    await expectRefusal(mill, advice([tonnes(2, { order: FEBRUARY })]), 'with other content');
    const before = await mill.orders();
    const outcomes = [];
    for (const file of await download(mill, { orderIds: [orderId] }))
      outcomes.push([file.name, (await receive(mill, xmlOf(file))).outcome]);
    expect(outcomes).toEqual([
      ['Order-S-M-1-001.xml', 'APPLIED'],
      ['OrderResponse-S-M-1-001-R1.xml', 'APPLIED'],
      ['DespatchAdvice-DN-1.xml', 'DUPLICATE'],
      ['DespatchAdvice-S-M-1-001-D2.xml', 'DUPLICATE'],
    ]);
    expect(await mill.orders()).toEqual(before);
  });
});

test('a despatch advice counts in the period in which the goods left', async () => {
  await confirmAll();
  const { effects, warnings } = await receive(
    mill,
    advice([tonnes(7, { dates: month(2) }), tonnes(1, { order: FEBRUARY })]),
  );
  expect(effects.map(({ period }) => period)).toEqual(['2027-02', '2027-02']);
  expect(warnings).toEqual([expect.stringContaining('Line "20": It left on 2027-01-10, before the period')]);
  await expectRefusal(
    mill,
    advice([tonnes(1, { order: FEBRUARY, dates: month(3) })], { number: 'DN-2' }),
    'The period must be 2027-02',
  );
});

test.each(
  [
    [
      'mill',
      response([tonnes(6), tonnes(8, { order: FEBRUARY })]),
      'Line "20": Order S/M/1/002: It is more than was ordered.',
    ],
    [
      'mill',
      response([tonnes(6, { quantity: { value: '6', unit: 'KGM' } })]),
      'is in "KGM", and you count "flour" in "t"',
    ],
    ['mill', response([tonnes(6), tonnes(-1)]), 'Line "20": The quantity must be 0 or more'],
    ['mill', response([tonnes(6, { item: { sellersCode: 'bran' } })]), 'the item "bran"'],
    [
      'mill',
      response([tonnes(6, { price: { amount: euros('200.01') } })]),
      'The price is 200.01 EUR / 1, and 200 EUR / 1 t was agreed',
    ],
    ['mill', response([tonnes(6, { code: 'Disputed' })]), 'The status "Disputed"'],
    ['mill', response([{ code: '3' }]), 'It has no quantity'],
    ['mill', response([tonnes(6, { code: '5' })], { code: 'RE' }), 'in a response that rejects'],
    ['mill', response([]), 'neither accepts nor rejects'],
    ['mill', response([], { code: 'AB' }), 'The status "AB"'],
    ['mill', response([], { code: 'AP', orders: ['PO-9'] }), 'no order "PO-9"'],
    ['mill', advice([tonnes(1)]), 'Confirm the order first'],
    ['mill', advice([tonnes(1)], { code: 'Cancelled' }), 'The status "Cancelled"'],
    ['shop', response([], { code: 'AP' }), 'Only the seller, Mill,'],
    ['shop', advice([sacks(1)]), 'Only the seller, Mill,'],
    [
      'shop',
      order({ quantity: { value: '150', unit: 'XSA' } }),
      'It orders 150, and the agreed order S/M/1/001 is for 140',
    ],
    ['shop', order({ quantity: { value: '140' } }), 'The quantity has no unit'],
    ['shop', order({ amount: euros('1400.01') }), 'The amount is 1400.01 EUR, and at the agreed price it is 1400.00'],
    ['shop', order({ amount: { value: '1400', currency: 'USD' } }), 'Line "10": The currency is "USD"'],
    ['shop', order({ amount: euros('1400') }, { total: euros('1500') }), 'The total is 1500'],
    ['shop', order({ dates: undefined }), 'several orders: S/M/1/001, S/M/1/002'],
    ['shop', order({ dates: month(3) }), 'are due in 2027-01, 2027-02'],
    ['shop', order({}, { seller: { ids: ['X'] } }), '"X" is not one of your partners'],
    ['shop', order({}, { buyer: { ids: ['X'] } }), 'Your company is not a party'],
    ['shop', erpXml('Forecast', 'F', [sacks(1, { dates: month(1) })]), 'Only its seller can apply it'],
    [
      'mill',
      erpXml('Forecast', 'F', [tonnes(1, { dates: month(1) })], { buyer: { ids: ['X'] } }),
      'The buyer "X" is neither',
    ],
    [
      'mill',
      erpXml('Forecast', 'F', [tonnes(1, { dates: { ...month(1), end: '2027-02-01' } })]),
      'from 2027-01 to 2027-02',
    ],
    [
      'mill',
      erpXml(
        'Forecast',
        'F',
        [1, 2].map((n) => tonnes(n, { dates: month(1) })),
      ),
      'days that line "10" has too',
    ],
    ['mill', erpXml('Forecast', 'F', [tonnes(1, { dates: month(1), to: 'depot' })]), 'no lane or scenario "depot"'],
    [
      'shop',
      erpXml('Forecast', 'F', [sacks(1, { dates: month(1) })], { seller: { ids: ['S'] }, buyer: undefined }),
      'several buyers',
    ],
  ].map(([who, xml, cause]) => ({ who, xml, cause })),
)('the $who is refused, and nothing changes: $cause', ({ who, xml, cause }) =>
  expectRefusal({ mill, shop }[who], xml, cause),
);

describe('a forecast', () => {
  test("of a partner's orders sets only the periods that it names, and a new version sets them again", async () => {
    const halves = [
      { start: '2027-02-01', end: '2027-02-14' },
      { start: '2027-02-15', end: '2027-02-28' },
    ];
    const lines = [
      tonnes(0.1, { dates: halves[0] }),
      tonnes(0.2, { dates: halves[1] }),
      tonnes(9, { dates: month(5) }),
    ];
    const { effects } = await receive(mill, erpXml('Forecast', 'F', lines, { buyer: { ids: [], name: 'SHOP' } }));
    expect(effects).toMatchObject([{ kind: 'FORECAST', period: '2027-02', before: 8, after: 0.3 }, { after: 9 }]);
    const { warnings } = await receive(
      mill,
      erpXml('Forecast', 'F', [tonnes(4, { dates: halves[0] })], { version: '2' }),
    );
    expect(warnings[0]).toContain('cover 14 of the 28 days of 2027-02');
    expect((await rows(mill, 'OUTBOUND'))[0].forecast).toEqual({
      '2027-01': 8,
      '2027-02': 4,
      '2027-03': 8,
      '2027-05': 9,
    });
  });

  test("of a customer's becomes demand, in the alternative that is named", async () => {
    const { id: first } = await shop.dataset();
    const { id } = await shop.call('createDataset', { chainId: shop.chainId, name: 'High', copyOf: first }, 'id');
    const lines = [sacks(100, { dates: month(3), code: 'BASE' }), sacks(30, { dates: month(3), code: 'PROMOTIONAL' })];
    const xml = erpXml('Forecast', 'F', lines, { seller: { ids: ['S'] }, buyer: { ids: ['town'] } });
    await expectRefusal(shop, xml, 'several alternatives');
    await expect(preview(shop, xml, { datasetId: (await mill.dataset()).id })).rejects.toMatchObject({
      code: 'NOT_FOUND',
    });
    await receive(shop, xml, { datasetId: id });
    const demand = async (datasetId) => (await rows(shop, 'DEMANDS', datasetId)).map(({ quantity }) => quantity);
    expect([await demand(first), await demand(id)]).toEqual([
      [40, 100],
      [40, { '2027-01': 100, '2027-02': 100, '2027-03': 130 }],
    ]);
  });

  test('goes out from the agreed plan, and its seller can take it in', async () => {
    const [[bought], [sold]] = [
      await download(shop, {}, 'forecastDocuments'),
      await download(mill, {}, 'forecastDocuments'),
    ];
    expect((await readFile(bought)).lines).toMatchObject(
      [1, 2, 3].map((n) => ({ quantity: { value: '140', unit: 'XSA' }, dates: month(n) })),
    );
    await receive(mill, xmlOf(sold));
    expect((await rows(mill, 'OUTBOUND'))[0].forecast).toEqual({ '2027-01': 7, '2027-02': 7, '2027-03': 7 });
  });
});

test('each end gets the order in its own codes and units, for the same money', async () => {
  const [[bought], [sold]] = [await download(shop), await download(mill)];
  const head = { number: JANUARY, total: euros('1400'), seller: { name: 'Mill' }, buyer: { ids: ['S'] } };
  expect(await readFile(bought)).toMatchObject({
    ...head,
    lines: [
      {
        item: { buyersCode: 'F50' },
        quantity: { value: '140' },
        price: { amount: euros('200'), per: { value: '20' } },
        from: 'works',
        to: 'store',
      },
    ],
  });
  expect(await readFile(sold)).toMatchObject({ ...head, lines: [tonnes(7, { orderLine: undefined })] });
  expect(xmlOf(sold)).not.toContain('F50');
  const own = (await mill.orders()).find(({ kind }) => kind === 'PRODUCTION');
  await expect(download(shop, { orderIds: [own.id] })).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test('a viewer downloads but does not receive, and a file that cannot be read says why in Spanish', async () => {
  const keyFor = async (role) => {
    const { secret } = await mill.call('createApiKey', { name: role, roles: [role] }, 'secret');
    return new Client(server.url, { authorization: `Bearer ${secret}`, 'accept-language': 'es' });
  };
  const [viewer, planner, { cycleId }] = [await keyFor('VIEWER'), await keyFor('PLANNER'), mill];
  const xml = response([tonnes('6,5')]);
  expect(await viewer.call('orderDocuments', { cycleId })).toHaveLength(2);
  for (const field of ['previewDocument', 'receiveDocument'])
    expect((await viewer.refused(field, { cycleId, document: base64Of(xml) })).code).toBe('FORBIDDEN');
  expect((await planner.refused('receiveDocument', { cycleId, document: base64Of(xml) })).message).toMatch(
    /^Línea \d+ del archivo: Quantity es "6,5"/,
  );
  expect((await planner.refused('receiveDocument', { cycleId, document: xml })).message).toBe(
    'Envíe el archivo en base64.',
  );
});

test("the manual's examples run", async () => {
  const manual = fs.readFileSync(new URL('../../docs/erp.md', import.meta.url), 'utf8');
  const variables = { cycleId: mill.cycleId, document: base64Of(/```xml\n(.*?)```/s.exec(manual)[1]) };
  for (const [, query] of manual.matchAll(/```graphql\n(.*?)```/gs))
    expect((await mill.send(query, variables)).errors).toBeUndefined();
  expect(await figures(mill, 'confirmed')).toEqual([6, null]);
});

describe("with OASIS's files", () => {
  beforeEach(({ skip }) => skip(!UBL_FOLDER, WITHOUT_UBL_FOLDER));

  test('what the server writes is valid', async () => {
    await confirmAll();
    await receive(mill, advice([tonnes(1), tonnes(2, { order: FEBRUARY })], { number: '<DN & "1">' }));
    const files = [...(await download(shop)), ...(await download(shop, {}, 'forecastDocuments'))];
    for (const [type, count] of Object.entries({ Order: 2, OrderResponse: 2, DespatchAdvice: 1, Forecast: 1 })) {
      const documents = files.filter(({ name }) => name.startsWith(`${type}-`)).map(xmlOf);
      expect([documents.length, await schemaErrors(type, documents)]).toEqual([count, []]);
    }
  });

  test("a stranger's document is shown, with why it cannot be applied", async () => {
    expect(await preview(mill, sample('DespatchAdvice-2.0-Example'))).toMatchObject({
      outcome: 'REFUSED',
      number: '565899',
      lines: [{ quantity: '90', unit: 'KGM' }],
      problems: [
        expect.stringContaining('not a party to this document, which names "Consortial" and "IYT Corporation"'),
      ],
    });
  });
});
