import { zip } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import type { Bargaining, Setups } from './bargaining.js';
import { type End, type Quantities, quantityAt } from './meeting.js';

/** The charge for changing a unit, as a part of its usual price, in each pass. */
const TOLL = { first: 0.01, growth: 3, most: 1000 };
/** From this pass on, a member that can make do with cuts must, so that two cannot undo each other's changes for ever. */
const ONLY_CUTS_FROM = 4;
const MOST_PASSES = 25;
/** A smaller change is a solver's noise. */
const NOISE = { absolute: 1e-8, relative: 1e-13 };

/**
 * Turns proposals into quantities on which all ends agree. Members take turns to amend one common draft, at a toll
 * that rises until they change only what they cannot carry out. Nothing if that does not end.
 */
export async function close(bargaining: Bargaining, setups: Setups, firmness: number): Promise<Quantities | undefined> {
  const { meeting } = bargaining;
  const draft = [...bargaining.proposals];
  for (const link of meeting.links) {
    const least = link.ends.reduce((one, other) => (quantityAt(draft, other) < quantityAt(draft, one) ? other : one));
    amend(draft, least, quantityAt(draft, least));
  }
  const toAsk = new Set(meeting.seats);
  for (let pass = 0; pass < MOST_PASSES && toAsk.size > 0; pass++) {
    meeting.nextRound();
    const toll = Math.min(TOLL.most, TOLL.first * TOLL.growth ** pass);
    for (const seat of pass % 2 === 0 ? meeting.upstream : meeting.upstream.toReversed()) {
      if (!toAsk.delete(seat)) continue;
      const question = bargaining.questionTo(seat, setups, firmness, draft, toll);
      const most = zip(seat.ends, question.least, question.most).map(([end, least, most]) =>
        'lane' in end.link.shared ? Math.max(least, Math.min(most, quantityAt(draft, end))) : most,
      );
      let answer = pass >= ONLY_CUTS_FROM ? await meeting.ask(seat, { ...question, most }) : undefined;
      if (!answer || 'cannot' in answer) answer = await meeting.ask(seat, question);
      if ('cannot' in answer) return undefined;
      for (const [end, quantity] of zip(seat.ends, answer.quantities)) {
        if (Math.abs(quantity - quantityAt(draft, end)) <= NOISE.absolute + NOISE.relative * quantity) continue;
        amend(draft, end, quantity);
        for (const other of end.link.ends) if (other !== end) toAsk.add(other.seat);
      }
    }
  }
  return toAsk.size === 0 ? draft : undefined;
}

/** Sets one end of a draft, and the others to match: in a market they share the rest as they did before. */
function amend(draft: Quantities, end: End, quantity: number): void {
  const { ends, total, shared } = end.link;
  const others = ends.filter((other) => other !== end);
  const before = sumOf(others, (other) => quantityAt(draft, other));
  const rest = 'lane' in shared ? quantity : Math.max(0, total - quantity);
  for (const other of others)
    draft[other.index] = rest * (before > 0 ? quantityAt(draft, other) / before : 1 / others.length);
  draft[end.index] = quantity;
}
