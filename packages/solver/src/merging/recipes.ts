import { at } from '@chainplan/lists';
import { forEachEntry } from '../matrix.js';
import type { Stage, Stages } from './stages.js';

/** What one unit that leaves a merged stage earns on its way there, and takes from the rows that remain. */
export interface Recipe {
  gain: number;
  takes: ReadonlyMap<number, number>;
}

const NOTHING = new Map<number, number>();

/** A longer recipe would add more to the matrix than its stage takes out. */
const LONGEST = 8;
/** What floating point leaves of a difference that is none, relative to its terms. */
const ROUNDING = 1e-12;

/**
 * Which stages are merged into those that supply them. A stage is, where it has nothing to decide: goods reach it in one
 * way only, and it is never cheaper to hold them there than to send for them a period later.
 */
export class Recipes {
  /** Null for a stage that remains. */
  private readonly recipes: (Recipe | null | undefined)[];
  private readonly begun = new Set<Stage>();
  private readonly delays: (number | undefined)[];

  /** The `kept` stages remain in any case. */
  constructor(
    private readonly stages: Stages,
    private readonly kept: ReadonlySet<Stage>,
  ) {
    this.recipes = stages.byRow.map(() => undefined);
    this.delays = stages.byRow.map(() => undefined);
  }

  /** Nothing for a stage that remains. */
  of(stage: Stage): Recipe | undefined {
    const { recipes, begun } = this;
    // Goods may come round again, as crates do. A stage that is met on the way to its own recipe remains.
    if (recipes[stage.row] === undefined && begun.has(stage)) recipes[stage.row] = null;
    if (recipes[stage.row] === undefined) {
      begun.add(stage);
      const found = this.find(stage) ?? null;
      begun.delete(stage);
      if (recipes[stage.row] === undefined) recipes[stage.row] = found;
    }
    return recipes[stage.row] ?? undefined;
  }

  /** Whether its closing stock is of no use, since the goods may as well come a period later. */
  skipsCarry(stage: Stage): boolean {
    return !!stage.next && !!this.of(stage) && !!this.of(stage.next.stage);
  }

  private find(stage: Stage): Recipe | undefined {
    const { supply, inputs, capped, next, before } = stage;
    const { objective, rowUpper } = this.stages.program;
    if (!supply || (this.kept.has(stage) && !capped)) return undefined;
    if (next ? !this.gainsByWaiting(stage) : before && !this.of(before)) return undefined;
    let gain = at(objective, supply.column) / supply.size;
    let takes: Map<number, number> | undefined;
    const take = (row: number, amount: number): unknown =>
      (takes ??= new Map()).set(row, (takes.get(row) ?? 0) + amount);
    for (const { stage: input, size } of inputs) {
      const inner = this.of(input);
      const amount = size / supply.size;
      if (!inner) take(input.row, amount);
      gain += amount * (inner?.gain ?? 0);
      inner?.takes.forEach((each, row) => take(row, amount * each));
    }
    if (!takes) return { gain, takes: NOTHING };
    // Goods that are there already could go back up the chain, to serve another market.
    const isGiven = at(rowUpper, stage.row) > 0;
    return isGiven || takes.size > LONGEST ? undefined : { gain, takes };
  }

  private gainsByWaiting(stage: Stage): boolean {
    const { carry, next } = stage;
    const { columns, program } = this.stages;
    if (!carry || program.lower[carry.column] !== 0) return false;
    let onlyTakesRoom = true;
    forEachEntry(columns, carry.column, (row, coefficient) => {
      if (row !== stage.row && row !== next?.stage.row)
        onlyTakesRoom &&= coefficient > 0 ? program.rowLower[row] === -Infinity : program.rowUpper[row] === Infinity;
    });
    const holding = at(program.objective, carry.column) / carry.size;
    return onlyTakesRoom && this.gainOfDelay(stage) >= holding - ROUNDING * Math.abs(holding);
  }

  /** For each unit: what it earns to supply the next period instead, with the inputs waiting upstream. */
  private gainOfDelay(stage: Stage): number {
    return (this.delays[stage.row] ??= this.findGainOfDelay(stage));
  }

  private findGainOfDelay({ supply, inputs, next }: Stage): number {
    const later = next?.stage;
    if (!supply || !later?.supply || later.inputs.length !== inputs.length) return -Infinity;
    const { objective } = this.stages.program;
    const [less, more] = [1 / supply.size, (next?.arrives ?? 0) / later.supply.size];
    const [saved, spent] = [less * at(objective, supply.column), more * at(objective, later.supply.column)];
    let gain = isSame(saved, spent) ? 0 : spent - saved;
    for (const [i, { stage: input, size }] of inputs.entries()) {
      const then = at(later.inputs, i);
      if (input.next?.stage !== then.stage || !isSame(less * size * input.next.arrives, more * then.size))
        return -Infinity;
      gain += less * size * (this.skipsCarry(input) ? this.gainOfDelay(input) : this.gainOfHolding(input));
    }
    return gain;
  }

  /** Only where any amount can be held. */
  private gainOfHolding({ carry }: Stage): number {
    const { stages } = this;
    const isFree = carry && stages.isOpen(carry.column) && stages.entriesOf(carry.column) === 2;
    return isFree ? at(stages.program.objective, carry.column) / carry.size : -Infinity;
  }
}

function isSame(one: number, other: number): boolean {
  return Math.abs(one - other) <= ROUNDING * Math.abs(one);
}
