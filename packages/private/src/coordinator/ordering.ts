import { Decisions, OrderBook, sumOf } from '@chainplan/planning';
import type { End, Quantities, Seat, Table } from './table.js';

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
export async function orderAndConfirm(table: Table): Promise<Ordering | Seat> {
  const book = new OrderBook(table.chain);
  const [told, promised] = [new Decisions(table.chain), new Decisions(table.chain)];
  const doubts = table.seats.map(() => 0);
  let [rounds, lumpy] = [0, false];
  do {
    rounds++;
    table.nextRound();
    for (const seat of table.upstream) {
      const { company, ends } = seat;
      if (!book.tell(company)) continue;
      const most = ends.map(({ link: { shared } }) => {
        const limit = 'lane' in shared ? book.rangeFor(company, shared.lane, shared.when).most : Infinity;
        return limit === Infinity ? null : limit;
      });
      const answer = await table.ask(seat, { ask: 'order', most });
      if ('cannot' in answer) return seat;
      ends.forEach(({ link: { shared } }, slot) => {
        if (!('lane' in shared)) return;
        told.shipments.set(shared.lane, shared.when.moments[0]!.index, answer.quantities[slot]!);
        promised.shipments.set(shared.lane, shared.when.moments[0]!.index, answer.promises?.[slot] ?? Infinity);
      });
      lumpy ||= answer.lumpy;
      doubts[company.index] = Math.max(doubts[company.index]!, answer.doubt ?? 0);
      book.record(company, told, answer.promises && ((lane, when) => promised.shipped(lane, when)));
    }
  } while (book.nextRound());

  const orderAt = ({ seat, link: { shared, total } }: End): number =>
    'lane' in shared
      ? book.ordered(shared.lane, shared.when)
      : total * sumOf(shared.market.outlets, ({ site, share }) => (site.company === seat.company ? share : 0));
  return { orders: table.ends.map(orderAt), rounds, lumpy, doubts, settled: book.isSettled };
}
