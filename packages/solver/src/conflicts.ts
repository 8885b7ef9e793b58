import { Expression } from './expression.js';
import type { LinearModel } from './linear-model.js';
import { shadowPrices } from './prices.js';
import { isSolved, solve, type SolveOptions } from './solve.js';

export interface Conflict<Tag> {
  tag: Tag;
  /** By how much the row is missed, in its own unit. */
  amount: number;
}

/** Whether a row may be missed by falling `under` its lower limit, or by going `over` its upper one. */
type MayBend<Tag> = (tag: Tag, side: 'under' | 'over') => boolean;

const NEGLIGIBLE = 1e-6;

/** A copy of the model in which some rows may be missed, and whose objective is to miss them by as little as possible. */
export function loosen<Tag>(
  model: LinearModel<Tag>,
  mayBend: MayBend<Tag>,
): { elastic: LinearModel<Tag>; misses: { tag: Tag; miss: Expression }[] } {
  const elastic = model.withSameVariables();
  const misses: { tag: Tag; miss: Expression }[] = [];
  for (const { terms, lower, upper, tag } of model.rows) {
    const slack = (side: 'under' | 'over', limit: number): Expression =>
      Number.isFinite(limit) && mayBend(tag, side) ? elastic.variable() : Expression.zero;
    const [under, over] = [slack('under', lower), slack('over', upper)];
    elastic.between(terms.plus(under).minus(over), lower, upper, tag);
    const miss = under.plus(over);
    if (miss.isConstant) continue;
    elastic.spend(miss);
    misses.push({ tag, miss });
  }
  return { elastic, misses };
}

/**
 * Explains an infeasible model: lets the rows that `mayBend` picks be missed, by as little as possible, and lists
 * the misses, largest first. Unlike a solver's own conflict finder, this works with integers and on both back ends.
 */
export async function findConflicts<Tag>(
  model: LinearModel<Tag>,
  mayBend: MayBend<Tag>,
  options: SolveOptions = {},
): Promise<Conflict<Tag>[]> {
  const { elastic, misses } = loosen(model, mayBend);
  const solution = await solve(elastic, options);
  if (!isSolved(solution)) return [];
  return misses
    .map(({ tag, miss }) => ({ tag, amount: solution.value(miss) }))
    .filter(({ amount }) => amount > NEGLIGIBLE)
    .sort((a, b) => b.amount - a.amount);
}

/**
 * Narrows the `suspects` of an infeasible model down to a few that cannot hold together, even without the others.
 * The first are dropped first. A suspect goes only on proof, so at the time limit the rest still conflict.
 */
export async function narrowConflict<Tag>(
  model: LinearModel<Tag>,
  suspects: readonly Tag[],
  { solver, signal, timeLimit = Infinity }: SolveOptions = {},
): Promise<Tag[]> {
  const end = performance.now() + timeLimit * 1000;
  const left = (): number => (signal?.aborted ? 0 : Math.max(0, end - performance.now()) / 1000);
  const isSuspect = new Set(suspects);

  async function conflict(tags: readonly Tag[], relaxed: boolean): Promise<boolean> {
    const [kept, trial] = [new Set(tags), model.withSameVariables({ relaxed })];
    for (const { terms, lower, upper, tag } of model.rows)
      if (kept.has(tag) || !isSuspect.has(tag)) trial.between(terms, lower, upper, tag);
    return (await solve(trial, { solver, signal, timeLimit: left() / 2 })).status === 'infeasible';
  }

  // Unless whole numbers are the cause, the rows with a price conflict by themselves, which saves most trials.
  const { elastic } = loosen(model, (tag) => isSuspect.has(tag));
  const prices = await shadowPrices(elastic, { solver, signal, timeLimit: left() });
  const priced = suspects.filter((tag) => prices.has(tag));
  const relaxed = await conflict(priced, true);
  let kept = relaxed ? priced : [...suspects];
  for (let size = kept.length; size > 1;) {
    size = Math.ceil(Math.min(size, kept.length) / 2);
    for (let first = 0; first < kept.length && left() > 0;) {
      const rest = kept.toSpliced(first, size);
      if (await conflict(rest, relaxed)) kept = rest;
      else first += size;
    }
  }
  return kept;
}
