import { append, at, last, Lookup, type Some } from '@chainplan/lists';
import { type Catchment, Catchments, type Inlet, ZERO } from './catchments.js';
import type { Balance, Column, Structure } from './structure.js';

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
 * A bill of material is followed by weighing each balance by what its goods hold of the flow. A cut is summed from the
 * balance rows, so it holds whichever catchments and weights were chosen.
 */
export function separate(structure: Structure, values: Float64Array): Cut[] {
  const cuts = new Map<string, Cut>();
  for (const family of familiesOf(structure, values)) {
    const add = (inlets: Inlet[], lastPeriod: number): void => {
      const catchments = new Catchments(values, lastPeriod);
      for (const linked of linkedByExits(
        inlets.flatMap((inlet) => catchments.add(inlet) ?? []),
        values,
      )) {
        const key = linked.map(({ inlet, balances }) => `${inlet.gate} ${inlet.head.row} ${balances.size}`).join();
        const cut = cuts.has(key) ? undefined : sumUp(structure, linked, catchments.weights, values);
        if (cut) cuts.set(key, cut);
      }
    };
    for (const inlet of family) add([inlet], Infinity);
    const [latest, earliest] = [family[0].head.period, last(family).head.period];
    for (let end = earliest; end < latest + SPAN / 2; end++)
      add(
        family.filter(({ head }) => head.period <= end && head.period > end - SPAN),
        end,
      );
  }
  return [...cuts.values()].sort((a, b) => b.merit - a.merit);
}

/** The partly open gates that bring one group into one layer, from within it or from outside, the latest first. */
function familiesOf({ gates }: Structure, values: Float64Array): Some<Inlet>[] {
  const families = new Map<string, Some<Inlet>>();
  for (const { column: gate, flows: gated } of gates) {
    const open = at(values, gate);
    if (open < ZERO || open > 1 - SLIGHT) continue;
    const { ends } = gated[0].column;
    for (const { balance: head } of ends.filter(({ enters }) => enters)) {
      const flows = gated.flatMap(({ column }) => {
        const end = column.ends.find(({ balance }) => balance === head);
        return end?.enters ? { column, size: end.size } : [];
      });
      const isWithin = ends.some(({ balance, enters }) => !enters && balance.group === head.group);
      append(families, `${head.layer} ${head.group} ${isWithin}`, { gate, head, flows });
    }
  }
  return [...families.values()].map((family) => family.sort((a, b) => b.head.period - a.head.period));
}

/** Catchments that share no busy exit make stronger cuts apart. */
function linkedByExits(catchments: Catchment[], values: Float64Array): Catchment[][] {
  let parts: { members: Catchment[]; exits: Set<Column> }[] = [];
  for (const catchment of catchments) {
    const exits = [...catchment.exits].filter(({ index }) => at(values, index) > ZERO);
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
  { program }: Structure,
  catchments: Catchment[],
  weights: Lookup<Balance, number>,
  values: Float64Array,
): Cut | undefined {
  const [leaving, entering] = [new Lookup<Column, number>(), new Map<Column, number>()];
  const add = <Key>(sums: Map<Key, number>, key: Key, amount: number): unknown =>
    sums.set(key, (sums.get(key) ?? 0) + amount);
  for (const balance of new Set(catchments.flatMap(({ balances }) => [...balances])))
    for (const { column, size } of balance.outflows) add(leaving, column, weights.of(balance) * size);
  for (const { inner } of catchments)
    for (const [column, amount] of inner) entering.set(column, Math.min(amount, entering.get(column) ?? Infinity));

  const terms = new Map<number, number>();
  // An inner flow counts only where it brings less than it takes, as when two components hold the same goods.
  for (const [column, amount] of entering)
    if (leaving.of(column) > amount * (1 + 1e-12)) terms.set(column.index, amount - leaving.of(column));
  for (const { exits } of catchments) for (const column of exits) terms.set(column.index, -leaving.of(column));
  let [mostThrough, cost] = [0, 0];
  for (const { inlet, balances, full } of catchments) {
    let through = 0;
    for (const balance of balances) through += weights.of(balance) * balance.demand;
    for (const column of full) through += leaving.of(column) * column.most;
    if (through > 0) add(terms, inlet.gate, -through);
    for (const { column, size } of inlet.flows) add(terms, column.index, weights.of(inlet.head) * size);
    mostThrough = Math.max(mostThrough, through);
    cost = Math.max(cost, Math.abs(at(program.objective, inlet.gate)));
  }
  const sizes = [...terms.values()].map(Math.abs).filter(Boolean);
  if (terms.size > MOST_TERMS || sizes.some((size) => size < 1 / WIDEST || size > WIDEST)) return undefined;
  let violation = 0;
  for (const [column, coefficient] of terms) violation += coefficient * at(values, column);
  if (violation <= SLIGHT * Math.max(mostThrough, 1e-3)) return undefined;
  return { terms, merit: Math.min(1, violation / mostThrough) * (1 + cost) };
}
