import fs from 'node:fs';
import { IntlMessageFormat } from 'intl-messageformat';

const FOLDER = new URL('../../../locales/', import.meta.url);

type Catalogue = ReadonlyMap<string, string>;

function read(language: string): Catalogue {
  const file = fs.readFileSync(new URL(`${language}.json`, FOLDER), 'utf8');
  return new Map(Object.entries((JSON.parse(file) as { server?: Record<string, string> }).server ?? {}));
}

const languages = fs.readdirSync(FOLDER).flatMap((name) => /^(.+)\.json$/.exec(name)?.[1] ?? []);

/** By language, English first. */
export const CATALOGUES = new Map(
  [...new Set(['en', ...languages.sort()])].map((language) => [language, read(language)]),
);

const formats = new Map<string, IntlMessageFormat>();

/** A message that is not translated yet is said in English. */
export function say(
  language: string,
  message: string,
  values: Record<string, string | number | null | undefined>,
): string {
  const pattern =
    CATALOGUES.get(language)?.get(message) || CATALOGUES.get('en')?.get(message) || message.replace(/##.*/, '');
  if (!pattern.includes('{')) return pattern;
  const key = `${language} ${message}`;
  const format = formats.get(key) ?? new IntlMessageFormat(pattern, language, undefined, { ignoreTag: true });
  formats.set(key, format);
  return format.format(values) as string;
}
