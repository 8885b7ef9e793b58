import { type Catchment, Catchments, type Inlet, ZERO } from './catchments.js';
import type { Structure } from './structure.js';

/** The terms sum to at most zero. */
export interface Cut {
  terms: Map<number, number>;
  /** How far the relaxed answer lies beyond it, in gates that would have to open, times their cost. */
  merit: number;
}

/** A gate that is this near to open is not worth a cut, and neither is a violation of this part of a gate. */
const SLIGHT = 0.01;
/** The periods that one cut spans. */
const SPAN = 8;
const MOST_TERMS = 500;
/** A coefficient beyond this, or its inverse, would be at the mercy of the solver's tolerances. */
const WIDEST = 1e7;

/**
 * The (l,S) inequalities of lot sizing, carried over to a network. What passes a gate is used up in its catchment or
 * leaves by an exit, and with the gate shut nothing passes. Catchments may share exits, so for several gates
 *
 *     sum of flows <= sum of (demand in the catchment * gate) + flow on the exits, each counted once.
 *
 * A bill of material is followed by weighing each place by what its goods hold of the flow. A cut is summed from the
 * balance rows, so it holds whichever catchments and weights were chosen.
 */
export function separate(structure: Structure, values: Float64Array): Cut[] {
  const { periods } = structure.program;
  const cuts = new Map<string, Cut>();
  for (const family of familiesOf(structure, values)) {
    const add = (inlets: Inlet[], lastPeriod: number): void => {
      const catchments = new Catchments(structure, values, lastPeriod);
      for (const linked of linkedByExits(
        inlets.flatMap((inlet) => catchments.add(inlet) ?? []),
        values,
      )) {
        const key = linked.map(({ inlet, rows }) => `${inlet.gate} ${inlet.head} ${rows.size}`).join();
        const cut = cuts.has(key) ? undefined : sumUp(structure, linked, catchments.weights, values);
        if (cut) cuts.set(key, cut);
      }
    };
    for (const inlet of family) add([inlet], Infinity);
    const [last, first] = [periods[family[0]!.head]!, periods[family.at(-1)!.head]!];
    for (let end = first; end < last + SPAN / 2; end++)
      add(
        family.filter(({ head }) => periods[head]! <= end && periods[head]! > end - SPAN),
        end,
      );
  }
  return [...cuts.values()].sort((a, b) => b.merit - a.merit);
}

/** The partly open gates that bring one group into one layer, from within it or from outside, the latest first. */
function familiesOf(structure: Structure, values: Float64Array): Inlet[][] {
  const { rowStarts, columns, layers, groups, periods } = structure.program;
  const families = new Map<string, Inlet[]>();
  for (const { row, column: gate } of structure.gates) {
    if (values[gate]! < ZERO || values[gate]! > 1 - SLIGHT) continue;
    const gated = [...columns.subarray(rowStarts[row], rowStarts[row + 1])].filter((column) => column !== gate);
    const ends = structure.placesOf(gated[0]!);
    for (const { row: head } of ends.filter(({ entry }) => entry < 0)) {
      const flows = gated
        .map((column) => ({ column, size: -(structure.placesOf(column).find(({ row }) => row === head)?.entry ?? 0) }))
        .filter(({ size }) => size > 0);
      const key = `${layers[head]} ${groups[head]} ${ends.some(({ row, entry }) => entry > 0 && groups[row] === groups[head])}`;
      if (!families.has(key)) families.set(key, []);
      families.get(key)!.push({ gate, head, flows });
    }
  }
  return [...families.values()].map((family) => family.sort((a, b) => periods[b.head]! - periods[a.head]!));
}

/** Catchments that share no busy exit make stronger cuts apart. */
function linkedByExits(catchments: Catchment[], values: Float64Array): Catchment[][] {
  let parts: { members: Catchment[]; exits: Set<number> }[] = [];
  for (const catchment of catchments) {
    const exits = [...catchment.exits].filter((column) => values[column]! > ZERO);
    const linked = parts.filter((part) => exits.some((column) => part.exits.has(column)));
    parts = parts.filter((part) => !linked.includes(part));
    parts.push({
      members: [...linked.flatMap(({ members }) => members), catchment],
      exits: new Set([...linked.flatMap(({ exits }) => [...exits]), ...exits]),
    });
  }
  return parts.map(({ members }) => members);
}

function sumUp(
  { program, most }: Structure,
  catchments: Catchment[],
  weights: Map<number, number>,
  values: Float64Array,
): Cut | undefined {
  const { rowStarts, columns, coefficients, rowUpper, objective } = program;
  const [leaving, entering] = [new Map<number, number>(), new Map<number, number>()];
  const add = (sums: Map<number, number>, column: number, amount: number): unknown =>
    sums.set(column, (sums.get(column) ?? 0) + amount);
  for (const row of new Set(catchments.flatMap(({ rows }) => [...rows])))
    for (let k = rowStarts[row]!; k < rowStarts[row + 1]!; k++)
      if (coefficients[k]! > 0) add(leaving, columns[k]!, weights.get(row)! * coefficients[k]!);
  for (const { inner } of catchments)
    for (const [column, amount] of inner) entering.set(column, Math.min(amount, entering.get(column) ?? Infinity));

  const terms = new Map<number, number>();
  // An inner flow counts only where it brings less than it takes, as when two components hold the same goods.
  for (const [column, amount] of entering)
    if (leaving.get(column)! > amount * (1 + 1e-12)) terms.set(column, amount - leaving.get(column)!);
  for (const { exits } of catchments) for (const column of exits) terms.set(column, -leaving.get(column)!);
  let [scale, cost] = [0, 0];
  for (const { inlet, rows, full } of catchments) {
    let through = 0;
    for (const row of rows) through += weights.get(row)! * Math.max(0, -rowUpper[row]!);
    for (const column of full) through += leaving.get(column)! * most[column]!;
    if (through > 0) add(terms, inlet.gate, -through);
    for (const { column, size } of inlet.flows) add(terms, column, weights.get(inlet.head)! * size);
    scale = Math.max(scale, through);
    cost = Math.max(cost, Math.abs(objective[inlet.gate]!));
  }
  const sizes = [...terms.values()].map(Math.abs).filter(Boolean);
  if (terms.size > MOST_TERMS || sizes.some((size) => size < 1 / WIDEST || size > WIDEST)) return undefined;
  let violation = 0;
  for (const [column, coefficient] of terms) violation += coefficient * values[column]!;
  if (violation <= SLIGHT * Math.max(scale, 1e-3)) return undefined;
  return { terms, merit: Math.min(1, violation / scale) * (1 + cost) };
}
