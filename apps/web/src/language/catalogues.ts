import { IntlMessageFormat } from 'intl-messageformat';
import { CATALOGUES } from '../generated/catalogues';

/** The code of a file in `locales`. */
export type Language = string;
export const LANGUAGES: Language[] = Object.keys(CATALOGUES);

/**
 * Says a message of the catalogues, named by its English in ICU's syntax. Where the same English needs two
 * translations, `##` and a hint follow it. `npm run words` gathers the messages, so this has to be a literal.
 */
export type Translate = (message: string, values?: Record<string, string | number | null | undefined>) => string;

/** A message that is not translated yet is said in English. */
export function translator(language: Language): Translate {
  const formats = new Map<string, IntlMessageFormat>();
  return (message, values) => {
    const pattern = CATALOGUES[language]?.[message] ?? CATALOGUES['en']?.[message] ?? message;
    if (!pattern.includes('{')) return pattern;
    const format = formats.get(message) ?? new IntlMessageFormat(pattern, language, undefined, { ignoreTag: true });
    formats.set(message, format);
    return format.format(values) as string;
  };
}

/** To a browser's language, such as `es-CO`. */
export function nearestTo(wanted: string): Language {
  return [wanted, wanted.split('-')[0]].find((code) => LANGUAGES.some((each) => each === code)) ?? 'en';
}

/** As its own speakers call it. */
export function nameOf(language: Language): string {
  const name = new Intl.DisplayNames(language, { type: 'language' }).of(language) ?? language;
  return name.charAt(0).toLocaleUpperCase(language) + name.slice(1);
}
