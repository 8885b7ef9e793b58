// The simplex spends its time here. These index unchecked, because a check would cost more than the arithmetic.

/** Over the length of `a`; `b` may be longer. */
export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i]! * b[i]!;
  return sum;
}

export function addTimes(changed: number[], factor: number, added: readonly number[]): void {
  for (let i = 0; i < changed.length; i++) changed[i]! += factor * added[i]!;
}

export function divide(changed: number[], divisor: number): void {
  for (let i = 0; i < changed.length; i++) changed[i]! /= divisor;
}
