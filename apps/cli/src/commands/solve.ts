import { type ChainSolution, solveChain } from '@chainplan/planning';
import type { Command } from 'commander';
import { describeSearch, heading } from '../output/format.js';
import { planTables, profitTable, statusLine } from '../output/plan-report.js';
import { caseCommand, type CaseOptions, runOnCase } from './case-command.js';

export function addSolve(program: Command): void {
  caseCommand(program, 'solve')
    .summary('find the plan that earns the whole chain most')
    .description(
      'Finds the plan that earns the whole chain most. Ctrl-C stops the search and prints the best plan so far; GLPK gives its plan only at the time limit.',
    )
    .action((path: string, options: CaseOptions) =>
      runOnCase<ChainSolution>(path, options, {
        compute(chainCase, signal, progress) {
          progress.show('Solving');
          return solveChain(chainCase, {
            ...options,
            signal,
            onProgress: (search) => progress.show(`Solving${describeSearch(search)}`),
          });
        },
        report: (chainCase, solution) => [
          `${heading(chainCase)}\n${statusLine(solution)}`,
          profitTable(solution),
          ...planTables(chainCase, solution),
        ],
      }),
    );
}
