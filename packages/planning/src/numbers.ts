export function total(numbers: Iterable<number>): number {
  let sum = 0;
  for (const number of numbers) sum += number;
  return sum;
}

export function sumOf<T>(things: Iterable<T>, amount: (thing: T) => number): number {
  let sum = 0;
  for (const thing of things) sum += amount(thing);
  return sum;
}

export function isPositive(number: number): boolean {
  return number > 0;
}

/** Of an item's scale. */
export const NEGLIGIBLE = 1e-6;

/** A smaller quantity of a subject's item is a solver's noise: it uses no lane, and needs no setup. */
export function negligible({ item }: { item: { scale: number } }): number {
  return NEGLIGIBLE * item.scale;
}

/** Takes off the last digits of float arithmetic, as in 1.9999999999999998, and nothing that a solver would notice. */
export function tidy(number: number): number {
  const rounded = Math.round(number * 1e6) / 1e6 + 0;
  return Math.abs(number - rounded) <= 1e-10 + 1e-14 * Math.abs(number) ? rounded : number;
}

/** The same for a quantity that is counted in this power of ten. */
export function tidyIn(scale: number, quantity: number): number {
  return scale === 1 ? tidy(quantity) : Number((tidy(quantity / scale) * scale).toPrecision(15));
}

/** How many whole units fit in a quantity. A unit such as 1/12 is not exact, so one that nearly fits does. */
export function unitsIn(quantity: number, unit: number): number {
  return Math.floor(quantity / unit + OF_A_UNIT);
}

/** Never where the unit is 0. */
export function isInWholeUnits(quantity: number, unit: number): boolean {
  return unit > 0 && quantity / unit - unitsIn(quantity, unit) <= OF_A_UNIT;
}

const OF_A_UNIT = 1e-5;
