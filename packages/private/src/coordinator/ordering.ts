import { Lookup, zip } from '@chainplan/lists';
import { Decisions, OrderBook, sumOf } from '@chainplan/planning';
import type { End, Quantities, Seat, Meeting } from './meeting.js';

export interface Ordering {
  /** The last orders at both ends of each lane, and each member's share of a shared market. */
  orders: Quantities;
  rounds: number;
  /** Every order is confirmed. */
  settled: boolean;
  /** Some member has setups, lots or fixed costs. */
  lumpy: boolean;
  /** By member: the most that was unproven in any of its plans. */
  doubts: number[];
}

/** The rounds of orders and confirmations. Where a member has no plan of its own, its seat comes back. */
export async function orderAndConfirm(meeting: Meeting): Promise<Ordering | Seat> {
  const book = new OrderBook(meeting.chain);
  const [told, promised] = [new Decisions(meeting.chain), new Decisions(meeting.chain)];
  const doubts = new Lookup(meeting.seats.map((seat) => [seat, 0]));
  let [rounds, lumpy] = [0, false];
  do {
    rounds++;
    meeting.nextRound();
    for (const seat of meeting.upstream) {
      const { company, ends } = seat;
      if (!book.tell(company)) continue;
      const most = ends.map(({ link: { shared } }) => {
        const limit = 'lane' in shared ? book.rangeFor(company, shared.lane, shared.when).most : Infinity;
        return limit === Infinity ? null : limit;
      });
      const answer = await meeting.ask(seat, { ask: 'order', most });
      if ('cannot' in answer) return seat;
      zip(ends, answer.quantities).forEach(([{ link }, quantity], slot) => {
        const { shared } = link;
        if (!('lane' in shared)) return;
        told.shipments.set(shared.lane, shared.when.moments[0].index, quantity);
        promised.shipments.set(shared.lane, shared.when.moments[0].index, answer.promises?.[slot] ?? Infinity);
      });
      lumpy ||= answer.lumpy;
      doubts.set(seat, Math.max(doubts.of(seat), answer.doubt ?? 0));
      book.record(company, told, answer.promises && ((lane, when) => promised.shipped(lane, when)));
    }
  } while (book.nextRound());

  const orderAt = ({ seat, link: { shared, total } }: End): number =>
    'lane' in shared
      ? book.ordered(shared.lane, shared.when)
      : total * sumOf(shared.market.outlets, ({ site, share }) => (site.company === seat.company ? share : 0));
  return { orders: meeting.ends.map(orderAt), rounds, lumpy, doubts: [...doubts.values()], settled: book.isSettled };
}
