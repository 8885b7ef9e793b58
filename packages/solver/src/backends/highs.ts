import type { Highs, HighsCallbackMap, Model } from 'highs';
import { hasIntegers, hasPlaces, type Program } from '../program.js';
import { repair } from '../search/repair.js';
import { SearchState } from '../search/search-state.js';
import { search, type Searched } from '../search/search.js';
import { Stretches } from '../search/stretches.js';
import type { Backend, Outcome, Task } from './backend.js';
import { modelData, NO_HEURISTICS, openHighs, presolveOptions } from './highs-model.js';

const FEASIBLE_SOLUTION = 2;
const REPORT_EVERY_MS = 250;

export async function loadHighs(): Promise<Backend> {
  const highs = await openHighs();
  // Stretches are solved in the midst of branching, and a HiGHS that is entered twice ruins its memory.
  let aside: Highs | undefined;
  return async (task, monitor) => {
    const progress = new SearchState(task, monitor);
    let searched: Searched = { program: task.program };
    if (task.counts && task.near) {
      repair(highs, task.counts, task.near, progress);
      return { end: 'stopped', ...progress.reached };
    }
    if (task.bound !== undefined) progress.limit(task.bound);
    if (hasIntegers(task.program) && hasPlaces(task.program) && !task.careful && !task.nodes) {
      searched = search(highs, task, progress);
      if (progress.isOver || task.focus === 'plan')
        return { end: progress.isProven ? 'proven' : 'stopped', ...progress.reached };
    }
    progress.isRipe = true;
    const { program, optimum, structure } = searched;
    const stretches =
      optimum && structure && Stretches.suit(structure)
        ? new Stretches((aside ??= await openHighs()), structure, optimum, progress)
        : undefined;
    return highs.withModel(modelData(highs, program), (model) =>
      run(highs, model, { ...task, program }, progress, stretches),
    );
  };
}

function run(highs: Highs, model: Model, task: Task, progress: SearchState, stretches?: Stretches): Outcome {
  const status = highs.constants.modelStatus;
  const mixed = hasIntegers(task.program);
  model.options.set({ output_flag: false, mip_rel_gap: task.gap, time_limit: progress.timeLeft });
  model.options.set('mip_abs_gap', Math.min(task.gap * task.program.gapFloor, 1e-6));
  if (task.careful) model.options.set({ mip_feasibility_tolerance: 1e-9, presolve: 'off' });
  model.options.set(presolveOptions(task.program));
  // They would keep the stretches waiting for long, and the other thread looks for plans.
  if (stretches) model.options.set(NO_HEURISTICS);
  if (task.nodes) model.options.set('mip_max_nodes', task.nodes);
  if (progress.values) model.setSolution({ colValue: progress.values });
  else if (mixed && task.start) model.setSolution(task.start);

  let { modelStatus } = model.run(mixed ? searchCallbacks(highs, progress, stretches) : undefined);
  if (modelStatus === status.unboundedOrInfeasible)
    modelStatus = isFeasible(highs, model, task.program) ? status.unbounded : model.getModelStatus();
  const reached = (): Omit<Outcome, 'end'> => {
    if (model.info.get('primal_solution_status') === FEASIBLE_SOLUTION) progress.adopt(model.getSolution().colValue);
    if (mixed) progress.limit(Number(model.info.get('mip_dual_bound')));
    return progress.reached;
  };
  switch (modelStatus) {
    case status.infeasible:
      return progress.values ? { end: 'broken', ...progress.reached } : { end: 'infeasible' };
    case status.unbounded:
      return { end: 'unbounded' };
    case status.optimal:
      if (!mixed) progress.limit(model.getObjectiveValue());
      return { end: 'proven', ...reached(), ...(!mixed && { duals: model.getSolution().rowDual }) };
    case status.timeLimit:
    case status.solutionLimit:
    case status.interrupted:
      return { end: 'stopped', ...reached() };
    default:
      return { end: 'broken', ...progress.reached };
  }
}

/** Without an objective nothing is unbounded, so any solution tells unbounded from infeasible. */
function isFeasible(highs: Highs, model: Model, program: Program): boolean {
  model.passModel({ ...modelData(highs, program), colCost: new Float64Array(program.lower.length) });
  return model.run().modelStatus === highs.constants.modelStatus.optimal;
}

function searchCallbacks(highs: Highs, progress: SearchState, stretches?: Stretches): HighsCallbackMap {
  const { mipImprovingSolution, mipInterrupt, mipUserSolution } = highs.constants.callbackType;
  let reportedAt = 0;
  let known = progress.values;
  return {
    [mipImprovingSolution]: ({ data }) => {
      if (!data.mip_solution) throw new Error('HiGHS reported a solution without its values.');
      if (progress.adopt(data.mip_solution)) known = progress.values;
    },
    [mipUserSolution]: (event) => {
      if (progress.values && progress.values !== known) event.setSolution((known = progress.values));
    },
    [mipInterrupt]: (event) => {
      if (performance.now() - reportedAt >= REPORT_EVERY_MS) {
        reportedAt = performance.now();
        progress.limit(event.data.mip_dual_bound ?? Infinity);
      }
      stretches?.takeTurn(event.data.running_time ?? 0, event.data.mip_dual_bound ?? Infinity);
      if (progress.isOver) event.interrupt();
    },
  };
}
