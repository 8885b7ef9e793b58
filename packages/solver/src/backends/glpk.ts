import { at } from '@chainplan/lists';
import createGlpk, { type GLPK, type LP } from 'glpk.js/node';
import { forEachEntry } from '../matrix.js';
import type { Program } from '../program.js';
import type { Advance, Backend, Monitor, Outcome, Task } from './backend.js';

/** A line of the search log: `+ 240: mip = 1.9829e+04 <= 2.0112e+04 1.4% (72; 6)`. */
const SEARCH_LINE = /^\+\s*\d+: (?:mip =|>>>>>)\s+(not found yet|\S+) <=\s+(\S+)/;
/** GLPK counts milliseconds in a 32-bit integer. */
const LONGEST_LIMIT_SECONDS = 2_000_000;

/** glpk.js gives its bound, and why it stopped, only in its log, which goes to `console.log` as it was at loading. */
export async function loadGlpk(): Promise<Backend> {
  let listener: (line: string) => void = () => undefined;
  const { log } = console;
  console.log = (line: string) => listener(line);
  const glpk = await createGlpk().finally(() => (console.log = log));
  return (task, monitor) => {
    const search = new SearchLog(monitor);
    listener = (line) => search.read(line);
    return run(glpk, task, search);
  };
}

class SearchLog {
  bound: number | undefined;
  end: Outcome['end'] | undefined;

  constructor(private readonly monitor: Monitor) {}

  read(line: string): void {
    if (/NO (PRIMAL |INTEGER )?FEASIBLE SOLUTION/.test(line)) this.end = 'infeasible';
    else if (/UNBOUNDED|NO DUAL FEASIBLE SOLUTION/.test(line)) this.end = 'unbounded';
    else if (line.includes('GAP TOLERANCE REACHED')) this.end = 'proven';

    const match = SEARCH_LINE.exec(line);
    if (!match) return;
    const [objective, bound] = match.slice(1).map((text) => (Number.isFinite(+text) ? +text : undefined));
    this.bound = bound ?? this.bound;
    this.monitor.report({ objective, bound } satisfies Advance);
  }
}

function run(glpk: GLPK, { program, gap, timeLimit }: Task, search: SearchLog): Outcome {
  const { result } = glpk.solve(toProblem(glpk, program), {
    msglev: glpk.GLP_MSG_ALL,
    mipgap: gap,
    tmlim: Math.min(timeLimit, LONGEST_LIMIT_SECONDS),
  });
  const values = program.lower.map((_, column) => result.vars[nameOf(column)] ?? 0);
  const { dual } = result;
  const duals = dual && program.rowLower.map((_, row) => dual[`r${row}`] ?? 0);
  if (result.status === glpk.GLP_OPT) return { end: 'proven', values, duals };
  if (result.status === glpk.GLP_FEAS) return { end: search.end ?? 'stopped', values, bound: search.bound };
  return { end: search.end ?? 'stopped', bound: search.bound };
}

function nameOf(column: number): string {
  return `x${column}`;
}

function toProblem(glpk: GLPK, program: Program): LP {
  const range = (lb: number, ub: number): { type: number; lb: number; ub: number } => {
    if (lb === -Infinity)
      return ub === Infinity ? { type: glpk.GLP_FR, lb: 0, ub: 0 } : { type: glpk.GLP_UP, lb: 0, ub };
    if (ub === Infinity) return { type: glpk.GLP_LO, lb, ub: 0 };
    return { type: lb === ub ? glpk.GLP_FX : glpk.GLP_DB, lb, ub };
  };
  const names = Array.from(program.lower, (_, column) => nameOf(column));
  return {
    name: 'model',
    objective: {
      direction: glpk.GLP_MAX,
      name: 'objective',
      // The offset rides on a column fixed at 1, so that the relative gap is taken of the whole objective.
      vars: [
        ...Array.from(program.objective, (coef, j) => ({ name: nameOf(j), coef })),
        { name: 'one', coef: program.offset },
      ],
    },
    subjectTo: Array.from(program.rowLower, (lower, row) => {
      const vars: { name: string; coef: number }[] = [];
      forEachEntry(program, row, (column, coef) => vars.push({ name: nameOf(column), coef }));
      return { name: `r${row}`, vars, bnds: range(lower, at(program.rowUpper, row)) };
    }),
    bounds: [
      ...names.map((name, j) => ({ name, ...range(at(program.lower, j), at(program.upper, j)) })),
      { name: 'one', ...range(1, 1) },
    ],
    generals: names.filter((_, j) => program.integer[j]),
  };
}
