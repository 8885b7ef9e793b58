import { at } from '@chainplan/lists';
import type { LinearModel } from './linear-model.js';
import { scale } from './scaling.js';
import type { SolveOptions } from './solve.js';
import { runInThread } from './threads.js';

/** A smaller price is a solver's noise. */
const NEGLIGIBLE = 1e-9;

/**
 * What one more unit of room in each row would add to the objective, were the integers free to be fractions.
 * Rows without a price are left out, and so are all if the time runs out.
 */
export async function shadowPrices<Tag>(
  model: LinearModel<Tag>,
  { solver = 'highs', timeLimit = Infinity, signal }: SolveOptions = {},
): Promise<Map<Tag, number>> {
  const { program, rowUnits, objectiveUnit } = scale(model.compile(), model.scales);
  const prices = new Map<Tag, number>();
  if (program.lower.length === 0) return prices;
  const relaxed = { ...program, integer: new Int32Array(program.integer.length) };
  const { duals } = await runInThread({ solver, program: relaxed, gap: 0, timeLimit }, { signal });
  model.rows.forEach(({ tag }, row) => {
    const price = Math.abs(duals?.[row] ?? 0);
    if (price > NEGLIGIBLE) prices.set(tag, (price * objectiveUnit) / at(rowUnits, row) + (prices.get(tag) ?? 0));
  });
  return prices;
}
