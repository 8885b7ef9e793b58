// The innermost loops of the search. They index unchecked, because a check would cost more than the arithmetic.

/** Pairs of a number of units and a weight, laid end to end. */
export type Pairs = number[];

/** All that the search needs of a stage under one mix. */
export interface Profile {
  fixedCost: number;
  /** From each of these units on, one more unit that enters costs this much more, in expectation, worked or lost. */
  bends: Pairs;
  /** The most units that the stage passes on, and the chance of each. */
  limits: Pairs;
}

/** Floors are kept for so many equal parts of the demand. */
export const CELLS = 500;

/** The same profile with its pairs in rising order, as `costOf` and `passedOn` need it. */
export function inOrder({ fixedCost, bends, limits }: Profile): Profile {
  const sorted = (pairs: Pairs): Pairs => {
    const weights = new Map<number, number>();
    for (let i = 0; i < pairs.length; i += 2) {
      const units = pairs[i]!;
      weights.set(units, (weights.get(units) ?? 0) + pairs[i + 1]!);
    }
    return [...weights].sort((a, b) => a[0] - b[0]).flat();
  };
  return { fixedCost, bends: sorted(bends), limits: sorted(limits) };
}

/** The stage's expected cost, with the units that it loses, for this distribution of the units that enter. */
export function costOf({ fixedCost, bends }: Profile, entering: Pairs): number {
  let cost = fixedCost;
  for (let i = 0, bend = 0, slope = 0, offset = 0; i < entering.length; i += 2) {
    const units = entering[i]!;
    for (; bend < bends.length && bends[bend]! < units; bend += 2) {
      const rise = bends[bend + 1]!;
      slope += rise;
      offset += rise * bends[bend]!;
    }
    cost += entering[i + 1]! * (slope * units - offset);
  }
  return cost;
}

/** The distribution of the lesser of what enters and what the stage can work. */
export function passedOn({ limits }: Profile, entering: Pairs): Pairs {
  const leaving: Pairs = [];
  for (let i = 0, j = 0, moreEnters = 1, moreFits = 1; i < entering.length && j < limits.length;) {
    const units = Math.min(entering[i]!, limits[j]!);
    const before = moreEnters * moreFits;
    if (entering[i] === units) moreEnters = (i += 2) < entering.length ? moreEnters - entering[i - 1]! : 0;
    if (limits[j] === units) moreFits = (j += 2) < limits.length ? moreFits - limits[j - 1]! : 0;
    leaving.push(units, before - moreEnters * moreFits);
  }
  return leaving;
}

/** The mean of floors by cell, for this distribution of the units that enter. */
export function floorOf(floors: Float64Array, entering: Pairs, demand: number): number {
  let floor = 0;
  for (let i = 0; i < entering.length; i += 2) floor += entering[i + 1]! * floors[cellOf(entering[i]!, demand)]!;
  return floor;
}

function cellOf(units: number, demand: number): number {
  return units >= demand ? CELLS : Math.floor((units / demand) * CELLS);
}

const byCell = (): Float64Array => new Float64Array(CELLS + 2);
const [slopes, offsets, stops] = [byCell(), byCell(), byCell()];

/** Lowers the floors to what this profile and the later floors cost, and returns that for the whole demand. */
export function lowerFloors(
  floors: Float64Array,
  { fixedCost, bends, limits }: Profile,
  later: Float64Array,
  demand: number,
): number {
  for (const sums of [slopes, offsets, stops]) sums.fill(0);
  for (let i = 0; i < bends.length; i += 2) {
    const units = bends[i]!;
    const rise = bends[i + 1]!;
    const after = cellOf(units, demand) + 1;
    slopes[after]! += rise;
    offsets[after]! += rise * units;
  }
  for (let i = 0; i < limits.length; i += 2) stops[cellOf(limits[i]!, demand)]! += limits[i + 1]!;
  let cost = 0;
  for (let cell = 0, slope = 0, settled = fixedCost, passes = 1; cell <= CELLS; cell++) {
    const laterFloor = later[cell]!;
    const stopped = stops[cell]!;
    slope += slopes[cell]!;
    settled -= offsets[cell]!;
    cost = settled + slope * cell * (demand / CELLS) + passes * laterFloor;
    if (cost < floors[cell]!) floors[cell] = cost;
    settled += stopped * laterFloor;
    passes -= stopped;
  }
  return cost;
}
