export { type SolverName, SOLVERS } from './backends/backend.js';
export { type Conflict, findConflicts, loosen, narrowConflict } from './conflicts.js';
export { type ModelFormat, writeModel } from './export.js';
export { Expression, type Operand, sum, Variable, weighedSum } from './expression.js';
export { LinearModel, type Place } from './linear-model.js';
export { relativeGap } from './program.js';
export { nearestPowerOfTen } from './scaling.js';
export { shadowPrices } from './prices.js';
export {
  DEFAULT_GAP,
  isSolved,
  type NoSolution,
  type Progress,
  type Solution,
  solve,
  type SolveOptions,
} from './solve.js';
export { SolverOutOfMemory } from './allowance.js';
export { limitSolvers, PARALLEL_SOLVES } from './threads.js';
export { lessTimeSpent, TimeBudget } from './time.js';
