import { isUtf8 } from 'node:buffer';
import { text } from '@chainplan/tables';
import iconv from 'iconv-lite';
import type { NamedBytes } from '../cells.js';
import { refuse } from '../report.js';

const SAVE_AS = text(
  'Save it as "CSV UTF-8" or as an .xlsx workbook.',
  'Guárdelo como "CSV UTF-8" o como libro .xlsx.',
);

/** UTF-8, UTF-16, or else Windows-1252. */
export function decodeText({ name, bytes }: NamedBytes): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const wide = wideEncoding(buffer);
  if (wide) return iconv.decode(buffer, wide);
  if (buffer.subarray(0, 1000).filter((byte) => byte === 0).length > 2)
    refuse(
      name,
      text(
        `This is neither a workbook nor a text file. ${SAVE_AS.en}`,
        `No es un libro ni un archivo de texto. ${SAVE_AS.es}`,
      ),
    );
  if (isUtf8(buffer)) return buffer.toString().replace(/^\ufeff/, '');
  // Western text has few special letters in a row, and none of the pairs that UTF-8 makes of a lower-case one.
  const raw = buffer.toString('latin1');
  const alien = /[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}|\xc3[\xa1-\xbf]|^\xef\xbb\xbf/.exec(raw);
  if (!alien) return iconv.decode(buffer, 'windows-1252');
  const line = raw.slice(0, alien.index).split(/\r\n?|\n/).length;
  refuse(
    name,
    text(
      `Line ${line}: the encoding is mixed, or is not UTF-8, UTF-16 or Windows-1252. ${SAVE_AS.en}`,
      `Línea ${line}: la codificación está mezclada, o no es UTF-8, UTF-16 ni Windows-1252. ${SAVE_AS.es}`,
    ),
  );
}

/** By its byte-order mark, or by the zero that is half of each Latin letter. */
function wideEncoding([a, b, c, d]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d) ? 'utf-16be' : undefined;
}
