import { at } from '@chainplan/lists';
import { objectiveAt } from '../program.js';
import type { SearchState } from './search-state.js';
import type { Relaxation } from './relaxation.js';
import { dive } from './rounding.js';
import type { Structure } from './structure.js';

/** The first rounds may lose before the flows begin to settle. */
const [LEAST_ROUNDS, MOST_ROUNDS] = [4, 12];
const LEAST_LOAD = 1e-4;
/** A round that gains less than this part of what is left to the bound is the last. */
const TAILING = 0.005;

/**
 * Slope scaling (Kim and Pardalos, 1999). A relaxation pays only for the part of a gate that it opens. So each gate is
 * made as much dearer as it was little open, and the relaxation is solved again until the flows settle.
 */
export function scaleSlopes(structure: Structure, relaxation: Relaxation, progress: SearchState): void {
  const { program } = structure;
  const costs = program.objective.slice();
  for (let round = 0, last = -Infinity; round <= MOST_ROUNDS && relaxation.solve(); round++) {
    const loads = loadsOf(structure, relaxation.values);
    const rounded = relaxation.values.slice();
    for (const [column, load] of loads) rounded[column] = +(load > 0);
    const worth = objectiveAt(program, rounded);
    const isLast =
      round === MOST_ROUNDS || (round >= LEAST_ROUNDS && worth - last <= TAILING * (progress.bound - worth));
    // Every other round ends in a plan, so that there is one whenever the time runs out.
    if (isLast || (round % 2 === 0 && worth > progress.objective))
      relaxation.afresh((fixed) => {
        for (const [column, load] of loads) fixed.fix(column, +(load > 0));
        dive(structure, fixed, progress);
      });
    if (isLast) break;
    last = worth;
    for (const [column, load] of loads)
      if (load > 0) costs[column] = at(program.objective, column) / Math.max(LEAST_LOAD, Math.min(1, load));
    relaxation.setCosts(costs);
  }
  relaxation.setCosts(program.objective);
}

/** By column, how far each gate has to be open for the flows that pass it. */
function loadsOf({ gates }: Structure, values: Float64Array): Map<number, number> {
  const loads = new Map<number, number>();
  for (const { column, most, flows } of gates) {
    const flow = flows.reduce((sum, term) => sum + term.coefficient * at(values, term.column.index), 0);
    loads.set(column, Math.max(loads.get(column) ?? 0, flow > 1e-7 ? flow / most : 0));
  }
  return loads;
}
