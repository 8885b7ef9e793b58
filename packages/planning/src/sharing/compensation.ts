import { zip } from '@chainplan/lists';
import { type Cents, fromCents, roundTogether, sumCents } from './money.js';

/** A company's money, to the cent. */
export interface Outcome {
  id: string;
  name: string;
  /** Its profit when everyone plans alone. */
  baseline: number;
  /** Its profit in the joint plan, at contract prices. */
  joint: number;
  /** Its part of the gain. */
  share: number;
  /** What it receives from the others; negative when it pays. */
  compensation: number;
  /** Joint profit and compensation, which is baseline and share. */
  final: number;
}

interface Profits {
  companies: readonly { id: string; name: string; profit: number }[];
}

export function profitsInCents({ companies }: Profits): Cents[] {
  return roundTogether(companies.map(({ profit }) => profit));
}

export function gainInCents(baseline: Profits, joint: Profits): Cents {
  return sumCents(profitsInCents(joint)) - sumCents(profitsInCents(baseline));
}

/** The payments that bring each company to its baseline and its share. They sum to zero when the shares sum to the gain. */
export function compensate(baseline: Profits, joint: Profits, shares: readonly Cents[]): Outcome[] {
  const rows = zip(baseline.companies, profitsInCents(baseline), profitsInCents(joint), shares);
  return rows.map(([{ id, name }, alone, together, share]) => {
    const final = alone + share;
    return {
      id,
      name,
      baseline: fromCents(alone),
      joint: fromCents(together),
      share: fromCents(share),
      compensation: fromCents(final - together),
      final: fromCents(final),
    };
  });
}
