import { type ChainShape, generateChain } from '@chainplan/planning';
import type { Command } from 'commander';
import { writeCase } from '../output/files.js';
import { numberThatIs } from './case-command.js';
import { reportBadInput } from './reading.js';

/** Figures of demand. A case file with more would pass the limit on what is read. */
const MOST_FIGURES = 5_000_000;

const whole = (least: number, most: number): ((given: string) => number) =>
  numberThatIs(
    `that is whole, from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );

export function addGenerate(program: Command): void {
  program
    .command('generate')
    .summary('invent a chain of any size')
    .argument('<out>', 'a .json or .xlsx file, or without an extension a folder')
    .option('--seed <n>', 'the same seed gives the same chain', whole(0, 2 ** 31 - 1), 1)
    .option('--companies <n>', 'over four tiers', whole(4, 10_000), 12)
    .option('--products <n>', 'finished goods', whole(1, 10_000), 8)
    .option('--periods <n>', 'the horizon', whole(1, 500), 12)
    .option('--scenarios <n>', 'of demand', whole(1, 100), 1)
    .option('--linear', 'without setups and fixed costs')
    .option('--carrier', 'with one more company, whose trucks serve the plants')
    .action(async (to: string, shape: ChainShape, command: Command) => {
      if (shape.companies * shape.products * Math.max(20, shape.periods * shape.scenarios) > MOST_FIGURES)
        command.error(
          'error: this chain would be too large to read again; take fewer companies, products, periods or scenarios',
        );
      await writeCase(to, generateChain(shape)).catch((error) => reportBadInput(to, error));
    });
}
