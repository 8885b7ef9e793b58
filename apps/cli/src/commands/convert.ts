import { basename, dirname, extname } from 'node:path';
import {
  caseTemplate,
  jsonOfCase,
  readCase,
  readPath,
  sheetsOfCase,
  writeFile,
  writeFolder,
  writePaths,
  type WrittenSheet,
} from '@chainplan/sheets';
import { CASE_KINDS, CaseError, type CaseKindName, type Language, LANGUAGES, text } from '@chainplan/tables';
import { Argument, type Command, Option } from 'commander';
import { choicesOf, type ReadingOptions, reportBadInput, warn, withReadingOptions } from './reading.js';

const localeOption = (): Option =>
  new Option('--locale <language>', "headings in this language, and CSVs as that language's Excel saves them").choices(
    LANGUAGES,
  );

export function addConvert(program: Command): void {
  withReadingOptions(program.command('convert'))
    .summary('write a case as JSON, a workbook or a folder of CSVs')
    .argument('<in>', 'a case of any kind: a JSON file, a workbook or a folder of CSVs')
    .argument('<out>', 'a .json or .xlsx file, or without an extension a folder')
    .addOption(localeOption())
    .action(async (from: string, to: string, options: ReadingOptions & { locale?: Language }) => {
      const reading = await readPath(from)
        .then((files) => readCase(files, choicesOf(options)))
        .catch((error) => reportBadInput(from, error));
      if (!reading) return;
      warn(reading.notes);
      const write = async (): Promise<void> =>
        extensionOf(to) === '.json'
          ? writeOne(to, Buffer.from(jsonOfCase(reading.case)))
          : writeSheets(to, sheetsOfCase(reading.case, options.locale), options.locale);
      await write().catch((error) => reportBadInput(to, error));
    });
}

export function addTemplate(program: Command): void {
  program
    .command('template')
    .summary('write a case to fill in, with help and example rows')
    .addArgument(new Argument('<kind>', 'the kind of case').choices(Object.keys(CASE_KINDS)))
    .argument('<out>', 'an .xlsx file, or without an extension a folder of CSVs')
    .addOption(localeOption())
    .action((kind: CaseKindName, to: string, { locale }: { locale?: Language }) =>
      writeSheets(to, caseTemplate(kind, locale ?? 'en'), locale).catch((error) => reportBadInput(to, error)),
    );
}

/** A path that ends in a slash is a folder, whatever dots its name has. */
function extensionOf(path: string): string {
  return /[\\/]$/.test(path) ? '' : extname(path).toLowerCase();
}

function writeOne(path: string, bytes: Uint8Array): Promise<void> {
  return writePaths(dirname(path), [{ name: basename(path), bytes }]);
}

async function writeSheets(path: string, sheets: WrittenSheet[], locale?: Language): Promise<void> {
  const extension = extensionOf(path);
  if (extension === '') return writeFolder(path, sheets, locale);
  if (extension === '.xlsx') return writeOne(path, writeFile(path, sheets, 'xlsx').bytes);
  const cause = text(
    `This cannot be written as ${extension}. For CSV files, give a folder: a name without an extension.`,
    `No se puede escribir como ${extension}. Para archivos CSV, indique una carpeta: un nombre sin extensión.`,
  );
  throw new CaseError([{ cause }]);
}
