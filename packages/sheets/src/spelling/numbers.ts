import type { DecimalMark } from '../choices.js';

/** A number's value under each decimal mark that its spelling allows. Where the two differ, something else must settle it. */
export type Spelt = ({ point: number; comma?: number } | { point?: undefined; comma: number }) & {
  percent?: boolean;
  currency?: string;
};

const CURRENCY = `[A-Z]{0,3}\\p{Sc}|S/\\.?|Bs\\.?|${Intl.supportedValuesOf('currency').join('|')}`;
const NUMBER = new RegExp(
  `^(?<open>\\()? ?(?<sign>[-+])? ?(?<before>${CURRENCY})? ?(?<inner>[-(])? ?(?<body>[.,]?\\d[\\d.,' ]*?)(?:[eE](?<power>[-+]?\\d{1,3}))? ?(?<percent>%)? ?(?<after>${CURRENCY})? ?(?<close>[-)])?$`,
  'u',
);
/** Groups of three, or the Indian way. */
const grouped = (group: string, decimal: string): RegExp =>
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}([${group}' ])\\d{3}(?:\\2\\d{3})*|[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3})(?:${decimal}(\\d*))?$`,
  );
const SPELLINGS: Record<DecimalMark, RegExp> = { point: grouped(',', '\\.'), comma: grouped('\\.', ',') };
const LONGEST = 400;

export function spellNumber(words: string): Spelt | undefined {
  if (/^-?\d{1,15}$/.test(words)) return { point: Number(words), comma: Number(words) };
  if (words.length > LONGEST) return undefined;
  // Full-width digits become plain ones, but a raised footnote mark must not become a digit.
  const typed = words
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'")
    .replace(/\s+/g, ' ');
  const parts = NUMBER.exec(typed)?.groups;

  const { open, sign, before, inner, body, power, percent, after, close } = parts ?? {};
  if (body === undefined) return undefined;
  const signs = [open, sign, inner, close].join('');
  if (!['', '+', '-', '()'].includes(signs)) return undefined;
  const under = (mark: DecimalMark): number | undefined => {
    const [, whole, , decimals = ''] = SPELLINGS[mark].exec(body) ?? [];
    if (whole === undefined || (power && /\D/.test(whole))) return undefined;
    const value = Number(`0${whole.replace(/\D/g, '')}.${decimals}e${Number(power ?? 0) - (percent ? 2 : 0)}`);
    return Number.isFinite(value) ? (signs === '-' || signs === '()' ? 0 - value : value) : undefined;
  };
  const [point, comma] = [under('point'), under('comma')];
  const marks = { percent: !!percent, currency: before ?? after };
  if (point !== undefined) return { point, comma, ...marks };
  return comma === undefined ? undefined : { point, comma, ...marks };
}

/** Every digit, and never in a form such as 1.234 that could be read as thousands. */
export function writeNumber(value: number, mark: DecimalMark): string {
  const digits = String(value).replace(/^(-?[1-9]\d{0,2}\.\d{3})$/, '$10');
  return mark === 'comma' ? digits.replace('.', ',') : digits;
}

const CODES: Record<string, string> = { '€': 'EUR', '£': 'GBP', US$: 'USD', R$: 'BRL' };

/** A sign such as $ stands for many currencies, so it differs only from those that have a sign of their own. */
export function areDifferentCurrencies(one: string, other: string): boolean {
  const [a, b] = [CODES[one] ?? one, CODES[other] ?? other];
  return (
    a !== b &&
    ([a, b].every((code) => /^[A-Z]{3}$/.test(code)) || [a, b].some((code) => code === 'EUR' || code === 'GBP'))
  );
}
