import { at } from '@chainplan/lists';
import { forEachEntry, MatrixBuilder, rowSum, transposed } from '../matrix.js';
import type { Program } from '../program.js';
import { Recipes } from './recipes.js';
import type { Stage, Stages } from './stages.js';

/** A solution of the whole programme, as far as the merged one's can be made into one. */
export interface Expansion {
  values: Float64Array;
  /** Merged stages that had goods to spare, and so should have remained. With any, the values may break rows. */
  overstocked: Stage[];
  /** Those that begin with goods in stock, which another solution could send back up the chain. */
  stocked: Stage[];
}

/** A supply that is less than this below nothing is a solver's noise. */
const NOISE = 1e-7;

/**
 * A programme in which stages without a decision are merged into those that supply them. Their supply is whatever they
 * need, also if that is less than nothing. So it is a relaxation, whose bounds hold for the whole programme.
 */
export class Merged {
  readonly program: Program;
  /** By column of the whole programme: its number here, or -1. */
  readonly numbers: Int32Array;
  private readonly recipes: Recipes;
  /** By column: the merged stage that it supplies. */
  private readonly supplied: (Stage | undefined)[];

  constructor(
    private readonly stages: Stages,
    kept: ReadonlySet<Stage>,
  ) {
    const recipes = (this.recipes = new Recipes(stages, kept));
    const isGone = stages.program.lower.map((_, column) => +stages.isShut(column));
    this.supplied = new Array<Stage | undefined>(isGone.length).fill(undefined);
    for (const stage of stages.all) {
      if (!stage.supply || !recipes.of(stage)) continue;
      isGone[stage.supply.column] = 1;
      this.supplied[stage.supply.column] = stage;
      if (stage.carry && recipes.skipsCarry(stage)) isGone[stage.carry.column] = 1;
    }
    this.numbers = numbered(isGone);
    this.program = this.build();
  }

  /** What a stage has to spare stays in its stock. */
  expand(merged: Float64Array): Expansion {
    const { stages, recipes, numbers, supplied } = this;
    const { program } = stages;
    const values = new Float64Array(numbers).map((number) => (number < 0 ? 0 : at(merged, number)));
    const expansion: Expansion = { values, overstocked: [], stocked: [] };
    const isSettled = new Uint8Array(program.rowLower.length);
    const settle = (stage: Stage | undefined): void => {
      if (!stage?.supply || isSettled[stage.row] || !recipes.of(stage)) return;
      const { row, supply, carry, before } = stage;
      isSettled[row] = 1;
      settle(before);
      forEachEntry(program, row, (column) => settle(supplied[column]));
      const need = rowSum(program, row, values) - at(program.rowUpper, row);
      if (need > 0) values[supply.column] = need / supply.size;
      else if (carry) values[carry.column] = at(values, carry.column) - need / carry.size;
      if (need < -NOISE && !stage.capped) expansion.overstocked.push(stage);
      else if (before?.carry && at(values, before.carry.column) > NOISE && recipes.of(stage)?.takes.size)
        expansion.stocked.push(stage);
    };
    stages.all.forEach(settle);
    return expansion;
  }

  private build(): Program {
    const { stages, recipes, numbers } = this;
    const whole = stages.program;
    const recipeOf = stages.byRow.map((stage) => stage && recipes.of(stage));
    const rowNumbers = numbered(recipeOf.map((recipe) => +!!recipe));
    const [objective, upper] = [whole.objective.slice(), whole.upper.slice()];
    const [rowLower, rowUpper] = [whole.rowLower.slice(), whole.rowUpper.slice()];
    let { offset } = whole;
    for (const { row, capped } of stages.all) {
      const [recipe, given] = [recipeOf[row], at(whole.rowUpper, row)];
      if (!recipe) continue;
      if (capped) upper[capped.column] = Math.min(at(upper, capped.column), -given / capped.size);
      offset -= given * recipe.gain;
      for (const [input, amount] of recipe.takes)
        rowLower[input] = rowUpper[input] = at(rowUpper, input) + given * amount;
    }

    const columns = new MatrixBuilder(rowNumbers.length);
    const gains = new Float64Array(recipeOf.map((recipe) => recipe?.gain ?? 0));
    const add = (row: number, coefficient: number): void => {
      const takes = recipeOf[row]?.takes;
      if (!takes) columns.add(at(rowNumbers, row), coefficient);
      else if (takes.size > 0)
        for (const [input, amount] of takes) columns.add(at(rowNumbers, input), coefficient * amount);
    };
    numbers.forEach((number, column) => {
      if (number < 0) return;
      objective[column] = at(objective, column) + rowSum(stages.columns, column, gains);
      forEachEntry(stages.columns, column, add);
      columns.endRow();
    });
    const isColumn = (_: number, column: number): boolean => at(numbers, column) >= 0;
    const isRow = (_: number, row: number): boolean => !recipeOf[row];
    const layers = whole.layers.filter(isRow);
    return {
      ...transposed(columns.matrix, layers.length),
      objective: objective.filter(isColumn),
      offset,
      gapFloor: whole.gapFloor,
      lower: whole.lower.filter(isColumn),
      upper: upper.filter(isColumn),
      integer: whole.integer.filter(isColumn),
      rowLower: rowLower.filter(isRow),
      rowUpper: rowUpper.filter(isRow),
      layers,
      periods: whole.periods.filter(isRow),
      groups: whole.groups.filter(isRow),
    };
  }
}

function numbered(isGone: ArrayLike<number>): Int32Array {
  let count = 0;
  return new Int32Array(isGone).map((gone) => (gone ? -1 : count++));
}
