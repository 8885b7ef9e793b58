import { doubtsAboutCase } from '@chainplan/cycle';
import { DEFAULT_GAP, lessTimeSpent, type SolverName, SOLVERS } from '@chainplan/solver';
import { readCase, readPath } from '@chainplan/sheets';
import { type Case, caseWarnings, type Language, LANGUAGES, procurementWarnings, type Text } from '@chainplan/tables';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { EXIT } from '../exit-status.js';
import { headlineOf } from '../output/doubt-report.js';
import { type NoPlan, noPlanReport } from '../output/no-plan-report.js';
import { ProgressLine } from '../output/progress-line.js';
import { reportInterrupted, watchCtrlC } from './interruption.js';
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

const isNoPlan = (result: object): result is NoPlan => 'message' in result;

export interface CaseWork<Checked, Result> {
  check: (document: unknown) => Checked;
  /** `signal` fires at the first Ctrl-C. */
  compute: (checked: Checked, signal: AbortSignal, progress: ProgressLine) => Promise<Result | NoPlan>;
  report: (checked: Checked, result: Result) => string[];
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
      'stop this close to the best possible profit or cost',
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
export async function runOnCase<Checked extends Case, Result extends object>(
  path: string,
  { json, ...options }: CaseOptions,
  work: CaseWork<Checked, Result>,
): Promise<void> {
  const interrupt = watchCtrlC(json);
  const progress = new ProgressLine();
  try {
    const reading = await readCase(await readPath(path), choicesOf(options));
    const checked = work.check(reading.case);
    const warnings = [
      ...reading.notes,
      ...(checked.kind === 'chain'
        ? caseWarnings(checked)
        : checked.kind === 'procurement'
          ? procurementWarnings(checked)
          : []),
    ];
    warn(warnings);
    if (!json && checked.kind === 'chain')
      complain(doubtsAboutCase(checked).map((doubt) => `Warning: ${headlineOf(doubt, 'en')}. See chainplan check.`));
    const result = await work.compute(checked, interrupt.signal, progress).finally(() => progress.clear());
    const { warnings: ofResult = [], ...figures } = result as { warnings?: Text[] };
    const document = {
      kind: checked.kind,
      name: checked.name,
      currency: checked.currency,
      warnings: [...warnings.map(inEnglish), ...ofResult.map((cause) => ({ cause }))],
    };
    if (json) printJson({ ...document, ...figures }, options.language);
    if (isNoPlan(result)) {
      complain(noPlanReport(result, options.language));
      process.exitCode = EXIT.noPlan;
    } else if (!json) {
      console.log('%s', work.report(checked, result).join('\n\n'));
    }
  } catch (error) {
    if (error === interrupt.signal.reason) reportInterrupted(json);
    else reportBadInput(path, error, json);
  } finally {
    interrupt.release();
  }
}

/** The time limit is for the whole command, which has already taken some of it to start and to read the case. */
export function sinceStart<Options extends CaseOptions>(options: Options): Options {
  return { ...options, timeLimit: options.timeLimit && lessTimeSpent(options.timeLimit, process.uptime()) };
}
