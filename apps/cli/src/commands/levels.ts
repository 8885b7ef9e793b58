import { DEFAULT_BAND, DEFAULT_WINDOW, planTwoLevels, type TwoLevels } from '@chainplan/planning';
import { type ChainCase, checkChainCase } from '@chainplan/tables';
import type { Command } from 'commander';
import { levelsReport } from '../output/levels-report.js';
import { caseCommand, type CaseOptions, numberThatIs, runOnCase } from './case-command.js';

interface LevelOptions {
  window: number;
  band: number;
  roll?: true;
}

/** Rolling takes some forty solves. */
const DEFAULTS = { gap: 0.001, timeLimit: 120 };

export function addLevels(program: Command): void {
  caseCommand(program, 'levels', DEFAULTS)
    .summary('plan the months by family, and under them the first weeks by item')
    .description(
      'Derives a monthly case by families from a case by items and weeks or days, and solves it. Its volumes, shifts and stock then steer a plan of the first weeks. The time limit is for all steps together.',
    )
    .option(
      '--window <months>',
      'how many months are planned by item',
      numberThatIs('of whole months, from 1', (months) => Number.isInteger(months) && months >= 1),
      DEFAULT_WINDOW,
    )
    .option(
      '--band <fraction>',
      "how far the weeks may be from a month's volume",
      numberThatIs('from 0 to 1', (band) => band >= 0 && band <= 1),
      DEFAULT_BAND,
    )
    .option('--roll', 'carry out a month and plan again, to the end of the case')
    .action((path: string, options: CaseOptions & LevelOptions) =>
      runOnCase<ChainCase, TwoLevels>(path, options, {
        check: checkChainCase,
        compute: (chainCase, signal, progress) =>
          planTwoLevels(chainCase, { ...options, signal, onRound: (month) => progress.show(`Planning from ${month}`) }),
        report: (chainCase, result) => levelsReport(chainCase, result, options.language),
      }),
    );
}
