import { demandFromSales } from '@chainplan/business';
import { type ShadowOptions, type ShadowYear, simulate } from '@chainplan/cycle';
import { SHARING_RULES } from '@chainplan/planning';
import { describeFinding, readActuals, readPath } from '@chainplan/sheets';
import { type ChainCase, checkChainCase, inEachLanguage, msg, type Text } from '@chainplan/tables';
import { type Command, Option } from 'commander';
import { shadowReport } from '../output/shadow-report.js';
import { caseCommand, type CaseOptions, numberThatIs, runOnCase, sinceStart } from './case-command.js';
import { changesOption } from './collaborate.js';
import { choicesOf, complain, usingFile, withSalesOptions } from './reading.js';

interface SimulateOptions
  extends CaseOptions, Pick<ShadowOptions, 'window' | 'rule' | 'error' | 'runs' | 'seed' | 'changes'> {
  actuals?: string;
  reforecast?: true;
  private?: true;
}

type Demand = Pick<ShadowOptions, 'actuals' | 'forecastAt'> & { warnings: Text[] };

const ONE_RUN = msg('Without --error, demand turns out in one way only. So there is one run, whatever --runs says.');

export function addSimulate(program: Command): void {
  const count = numberThatIs('without decimals, of 1 or more', (value) => Number.isInteger(value) && value >= 1);
  withSalesOptions(caseCommand(program, 'simulate'))
    .summary('roll the chain through its periods, alone and together, and see what the gain really is')
    .description(
      "Plans a window ahead, carries out the firm periods against actual demand, and rolls on: once with everyone alone, and once together. The case's demand is the forecast. Without --actuals or --error it comes true. The time limit is for all runs together.",
    )
    .requiredOption('--window <periods>', 'how many periods each plan covers', count)
    .option('--actuals <file>', "demand as it turned out: a sales file, or a table like the case's demands")
    .option('--reforecast', 'with --actuals: forecast at each step from the sales until then')
    .addOption(
      new Option('--error <fraction>', 'draw demand with this relative error, such as 0.2')
        .argParser(numberThatIs('from 0 to 2, such as 0.2 for 20%', (error) => error >= 0 && error <= 2))
        .conflicts('actuals'),
    )
    .option('--runs <count>', 'with --error: how often demand is drawn (default: 20)', count)
    .option(
      '--seed <number>',
      'with --error: the same seed draws the same demand (default: 1)',
      numberThatIs('without decimals', Number.isSafeInteger),
    )
    .addOption(new Option('--rule <rule>', 'how the gain is shared (default: shapley)').choices(SHARING_RULES))
    .addOption(changesOption())
    .addOption(new Option('--private').hideHelp())
    .action((path: string, options: SimulateOptions, command: Command) => {
      if (options.private)
        command.error(
          "error: --private cannot be simulated: a shadow year plans with all companies' figures. Leave it out, or use collaborate --private for one plan.",
        );
      if (options.reforecast && options.actuals === undefined)
        command.error('error: --reforecast needs the sales to forecast from. Add --actuals FILE.');
      return runOnCase<ChainCase, ShadowYear>(path, options, {
        check: checkChainCase,
        async compute(chainCase, signal, progress) {
          const { warnings, actuals, forecastAt } = await demandOf(chainCase, options);
          if (!options.error && (options.runs ?? 1) > 1) warnings.push(ONE_RUN);
          if (options.json) complain(warnings.map((cause) => msg('Warning: {cause}', { cause })[options.language]));
          const result = await simulate(chainCase, {
            ...sinceStart(options),
            actuals,
            forecastAt,
            signal,
            onProgress: ({ done, of }) => progress.show(`Rolling: ${done} of ${of} plans`),
          });
          return { ...result, warnings: [...warnings, ...('warnings' in result ? result.warnings : [])] };
        },
        report: (chainCase, year) => shadowReport(chainCase, year, options),
      });
    });
}

async function demandOf(chainCase: ChainCase, options: SimulateOptions): Promise<Demand> {
  const { actuals: path, reforecast } = options;
  if (path === undefined) return { warnings: [] };
  return usingFile(path, async () => {
    const { sales, notes } = await readActuals(await readPath(path), chainCase.periods, choicesOf(options));
    const { actuals, warnings, forecastAt, forecastWarnings } = demandFromSales(chainCase, sales);
    const remarks = notes.map((note) => inEachLanguage((language) => describeFinding(note, language)));
    return {
      actuals,
      forecastAt: reforecast && forecastAt,
      warnings: [...remarks, ...warnings, ...(reforecast ? forecastWarnings() : [])],
    };
  });
}
