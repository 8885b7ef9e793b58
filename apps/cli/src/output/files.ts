import { basename, dirname, extname } from 'node:path';
import { jsonOfCase, sheetsOfCase, writeFile, writeFolder, writePaths, type WrittenSheet } from '@chainplan/sheets';
import { CaseError, type Language, msg } from '@chainplan/tables';

/** A path that ends in a slash is a folder, whatever dots its name has. */
export function extensionOf(path: string): string {
  return /[\\/]$/.test(path) ? '' : extname(path).toLowerCase();
}

export function writeOne(path: string, bytes: Uint8Array): Promise<void> {
  return writePaths(dirname(path), [{ name: basename(path), bytes }]);
}

export async function writeSheets(path: string, sheets: WrittenSheet[], locale?: Language): Promise<void> {
  const extension = extensionOf(path);
  if (extension === '') return writeFolder(path, sheets, locale);
  if (extension === '.xlsx') return writeOne(path, writeFile(path, sheets, 'xlsx').bytes);
  const cause = msg(
    'This cannot be written as {extension}. For CSV files, give a folder: a name without an extension.',
    { extension },
  );
  throw new CaseError([{ cause }]);
}

export async function writeCase(
  path: string,
  document: Parameters<typeof jsonOfCase>[0],
  locale?: Language,
): Promise<void> {
  return extensionOf(path) === '.json'
    ? writeOne(path, Buffer.from(jsonOfCase(document)))
    : writeSheets(path, sheetsOfCase(document, locale), locale);
}
