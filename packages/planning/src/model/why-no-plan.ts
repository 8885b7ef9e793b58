import { findConflicts, type SolveOptions } from '@chainplan/solver';
import { type Breach, breachOf, type Rule } from '../breach.js';
import type { Formulation } from './formulation.js';

/** Doing nothing keeps every other rule, so one of these is always part of the reason. */
const DEMANDING: ReadonlySet<Rule> = new Set([
  'demandInFull',
  'safetyStock',
  'stockFloor',
  'stockCapacity',
  'storageCapacity',
  'agreedLimit',
]);

/** An explanation need not be the smallest possible one, so it gets a loose gap and little time. */
const GAP = 0.01;
const SECONDS = 10;

/** The least by which an infeasible model's demands would have to give. Agreed limits are asked to give first. */
export async function whyNoPlan(
  { chain, model }: Formulation,
  { solver, signal, timeLimit = SECONDS }: SolveOptions,
): Promise<Breach[]> {
  const options = { solver, signal, gap: GAP, timeLimit: Math.min(timeLimit, SECONDS) };
  const hasLimits = model.rows.some(({ tag }) => tag.rule === 'agreedLimit');
  let conflicts = hasLimits ? await findConflicts(model, ({ rule }) => rule === 'agreedLimit', options) : [];
  if (conflicts.length === 0) conflicts = await findConflicts(model, ({ rule }) => DEMANDING.has(rule), options);
  return conflicts.map(({ tag, amount }) => breachOf(chain, tag, amount));
}
