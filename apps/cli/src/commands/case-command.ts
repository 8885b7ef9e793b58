import { isNoPlan, type NoPlan } from '@chainplan/planning';
import { DEFAULT_GAP, type SolverName, SOLVERS } from '@chainplan/solver';
import { readCase, readPath } from '@chainplan/sheets';
import { type ChainCase, chainWarnings, checkChainCase, type Language, LANGUAGES } from '@chainplan/tables';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { EXIT } from '../exit-status.js';
import { noPlanReport } from '../output/no-plan-report.js';
import { ProgressLine } from '../output/progress-line.js';
import {
  choicesOf,
  complain,
  inEnglish,
  printJson,
  type ReadingOptions,
  reportBadInput,
  warn,
  withReadingOptions,
} from './reading.js';

export interface CaseOptions extends ReadingOptions {
  json?: true;
  solver: SolverName;
  gap: number;
  timeLimit?: number;
  language: Language;
}

export interface CaseWork<Result> {
  /** `signal` fires at the first Ctrl-C. */
  compute: (chainCase: ChainCase, signal: AbortSignal, progress: ProgressLine) => Promise<Result | NoPlan>;
  report: (chainCase: ChainCase, result: Result) => string[];
}

const EXIT_HELP = `
Exit status:
  0  a plan was found
  2  the input cannot be used; every problem is listed
  3  no plan exists, or none was found in time`;

/** A command that takes a case, with the options that all such commands share. */
export function caseCommand(
  program: Command,
  name: string,
  defaults: Pick<CaseOptions, 'gap' | 'timeLimit'> = { gap: DEFAULT_GAP },
): Command {
  return withReadingOptions(program.command(name))
    .argument('<case>', 'a JSON file, a workbook or a folder of CSVs, such as examples/cement.json')
    .option('--json', 'print one JSON document instead of tables')
    .addOption(new Option('--solver <name>', 'the solver').choices(SOLVERS).default('highs'))
    .option(
      '--gap <fraction>',
      'stop this close to the best possible profit',
      numberThatIs('from 0 to 1', (gap) => gap >= 0 && gap <= 1),
      defaults.gap,
    )
    .option(
      '--time-limit <seconds>',
      'stop then with the best plan so far',
      numberThatIs('above 0', (seconds) => seconds > 0),
      defaults.timeLimit,
    )
    .addOption(new Option('--language <code>', 'of the explanations').choices(LANGUAGES).default('en'))
    .addHelpText('after', EXIT_HELP);
}

export function numberThatIs(range: string, isInRange: (value: number) => boolean): (given: string) => number {
  return (given) => {
    const value = given.trim() === '' ? NaN : Number(given);
    if (!Number.isFinite(value) || !isInRange(value)) throw new InvalidArgumentError(`It must be a number ${range}.`);
    return value;
  };
}

/** Reads and checks the case, does the work, prints the result or what stood in its way, and sets the exit status. */
export async function runOnCase<Result extends object>(
  path: string,
  { json, ...options }: CaseOptions,
  work: CaseWork<Result>,
): Promise<void> {
  const interrupt = new AbortController();
  process.once('SIGINT', () => interrupt.abort());
  const progress = new ProgressLine();
  try {
    const reading = await readCase(await readPath(path), choicesOf(options));
    const chainCase = checkChainCase(reading.case);
    const warnings = [...reading.notes, ...chainWarnings(chainCase)];
    warn(warnings);
    const result = await work.compute(chainCase, interrupt.signal, progress).finally(() => progress.clear());
    const document = {
      kind: chainCase.kind,
      name: chainCase.name,
      currency: chainCase.currency,
      warnings: warnings.map(inEnglish),
    };
    if (json) printJson({ ...document, ...result }, options.language);
    if (isNoPlan(result)) {
      complain(noPlanReport(result, options.language));
      process.exitCode = EXIT.noPlan;
    } else if (!json) {
      console.log('%s', work.report(chainCase, result).join('\n\n'));
    }
  } catch (error) {
    if (error === interrupt.signal.reason) process.exitCode = EXIT.interrupted;
    else reportBadInput(path, error, json);
  }
}
