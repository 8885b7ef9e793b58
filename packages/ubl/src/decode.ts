import { msg, quote } from '@chainplan/tables';
import iconv from 'iconv-lite';
import { DocumentError, LIMITS } from './limits.js';

/** By a file's first bytes: a byte-order mark, or "<" in two bytes. */
const MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be', '3c00': 'utf-16le', '003c': 'utf-16be' };
const DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;

/** A file's first bytes outrank its declaration, because editors change the one and leave the other. */
export function decode(bytes: Uint8Array): string {
  if (bytes.length > LIMITS.megabytes * 2 ** 20)
    throw new DocumentError(msg('The file is larger than {megabytes} MB. Split it.', { megabytes: LIMITS.megabytes }));
  const head = Buffer.from(bytes.subarray(0, 200));
  const marked = Object.entries(MARKS).find(([mark]) => head.toString('hex').startsWith(mark))?.[1];
  const declared = DECLARATION.exec(head.toString('latin1'))?.[1] ?? 'utf-8';
  // Some programs declare UTF-16 and write UTF-8. Real UTF-16 always shows in its first bytes.
  if (marked || /^(utf-?(8|16)|(us-)?ascii$)/i.test(declared)) return strictly(bytes, marked ?? 'utf-8');
  // What is declared as Latin-1 is mostly Windows-1252, which differs only by using its control codes for signs such as €.
  // Some releases of Node decode those wrongly, hence the library.
  if (/^(iso[-_]?8859-1|latin-?1|(windows|cp)-?1252)$/i.test(declared)) return iconv.decode(bytes, 'windows-1252');
  return strictly(bytes, declared);
}

function strictly(bytes: Uint8Array, encoding: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const name = quote(encoding.toUpperCase());
    throw new DocumentError(msg('The file cannot be read as {name} text. Save it as XML in UTF-8.', { name }));
  }
}
