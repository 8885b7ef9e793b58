import { expect, it } from 'vitest';
import { parseJson } from './json.js';

const source = '{"name": "Ñandú"}';

it.each([
  ['UTF-8', Buffer.from(source)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${source}`)],
  ['UTF-16', Buffer.from(source, 'utf16le')],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${source}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${source}`, 'utf16le').swap16()],
])('reads %s', (_, bytes) => {
  expect(parseJson(bytes)).toEqual({ name: 'Ñandú' });
});

it.each([
  [Buffer.from(`\n${source}`, 'latin1'), 'Line 2 is not UTF-8 text'],
  [Buffer.from(' \n'), 'The file is empty.'],
  [Buffer.from('{\n  "a": 1\n  "b": 2}'), 'comma expected near "\\"b\\"" at line 3, column 3'],
  [Buffer.from('{"a": NaN}'), 'near "NaN" at line 1, column 7'],
  [Buffer.from('['.repeat(100_000)), 'nesting too deep'],
  [Buffer.from('{"lanes": [{}, {"price": 1, "price": 2}]}'), 'lanes, row 2, field price: "price" is given twice'],
])('refuses bad file %#', (bytes, message) => {
  expect(() => parseJson(bytes)).toThrow(message);
});
