import { type Choices, describeFinding, type Finding, type Question } from '@chainplan/sheets';
import { CaseError, type Language, LANGUAGES, type Text } from '@chainplan/tables';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { EXIT } from '../exit-status.js';
import { printable } from '../output/format.js';

export interface ReadingOptions {
  decimal?: Choices['decimal'];
  dates?: Choices['dateOrder'];
  dateSystem?: '1900' | '1904';
  year?: number;
  unit?: Choices['units'];
  notTotal?: string[];
}

const ANSWERS: Partial<Record<Question, string>> = {
  decimal: 'Add --decimal point or --decimal comma.',
  dateOrder: 'Add --dates day-first or --dates month-first.',
  year: 'If all are of one year, add --year.',
  units: 'Add a flag such as --unit box=12, or --unit Rope:box=12 for one item.',
};

/** The flags that settle what a spreadsheet leaves open. */
export function withReadingOptions(command: Command): Command {
  const asYear = (given: string): number => {
    if (!/^(19|2[01])\d\d$/.test(given)) throw new InvalidArgumentError('It must be a year, such as 2027.');
    return Number(given);
  };
  return command
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark, where a number such as 1,234 is ambiguous').choices([
        'point',
        'comma',
      ]),
    )
    .addOption(
      new Option('--dates <order>', 'where a date such as 03/04/27 is ambiguous').choices(['day-first', 'month-first']),
    )
    .addOption(
      new Option('--date-system <year>', 'from when serial dates in a CSV count (default: 1900)').choices([
        '1900',
        '1904',
      ]),
    )
    .option('--year <year>', 'of months and weeks that are written without one', asYear);
}

/** The further flags that settle what a sales history leaves open. */
export function withSalesOptions(command: Command): Command {
  const asUnit = (given: string, before: Choices['units'] = []): Choices['units'] => {
    const [, item, unit, factor] = /^(?:(.+):)?([^:=]+)=(\d*\.?\d+)$/.exec(given) ?? [];
    if (!unit || !Number(factor)) throw new InvalidArgumentError('It must be like box=12, g=0.001 or Rope:box=50.');
    return [...before, { item, unit, factor: Number(factor) }];
  };
  const asLabel = (given: string, before: string[] = []): string[] => [...before, given];
  return command
    .option('--unit <[item:]unit=factor>', "how many of an item's own units another one is; may be repeated", asUnit)
    .option('--not-total <label>', 'a row or column that looks like a total, and is not; may be repeated', asLabel);
}

export function choicesOf({ decimal, dates, dateSystem, year, unit, notTotal }: ReadingOptions): Choices {
  const system = dateSystem && (Number(dateSystem) as 1900 | 1904);
  return { decimal, dateOrder: dates, year, dateSystem: system, units: unit, notTotals: notTotal };
}

function withAnswer({ asks, ...finding }: Finding): Finding {
  const answer = asks && ANSWERS[asks];
  return answer ? { ...finding, cause: { ...finding.cause, en: `${finding.cause.en} ${answer}` } } : finding;
}

export function inEnglish(finding: Finding): object {
  const { cause, ...place } = withAnswer(finding);
  return { ...place, cause: cause.en };
}

export function complain(lines: string[]): void {
  for (const line of lines) process.stderr.write(`${printable(line)}\n`);
}

/** What was left out of a file, and other things worth knowing that stop nothing. */
export function warn(findings: readonly Finding[]): void {
  complain(findings.map((finding) => `Warning: ${describeFinding(finding, 'en')}`));
}

/** Words that come in every language are written in one. */
export function printJson(document: object, language: Language = 'en'): void {
  const isText = (value: unknown): value is Text =>
    LANGUAGES.every((each) => typeof (value as Partial<Text> | null)?.[each] === 'string');
  process.stdout.write(`${JSON.stringify(document, (_, value) => (isText(value) ? value[language] : value))}\n`);
}

/** Problems in another file than the command's argument. */
class OtherFileError extends CaseError {
  constructor(
    readonly path: string,
    { problems }: CaseError,
  ) {
    super(problems);
  }
}

/** Whatever problems the work finds are reported as those of this file. */
export async function usingFile<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof CaseError ? new OtherFileError(path, error) : error;
  }
}

/** Lists the problems of input that cannot be used, and sets the exit status. Any other error is thrown on. */
export function reportBadInput(path: string, error: unknown, json = false): void {
  if (!(error instanceof CaseError)) throw error;
  if (json) printJson({ status: 'invalid', problems: error.problems.map(inEnglish) });
  complain([
    `${error instanceof OtherFileError ? error.path : path} cannot be used:`,
    ...error.problems.map((problem) => `  ${describeFinding(withAnswer(problem), 'en')}`),
  ]);
  process.exitCode = EXIT.badInput;
}
