import type { Highs } from 'highs';
import type { Task } from '../backends/backend.js';
import type { Program } from '../program.js';
import { branchBriefly } from './branching.js';
import { PartSearch } from './fix-and-optimise.js';
import type { SearchState } from './search-state.js';
import { type Optimum, Relaxation } from './relaxation.js';
import { dive, followStart, pullIntegers } from './rounding.js';
import { scaleSlopes } from './slope-scaling.js';
import { Structure } from './structure.js';
import { tighten } from './tighten.js';

/** With fewer integers, branching settles a programme sooner than improving its parts would. */
export const MANY_INTEGERS = 150;
/** A search that has one thread turns to branching after this many parts in a row without a gain. */
const PATIENCE = 5;
/** The parts of an intricate one are smaller, so more of them are tried. */
const INTRICATE_PATIENCE = 20;
/** Within this many times the gap asked for, HiGHS's own cuts often close the rest, so they are tried early. */
const NEAR = 5;
const BRIEF_PATIENCE = 3;
const TAILING = 0.005;

/** What branching goes on with. */
export interface Searched {
  /** With its cuts. */
  program: Program;
  structure?: Structure;
  /** Of the relaxation with those cuts, for the thread that works on the bound. */
  optimum?: Optimum;
}

/**
 * Finds good solutions and a tight bound without branching. Of two threads, one works only on the `plan`, until it is
 * stopped, and the other first on the `bound`.
 */
export function search(highs: Highs, { program, start, focus }: Task, progress: SearchState): Searched {
  const structure = new Structure(program);
  const { isIntricate } = structure;
  let optimum: Optimum | undefined;
  const strengthened = Relaxation.during(highs, program, progress, (relaxation) => {
    if (start && focus !== 'bound') followStart(structure, relaxation, progress, start);
    if (!relaxation.solve()) return program;
    progress.limit(relaxation.objective);
    if (focus !== 'bound' && isIntricate) pullIntegers(highs, structure, program, progress);
    if (focus !== 'bound' && !(isIntricate && progress.values)) scaleSlopes(structure, relaxation, progress);
    if (focus === 'plan' && progress.values) return program;
    tighten(structure, relaxation, progress, TAILING);
    if (focus === 'bound') optimum = relaxation.optimum();
    if (!isIntricate) dive(structure, relaxation, progress, { cutting: true });
    if (isIntricate || !progress.values) pullIntegers(highs, structure, relaxation.strengthened, progress);
    return relaxation.strengthened;
  });
  progress.isRipe = true;
  if (focus !== 'bound' && structure.integers.length >= MANY_INTEGERS) {
    const parts = new PartSearch(highs, structure, progress);
    if (!focus && progress.gapsLeft < NEAR) {
      parts.run(BRIEF_PATIENCE);
      branchBriefly(highs, strengthened, progress, { mip_rel_gap: progress.task.gap, mip_max_nodes: 1 });
    }
    parts.run(focus ? Infinity : isIntricate ? INTRICATE_PATIENCE : PATIENCE);
  }
  return { program: strengthened, structure, optimum };
}
