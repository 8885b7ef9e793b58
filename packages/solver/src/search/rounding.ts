import type { Task } from '../backends/backend.js';
import type { Progress } from './progress.js';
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
export function dive(structure: Structure, relaxation: Relaxation, progress: Progress, { cutting = false } = {}): void {
  const { gates, integers } = structure;
  const isGate = new Set(gates.map(({ column }) => column));
  const settle = (batch: [number, number][]): boolean => {
    for (const [column, value] of batch) relaxation.fix(column, value);
    if (relaxation.solve()) return true;
    for (const [column] of batch) relaxation.free(column);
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
    const open = integers.filter((column) => Math.abs(values[column]! - Math.round(values[column]!)) > WHOLE);
    if (open.length === 0) return void progress.offer(values);
    // Gates are opened and not shut, since the flow then leaves the gates beside them.
    const target = (column: number): number => (isGate.has(column) ? 1 : Math.round(values[column]!));
    open.sort((a, b) => Math.abs(values[a]! - target(a)) - Math.abs(values[b]! - target(b)));
    let size = Math.ceil(STRIDE * open.length);
    while (size > 0 && !settle(open.slice(0, size).map((column) => [column, target(column)]))) size >>= 1;
    const first = open[0]!;
    going = size > 0 || settle([[first, target(first) + (target(first) > values[first]! ? -1 : 1)]]);
  }
}

/** Takes the integers of a known solution. If they no longer hold, it keeps just the gates that were open. */
export function followStart(
  structure: Structure,
  relaxation: Relaxation,
  progress: Progress,
  { indices, values }: NonNullable<Task['start']>,
): void {
  const isGate = new Set(structure.gates.map(({ column }) => column));
  for (const keeps of [
    (): boolean => true,
    (column: number, value: number): boolean => isGate.has(column) && value > 0,
  ]) {
    relaxation.afresh((fixed) => {
      indices.forEach((column, i) => keeps(column, values[i]!) && fixed.fix(column, values[i]!));
      dive(structure, fixed, progress);
    });
    if (progress.values) return;
  }
}
