import { groupBy, Lookup } from '@chainplan/lists';
import { byPlace, inFlowOrder, type Link } from './network.js';

export interface Stretch extends Link {
  /** In periods, with their fraction. */
  length: number;
  /** The whole periods that it is planned with, where that is settled. */
  fixed?: number;
}

/** The least and the most by which some paths are truly longer than they are planned. */
type Errors = readonly [least: number, most: number];

/** Of the paths that reach a step from one side: the `whole` ones, which go as far as they can, and `any`. */
type Side = Record<'whole' | 'any', Errors>;

/** When each stretch starts, counted from the start of the first that it is linked with. */
type Clocks<S> = Lookup<S, { root: S; start: number }>;

const NOISE = 1e-9;
const MOST_SWEEPS = 20;
const SETTINGS = 7;
const nearest = (length: number): number => Math.round(length + NOISE);

/**
 * Rounds each stretch up or down so that errors cancel along paths. Where paths fork or join but never both, no path
 * is off by a whole period. Where they fork and join again, no such rounding may exist, and this finds a good one.
 */
export function roundAlongPaths<S extends Stretch>(stretches: readonly S[]): Lookup<S, number> {
  const ordered = inFlowOrder(stretches);
  const clocks = clocksOf(ordered);
  const linked = groupBy(ordered, (stretch) => clocks.of(stretch).root);
  return new Lookup([...linked.values()].flatMap((group) => [...roundLinked(group, clocks)]));
}

/** Rounds the times at which stretches start and end. While a path is off by a period, it sets the clock otherwise. */
function roundLinked<S extends Stretch>(ordered: readonly S[], clocks: Clocks<S>): Lookup<S, number> {
  let best = { periods: new Lookup<S, number>(), error: Infinity };
  for (let setting = 0; setting < SETTINGS && best.error > 1 - NOISE; setting++) {
    const periods = new Lookup<S, number>();
    for (const stretch of ordered) {
      const start = clocks.of(stretch).start + setting / SETTINGS;
      periods.set(stretch, stretch.fixed ?? nearest(start + stretch.length) - nearest(start));
    }
    for (let sweep = 0; sweep < MOST_SWEEPS && improve(ordered, periods); sweep++);
    const error = worstError(ordered, (stretch) => periods.of(stretch));
    if (error < best.error - NOISE) best = { periods, error };
  }
  return best.periods;
}

/** The most by which any path is off, in periods. */
export function worstError<S extends Stretch>(stretches: readonly S[], periodsOf: (stretch: S) => number): number {
  let worst = 0;
  walk(inFlowOrder(stretches), 'from', 'to', (stretch, before) => {
    const error = stretch.length - periodsOf(stretch);
    worst = Math.max(worst, ...before.any.map((each) => Math.abs(each + error)));
    return error;
  });
  return worst;
}

/** Times every place, as far as that can be done, so that each stretch lasts from the time of its start to that of its end. */
function clocksOf<S extends Stretch>(ordered: readonly S[]): Clocks<S> {
  const [leaving, arriving] = [byPlace(ordered, 'from'), byPlace(ordered, 'to')];
  const [clocks, timed]: [Clocks<S>, Set<string>] = [new Lookup(), new Set()];
  const isNew = (place: string): boolean => timed.size < timed.add(place).size;
  for (const root of ordered) {
    const queue: [S, start: number][] = [[root, 0]];
    const reach = (places: readonly string[], time: number): void => {
      for (const place of places.filter(isNew)) {
        for (const next of leaving.get(place) ?? []) queue.push([next, time]);
        for (const earlier of arriving.get(place) ?? []) queue.push([earlier, time - earlier.length]);
      }
    };
    for (const [stretch, start] of queue) {
      if (clocks.has(stretch)) continue;
      clocks.set(stretch, { root, start });
      reach(stretch.from, start);
      reach(stretch.to, start + stretch.length);
    }
  }
  return clocks;
}

/** Rounds a stretch the other way wherever the paths through it gain by that. Returns whether any did. */
function improve<S extends Stretch>(ordered: readonly S[], periods: Lookup<S, number>): boolean {
  const onward = new Lookup<S, Side>();
  walk(ordered.toReversed(), 'to', 'from', (stretch, after) => {
    onward.set(stretch, after);
    return stretch.length - periods.of(stretch);
  });
  let hasChanged = false;
  walk(ordered, 'from', 'to', (stretch, before) => {
    const { length, fixed } = stretch;
    const after = onward.of(stretch);
    const worst = (kind: keyof Side, planned: number): number =>
      Math.max(...([0, 1] as const).map((end) => Math.abs(before[kind][end] + length - planned + after[kind][end])));
    // That no path is off by a whole period comes first, and then that whole paths are rounded to the nearest.
    const fault = (planned: number): number => worst(worst('any', planned) < 1 - NOISE ? 'whole' : 'any', planned);
    const other = Math.floor(length + NOISE) + Math.ceil(length - NOISE) - periods.of(stretch);
    if (fixed === undefined && fault(other) < fault(periods.of(stretch)) - NOISE) {
      periods.set(stretch, other);
      hasChanged = true;
    }
    return length - periods.of(stretch);
  });
  return hasChanged;
}

/** Tells `errorOf` of the paths that lead up to each stretch, and extends them by the error that it gives. */
function walk<S extends Stretch>(
  ordered: readonly S[],
  entry: keyof Link,
  exit: keyof Link,
  errorOf: (stretch: S, side: Side) => number,
): void {
  const sides = new Map<string, Side>();
  for (const stretch of ordered) {
    const known = stretch[entry].flatMap((place) => sides.get(place) ?? []);
    const side = known.length > 0 ? known.reduce(joined) : NO_PATH;
    const error = errorOf(stretch, side);
    const extended: Side = {
      whole: [side.whole[0] + error, side.whole[1] + error],
      any: covering([side.any[0] + error, side.any[1] + error], NO_PATH.any),
    };
    for (const place of stretch[exit]) sides.set(place, joined(extended, sides.get(place) ?? extended));
  }
}

const NO_PATH: Side = { whole: [0, 0], any: [0, 0] };
const covering = (a: Errors, b: Errors): Errors => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
const joined = (a: Side, b: Side): Side => ({ whole: covering(a.whole, b.whole), any: covering(a.any, b.any) });
