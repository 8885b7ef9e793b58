import type { Highs, OptionValue } from 'highs';
import { modelData, NO_HEURISTICS, presolveOptions } from '../backends/highs-model.js';
import { hasIntegers, type Program } from '../program.js';
import type { SearchState } from './search-state.js';

/** A part is one of many, so its search leaves out what only pays in a long one. */
const BRIEF = {
  output_flag: false,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_detect_symmetry: false,
  ...NO_HEURISTICS,
  mip_pscost_minreliable: 1,
};

/** Branches on a part of a programme, from the best solution that `progress` has, and tells it what comes of that. */
export function branchBriefly(
  highs: Highs,
  program: Program,
  progress: SearchState,
  options: Record<string, OptionValue>,
): void {
  if (!hasIntegers(program) || progress.isOver) return;
  const { optimal, timeLimit, solutionLimit, interrupted } = highs.constants.modelStatus;
  highs.withModel(modelData(highs, program), (model) => {
    model.options.set({ ...BRIEF, ...presolveOptions(program), ...options, time_limit: progress.timeLeft });
    if (progress.values) model.setSolution({ colValue: progress.values });
    const { modelStatus } = model.run({
      [highs.constants.callbackType.mipInterrupt]: (event) => void (progress.isOver && event.interrupt()),
    });
    progress.offer(model.getSolution().colValue);
    if ([optimal, timeLimit, solutionLimit, interrupted].some((status) => status === modelStatus))
      progress.limit(Number(model.info.get('mip_dual_bound')));
  });
}
