export const times = (length, at) => Array.from({ length }, (_, t) => at(t));

export const months = (t) => `${2020 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, '0')}`;

/** Day 0 is a Monday. */
export const days = (t) => new Date(Date.UTC(2020, 0, 6 + t)).toISOString().slice(0, 10);

/** A null has no row. */
export const salesOf = (values, label, item = 'A') =>
  values.flatMap((quantity, t) => (quantity === null ? [] : { item, period: label(t), quantity }));

/** Standard normal numbers, the same for the same seed. */
export function noise(seed) {
  const uniform = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  times(3, uniform);
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}
