import type { Money } from '@chainplan/cycle';
import { moneyOf } from './plans.js';

export interface StatedRange {
  gainLow: Money;
  /** Null where none is proven, or where the figure would tell what the whole chain earns. */
  gainHigh: Money | null;
}

/**
 * A gain's range as members see it. Its width is a known part of the chain's profit at most, so its ends are rounded
 * outward to the width's first digit. A low end that is above the `minimum` stays above it.
 */
export function statedRange(gain: number, low: number, high: number | null, minimum = 0): StatedRange {
  const width = (high ?? gain) - low;
  if (width < 1) return { gainLow: moneyOf(low), gainHigh: high === null ? null : moneyOf(high) };
  const step = 10 ** Math.floor(Math.log10(width));
  const down = [step, step / 10, step / 100].map((size) => Math.floor(low / size) * size);
  return {
    gainLow: moneyOf(down.find((rounded) => rounded > minimum || low <= minimum) ?? low),
    gainHigh: high === null ? null : moneyOf(Math.ceil(high / step) * step),
  };
}
