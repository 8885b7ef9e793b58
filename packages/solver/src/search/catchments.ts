import { MinCut } from './min-cut.js';
import type { Structure } from './structure.js';

export const ZERO = 1e-7;
const MOST_PLACES = 1500;

/** Flows that enter the place `head` only while the column `gate` is on. */
export interface Inlet {
  gate: number;
  head: number;
  flows: { column: number; size: number }[];
}

/** Places downstream of an inlet. Each flow that starts in one of them is inner, an exit or full. */
export interface Catchment {
  inlet: Inlet;
  rows: Set<number>;
  /** With the weight that each brings to the place that it enters. */
  inner: Map<number, number>;
  exits: Set<number>;
  /** Exits that count by their capacity. */
  full: number[];
}

/** Finds, inlet by inlet, the catchment that a relaxed answer overfills most. Exits of earlier ones, and those past `lastPeriod`, are free. */
export class Catchments {
  readonly weights = new Map<number, number>();
  private readonly paid = new Set<number>();
  private readonly inflows = new Set<number>();
  private readonly outflows = new Set<number>();

  constructor(
    private readonly structure: Structure,
    private readonly values: Float64Array,
    private readonly lastPeriod: number,
  ) {}

  add(inlet: Inlet): Catchment | undefined {
    const rows = this.leastCut(inlet);
    const catchment = rows && this.describe(inlet, rows);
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

  private leastCut({ gate, head, flows }: Inlet): Set<number> | undefined {
    const { structure, values, weights } = this;
    const { rowStarts, columns, coefficients, rowUpper, layers } = structure.program;
    const open = values[gate]!;
    if (!weights.has(head)) weights.set(head, 1);
    const inflow = weights.get(head)! * flows.reduce((sum, { column, size }) => sum + size * values[column]!, 0);
    if (inflow < ZERO) return undefined;

    const network = new MinCut();
    const nodes = new Map([[head, network.addNode()]]);
    network.addArc(MinCut.SOURCE, nodes.get(head)!, Infinity);
    for (const [row, node] of nodes) {
      const weight = weights.get(row)!;
      let ending = open * weight * Math.max(0, -rowUpper[row]!);
      for (let k = rowStarts[row]!; k < rowStarts[row + 1]!; k++) {
        const column = columns[k]!;
        if (coefficients[k]! < 0 || values[column]! < ZERO) continue;
        const entry = structure.entryInto(column, layers[head]!);
        const to = structure.rows[entry];
        if (this.isFree(column, to)) continue;
        if (to !== undefined && !nodes.has(to) && nodes.size < MOST_PLACES) {
          nodes.set(to, network.addNode());
          if (!weights.has(to)) weights.set(to, (weight * coefficients[k]!) / -structure.entries[entry]!);
        }
        const capacity = weight * coefficients[k]! * Math.min(values[column]!, open * structure.most[column]!);
        if (nodes.has(to!)) network.addArc(node, nodes.get(to!)!, capacity);
        else ending += capacity;
      }
      if (ending > 0) network.addArc(node, MinCut.SINK, ending);
    }
    const isInside = network.below(0.999 * inflow);
    return isInside && new Set([...nodes.keys()].filter((row) => isInside(nodes.get(row)!)));
  }

  private describe(inlet: Inlet, rows: Set<number>): Catchment | undefined {
    const { structure, values } = this;
    const { rowStarts, columns, coefficients, layers, lower } = structure.program;
    const catchment: Catchment = { inlet, rows, inner: new Map(), exits: new Set(), full: [] };
    for (const row of rows)
      for (let k = rowStarts[row]!; k < rowStarts[row + 1]!; k++) {
        const column = columns[k]!;
        if (lower[column]! < 0) return undefined;
        if (coefficients[k]! < 0) continue;
        const entry = structure.entryInto(column, layers[row]!);
        const to = structure.rows[entry];
        if (rows.has(to!)) catchment.inner.set(column, -structure.entries[entry]! * this.weights.get(to!)!);
        else if (!this.isFree(column, to) && values[inlet.gate]! * structure.most[column]! < values[column]!)
          catchment.full.push(column);
        else catchment.exits.add(column);
      }
    return catchment;
  }

  private isFree(column: number, to: number | undefined): boolean {
    return this.paid.has(column) || this.structure.program.periods[to!]! > this.lastPeriod;
  }
}
