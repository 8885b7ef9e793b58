import { zip } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import type { Agreement } from '../messages.js';
import { inParallel, type Meeting, ownOf, type Quantities, quantityAt, type Seat } from './meeting.js';

/** A plan on which all ends agree. */
export interface Deal {
  quantities: Quantities;
  /** The same, but in a shared market what each member delivers of the demand that it takes on. */
  delivered: Quantities;
}

/** A deal that every member's evaluator has confirmed. */
export interface ValuedDeal extends Deal {
  /** By member: its profit, less that in the baseline. */
  changes: number[];
  gain: number;
  /** By member: the most that is unproven in its baseline. */
  doubts: number[];
}

export function agreementOf(seat: Seat, { quantities, delivered }: Deal): Agreement {
  return {
    quantities: ownOf(seat, quantities),
    others: seat.ends.map((end) =>
      'market' in end.link.shared
        ? sumOf(end.link.ends, (other) => (other === end ? 0 : quantityAt(delivered, other)))
        : 0,
    ),
  };
}

/** Members of a shared market bear its shortage together, so each has to know what the others deliver. */
export async function dealFor(meeting: Meeting, quantities: Quantities): Promise<Deal | undefined> {
  const delivered = [...quantities];
  const sharing = meeting.seats.filter(({ ends }) => ends.some(({ link }) => 'market' in link.shared));
  const able = await inParallel(sharing, async (seat) => {
    const answer = await meeting.ask(seat, { ask: 'deliver', quantities: ownOf(seat, quantities) });
    if ('cannot' in answer) return false;
    for (const [{ index, link }, quantity] of zip(seat.ends, answer.quantities))
      if ('market' in link.shared) delivered[index] = quantity;
    return true;
  });
  return able.every(Boolean) ? { quantities, delivered } : undefined;
}

/** Nothing unless every member confirms that it can carry out its part. */
export async function valueDeal(meeting: Meeting, baseline: Deal, deal: Deal): Promise<ValuedDeal | undefined> {
  meeting.nextRound();
  const answers = await inParallel(meeting.seats, async (seat) => {
    const question = { baseline: agreementOf(seat, baseline), plan: agreementOf(seat, deal) };
    const answer = await meeting.ask(seat, { ask: 'value', ...question });
    return 'cannot' in answer ? undefined : answer;
  });
  if (!answers.every((answer) => answer !== undefined)) return undefined;
  const [changes, doubts] = [answers.map(({ change }) => change), answers.map(({ doubt = 0 }) => doubt)];
  return { ...deal, changes, doubts, gain: sumOf(changes, (change) => Math.round(change * 100)) / 100 };
}
