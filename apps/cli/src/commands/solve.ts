import { type ChainSolution, isNoPlan, solveChain, withDates } from '@chainplan/planning';
import { lessTimeSpent, type Progress } from '@chainplan/solver';
import { solveStudy, type StudySolution } from '@chainplan/sourcing';
import { type Case, type ChainCase, checkCase } from '@chainplan/tables';
import type { Command } from 'commander';
import { describeSearch, heading } from '../output/format.js';
import { planTables, profitTable, statusLine } from '../output/plan-report.js';
import { studyReport } from '../output/study-report.js';
import { caseCommand, type CaseOptions, runOnCase } from './case-command.js';

export function addSolve(program: Command): void {
  caseCommand(program, 'solve')
    .summary('find the plan that earns the whole chain most, or the cheapest sourcing')
    .description(
      'Finds the plan that earns the whole chain most; for a case of procurement, supplier-risk or make-or-buy, the one that costs least. Ctrl-C stops the search and prints the best plan so far; GLPK gives its plan only at the time limit.',
    )
    .action((path: string, options: CaseOptions) =>
      runOnCase<Case, ChainSolution | StudySolution>(path, options, {
        check: checkCase,
        async compute(checked, signal, progress) {
          progress.show('Solving');
          const onProgress = (search: Progress): void => progress.show(`Solving${describeSearch(search)}`);
          const watched = {
            ...options,
            signal,
            onProgress,
            timeLimit: options.timeLimit && lessTimeSpent(options.timeLimit, process.uptime()),
          };
          if (checked.kind !== 'chain') return solveStudy(checked, watched);
          const solution = await solveChain(checked, watched);
          return isNoPlan(solution) ? solution : { ...solution, plan: withDates(checked, solution.plan) };
        },
        report: (checked, solution) =>
          checked.kind === 'chain'
            ? chainReport(checked, solution as ChainSolution)
            : studyReport(checked, solution as StudySolution),
      }),
    );
}

function chainReport(chainCase: ChainCase, solution: ChainSolution): string[] {
  return [`${heading(chainCase)}\n${statusLine(solution)}`, profitTable(solution), ...planTables(chainCase, solution)];
}
