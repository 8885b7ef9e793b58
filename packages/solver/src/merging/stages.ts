import { at } from '@chainplan/lists';
import { forEachEntry, type Matrix, transposed } from '../matrix.js';
import type { Program } from '../program.js';

/** A column in a balance, and how much one unit of it brings or takes. */
export interface Flow {
  column: number;
  size: number;
}

/** The balance of one stock or market in one period. */
export interface Stage {
  row: number;
  /** Its only way to get goods, where nothing limits that and nothing else depends on it. */
  supply?: Flow;
  /** What one unit of that supply takes from other stages. */
  inputs: { stage: Stage; size: number }[];
  /** Where the supply only makes up for what one other column falls short of a demand: that column. */
  capped?: Flow;
  /** Its closing stock. */
  carry?: Flow;
  /** The same stock a period later, and how much arrives there for each unit that leaves this stage. */
  next?: { stage: Stage; arrives: number };
  before?: Stage;
}

/** A programme's balances, and how they feed each other. */
export class Stages {
  /** The matrix by column. */
  readonly columns: Matrix;
  readonly byRow: (Stage | undefined)[];
  readonly all: Stage[];

  /** `carries` are the columns of closing stock. */
  constructor(
    readonly program: Program,
    carries: ReadonlySet<number>,
  ) {
    this.columns = transposed(program, program.lower.length);
    this.byRow = Array.from(program.layers, (layer, row) =>
      layer >= 0 && program.rowLower[row] === program.rowUpper[row] ? { row, inputs: [] } : undefined,
    );
    this.all = this.byRow.filter((stage) => stage !== undefined);
    for (const stage of this.all) this.link(stage, carries);
  }

  /** It may take any value from nothing up. */
  isOpen(column: number): boolean {
    const { lower, upper, integer } = this.program;
    return lower[column] === 0 && upper[column] === Infinity && !integer[column];
  }

  isShut(column: number): boolean {
    return this.program.upper[column] === 0 && this.program.lower[column] === 0;
  }

  entriesOf(column: number): number {
    return at(this.columns.rowStarts, column + 1) - at(this.columns.rowStarts, column);
  }

  private link(stage: Stage, carries: ReadonlySet<number>): void {
    const inflows: Flow[] = [];
    let entries = 0;
    forEachEntry(this.program, stage.row, (column, coefficient) => {
      if (this.isShut(column)) return;
      entries++;
      if (carries.has(column)) {
        if (coefficient > 0) this.carryOn(stage, { column, size: coefficient });
      } else if (coefficient < 0) inflows.push({ column, size: -coefficient });
    });
    const [first, second] = inflows;
    if (first && !second) this.supplyWith(stage, first);
    if (!first || !second || entries > 2) return;
    const isSlack = ({ column }: Flow): boolean => this.isOpen(column) && this.entriesOf(column) === 1;
    const [slack, other] = isSlack(second) ? [second, first] : [first, second];
    if (isSlack(slack) && !this.program.integer[other.column]) [stage.supply, stage.capped] = [slack, other];
  }

  private carryOn(stage: Stage, carry: Flow): void {
    stage.carry = carry;
    forEachEntry(this.columns, carry.column, (row, coefficient) => {
      const later = this.byRow[row];
      if (!later || coefficient > 0) return;
      stage.next = { stage: later, arrives: -coefficient / carry.size };
      later.before = stage;
    });
  }

  private supplyWith(stage: Stage, supply: Flow): void {
    const inputs: Stage['inputs'] = [];
    forEachEntry(this.columns, supply.column, (row, size) => {
      const input = this.byRow[row];
      if (input && size > 0) inputs.push({ stage: input, size });
    });
    if (this.isOpen(supply.column) && inputs.length + 1 === this.entriesOf(supply.column))
      [stage.supply, stage.inputs] = [supply, inputs];
  }
}
