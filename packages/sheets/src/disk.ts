import fs from 'node:fs/promises';
import path from 'node:path';
import { CaseError, inEachLanguage, type Language, msg, quote, type Text } from '@chainplan/tables';
import type { NamedBytes, WrittenSheet } from './cells.js';
import { csvFiles, isTableFile } from './formats/files.js';
import { Budget } from './limits.js';

const REASONS: Record<string, Text> = {
  ENOENT: msg('There is no such file.'),
  EISDIR: msg('This is a folder, not a file.'),
  EEXIST: msg('This is a file, not a folder.'),
  ENOTDIR: msg('A part of this path is a file, not a folder.'),
  EACCES: msg('You may not use this file.'),
  ENOSPC: msg('The disk is full.'),
};

function plainly(error: NodeJS.ErrnoException): never {
  throw error.code ? new CaseError([{ cause: REASONS[error.code] ?? inEachLanguage(() => error.message) }]) : error;
}

/** A file, or the CSV files of a folder. */
export function readPath(given: string): Promise<NamedBytes[]> {
  const read = async (): Promise<NamedBytes[]> => {
    const isFolder = (await fs.stat(given)).isDirectory();
    const paths = isFolder
      ? (await fs.readdir(given))
          .filter(isTableFile)
          .sort()
          .map((name) => path.join(given, name))
      : [given];
    if (paths.length === 0) throw new CaseError([{ cause: msg('This folder holds no CSV files.') }]);
    const budget = new Budget();
    for (const each of paths) {
      budget.spend('files', 1, path.basename(each));
      budget.spend('bytes', (await fs.stat(each)).size, path.basename(each));
    }
    return Promise.all(paths.map(async (each) => ({ name: path.basename(each), bytes: await fs.readFile(each) })));
  };
  return read().catch(plainly);
}

/** No file is replaced until all are written beside their places. */
export async function writePaths(folder: string, files: readonly NamedBytes[]): Promise<void> {
  await fs.mkdir(folder, { recursive: true }).catch(plainly);
  const drafts = await fs.mkdtemp(path.join(folder, '.chainplan-')).catch(plainly);
  try {
    for (const { name, bytes } of files) await fs.writeFile(path.join(drafts, name), bytes).catch(plainly);
    for (const { name } of files) await fs.rename(path.join(drafts, name), path.join(folder, name)).catch(plainly);
  } finally {
    await fs.rm(drafts, { recursive: true });
  }
}

/** A CSV that is already there, and is not replaced, would be read as a part of the new case. */
export async function writeFolder(folder: string, sheets: readonly WrittenSheet[], locale?: Language): Promise<void> {
  const files = csvFiles(sheets, locale);
  const present = await fs.readdir(folder).catch(() => []);
  const other = present.filter(isTableFile).find((name) => !files.some((file) => file.name === name));
  if (other)
    throw new CaseError([
      {
        cause: msg('The folder holds {other}, which is not of this case. Choose another folder, or remove that file.', {
          other: quote(other),
        }),
      },
    ]);
  await writePaths(folder, files);
}
