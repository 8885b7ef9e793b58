import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { LIMITS } from '../limits.js';
import { file, problemsOf, workbook } from '../testing/files.js';
import { openFiles, writeFile } from './files.js';

const rowsOf = async (given) => (await openFiles([given]))[0].rows;
const refusalOf = async (...files) => (await problemsOf(openFiles(files))).join();

test.each([
  [
    'a,b\r1,2\r\n3,4\n',
    [
      ['a', 'b'],
      ['1', '2'],
      ['3', '4'],
    ],
  ],
  ['Prices, by site, 2027\na;b\nx;1,5\ny;2,5', [['Prices, by site, 2027'], ['a', 'b'], ['x', '1,5'], ['y', '2,5']]],
  [
    'a,b,c\nx,p;q,1\ny,r;s,2',
    [
      ['a', 'b', 'c'],
      ['x', 'p;q', '1'],
      ['y', 'r;s', '2'],
    ],
  ],
  [
    'a\tb\tc\n\t"1,5"\t\n\t\t2',
    [
      ['a', 'b', 'c'],
      [undefined, '1,5', undefined],
      [undefined, undefined, '2'],
    ],
  ],
  [
    'a, b\n"x, y" , "2"',
    [
      ['a', 'b'],
      ['x, y', '2'],
    ],
  ],
  [
    'a,b\n12" pipe,="007"',
    [
      ['a', 'b'],
      ['12" pipe', { literal: '007' }],
    ],
  ],
  [
    "a,b\n's-Hertogenbosch,#¡REF!",
    [
      ['a', 'b'],
      ["'s-Hertogenbosch", { error: '#¡REF!' }],
    ],
  ],
])('the CSV %j', async (content, rows) => {
  expect(await rowsOf(file('a.csv', content))).toEqual(rows);
});

test('Windows-1252 has a euro sign, and UTF-16 needs no byte-order mark', async () => {
  expect(await rowsOf(file('a.csv', [0x80, 0x3b, 0xf1]))).toEqual([['€', 'ñ']]);
  expect(await rowsOf(file('a.csv', Buffer.from('año\tb', 'utf16le').swap16()))).toEqual([['año', 'b']]);
});

test('a workbook gives stored values, with what their formats say', async () => {
  const cells = [
    { v: 7, format: 'code' },
    { v: 0.05, format: 'percent' },
    { v: 59, format: 'date' },
    { v: 61, format: 'date' },
    { v: 3, format: 'money' },
    { v: 4, formula: '2+2' },
    { formula: '2+2' },
  ];
  expect(await rowsOf(workbook({ a: [cells] }))).toEqual([
    [
      { number: 7, padded: '00007' },
      { number: 0.05, percent: true },
      { serial: 59, date: '1900-02-28' },
      { serial: 61, date: '1900-03-01' },
      3,
      4,
      { error: '' },
    ],
  ]);
});

test('text that starts like a formula is written as text', () => {
  const sheet = { name: '=a/b', rows: [['=h'], ['=1+1'], ['+x'], ['-x'], ['@x'], ['\t=x'], ['x;=1'], [-5]] };
  expect(Buffer.from(writeFile('t', [sheet], 'csv').bytes).toString()).toBe(
    `'=h\n'=1+1\n'+x\n'-x\n'@x\n"'\t=x"\n"x;=1"\n-5\n`,
  );
  const xml = Buffer.from(unzipSync(writeFile('t', [sheet], 'xlsx').bytes)['xl/worksheets/sheet1.xml']).toString();
  expect([xml.match(/t="inlineStr"/g).length, xml.includes('<f')]).toEqual([7, false]);
});

test('the apostrophes of an exported CSV are taken off in the workbook that it was saved as', async () => {
  expect(await rowsOf(workbook({ a: [["'=1+1", "''-x", "'Total", "'s-Hertogenbosch", "'27"]] }))).toEqual([
    [{ literal: '=1+1' }, { literal: "'-x" }, { literal: 'Total' }, "'s-Hertogenbosch", "'27"],
  ]);
});

const OLE = Buffer.from('d0cf11e0a1b11ae1', 'hex');
const sheetOf = (xml) => workbook({ a: [] }, { parts: { 'xl/s0.xml': xml } });
const edited = ({ name, bytes }, edit) => ({ name, bytes: (edit(bytes, bytes.lastIndexOf('PK\x01\x02')), bytes) });

test.each([
  ['an old workbook', () => file('a.xls', OLE), /old \.xls.*save it as an \.xlsx/],
  [
    'an encrypted workbook',
    () => file('a.xlsx', Buffer.concat([OLE, Buffer.from('EncryptedPackage', 'utf16le')])),
    /encrypted.*remove its password/,
  ],
  ['another kind of zip', () => file('a.ods', zipSync({ 'content.xml': Buffer.from('<a/>') })), /save it as an \.xlsx/],
  [
    'an OpenDocument workbook',
    () => file('a.ods', zipSync({ mimetype: Buffer.from(''), 'content.xml': Buffer.from('<a/>') })),
    /OpenDocument.*Save As.*\.xlsx/,
  ],
  ['a web page named .xls', () => file('a.xls', '<html><table>'), /web page/],
  [
    'a mixed encoding',
    () => file('a.csv', Buffer.concat([Buffer.from('a\né\n'), Buffer.from([0xe9])])),
    /Line 2: the encoding is mixed/,
  ],
  ['an open quote', () => file('a.csv', 'a,b\n"x,1\ny,2'), /Row 2: a quotation mark/],
  ['a download that was cut short', () => file('a.xlsx', workbook({ a: [[1]] }).bytes.subarray(0, 300)), /damaged/],
  ['a wrong checksum', () => edited(workbook({ a: [[1]] }), (bytes, last) => bytes[last + 16]++), /damaged/],
  [
    'a part that is larger than it says',
    () => edited(workbook({ a: [['x'.repeat(9999)]] }), (bytes, last) => bytes.writeUInt32LE(10, last + 24)),
    /damaged/,
  ],
  ['an entity', () => sheetOf('<!DOCTYPE a [<!ENTITY b "c">]><worksheet/>'), /damaged/],
  ['too many bytes', () => file('a.csv', Buffer.alloc(LIMITS.bytes + 1)), /limit of 50 MB/],
  [
    'too many bytes unpacked',
    () => edited(workbook({ a: [] }), (bytes, last) => bytes.writeUInt32LE(2 ** 31, last + 24)),
    /Unpacked.*400 MB/,
  ],
  ['too many rows', () => file('a.csv', '1\n'.repeat(LIMITS.rows + 1)), /1,048,576 rows/],
  ['too many cells', () => file('a.csv', `${','.repeat(9999)}\n`.repeat(1001)), /10,000,000 cells/],
  [
    'too many cells, far apart',
    () =>
      sheetOf(
        `<worksheet>${Array.from({ length: 700 }, (_, i) => `<c r="XFD${i + 1}"><v>1</v></c>`).join('')}</worksheet>`,
      ),
    /10,000,000 cells/,
  ],
  ['too long a cell', () => sheetOf(`<worksheet>${'x'.repeat(3e6)}</worksheet>`), /limit of 1 MB/],
  ['too deep a nesting', () => sheetOf('<a>'.repeat(1e5)), /64 levels/],
])('%s is refused, with the reason', async (_, make, reason) => {
  expect(await refusalOf(make())).toMatch(reason);
});
