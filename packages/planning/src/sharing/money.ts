import { at } from '@chainplan/lists';
import { total } from '../numbers.js';

/** Money that people sign for is counted in whole cents, so that it adds up exactly. */
export type Cents = bigint;

export function toCents(amount: number): Cents {
  // From 1e21 on, toFixed writes an exponent.
  return Math.abs(amount) < 1e21 ? BigInt(amount.toFixed(2).replace('.', '')) : BigInt(amount) * 100n;
}

export function fromCents(cents: Cents): number {
  return Number(cents) / 100;
}

export function sumCents(amounts: readonly Cents[]): Cents {
  return amounts.reduce((sum, cents) => sum + cents, 0n);
}

/** Rounds amounts to cents so that they sum to `sum`, moving those that were closest to rounding the other way. */
export function roundTogether(amounts: readonly number[], sum: Cents = toCents(total(amounts))): Cents[] {
  const parts = amounts.map((amount) => ({ amount, cents: toCents(amount) }));
  const missing = sum - sumCents(parts.map(({ cents }) => cents));
  const step = missing < 0n ? -1n : 1n;
  const byRemainder = parts
    .map((part) => ({
      part,
      isZero: part.amount === 0,
      remainder: Number(step) * (part.amount - fromCents(part.cents)),
    }))
    .sort((a, b) => +a.isZero - +b.isZero || b.remainder - a.remainder);
  for (let k = 0; k < missing * step; k++) at(byRemainder, k % parts.length).part.cents += step;
  return parts.map(({ cents }) => cents);
}

/** Weights become whole numbers of this precision, so that the division is exact. */
const WEIGHT_SCALE = 2 ** 52;

/** Splits an amount by weights, to the cent, by largest remainder. Without any positive weight, all get the same. */
export function apportion(amount: Cents, weights: readonly number[]): Cents[] {
  if (amount < 0n) return apportion(-amount, weights).map((cents) => -cents);
  const largest = Math.max(...weights);
  const whole = weights.map((weight) =>
    largest > 0 ? BigInt(Math.round((Math.max(0, weight) / largest) * WEIGHT_SCALE)) : 1n,
  );
  const all = sumCents(whole);
  const parts = whole.map((weight) => ({ cents: (amount * weight) / all, remainder: (amount * weight) % all }));
  const missing = amount - sumCents(parts.map(({ cents }) => cents));
  const byRemainder = parts.toSorted((a, b) => Number(b.remainder - a.remainder));
  for (const part of byRemainder.slice(0, Number(missing))) part.cents += 1n;
  return parts.map(({ cents }) => cents);
}
