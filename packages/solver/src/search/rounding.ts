import { at, hasSome, zip } from '@chainplan/lists';
import type { Highs } from 'highs';
import type { Task } from '../backends/backend.js';
import { usual } from '../matrix.js';
import type { Program } from '../program.js';
import { alone, pullToWhole } from './pulls.js';
import type { SearchState } from './search-state.js';
import type { Relaxation } from './relaxation.js';
import type { Structure } from './structure.js';
import { tighten } from './tighten.js';

const WHOLE = 1e-9;
/** Of the fractions that are left, the part that is settled in each step of a dive. */
const STRIDE = 0.3;

/**
 * Settles the integers a batch at a time, the nearest to whole first, and solves again after each. Where a batch
 * cannot hold it is halved, and a single value is turned the other way. Unlike rounding all at once, it copes with
 * lots, setup times and resources that make one item at a time. What it fixes stays fixed.
 */
export function dive(
  structure: Structure,
  relaxation: Relaxation,
  progress: SearchState,
  { cutting = false } = {},
): void {
  const { gates, integers } = structure;
  const isGate = new Set(gates.map(({ column }) => column));
  const settle = (batch: { column: number; target: number }[]): boolean => {
    for (const { column, target } of batch) relaxation.fix(column, target);
    if (relaxation.solve()) return true;
    for (const { column } of batch) relaxation.free(column);
    return false;
  };
  for (
    let going = relaxation.solve(), steps = 0;
    going && relaxation.objective > progress.objective && steps <= integers.length;
    steps++
  ) {
    // Without new cuts, the flow would slip through gates that are barely open.
    if (cutting) tighten(structure, relaxation, { isOver: false, limit: () => undefined }, 1);
    const { values } = relaxation;
    const fractions = integers.flatMap((column) => {
      const value = at(values, column);
      // Gates are opened and not shut, since the flow then leaves the gates beside them.
      const target = isGate.has(column) ? 1 : Math.round(value);
      return Math.abs(value - Math.round(value)) > WHOLE ? { column, value, target } : [];
    });
    if (!hasSome(fractions)) return void progress.offer(values);
    fractions.sort((a, b) => Math.abs(a.value - a.target) - Math.abs(b.value - b.target));
    let size = Math.ceil(STRIDE * fractions.length);
    while (size > 0 && !settle(fractions.slice(0, size))) size >>= 1;
    const [{ column, value, target }] = fractions;
    going = size > 0 || settle([{ column, target: target + (target > value ? -1 : 1) }]);
  }
}

/** Where a dive would run into a dead end, pulls still find a plan. They start at what an integer usually costs. */
export function pullIntegers(highs: Highs, { integers }: Structure, program: Program, progress: SearchState): void {
  const costs = integers.map((column) => Math.abs(at(program.objective, column)));
  const whole = pullToWhole(highs, program, { sums: integers.map(alone), first: usual(costs) ?? 1 }, progress);
  if (whole) progress.offer(whole);
}

/** Takes the integers of a known solution. If they no longer hold, it keeps just the gates that were open. */
export function followStart(
  structure: Structure,
  relaxation: Relaxation,
  progress: SearchState,
  { indices, values }: NonNullable<Task['start']>,
): void {
  const isGate = new Set(structure.gates.map(({ column }) => column));
  for (const keeps of [
    (): boolean => true,
    (column: number, value: number): boolean => isGate.has(column) && value > 0,
  ]) {
    relaxation.afresh((fixed) => {
      for (const [column, value] of zip(indices, values)) if (keeps(column, value)) fixed.fix(column, value);
      dive(structure, fixed, progress);
    });
    if (progress.values) return;
  }
}
