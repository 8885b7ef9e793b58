/** Rounds as the screen does, by the number's shortest decimal text. */
const CENTS = new Intl.NumberFormat('en', { maximumFractionDigits: 2, useGrouping: false, signDisplay: 'negative' });

export const inCents = (amount: number): number => Number(CENTS.format(amount));

/** Rounds parts to the cent so that they sum to `total`. Those that rounding moved most take up the difference. */
export function partsInCents(parts: number[], total: number): number[] {
  const rounded = parts.map((exact) => ({ exact, cents: Math.round(100 * exact) }));
  const missing = Math.round(100 * inCents(total)) - rounded.reduce((sum, { cents }) => sum + cents, 0);
  const step = Math.sign(missing);
  const lag = ({ exact, cents }: (typeof rounded)[number]): number => step * (100 * exact - cents);
  const takers = rounded.filter(({ exact }) => exact !== 0).sort((a, b) => lag(b) - lag(a));
  takers.forEach((part, i) => (part.cents += step * Math.ceil((Math.abs(missing) - i) / takers.length)));
  return rounded.map(({ cents }) => cents / 100);
}
