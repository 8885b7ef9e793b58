import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { msg } from '@chainplan/tables';
import { IntlMessageFormat } from 'intl-messageformat';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readCatalogues, ROOT } from '../scripts/words/catalogues.js';
import { messagesInSource } from '../scripts/words/in-source.js';
import { temporaryFolder } from './support/server.js';

const catalogues = readCatalogues();
const messages = messagesInSource();

function placesIn(pattern) {
  const within = (parts) =>
    parts.flatMap(({ type, value, options = {} }) => [
      ...(type === 0 || value === undefined ? [] : [value]),
      ...Object.values(options).flatMap((option) => within(option.value)),
    ]);
  return [...new Set(within(new IntlMessageFormat(pattern, 'en', undefined, { ignoreTag: true }).getAst()))].sort();
}

describe.each([...catalogues])('the catalogue %s', (language, catalogue) => {
  test('has the messages of the code, and no others; `npm run words` sees to that', () => {
    for (const [section, words] of Object.entries(catalogue)) {
      const used = new Set(messages.flatMap((each) => (each.section === section ? each.message : [])));
      expect(Object.keys(words)).toEqual([...used]);
    }
  });

  test('fills just the places that the code gives', () => {
    const wrong = messages.filter(({ section, message, names }) => {
      const pattern = catalogue[section][message];
      return pattern ? `${placesIn(pattern)}` !== `${names.toSorted()}` : ['en', 'es'].includes(language);
    });
    expect(wrong).toEqual([]);
  });

  test('shows no name from the code', () => {
    const FORMATS = /currencyID/;
    const shown = Object.values(catalogue).flatMap(Object.values);
    expect(shown.filter((words) => /\b[a-z]+[A-Z]/.test(words.replace(/\{\w+/g, '').replace(FORMATS, '')))).toEqual([]);
  });
});

test('Spanish is no copy of the English', () => {
  const { pages, server } = catalogues.get('es');
  const same = Object.entries({ ...pages, ...server }).filter(([name, words]) => name === words);
  expect(same.map(([name]) => name).filter((name) => /\p{L}{3,} \p{L}{3,}/u.test(name))).toEqual([]);
});

test('a number chooses its plural in each language', () => {
  const { message } = messages.find((each) => each.message.startsWith('the lead time of'));
  expect([1, 2].map((leadTime) => msg(message, { leadTime }).es)).toEqual([
    'el plazo de 1 periodo es demasiado largo',
    'el plazo de 2 periodos es demasiado largo',
  ]);
});

test('one more file is one more language, with English for what it lacks', () => {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  for (const part of ['locales', 'packages/tables/dist', 'packages/tables/package.json'])
    fs.cpSync(path.join(ROOT, part), path.join(folder, part), { recursive: true });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(folder, 'node_modules'), 'junction');
  fs.writeFileSync(path.join(folder, 'locales/pt.json'), JSON.stringify({ server: { Lanes: 'Rotas' } }));
  const program = `import('./packages/tables/dist/index.js').then(({ LANGUAGES, chainTables: { lanes, items } }) =>
    console.log(LANGUAGES.join(), lanes.label.pt, items.label.pt))`;
  expect(execFileSync(process.execPath, ['-e', program], { cwd: folder, encoding: 'utf8' })).toBe(
    'en,es,pt Rotas Items\n',
  );
});
