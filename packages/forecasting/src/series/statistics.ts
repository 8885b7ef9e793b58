import { at } from '@chainplan/lists';

export type Values = readonly number[];

export function listOf<Element>(length: number, make: (index: number) => Element): Element[] {
  const list: Element[] = [];
  for (let index = 0; index < length; index++) list.push(make(index));
  return list;
}

/** From some lists of one length: their first elements, their second, and so on. */
export function transposed<Element>(lists: readonly (readonly Element[])[]): Element[][] {
  return at(lists, 0).map((_, index) => lists.map((list) => at(list, index)));
}

export function sum(values: Values): number {
  return values.reduce((total, value) => total + value, 0);
}

export function weightedSum(weights: Values, values: Values): number {
  return values.reduce((total, value, index) => total + at(weights, index) * value, 0);
}

export function mean(values: Values): number {
  return sum(values) / values.length;
}

/** Unknown if there are no values. */
export function quantile(values: Values, share: number): number {
  if (values.length === 0) return NaN;
  const sorted = Float64Array.from(values).sort();
  const place = share * (sorted.length - 1);
  const [below, above] = [at(sorted, Math.floor(place)), at(sorted, Math.ceil(place))];
  return below + (place - Math.floor(place)) * (above - below);
}

export function median(values: Values): number {
  return quantile(values, 0.5);
}

/** Of the least-squares line, per period. */
export function slope(values: Values): number {
  const { length } = values;
  if (length < 2) return 0;
  return sum(values.map((value, t) => value * (t - (length - 1) / 2))) / ((length * (length ** 2 - 1)) / 12);
}

/** NaN marks an unknown value. */
export function known(values: Values): number[] {
  return values.filter((value) => !Number.isNaN(value));
}

/** Draws a straight line through each run of unknown values; at either end, a level one. */
export function bridged(values: Values): number[] {
  const filled = [...values];
  let last = -1;
  values.forEach((value, t) => {
    if (Number.isNaN(value)) return;
    const from = values[last] ?? value;
    for (let gap = last + 1; gap < t; gap++) filled[gap] = from + ((value - from) * (gap - last)) / (t - last);
    last = t;
  });
  return last < 0 ? filled : filled.fill(at(values, last), last + 1);
}

/** The standard normal value with this share below it, within 0.0005 (Abramowitz and Stegun, 26.2.23). */
export function normalQuantile(share: number): number {
  if (share < 0.5) return -normalQuantile(1 - share);
  const t = Math.sqrt(-2 * Math.log(1 - share));
  const above = 2.515517 + 0.802853 * t + 0.010328 * t ** 2;
  return Math.max(0, t - above / (1 + 1.432788 * t + 0.189269 * t ** 2 + 0.001308 * t ** 3));
}
