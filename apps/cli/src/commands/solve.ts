import {
  type ChainSolution,
  isNoPlan,
  type NoPlan,
  OrderTracer,
  type PlanOptions,
  solveChain,
  TimeBudget,
  withDates,
} from '@chainplan/planning';
import type { Progress } from '@chainplan/solver';
import { solveStudy, type StudySolution } from '@chainplan/sourcing';
import { type Case, type ChainCase, checkCase, type Language } from '@chainplan/tables';
import type { Command } from 'commander';
import { describeSearch, heading } from '../output/format.js';
import { orderReport, type TracedOrder } from '../output/order-report.js';
import { planTables, profitTable, statusLine } from '../output/plan-report.js';
import { studyReport } from '../output/study-report.js';
import { transportReport } from '../output/transport-report.js';
import { caseCommand, type CaseOptions, runOnCase, sinceStart } from './case-command.js';
import { onceThereIsAPlan } from './interruption.js';

export function addSolve(program: Command): void {
  caseCommand(program, 'solve')
    .summary('find the plan that earns the whole chain most, or the cheapest sourcing')
    .description(
      'Finds the plan that earns the whole chain most; for a case of procurement, supplier-risk or make-or-buy, the one that costs least. Ctrl-C stops the search and prints the best plan so far.',
    )
    .action((path: string, options: CaseOptions) =>
      runOnCase<Case, ChainSolution | StudySolution>(path, options, {
        check: checkCase,
        compute(checked, interrupt, progress) {
          progress.show('Solving');
          const { signal, note } = onceThereIsAPlan(interrupt);
          const onProgress = (search: Progress): void => {
            note(search);
            progress.show(`Solving${describeSearch(search)}`);
          };
          const watched = { ...sinceStart(options), signal, onProgress };
          return checked.kind === 'chain' ? solveAndTrace(checked, watched) : solveStudy(checked, watched);
        },
        report: (checked, solution) =>
          checked.kind === 'chain'
            ? chainReport(checked, solution as ChainSolution, options.language)
            : studyReport(checked, solution as StudySolution),
      }),
    );
}

/** The part of a time limit that is kept for finding why orders are late, and the most that this takes. */
const TRACING = { part: 0.15, seconds: 30 };

/** The plan with its dates, and what each customer order waits for. */
async function solveAndTrace(chainCase: ChainCase, options: PlanOptions): Promise<ChainSolution | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const forPlan = chainCase.customerOrders ? { timeLimit: (1 - TRACING.part) * budget.left } : {};
  const solution = await solveChain(chainCase, { ...options, ...forPlan });
  if (isNoPlan(solution)) return solution;
  const plan = withDates(chainCase, solution.plan);
  if (!solution.customerOrders) return { ...solution, plan };
  const [tracer, tracing] = [new OrderTracer(chainCase, plan), new TimeBudget(Math.min(budget.left, TRACING.seconds))];
  const customerOrders: TracedOrder[] = [];
  for (const promise of solution.customerOrders) {
    const waitsFor = await tracer.trace(promise.order, promise.item, { ...options, timeLimit: tracing.left });
    customerOrders.push({ ...promise, waitsFor });
  }
  return { ...solution, plan, customerOrders };
}

function chainReport(chainCase: ChainCase, solution: ChainSolution, language: Language): string[] {
  return [
    `${heading(chainCase)}\n${statusLine(solution)}`,
    profitTable(solution),
    ...orderReport(solution.customerOrders),
    ...planTables(chainCase, solution),
    ...transportReport(chainCase, solution.plan, language),
  ];
}
