import { decimalMarkOf, type Language } from '@chainplan/tables';
import { stringify } from 'csv-stringify/sync';
import type { Literal, WrittenSheet } from '../cells.js';
import { guard, needsGuard } from '../spelling/literals.js';
import { writeNumber } from '../spelling/numbers.js';

/** Text is quoted wherever any delimiter could split it, lest its second half open as a formula. */
function asField(value: string): { value: string; quoted: boolean } {
  return { value, quoted: /[,;|\t\r\n]|\s$/.test(value) };
}

/** As a spreadsheet of that language expects it. Without the byte-order mark, Excel takes UTF-8 for its own code page. */
export function writeCsv({ rows }: WrittenSheet, locale?: Language): Uint8Array {
  const hasComma = !!locale && decimalMarkOf(locale) === ',';
  return Buffer.from(
    stringify(rows as unknown[][], {
      delimiter: hasComma ? ';' : ',',
      bom: !!locale,
      cast: {
        number: (value) => writeNumber(value, hasComma ? 'comma' : 'point'),
        boolean: String,
        string: (words) => asField(needsGuard(words) ? guard({ literal: words }) : words),
        object: (literal) => asField(guard(literal as unknown as Literal)),
      },
    }),
  );
}
