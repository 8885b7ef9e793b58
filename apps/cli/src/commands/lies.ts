import { DEFAULT_LIES, type Lies, tryLies } from '@chainplan/planning';
import { DEFAULT_GAP } from '@chainplan/solver';
import { type ChainCase, checkChainCase } from '@chainplan/tables';
import type { Command } from 'commander';
import { liesReport } from '../output/lies-report.js';
import { caseCommand, type CaseOptions, numberThatIs, runOnCase, sinceStart } from './case-command.js';

/** A lie may take as long as one `collaborate`, and a member has up to twelve. */
const SECONDS = 300;

export function addLies(program: Command): void {
  caseCommand(program, 'lies', { gap: DEFAULT_GAP, timeLimit: SECONDS })
    .summary('say what a member would win by misstating its costs or capacity')
    .description(
      'Lets each member in turn state all its own costs, or all its capacities, too high and too low. Plans on what is stated, carries that plan out at the true figures, and compares it with honesty under each sharing rule. The time limit is for all lies together.',
    )
    .option(
      '--size <fraction>',
      'the largest lie, as a part of the true figure',
      numberThatIs('from 0.001 to 1, such as 0.2', (size) => size >= 0.001 && size <= 1),
      DEFAULT_LIES.size,
    )
    .option(
      '--steps <count>',
      'how many sizes are tried each way, each half of the one before; capacity gets every second',
      numberThatIs('of whole steps, from 1 to 10', (steps) => Number.isInteger(steps) && steps >= 1 && steps <= 10),
      DEFAULT_LIES.steps,
    )
    .option('--member <company>', 'only this member lies')
    .action((path: string, options: CaseOptions & typeof DEFAULT_LIES & { member?: string }) =>
      runOnCase<ChainCase, Lies>(path, options, {
        check: checkChainCase,
        compute: (chainCase, signal, progress) => {
          progress.show('Planning with everyone honest');
          return tryLies(chainCase, {
            ...sinceStart(options),
            signal,
            onProgress: ({ done, of }) => progress.show(`Trying lie ${done + 1} of ${of}`),
          });
        },
        report: (chainCase, result) => liesReport(chainCase, result, options.language),
      }),
    );
}
