import { isUtf8 } from 'node:buffer';
import { msg } from '@chainplan/tables';
import iconv from 'iconv-lite';
import type { NamedBytes } from '../cells.js';
import { refuse } from '../report.js';

const SAVE_AS = msg('Save it as "CSV UTF-8" or as an .xlsx workbook.');

/** What spreadsheets call "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)" in Western languages, the likeliest first. */
const CODE_PAGES = ['windows-1252', 'macintosh', 'cp850'] as const;

/** What the wrong code page makes of a word. */
const GARBLED = new RegExp(
  [
    // A sign that no word holds: Bogot‡.
    /[\ufffdƒˆ\u2500-\u259f]|(?<=\p{L})[†‡‰‹›‚„˜¡¢¤¦§¨¬¯¶¸∂-≥˘-˝◊]|[†‡‰‹›‚„˜¢¤¦¨¬¯¶¸∂-≥˘-˝◊](?=\p{L})/u,
    // A letter of the wrong case: CafŽ, MŽxico, BOGOTç, OíBrien.
    /(?<=\p{Ll})[^\P{Lu}A-Z]|(?<=\p{Lu})[^\P{Lu}A-Z](?=\p{Ll})|(?<=\p{Lu}{2})[à-ÿ]|[à-ÿ](?=\p{Lu})/u,
    // Punctuation inside a word: Espa–a, C—rdoba, Medell’n, Perœ.
    /(?<=\p{L})[–—](?=\p{Ll}{1,3}(?!\p{L}))|(?<=(?<!\p{L})\p{L}{1,3})[–—](?=\p{Ll})|(?<=\p{Ll})—(?![\p{L}—])|œ(?![ui])/u,
    /(?<=\p{L}{2}|(?<!\p{L})[^\P{L}cdjlmnostCDIJLNOS])’(?!(?:s|t|d|m|ll|re|ve)(?!\p{L}))(?=\p{Ll})|(?<=Pa|R|D)’(?=s\b|[ao]s?\b|az\b)/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);
const SAMPLED_WORDS = 2000;

/** UTF-8, UTF-16, or else a Western code page. */
export function decodeText({ name, bytes }: NamedBytes): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const wide = wideEncoding(buffer);
  if (wide) return iconv.decode(buffer, wide);
  if (buffer.subarray(0, 1000).filter((byte) => byte === 0).length > 2)
    refuse(name, msg('This is neither a workbook nor a text file. {saveAs}', { saveAs: SAVE_AS }));
  if (isUtf8(buffer)) return buffer.toString().replace(/^\ufeff/, '');
  // Western text has few special letters in a row, and none of the pairs that UTF-8 makes of a lower-case one.
  const raw = buffer.toString('latin1');
  const alien = /[\x80-\x9f\xa1-\xff]{4}|\xc3[\xa1-\xbf]|^\xef\xbb\xbf/.exec(raw);
  const page = codePageOf(raw);
  // Bytes that Windows lacks are taken for another page's letters only if all words then look right.
  const fault = alien ?? (page.faults > 0 ? /[\x81\x8d\x8f\x90\x9d]/.exec(raw) : null);
  if (!fault) return iconv.decode(buffer, page.name);
  const line = raw.slice(0, fault.index).split(/\r\n?|\n/).length;
  refuse(
    name,
    msg('Line {line}: the encoding is mixed, or is not UTF-8, UTF-16, Windows-1252 or Mac Roman. {saveAs}', {
      line,
      saveAs: SAVE_AS,
    }),
  );
}

/** The bytes do not say which it is, so it is the one that garbles the fewest words. */
function codePageOf(raw: string): { name: (typeof CODE_PAGES)[number]; faults: number } {
  const words = new Set<string>();
  for (const [word] of raw.matchAll(/[a-z]{0,12}[\x80-\xff][a-z\x80-\xff]{0,24}/gi))
    if (words.add(word).size >= SAMPLED_WORDS) break;
  const sample = Buffer.from([...words].join(' '), 'latin1');
  const pages = CODE_PAGES.map((name) => ({ name, faults: iconv.decode(sample, name).match(GARBLED)?.length ?? 0 }));
  return pages.reduce((best, page) => (page.faults < best.faults ? page : best));
}

/** By its byte-order mark, or by the zero that is half of each Latin letter. */
function wideEncoding([a, b, c, d]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d) ? 'utf-16be' : undefined;
}
