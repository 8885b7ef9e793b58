import { at } from '@chainplan/lists';
import { coefficientsInUnits, forEachEntry, termSizes } from './matrix.js';
import type { Program } from './program.js';

/** A programme in units that suit a solver, with what one of each is in the original's. All are powers of ten. */
export interface Scaled {
  program: Program;
  columnUnits: Float64Array;
  rowUnits: Float64Array;
  objectiveUnit: number;
}

/** The middle one of the objective's coefficients comes to about this, unless the largest would then pass its limit. */
const USUAL_COST = 30;
const LARGEST_COST = 1e9;

export function nearestPowerOfTen(size: number): number {
  // The nudge keeps a size that lies just between two powers from going either way by a rounding error.
  return Number(`1e${Math.round(Math.log10(size) + 1e-9)}`);
}

/**
 * A solver's tolerances are absolute, so it proves wrong answers when quantities are in billions or in millionths.
 * `scales` has each column's unit, or 0 where that follows from its rows. Without any, nothing is scaled.
 */
export function scale(program: Program, scales: readonly number[]): Scaled {
  const { integer } = program;
  const columnUnits = Float64Array.from(scales);
  const rowUnits = new Float64Array(program.rowLower.length).fill(1);
  if (!scales.some(Boolean)) return { program, columnUnits: columnUnits.fill(1), rowUnits, objectiveUnit: 1 };

  const middleOf = (row: number, units: Float64Array): number => {
    const { least, most } = termSizes(program, row, units);
    return most && nearestPowerOfTen(Math.sqrt(least * most));
  };
  const givenUnits = columnUnits.slice();
  rowUnits.forEach((_, row) => {
    const unit = (rowUnits[row] = middleOf(row, givenUnits));
    if (!unit) return;
    forEachEntry(program, row, (column, coefficient) => {
      if (!integer[column]) columnUnits[column] ||= nearestPowerOfTen(unit / Math.abs(coefficient));
    });
  });
  columnUnits.forEach((unit, column) => (columnUnits[column] = unit || 1));
  rowUnits.forEach((unit, row) => (rowUnits[row] = unit || middleOf(row, columnUnits) || 1));

  const costs = program.objective.map((cost, column) => cost * at(columnUnits, column));
  const objectiveUnit = unitOfCosts(costs, integer);
  const inUnits = (limits: Float64Array, units: Float64Array): Float64Array =>
    limits.map((limit, i) => limit / at(units, i));
  return {
    columnUnits,
    rowUnits,
    objectiveUnit,
    program: {
      ...program,
      objective: costs.map((cost) => cost / objectiveUnit),
      offset: program.offset / objectiveUnit,
      gapFloor: program.gapFloor / objectiveUnit,
      lower: inUnits(program.lower, columnUnits),
      upper: inUnits(program.upper, columnUnits),
      rowLower: inUnits(program.rowLower, rowUnits),
      rowUpper: inUnits(program.rowUpper, rowUnits),
      coefficients: coefficientsInUnits(program, columnUnits, rowUnits),
    },
  };
}

function unitOfCosts(costs: Float64Array, integer: Int32Array): number {
  const sizes = costs.map(Math.abs);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  if (largest === 0) return 1;
  const ofFlows = sizes.filter((size, column) => size > 0 && !integer[column]).sort();
  const usual = ofFlows[ofFlows.length >> 1] ?? largest;
  return nearestPowerOfTen(Math.max(usual / USUAL_COST, largest / LARGEST_COST));
}
