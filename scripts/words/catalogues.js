import fs from 'node:fs';
import path from 'node:path';

export const ROOT = path.join(import.meta.dirname, '../..');
export const fileOf = (language) => path.join(ROOT, 'locales', `${language}.json`);

/** By language, English first. Each has a section for the `pages`, and one for the `server` and the command line. */
export function readCatalogues() {
  const found = fs.readdirSync(path.join(ROOT, 'locales')).flatMap((name) => /^(.+)\.json$/.exec(name)?.[1] ?? []);
  const read = (language) => ({ pages: {}, server: {}, ...JSON.parse(fs.readFileSync(fileOf(language), 'utf8')) });
  return new Map([...new Set(['en', ...found.sort()])].map((language) => [language, read(language)]));
}
