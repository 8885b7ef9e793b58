import { readFile } from 'node:fs/promises';
import { parseJson } from './json.js';
import { CaseError } from './problem.js';
import { type Text, text } from './text.js';

const REASONS: Record<string, Text> = {
  ENOENT: text('There is no such file.', 'El archivo no existe.'),
  EISDIR: text('This is a folder. Give a JSON file.', 'Es una carpeta. Indique un archivo JSON.'),
  EACCES: text('You may not read this file.', 'No tiene permiso para leer este archivo.'),
};

/** Reads a case file, not yet checked. */
export async function readDocument(path: string): Promise<unknown> {
  const bytes = await readFile(path).catch(({ code = '', message }: NodeJS.ErrnoException) => {
    throw new CaseError([{ cause: REASONS[code] ?? text(message, message) }]);
  });
  return parseJson(bytes);
}
