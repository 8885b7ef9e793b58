import { during, type Scenario } from '../chain/chain.js';
import type { Commitment } from '../chain/commitments.js';
import { sumOf, tidy } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import type { Replay } from './replay.js';

/** A shortfall is known, and paid, in the last period of its span. */
export function replayCommitments(replay: Replay, scenario: Scenario): void {
  const { chain, decisions, statements } = replay;
  for (const subject of chain.commitments) {
    const { seller, buyer, last, least, most, shortfallPrice } = subject;
    const when = during(scenario.moments, { period: last });
    const taken = takenUnder(subject, decisions, scenario);
    replay.within(taken, most, { rule: 'commitmentMost', subject, when });
    if (shortfallPrice === undefined) {
      replay.within(least, taken, { rule: 'commitmentLeast', subject, when });
      continue;
    }
    const payment = Math.max(0, tidy(least - taken)) * shortfallPrice;
    statements.pay(buyer, 'shortfallPaid', subject, when, payment);
    statements.earn(seller, 'shortfallEarned', subject, when, payment);
  }
}

export function takenUnder(
  { lanes, first, last }: Commitment,
  { shipments }: Decisions,
  { moments }: Scenario,
): number {
  return sumOf(moments.slice(first, last + 1), ({ index }) => sumOf(lanes, (lane) => shipments.get(lane, index)));
}
