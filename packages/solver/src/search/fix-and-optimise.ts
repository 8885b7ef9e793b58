import { at, zip } from '@chainplan/lists';
import type { Highs } from 'highs';
import { modelData } from '../backends/highs-model.js';
import { hasIntegers, type Program } from '../program.js';
import { Neighbourhoods, type Part } from './neighbourhoods.js';
import { SearchState } from './search-state.js';
import { Relaxation } from './relaxation.js';
import { Structure } from './structure.js';
import { tighten } from './tighten.js';

/** Of all balances. A part that is nearly the whole would always be the same. */
const LARGEST_SHARE = 0.7;
const PART_GAP = 1e-6;
const TAILING = 0.01;
/** A part is one of many, so its search is short and leaves out what only pays in a long one. */
const BRIEF = {
  output_flag: false,
  mip_rel_gap: PART_GAP,
  mip_max_nodes: 100,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_detect_symmetry: false,
  mip_pscost_minreliable: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
};

/** A way to draw and solve parts. A `guided` one keeps the integers on which the solution and the part's relaxation agree, as RINS does, so it can be larger. */
interface Way {
  guided: boolean;
  size: number;
}

/**
 * Solves one part of the best solution after another again, with the rest fixed, until `patience` parts in a row gain
 * nothing. Parts grow while they are proven to hold no gain, and shrink when they are too hard to tell.
 */
export function fixAndOptimise(highs: Highs, structure: Structure, progress: SearchState, patience: number): void {
  const neighbourhoods = new Neighbourhoods(structure);
  const { isIntricate, integers, balances } = structure;
  // The same part holds several times the integers where there are lots and carry-overs.
  const density = isIntricate ? Math.max(1, (2 * integers.length) / balances.length) : 1;
  const ways: Way[] = [
    { guided: true, size: 200 / density },
    { guided: false, size: 80 / density },
  ];
  for (let turn = 0, idle = 0; idle < patience && !progress.isOver && progress.values; turn++, idle++) {
    const way = at(ways, turn % ways.length);
    const merged = progress.values.slice();
    const part = neighbourhoods.draw(way.size, merged);
    const { better, isProven } = improve(highs, part, way, merged, progress);
    if (!better) way.size = Math.min(LARGEST_SHARE * balances.length, way.size * (isProven ? 1.08 : 0.85));
    else {
      for (const [column, value] of zip(part.columns, better)) merged[column] = value;
      if (progress.offer(merged)) idle = -1;
    }
  }
}

function improve(
  highs: Highs,
  { program, columns }: Part,
  { guided }: Way,
  base: Float64Array,
  whole: SearchState,
): { better?: Float64Array; isProven: boolean } {
  if (!hasIntegers(program)) return { isProven: true };
  const values = Float64Array.from(columns, (column) => at(base, column));
  const progress = new SearchState(
    { program, gap: PART_GAP, timeLimit: whole.timeLeft },
    { report: () => undefined, shouldStop: () => whole.isOver },
  );
  progress.adopt(values);
  const rest = Relaxation.during(highs, program, progress, (relaxation) => {
    tighten(new Structure(program), relaxation, progress, TAILING);
    const { strengthened, values: relaxed } = relaxation;
    if (relaxed.length > 0) progress.offer(relaxed);
    // A relaxation that was not solved has no values, and agrees on nothing.
    const agrees = (column: number): boolean =>
      relaxed.length > 0 && Math.abs(at(relaxed, column) - at(values, column)) < 1e-6;
    const keep = (limit: number, column: number): number =>
      guided && program.integer[column] && agrees(column) ? at(values, column) : limit;
    return { ...strengthened, lower: program.lower.map(keep), upper: program.upper.map(keep) };
  });
  if (!progress.isOver) branch(highs, rest, progress);
  return { better: progress.values === values ? undefined : progress.values, isProven: progress.isProven };
}

function branch(highs: Highs, program: Program, progress: SearchState): void {
  highs.withModel(modelData(highs, program), (model) => {
    model.options.set({ ...BRIEF, time_limit: progress.timeLeft });
    if (progress.values) model.setSolution({ colValue: progress.values });
    const { modelStatus } = model.run({
      [highs.constants.callbackType.mipInterrupt]: (event) => void (progress.isOver && event.interrupt()),
    });
    progress.offer(model.getSolution().colValue);
    if (modelStatus === highs.constants.modelStatus.optimal) progress.limit(progress.objective);
  });
}
