import { at } from '@chainplan/lists';
import type { Highs } from 'highs';
import { type Count, withoutCounts } from '../counts.js';
import { type Terms, termsSum } from '../matrix.js';
import { fixIntegers, type Program, turnover } from '../program.js';
import { alone, isWhole, pullToWhole } from './pulls.js';
import type { SearchState } from './search-state.js';

/** The first pull, in the money turned over for each unit. A weaker one finds the cheaper side more often, but takes more rounds. */
const FIRST = 8;
/** A count that is whole already stays put, unless moving it would gain this many times the first pull. */
const HELD = 4;
/** A pull that fails at this many times the first is up against a gate or a lot, so those may move too. */
const STUCK = 1e5;

/** Makes whole the counts of a solution whose other integers are whole already, and moves as little else as it can. */
export function repair(highs: Highs, counts: readonly Count[], near: Float64Array, progress: SearchState): void {
  const program = withoutCounts(progress.task.program, counts);
  const units = counts.reduce((sum, count) => sum + termsSum(count, near, 0), 0);
  const first = (FIRST * turnover(program, near)) / Math.max(1, units) || 1;
  const held = new Set(counts.filter((count) => isWhole(count, near)));
  const coarse = [...program.integer.keys()].filter((column) => program.integer[column]).map(alone);
  const start = fixIntegers(program, near);
  for (const { columns } of held)
    for (const column of columns) start.lower[column] = start.upper[column] = at(near, column);

  const sums = counts.filter((count) => !held.has(count));
  const whole = pullToWhole(highs, start, { sums, first }, progress, ({ values, costs, strongest }, letGo) => {
    const freed = [...held].filter((count) => gainOfMoving(program, count, values, costs) > HELD * first);
    for (const count of freed) held.delete(count);
    letGo(freed, HELD * first, program);
    if (strongest >= STUCK * first) letGo(coarse.splice(0), strongest, program);
  });
  if (!whole) return;
  for (const count of counts) whole[count.column] = termsSum(count, whole, 0);
  progress.offer(whole);
}

/** By the reduced costs, for one unit in the better direction. */
function gainOfMoving({ lower, upper }: Program, terms: Terms, values: Float64Array, costs: Float64Array): number {
  const gains = terms.columns.map((column, i) => {
    const gain = at(costs, column) / at(terms.coefficients, i);
    return at(values, column) === at(gain > 0 ? upper : lower, column) ? 0 : Math.abs(gain);
  });
  return Math.max(...gains);
}
