import { Expression } from './expression.js';
import type { LinearModel } from './linear-model.js';
import { isSolved, solve, type SolveOptions } from './solve.js';

export interface Conflict<Tag> {
  tag: Tag;
  /** By how much the row is missed, in its own unit. */
  amount: number;
}

const NEGLIGIBLE = 1e-6;

/**
 * Explains an infeasible model: lets the rows that `mayBend` picks be missed, by as little as possible, and lists
 * the misses, largest first. Unlike a solver's own conflict finder, this works with integers and on both back ends.
 */
export async function findConflicts<Tag>(
  model: LinearModel<Tag>,
  mayBend: (tag: Tag) => boolean,
  options: SolveOptions = {},
): Promise<Conflict<Tag>[]> {
  const elastic = model.withSameVariables();
  const misses: { tag: Tag; miss: Expression }[] = [];
  for (const { terms, lower, upper, tag } of model.rows) {
    const slack = (limit: number): Expression =>
      mayBend(tag) && Number.isFinite(limit) ? elastic.variable() : Expression.zero;
    const [under, over] = [slack(lower), slack(upper)];
    elastic.between(terms.plus(under).minus(over), lower, upper, tag);
    const miss = under.plus(over);
    elastic.spend(miss);
    if (!miss.isConstant) misses.push({ tag, miss });
  }
  const solution = await solve(elastic, options);
  if (!isSolved(solution)) return [];
  return misses
    .map(({ tag, miss }) => ({ tag, amount: solution.value(miss) }))
    .filter(({ amount }) => amount > NEGLIGIBLE)
    .sort((a, b) => b.amount - a.amount);
}
