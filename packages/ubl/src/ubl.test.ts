import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { LIMITS, readUbl, sameUnit, unitCodeOf, writeUbl } from './index.js';
import { DOCUMENTS } from './testing/documents.js';

const read = (xml) => readUbl(Buffer.from(xml));
const LINE = {
  id: '1',
  item: { name: 'Añil “fino” €' },
  quantity: { value: '12.5', unit: 'KGM' },
  amount: { value: '0.1', currency: 'EUR' },
};
const ORDER = {
  type: 'Order',
  number: '007',
  issued: '2027-01-05',
  notes: [],
  orders: [],
  seller: { ids: ['M'] },
  buyer: { ids: [], name: 'Peña' },
  lines: [LINE],
};
const XML = writeUbl(ORDER);
const beforeItem = (xml) => XML.replace('<cac:Item>', `${xml}<cac:Item>`);
const utf16 = (xml) => Buffer.from(xml.replace('UTF-8', 'UTF-16'), 'utf16le');

const SPELLINGS = {
  'as written': (xml) => xml,
  'with a byte-order mark': (xml) => `\ufeff${xml}`,
  'in UTF-16': (xml) => utf16(`\ufeff${xml}`),
  'in UTF-16, high byte first': (xml) => utf16(`\ufeff${xml}`).swap16(),
  'in UTF-16 without a mark': utf16,
  'in UTF-16, declared as UTF-8': (xml) => Buffer.from(`\ufeff${xml}`, 'utf16le'),
  'in UTF-8, declared as UTF-16': (xml) => xml.replace('UTF-8', 'utf-16'),
  'without a declaration': (xml) => xml.slice(xml.indexOf('\n')),
  'after blank lines, with CRLF': (xml) => `\n\n${xml}`.replaceAll('\n', '\r\n'),
  'on one line': (xml) => xml.replace(/\n */g, ''),
  'with values on lines of their own': (xml) => xml.replace(/>([^<\n]+)</g, '>\n\t$1\n<!-- note --><'),
  'with other prefixes': (xml) =>
    xml
      .replace(/<(\/?)(\w+)([ >])/g, '<$1cbc:$2$3\0')
      .replace(/<(\/?)cbc:(\w+(?![\w]|[ >]\0))/g, '<$1$2')
      .replace(/<(\/?)cac:/g, '<$1ns2:')
      .replace(/xmlns="(.*?)" xmlns:cac="(.*?)" xmlns:cbc=/, 'xmlns:cbc="$1" xmlns:ns2="$2" xmlns=')
      .replaceAll('\0', ''),
};

test.each(Object.keys(DOCUMENTS))('any %s reads back as it was written, however the file is spelled', async (type) => {
  const property = fc.asyncProperty(DOCUMENTS[type], async (document) => {
    const xml = writeUbl(document);
    for (const [name, spell] of Object.entries(SPELLINGS)) expect(await read(spell(xml)), name).toEqual(document);
  });
  await fc.assert(property, { seed: 5, numRuns: 20 });
});

test.each(['ISO-8859-1', 'windows-1252', 'Latin1'])('a declared %s is read', async (encoding) => {
  expect(await readUbl(iconv.encode(XML.replace('UTF-8', encoding), 'windows-1252'))).toEqual(ORDER);
});

test('what XML cannot carry is replaced, and the rest of a text stays', async () => {
  const { notes } = await read(writeUbl({ ...ORDER, notes: ['a\u0001</cbc:Note>\ud800 &x;\n b'] }));
  expect(notes).toEqual(['a\ufffd</cbc:Note>\ufffd &x; b']);
});

describe('a number', () => {
  test.each([
    ['+012.500', '12.5'],
    ['.5', '0.5'],
    ['5.', '5'],
    ['1.234', '1.234'],
    ['<![CDATA[1]]>2', '12'],
    ['90071992547409931.01', '90071992547409931.01'],
  ])('%s is %s', async (given, value) => {
    expect((await read(XML.replace('12.5', given))).lines[0].quantity.value).toBe(value);
  });

  test.each(['12,5', '1,234.5', '1 234', '1e3', '0x10', 'NaN', 'INF', '', '.', '12 kg', '١٢', '1'.repeat(41)])(
    '"%s" is refused',
    async (given) => {
      const line = XML.split('\n').findIndex((each) => each.includes('12.5')) + 1;
      await expect(read(XML.replace('12.5', given))).rejects.toThrow(
        `Line ${line} of the file: Quantity is "${given}", which is not a number`,
      );
    },
  );
});

