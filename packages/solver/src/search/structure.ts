import { at, hasSome, type Some } from '@chainplan/lists';
import { forEachEntry } from '../matrix.js';
import type { Program } from '../program.js';

export interface Column {
  index: number;
  rows: number[];
  /** The balances that it leaves or enters. A column without any is no flow. */
  ends: End[];
  /** The tightest upper limit that a single row implies. */
  most: number;
}

/** The row that balances the goods of one `Place`. */
export interface Balance {
  row: number;
  layer: number;
  period: number;
  group: number;
  /** What is used up here, whatever flows. */
  demand: number;
  outflows: Outflow[];
  /** Whether one of its columns may be negative. */
  mayReverse: boolean;
}

/** Where a flow meets a balance, and how much one unit of it takes or brings there. */
export interface End {
  balance: Balance;
  enters: boolean;
  size: number;
}

export interface Outflow {
  column: Column;
  size: number;
  /** Where it first enters a balance of the same layer. */
  into: End | undefined;
}

interface Term {
  column: Column;
  coefficient: number;
}

/** A row that lets goods through only while a binary column is on: `sum of flows <= most * gate`. */
export interface Gate {
  column: number;
  most: number;
  flows: Some<Term>;
}

/** A programme as the network that the search sees in it. */
export class Structure {
  readonly columns: Column[];
  readonly balances: Balance[] = [];
  readonly integers: number[] = [];
  readonly gates: Gate[] = [];
  readonly horizon: number;

  constructor(readonly program: Program) {
    this.columns = Array.from(program.upper, (most, index) => ({ index, rows: [], ends: [], most }));
    program.layers.forEach((layer, row) => {
      const terms: Term[] = [];
      forEachEntry(program, row, (index, coefficient) => terms.push({ column: at(this.columns, index), coefficient }));
      for (const { column } of terms) column.rows.push(row);
      const mayReverse = terms.some(({ column }) => at(program.lower, column.index) < 0);
      if (layer >= 0) this.addBalance(row, terms, mayReverse);
      if (!mayReverse) this.study(row, terms);
    });
    for (const { layer, outflows } of this.balances)
      for (const outflow of outflows)
        outflow.into = outflow.column.ends.find(({ balance, enters }) => enters && balance.layer === layer);
    program.integer.forEach((flag, column) => flag && this.integers.push(column));
    this.horizon = 1 + this.balances.reduce((last, { period }) => Math.max(last, period), 0);
  }

  /** Most integers are no gates of goods but lots, carry-overs and the like, which tie each other's hands. */
  get isIntricate(): boolean {
    const gates = this.gates.filter(({ flows }) => flows[0].column.ends.length > 0);
    return this.integers.length > 2 * new Set(gates.map(({ column }) => column)).size;
  }

  private addBalance(row: number, terms: Term[], mayReverse: boolean): void {
    const { layers, periods, groups, rowUpper } = this.program;
    const balance: Balance = {
      row,
      layer: at(layers, row),
      period: at(periods, row),
      group: at(groups, row),
      demand: Math.max(0, -at(rowUpper, row)),
      outflows: [],
      mayReverse,
    };
    for (const { column, coefficient } of terms) {
      column.ends.push({ balance, enters: coefficient < 0, size: Math.abs(coefficient) });
      if (coefficient > 0) balance.outflows.push({ column, size: coefficient, into: undefined });
    }
    this.balances.push(balance);
  }

  private study(row: number, terms: Term[]): void {
    const { upper, integer, rowLower, rowUpper } = this.program;
    const limit = at(rowUpper, row);
    const gate = terms.find(({ coefficient }) => coefficient < 0);
    if (!gate) for (const { column, coefficient } of terms) column.most = Math.min(column.most, limit / coefficient);
    if (!gate || limit !== 0 || rowLower[row] !== -Infinity) return;
    const flows = terms.filter((term) => term !== gate);
    const column = gate.column.index;
    if (!hasSome(flows) || flows.some(({ coefficient }) => coefficient < 0)) return;
    if (integer[column] && at(upper, column) <= 1) this.gates.push({ column, most: -gate.coefficient, flows });
  }
}
