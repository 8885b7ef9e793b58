import { obtain } from '@chainplan/lists';
import { CATALOGUES, say } from './catalogues.js';

/** The type names the two languages that always exist. Any other that has a file in `locales` is handled alike. */
export type Language = 'en' | 'es';
export const LANGUAGES = [...CATALOGUES.keys()] as unknown as readonly ['en', 'es'];

/** Words for people, in every language. */
export type Text = Readonly<Record<Language, string>>;

/** What fills the `{places}` of a message. A `Text` goes in in each language. */
export type Values = Readonly<Record<string, string | number | Text | null | undefined>>;

/**
 * A message of the catalogues, named by its English in ICU's syntax. Where the same English needs two translations,
 * `##` and a hint follow it. `npm run words` gathers the messages, so this has to be a literal.
 */
export function msg(message: string, values?: Values): Text {
  return inEachLanguage((language) => {
    const filled = Object.entries(values ?? {}).map(([name, value]) => [
      name,
      typeof value === 'object' && value !== null ? (value[language] ?? value.en) : value,
    ]);
    return say(language, message, Object.fromEntries(filled));
  });
}

/** For a program's own words, which are in no catalogue. Other languages get the English. */
export function text(en: string, es: string): Text {
  return inEachLanguage((language) => (language === 'es' ? es : en));
}

/** Builds the same text once per language. */
export function inEachLanguage(write: (language: Language) => string): Text {
  const written = {} as Record<Language, string>;
  for (const language of LANGUAGES) written[language] = write(language);
  return written;
}

export function listOf(items: readonly (string | Text)[], joinedBy: 'and' | 'or'): Text {
  const type = joinedBy === 'and' ? 'conjunction' : 'disjunction';
  return inEachLanguage((language) =>
    new Intl.ListFormat(language, { type }).format(
      items.map((item) => (typeof item === 'string' ? item : item[language])),
    ),
  );
}

const numberFormats = new Map<string, Intl.NumberFormat>();

/** As `toLocaleString`, which builds its format anew for each figure, and so takes fifty times as long. */
export function figureIn(language: Language, value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify([language, options]);
  return obtain(numberFormats, key, () => new Intl.NumberFormat(language, options)).format(value);
}

export function decimalMarkOf(language: Language): '.' | ',' {
  return figureIn(language, 0.5, {}).includes(',') ? ',' : '.';
}

const LONGEST_QUOTE = 60;

/** A user's value as a message shows it: quoted, on one line, and short. */
export function quote(value: unknown): string {
  const written = typeof value === 'number' || value === undefined ? String(value) : JSON.stringify(value);
  return written.length > LONGEST_QUOTE ? `${written.slice(0, LONGEST_QUOTE)}…` : written;
}
