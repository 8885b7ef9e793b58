// Writes the pages' part of each catalogue where the web app imports it. What equals its own name is left out.
import fs from 'node:fs';
import path from 'node:path';
import { readCatalogues, ROOT } from './catalogues.js';

const parts = [...readCatalogues()].map(([language, { pages }]) => [
  language,
  Object.fromEntries(Object.entries(pages).filter(([name, words]) => words && (words !== name || language !== 'en'))),
]);
fs.writeFileSync(
  path.join(ROOT, 'apps/web/src/generated/catalogues.ts'),
  `export const CATALOGUES: Record<string, Record<string, string>> = ${JSON.stringify(Object.fromEntries(parts))};\n`,
);
