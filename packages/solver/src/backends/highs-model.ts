import highsModule, { type Highs, type ModelData } from 'highs';
import { hasIntegers, type Program } from '../program.js';

/** The package declares CommonJS types for its ES module, whose default export is the loader itself. */
export const openHighs = highsModule as unknown as () => Promise<Highs>;

export function modelData(highs: Highs, program: Program): ModelData {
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

/** Where integers count lots, this rule of HiGHS 1.15's presolve can lose the optimum, and a worse plan is called proven. */
const AGGREGATOR = 1 << 12;

export function presolveOptions({ integer, upper }: Program): { presolve_rule_off: number } {
  return { presolve_rule_off: upper.some((most, column) => most > 1 && integer[column]) ? AGGREGATOR : 0 };
}

export const NO_HEURISTICS = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
};
