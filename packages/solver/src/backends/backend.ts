import type { Count } from '../counts.js';
import type { Program } from '../program.js';

export const SOLVERS = ['highs', 'glpk'] as const;
export type SolverName = (typeof SOLVERS)[number];

export interface Task {
  solver: SolverName;
  program: Program;
  gap: number;
  /** Seconds; may be infinite. */
  timeLimit: number;
  /** By `Date.now()`: from then on, the search ends as soon as it has its first good solution. GLPK goes on. */
  contentAt?: number;
  /** Values for some columns of a known solution. GLPK cannot use them. */
  start?: { indices: number[]; values: number[] };
  /** No solution is known to be better. */
  bound?: number;
  /** Where two threads share the task: this one's part, and the memory of their `Board`. */
  focus?: 'plan' | 'bound';
  board?: SharedArrayBuffer;
  /** Plain branching without presolve, with integers held to a tight tolerance. It is slower, and HiGHS alone has it. */
  careful?: boolean;
  /** Plain branching for no more than this many nodes. HiGHS alone has it. */
  nodes?: number;
  /** Of units that are tiny beside their flows. */
  counts?: readonly Count[];
  /** The columns of closing stock. With them, stages that have no decision can be merged. */
  carries?: ReadonlySet<number>;
  /** No branching follows a repair that lost little. */
  rough?: boolean;
  /** A solution in which those are fractions. The task is then only to repair it, which HiGHS alone can. */
  near?: Float64Array;
}

/** What a search has reached. Whatever is absent has not changed. */
export interface Advance {
  objective?: number;
  bound?: number;
  values?: Float64Array;
}

export interface Outcome extends Advance {
  /** `proven`: within the gap. `stopped`: at the time limit or on request, with or without values. `broken`: the solver gave up on the figures. */
  end: 'proven' | 'stopped' | 'broken' | 'infeasible' | 'unbounded';
  /** By row, for a proven programme without integers. */
  duals?: Float64Array;
}

/** The best bound of all threads on a task, and their best solution if that is better than the asker's. */
export interface News {
  bound: number;
  better?: { objective: number; values: Float64Array };
}

export interface Monitor {
  report: (advance: Advance) => void;
  shouldStop: () => boolean;
  /** Only where threads share the task. */
  betterThan?: (objective: number) => News;
}

/** It blocks while it solves, so it only ever runs in a worker thread. */
export type Backend = (task: Task, monitor: Monitor) => Outcome | Promise<Outcome>;
