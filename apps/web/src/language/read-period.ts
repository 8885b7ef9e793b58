import type { Words } from './words';

const plain = (words: string): string => words.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const twoDigits = (number: number): string => String(number).padStart(2, '0');

const MONTHS = ['en', 'es'].flatMap((language) => {
  const names = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
  return Array.from({ length: 12 }, (_, i) => ({ name: plain(names.format(Date.UTC(2001, i, 15))), month: i + 1 }));
});

/**
 * A day or a month as people type it, in the form of 2027-03-15 or 2027-03. Spanish puts the day first. English is
 * written both ways, so there a date such as 03/04/2027 is not read.
 */
export function readPeriod(typed: string, language: Words['language']): string | undefined {
  const tokens = plain(typed)
    .split(/[\s.,/-]+/)
    .filter((token) => !['', 'de', 'del', 'of'].includes(token));
  const monthOf = (token: string): number | undefined =>
    token.length < 3 ? undefined : MONTHS.find(({ name }) => name.startsWith(token))?.month;
  // Y is a year of four digits, n a number of two, d one of one, and M a month's name.
  const shape = tokens
    .map((token) => (/^\d+$/.test(token) ? '?dn?Y'[token.length] : monthOf(token) && 'M') ?? '?')
    .join('');
  const [a = 0, b = 0, c = 0] = tokens.map((token) => monthOf(token) ?? Number(token));
  if (/^Y[dnM][dn]$/.test(shape)) return labelOf(a, b, c);
  if (/^Y[dnM]$/.test(shape)) return labelOf(a, b);
  if (/^([dnM]Y|Mn)$/.test(shape)) return labelOf(b, a);
  if (/^[dn]M[nY]$/.test(shape)) return labelOf(c, b, a);
  if (/^M[dn]Y$/.test(shape)) return labelOf(c, a, b);
  if (!/^[dn][dn][nY]$/.test(shape)) return undefined;
  if (language === 'es' || a > 12 || a === b) return labelOf(c, b, a);
  return b > 12 ? labelOf(c, a, b) : undefined;
}

function labelOf(written: number, month: number, day?: number): string | undefined {
  const year = written < 100 ? 2000 + written : written;
  if (new Date(Date.UTC(year, month - 1, day ?? 1)).getUTCMonth() + 1 !== month) return undefined;
  return `${year}-${twoDigits(month)}${day === undefined ? '' : `-${twoDigits(day)}`}`;
}
