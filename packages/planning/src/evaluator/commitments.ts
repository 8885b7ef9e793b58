import { during, type Scenario } from '../chain/chain.js';
import { sumOf, tidy } from '../numbers.js';
import type { Replay } from './replay.js';

/** A shortfall is known, and paid, in the last period of its span. */
export function replayCommitments(replay: Replay, { moments }: Scenario): void {
  const { chain, decisions, statements } = replay;
  for (const subject of chain.commitments) {
    const { seller, buyer, lanes, first, last, least, most, shortfallPrice } = subject;
    const when = during(moments, { period: last });
    const taken = sumOf(moments.slice(first, last + 1), ({ index }) =>
      sumOf(lanes, (lane) => decisions.shipments.get(lane, index)),
    );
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
