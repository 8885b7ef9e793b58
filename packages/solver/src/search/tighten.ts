import { separate } from './flow-cuts.js';
import type { SearchState } from './search-state.js';
import type { Relaxation } from './relaxation.js';
import type { Structure } from './structure.js';

const MOST_ROUNDS = 40;

/** Adds cuts to a relaxation, until a round lowers the bound by less than this part of what all rounds have. */
export function tighten(
  structure: Structure,
  relaxation: Relaxation,
  progress: Pick<SearchState, 'isOver' | 'limit'>,
  tailing: number,
): void {
  if (!relaxation.solve()) return;
  const first = relaxation.objective;
  progress.limit(first);
  for (let round = 0; round < MOST_ROUNDS && !progress.isOver; round++) {
    const before = relaxation.objective;
    const cuts = separate(structure, relaxation.values);
    if (cuts.length === 0) break;
    relaxation.addCuts(cuts);
    if (!relaxation.solve()) return;
    relaxation.dropSlackCuts();
    progress.limit(relaxation.objective);
    if (round > 0 && before - relaxation.objective <= tailing * (first - relaxation.objective)) break;
  }
}
