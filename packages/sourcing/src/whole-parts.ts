/**
 * Whole parts of a whole `total`, in proportion to `weights`. Each is less than one away from its exact part, and the
 * first parts together are never under theirs.
 */
export function wholeParts(weights: readonly number[], total: number): number[] {
  const all = weights.reduce((sum, weight) => sum + weight, 0);
  let [weighed, dealt] = [0, 0];
  return weights.map((weight) => {
    const exact = ((weighed += weight) / all) * total;
    const part = Math.max(0, Math.ceil(exact - 1e-9 - 1e-15 * exact) - dealt);
    dealt += part;
    return part;
  });
}

/** Whether a number is whole, but for the rounding of floats. */
export function isWhole(number: number): boolean {
  return Math.abs(number - Math.round(number)) < 1e-6 + 1e-15 * number;
}