test('a line with a schedule becomes a line for each delivery', async () => {
  const delivery = (quantity, day) =>
    `<cac:Delivery><cbc:Quantity>${quantity}</cbc:Quantity><cac:RequestedDeliveryPeriod><cbc:EndDate>${day}</cbc:EndDate></cac:RequestedDeliveryPeriod></cac:Delivery>`;
  const { lines } = await read(beforeItem(delivery(10, '2027-01-31+01:00') + delivery(2.5, '2027-02-28')));
  expect(lines.map(({ id, quantity, dates, amount }) => [id, quantity, dates.start, amount])).toEqual([
    ['1', { value: '10', unit: 'KGM' }, '2027-01-31', undefined],
    ['1', { value: '2.5', unit: 'KGM' }, '2027-02-28', undefined],
  ]);
  await expect(read(beforeItem(delivery(10, '2027-01-31')))).rejects.toThrow('do not add up');
});

test('extensions may hold anything', async () => {
  const extension = '<e:UBLExtensions xmlns:e="urn:e"><x><Quantity>1,5</Quantity></x></e:UBLExtensions>';
  expect(await read(XML.replace('<cbc:UBLVersionID>', `${extension}$&`))).toEqual(ORDER);
});

const withDoctype = (doctype) => XML.replace('\n', `\n<!DOCTYPE Order ${doctype}>`).replace('007', '&x;');

test.each([
  ['an empty file', () => '', 'not XML'],
  ['a CSV', () => 'item,quantity', 'not XML'],
  ['a cut file', () => XML.slice(0, -30), 'The XML is broken'],
  ['two documents', () => XML + XML.slice(XML.indexOf('\n')), 'The XML is broken'],
  ['an entity', () => withDoctype('[<!ENTITY x "y">]'), 'Line 2 of the file: A DOCTYPE is not allowed'],
  ['an external entity', () => withDoctype('[<!ENTITY x SYSTEM "beside.txt">]'), 'A DOCTYPE is not allowed'],
  ['undeclared Latin-1', () => Buffer.from(XML, 'latin1'), 'as "UTF-8" text'],
  ['another encoding', () => XML.replace('UTF-8', 'EBCDIC'), 'as "EBCDIC" text'],
  ['an invoice', () => '<Invoice/>', '"Invoice" is not among'],
  ['an order that is not UBL', () => '<Order/>', 'must be in the namespace'],
  ['a quantity without its prefix', () => XML.replaceAll('cbc:Quantity', 'Quantity'), 'not in a namespace'],
  ['a misspelt quantity', () => XML.replaceAll('cbc:Quantity', 'cbc:Quantiy'), 'Quantiy is not a part of LineItem'],
  ['two quantities', () => beforeItem('<cbc:Quantity>1</cbc:Quantity>'), 'Quantity is given twice'],
  ['two units', () => XML.replace('unitCode', 'unitCode="TNE" unitCode'), 'duplicate attribute'],
  ['elements in a number', () => XML.replace('12.5', '1<cbc:ID/>2'), 'holds elements'],
  ['money without a currency', () => XML.replace(' currencyID="EUR"', ''), 'has no currencyID'],
  ['a day that does not exist', () => XML.replace('01-05', '02-30'), 'not a date'],
  ['a local date', () => XML.replace('2027-01-05', '05/01/2027'), 'not a date'],
  ['no number', () => XML.replace('007', ' '), 'ID is empty'],
  ['no lines', () => writeUbl({ ...ORDER, lines: [] }), 'has no OrderLine'],
  ['a long code', () => XML.replace('007', 'x'.repeat(LIMITS.word + 1)), 'more than 500 characters'],
  ['a large file', () => Buffer.alloc(LIMITS.megabytes * 2 ** 20 + 1), 'larger than 10 MB'],
  [
    'many attributes',
    () => beforeItem(`<cbc:Note ${Array.from({ length: 101 }, (_, i) => `a${i}=""`).join(' ')}/>`),
    'more than 100 attributes',
  ],
  ['deep nesting', () => beforeItem('<cac:Item>'.repeat(100_000)), 'nested more than 40 deep'],
  ['too many lines', () => XML.replace('</Order>', '<cac:OrderLine/>'.repeat(LIMITS.lines)), 'more than 10000 lines'],
  ['too many elements', () => beforeItem('<cbc:Note/>'.repeat(LIMITS.nodes)), 'more than 500000 elements'],
])('%s is refused', async (_, make, cause) => {
  await expect(read(make())).rejects.toMatchObject({ name: 'DocumentError', message: expect.stringContaining(cause) });
});

test('a unit is known by its words and its codes, and never taken for another', () => {
  expect(['t', 'Sacos', 'm³', 'EA', 'drum', 'ton'].map(unitCodeOf)).toEqual([
    'TNE',
    'XSA',
    'MTQ',
    'C62',
    'drum',
    'ton',
  ]);
  expect([sameUnit('kg', 'KGM'), sameUnit('Drum', 'DRUM'), sameUnit('t', 'KGM'), sameUnit('ton', 'TNE')]).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
