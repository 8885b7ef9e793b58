import { doubtsAboutCase } from '@chainplan/cycle';
import { readCase, readPath } from '@chainplan/sheets';
import { caseWarnings, checkChainCase, type Language, LANGUAGES } from '@chainplan/tables';
import { type Command, Option } from 'commander';
import { doubtReport } from '../output/doubt-report.js';
import {
  choicesOf,
  inEnglish,
  printJson,
  type ReadingOptions,
  reportBadInput,
  warn,
  withReadingOptions,
} from './reading.js';

export function addCheck(program: Command): void {
  withReadingOptions(program.command('check'))
    .summary('say what would make the plan of a chain silly, without solving it')
    .argument('<case>', 'a JSON file, a workbook or a folder of CSVs, such as examples/cement.json')
    .option('--json', 'print one JSON document instead of sentences')
    .addOption(new Option('--language <code>', 'of the findings').choices(LANGUAGES).default('en'))
    .action(
      async (path: string, { json, language, ...options }: ReadingOptions & { json?: true; language: Language }) => {
        try {
          const reading = await readCase(await readPath(path), choicesOf(options));
          const checked = checkChainCase(reading.case);
          const [warnings, doubts] = [[...reading.notes, ...caseWarnings(checked)], doubtsAboutCase(checked)];
          warn(warnings);
          if (json) printJson({ currency: checked.currency, warnings: warnings.map(inEnglish), doubts }, language);
          else console.log('%s', doubtReport(doubts, language));
        } catch (error) {
          reportBadInput(path, error, json);
        }
      },
    );
}
