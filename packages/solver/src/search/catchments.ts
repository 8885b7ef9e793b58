import { at, Lookup } from '@chainplan/lists';
import { MinCut } from './min-cut.js';
import type { Balance, Column, Outflow } from './structure.js';

export const ZERO = 1e-7;
const MOST_BALANCES = 1500;

/** Flows that enter the balance `head` only while the column `gate` is on. */
export interface Inlet {
  gate: number;
  head: Balance;
  flows: { column: Column; size: number }[];
}

/** Balances downstream of an inlet. Each flow that starts in one of them is inner, an exit or full. */
export interface Catchment {
  inlet: Inlet;
  balances: Set<Balance>;
  /** With the weight that each brings to the balance that it enters. */
  inner: Map<Column, number>;
  exits: Set<Column>;
  /** Exits that count by their capacity. */
  full: Column[];
}

/** Finds, inlet by inlet, the catchment that a relaxed answer overfills most. Exits of earlier ones, and those past `lastPeriod`, are free. */
export class Catchments {
  readonly weights = new Lookup<Balance, number>();
  private readonly paid = new Set<Column>();
  private readonly inflows = new Set<Column>();
  private readonly outflows = new Set<Column>();

  constructor(
    private readonly values: Float64Array,
    private readonly lastPeriod: number,
  ) {}

  add(inlet: Inlet): Catchment | undefined {
    const balances = this.leastCut(inlet);
    const catchment = balances && this.describe(inlet, balances);
    if (!catchment) return undefined;
    // Goods that pass two inlets would count twice.
    const outflows = [...catchment.inner.keys(), ...catchment.exits, ...catchment.full];
    const inflows = inlet.flows.map(({ column }) => column);
    if (inflows.some((column) => this.inflows.has(column) || this.outflows.has(column))) return undefined;
    if (outflows.some((column) => this.inflows.has(column) || inflows.includes(column))) return undefined;
    for (const column of inflows) this.inflows.add(column);
    for (const column of outflows) this.outflows.add(column);
    for (const column of catchment.exits) this.paid.add(column);
    return catchment;
  }

  private leastCut({ gate, head, flows }: Inlet): Set<Balance> | undefined {
    const { values, weights } = this;
    const open = at(values, gate);
    if (!weights.has(head)) weights.set(head, 1);
    const inflow = weights.of(head) * flows.reduce((sum, { column, size }) => sum + size * at(values, column.index), 0);
    if (inflow < ZERO) return undefined;

    const network = new MinCut();
    const first = network.addNode();
    const nodes = new Map([[head, first]]);
    network.addArc(network.source, first, Infinity);
    for (const [balance, node] of nodes) {
      const weight = weights.of(balance);
      let ending = open * weight * balance.demand;
      for (const outflow of balance.outflows) {
        const { column, size, into } = outflow;
        const value = at(values, column.index);
        if (value < ZERO || this.isFree(outflow)) continue;
        let to = into && nodes.get(into.balance);
        if (into && !to && nodes.size < MOST_BALANCES) {
          nodes.set(into.balance, (to = network.addNode()));
          if (!weights.has(into.balance)) weights.set(into.balance, (weight * size) / into.size);
        }
        const capacity = weight * size * Math.min(value, open * column.most);
        if (to) network.addArc(node, to, capacity);
        else ending += capacity;
      }
      if (ending > 0) network.addArc(node, network.sink, ending);
    }
    if (!network.cutBelow(0.999 * inflow)) return undefined;
    const inside = new Set<Balance>();
    for (const [balance, node] of nodes) if (node.isOnSourceSide) inside.add(balance);
    return inside;
  }

  private describe(inlet: Inlet, balances: Set<Balance>): Catchment | undefined {
    const { values, weights } = this;
    const open = at(values, inlet.gate);
    const catchment: Catchment = { inlet, balances, inner: new Map(), exits: new Set(), full: [] };
    for (const { outflows, mayReverse } of balances) {
      if (mayReverse) return undefined;
      for (const outflow of outflows) {
        const { column, into } = outflow;
        if (into && balances.has(into.balance)) catchment.inner.set(column, into.size * weights.of(into.balance));
        else if (!this.isFree(outflow) && open * column.most < at(values, column.index)) catchment.full.push(column);
        else catchment.exits.add(column);
      }
    }
    return catchment;
  }

  private isFree({ column, into }: Outflow): boolean {
    return this.paid.has(column) || (into !== undefined && into.balance.period > this.lastPeriod);
  }
}
