import { caseTemplate, readCase, readPath } from '@chainplan/sheets';
import { CASE_KINDS, type CaseKindName, type Language, LANGUAGES } from '@chainplan/tables';
import { Argument, type Command, Option } from 'commander';
import { writeCase, writeSheets } from '../output/files.js';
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
      await writeCase(to, reading.case, options.locale).catch((error) => reportBadInput(to, error));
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
