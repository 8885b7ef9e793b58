import { isUtf8 } from 'node:buffer';
import { msg } from '@chainplan/tables';
import iconv from 'iconv-lite';
import type { NamedBytes } from '../cells.js';
import { refuse } from '../report.js';

const SAVE_AS = msg('Save it as "CSV UTF-8" or as an .xlsx workbook.');

/** UTF-8, UTF-16, or else Windows-1252. */
export function decodeText({ name, bytes }: NamedBytes): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const wide = wideEncoding(buffer);
  if (wide) return iconv.decode(buffer, wide);
  if (buffer.subarray(0, 1000).filter((byte) => byte === 0).length > 2)
    refuse(name, msg('This is neither a workbook nor a text file. {saveAs}', { saveAs: SAVE_AS }));
  if (isUtf8(buffer)) return buffer.toString().replace(/^\ufeff/, '');
  // Western text has few special letters in a row, and none of the pairs that UTF-8 makes of a lower-case one.
  const raw = buffer.toString('latin1');
  const alien = /[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}|\xc3[\xa1-\xbf]|^\xef\xbb\xbf/.exec(raw);
  if (!alien) return iconv.decode(buffer, 'windows-1252');
  const line = raw.slice(0, alien.index).split(/\r\n?|\n/).length;
  refuse(
    name,
    msg('Line {line}: the encoding is mixed, or is not UTF-8, UTF-16 or Windows-1252. {saveAs}', {
      line,
      saveAs: SAVE_AS,
    }),
  );
}

/** By its byte-order mark, or by the zero that is half of each Latin letter. */
function wideEncoding([a, b, c, d]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d) ? 'utf-16be' : undefined;
}
