import highsModule, { type CallbackData, type Highs, type HighsCallbackMap, type Model, type ModelData } from 'highs';
import { hasIntegers, type Program } from '../program.js';
import type { Backend, Monitor, Outcome, Task } from './backend.js';

const FEASIBLE_SOLUTION = 2;
const REPORT_EVERY_MS = 250;

export async function loadHighs(): Promise<Backend> {
  // The package declares CommonJS types for its ES module, whose default export is the loader itself.
  const highs = await (highsModule as unknown as () => Promise<Highs>)();
  return (task, monitor) =>
    highs.withModel(modelData(highs, task.program), (model) => run(highs, model, task, monitor));
}

function modelData(highs: Highs, program: Program): ModelData {
  const size = { numCols: program.lower.length, numRows: program.rowLower.length };
  return {
    ...size,
    sense: highs.constants.objectiveSense.maximize,
    offset: program.offset,
    colCost: program.objective,
    colLower: program.lower,
    colUpper: program.upper,
    rowLower: program.rowLower,
    rowUpper: program.rowUpper,
    matrix: {
      ...size,
      format: 'csr',
      starts: program.rowStarts,
      indices: program.columns,
      values: program.coefficients,
    },
    ...(hasIntegers(program) && { integrality: program.integer }),
  };
}

function run(highs: Highs, model: Model, task: Task, monitor: Monitor): Outcome {
  const status = highs.constants.modelStatus;
  const mixed = hasIntegers(task.program);
  model.options.set({ output_flag: false, mip_rel_gap: task.gap });
  if (Number.isFinite(task.timeLimit)) model.options.set('time_limit', task.timeLimit);
  if (task.strictIntegers) model.options.set('mip_feasibility_tolerance', 1e-10);
  if (mixed && task.start) model.setSolution(task.start);

  const callbacks = mixed ? searchCallbacks(highs, monitor) : undefined;
  let { modelStatus } = model.run(callbacks);
  if (modelStatus === status.unboundedOrInfeasible) {
    // Without an objective nothing is unbounded, so any solution tells the two apart.
    model.passModel({ ...modelData(highs, task.program), colCost: new Float64Array(task.program.lower.length) });
    modelStatus = model.run().modelStatus;
    if (modelStatus === status.optimal) return { end: 'unbounded' };
  }

  switch (modelStatus) {
    case status.infeasible:
      return { end: 'infeasible' };
    case status.unbounded:
      return { end: 'unbounded' };
    case status.optimal:
      return { end: 'proven', ...reached(model, mixed), ...(!mixed && { duals: model.getSolution().rowDual }) };
    case status.timeLimit:
    case status.interrupted:
    case status.unknown:
      return { end: 'stopped', ...reached(model, mixed) };
    default:
      throw new Error(`HiGHS ended with model status ${modelStatus}.`);
  }
}

function reached(model: Model, mixed: boolean): Omit<Outcome, 'end'> {
  const solved = model.info.get('primal_solution_status') === FEASIBLE_SOLUTION;
  return {
    ...(solved && { values: model.getSolution().colValue }),
    ...(mixed && { bound: finite(Number(model.info.get('mip_dual_bound'))) }),
  };
}

function searchCallbacks(highs: Highs, monitor: Monitor): HighsCallbackMap {
  const { mipImprovingSolution, mipInterrupt } = highs.constants.callbackType;
  const bound = (data: CallbackData): number | undefined => finite(data.mip_dual_bound);
  let reportedAt = 0;
  return {
    [mipImprovingSolution]: ({ data }) => {
      monitor.report({ objective: data.objective_function_value, bound: bound(data), values: data.mip_solution });
    },
    [mipInterrupt]: (event) => {
      if (monitor.shouldStop()) event.interrupt();
      if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
      reportedAt = performance.now();
      monitor.report({ bound: bound(event.data) });
    },
  };
}

function finite(value: number | undefined): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}
