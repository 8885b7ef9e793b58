import { decimalsOf, obtain } from '@chainplan/lists';
import { type Language, type Translate, translator } from './catalogues';

export interface Words {
  language: Language;
  t: Translate;
  /** With the currency's decimals and its code. */
  money: (amount: string | number, currency: string) => string;
  /** To the cent, without a currency. */
  amount: (amount: string | number) => string;
  /** As `money`, for what is paid or priced. A fraction of a peso is shown, as an old settlement may have one. */
  exactMoney: (amount: string | number, currency: string) => string;
  /** The same without the code. */
  exactAmount: (amount: string | number, currency: string) => string;
  quantity: (value: number, decimals?: number) => string;
  /** As in 1.2M, for the labels of a chart. */
  compact: (value: number, digits?: number) => string;
  /** From a million on, as in 115.3 million. Nothing for less, which is read as it is. */
  rounded: (value: string | number) => string | undefined;
  percent: (fraction: number) => string;
  /** A day is short, as in Mon, Mar 15. */
  period: (label: string) => string;
  /** The same, but a day has its year. */
  date: (label: string) => string;
  time: (instant: string) => string;
}

const isDate = (label: string): boolean => /^\d{4}-\d\d-\d\d$/.test(label) && !Number.isNaN(Date.parse(label));

export function wordsIn(language: Language): Words {
  const t = translator(language);
  const formats = new Map<number, Intl.NumberFormat>();
  const numbers = (options: Intl.NumberFormatOptions): Intl.NumberFormat =>
    new Intl.NumberFormat(language, { useGrouping: 'always', signDisplay: 'negative', ...options });
  const fixedFormats = new Map<number, Intl.NumberFormat>();
  // Decimal text is formatted as it is, without becoming a float.
  const fixed = (value: string | number, decimals: number): string =>
    obtain(fixedFormats, decimals, () =>
      numbers({ minimumFractionDigits: decimals, maximumFractionDigits: decimals }),
    ).format(value as number);
  const exactAmount: Words['exactAmount'] = (value, currency) =>
    fixed(value, Math.max(decimalsOf(currency), Number.isInteger(Number(value)) ? 0 : 2));
  const percent = numbers({ style: 'percent', maximumFractionDigits: 1 });
  const millions = numbers({ notation: 'compact', compactDisplay: 'long', maximumSignificantDigits: 4 });
  const months = new Intl.DateTimeFormat(language, { month: 'short', year: 'numeric', timeZone: 'UTC' });
  const day = { weekday: 'short', day: 'numeric', month: 'short', timeZone: 'UTC' } as const;
  const days = new Intl.DateTimeFormat(language, day);
  const dates = new Intl.DateTimeFormat(language, { ...day, year: 'numeric' });
  const times = new Intl.DateTimeFormat(language, { dateStyle: 'medium', timeStyle: 'short' });
  const spell = (label: string, asDay: Intl.DateTimeFormat): string => {
    if (label.includes('W')) return t('W{week} {year}', { week: label.slice(6), year: label.slice(0, 4) });
    if (/^\d{4}-\d\d$/.test(label)) return months.format(new Date(`${label}-01T00:00Z`));
    return isDate(label) ? asDay.format(new Date(label)) : label;
  };
  return {
    language,
    t,
    amount: (value) => fixed(value, 2),
    money: (value, currency) => `${fixed(value, decimalsOf(currency))}\u00a0${currency}`.trim(),
    exactAmount,
    exactMoney: (value, currency) => `${exactAmount(value, currency)}\u00a0${currency}`.trim(),
    quantity: (value, decimals = 2) =>
      obtain(formats, decimals, () => numbers({ maximumFractionDigits: decimals })).format(value),
    compact: (value, digits = 3) => numbers({ notation: 'compact', maximumSignificantDigits: digits }).format(value),
    rounded: (value) => (Math.abs(Number(value)) < 1e6 ? undefined : millions.format(Number(value))),
    percent: (fraction) => percent.format(fraction),
    period: (label) => spell(label, days),
    date: (label) => spell(label, dates),
    time: (instant) => times.format(new Date(instant)),
  };
}
