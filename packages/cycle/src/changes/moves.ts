import { groupBy, Lookup, zip } from '@chainplan/lists';
import { apportion, type Cents, type Evaluation, sumCents, tidy } from '@chainplan/planning';
import type { Snapshot } from '../agreement/snapshot.js';
import { payableParts } from '../payable.js';
import type { Line } from '../views/line.js';
import { type PlanLine, type PlanView, viewsOf } from '../views/view.js';

/** What a change does to one line in one period, in the member's own units. */
export interface Move {
  line: Line;
  period: string;
  before: number;
  after: number;
}

/** A smaller part of a quantity is a solver's noise. */
const NOISE = 1e-7;

/** By member: its own lines on which two plans differ. */
export function movesOf(snapshot: Snapshot, before: Evaluation, after: Evaluation): Lookup<string, Move[]> {
  // Dating the promises would replay both plans, and only their lines are compared.
  const viewsIn = (evaluation: Evaluation): Map<string, PlanView> =>
    viewsOf(snapshot, { ...evaluation, customerOrders: [] });
  const changed = new Lookup(viewsIn(after));
  return new Lookup(
    [...viewsIn(before)].map(([code, { lines, periods }]) => [
      code,
      zip(lines, changed.of(code).lines).flatMap(
        ([{ quantities, scenarios, unitValues, leadTime, lotSize, setups, ...line }, now]) => {
          const largest = Math.max(...quantities, ...now.quantities);
          return zip(periods, quantities, now.quantities).flatMap(([period, before, after]) =>
            Math.abs(after - before) > NOISE * largest + 1e-9 ? { line, period, before, after } : [],
          );
        },
      ),
    ]),
  );
}

/** A member's lines with the changes that have been agreed since. */
export function withMoves(lines: readonly PlanLine[], periods: readonly string[], moves: readonly Move[]): PlanLine[] {
  const byLine = groupBy(moves, ({ line }) => line.key);
  return lines.map((line) => {
    const own = byLine.get(line.key);
    if (!own) return line;
    const moved = (quantities: number[]): number[] =>
      zip(periods, quantities).map(([label, quantity]) =>
        own.reduce(
          (now, { period, before, after }) => (period === label ? Math.max(0, tidy(now + after - before)) : now),
          quantity,
        ),
      );
    const scenarios = line.scenarios.map((each) => ({ ...each, quantities: moved(each.quantities) }));
    return { ...line, quantities: moved(line.quantities), scenarios };
  });
}

export interface Affected {
  /** What the change adds to its profit, at contract prices, as an amount that can be paid. */
  profit: Cents;
  /** Its orders change, so it is asked. */
  mustAccept: boolean;
}

/**
 * What each of the others receives, and what the author pays. Those who lose are made whole. Those who gain, and are
 * asked, pay for that first, out of their gain; the rest is the price.
 */
export function priceOf(others: readonly Affected[], currency?: string): { price: Cents; amounts: Cents[] } {
  const lost = sumCents(others.map(({ profit }) => (profit < 0n ? -profit : 0n)));
  const gains = others.map(({ profit, mustAccept }) => (mustAccept && profit > 0n ? profit : 0n));
  const covered = lost < sumCents(gains) ? lost : sumCents(gains);
  const given = payableParts(apportion(covered, gains.map(Number)), currency);
  return {
    price: lost - covered,
    amounts: zip(others, given).map(([{ profit }, part]) => (profit < 0n ? -profit : -part)),
  };
}
