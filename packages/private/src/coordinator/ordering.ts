import { Decisions, OrderBook, sumOf } from '@chainplan/planning';
import type { End, Quantities, Seat, Table } from './table.js';

const MOST_ROUNDS = 10;

export interface Ordering {
  /** The last orders at both ends of each lane, and each member's share of a shared market. */
  orders: Quantities;
  rounds: number;
  /** Every order is confirmed. */
  settled: boolean;
  /** Some member has setups, lots or fixed costs. */
  lumpy: boolean;
}

/** The rounds of orders and confirmations. Where a member has no plan of its own, its seat comes back. */
export async function orderAndConfirm(table: Table): Promise<Ordering | Seat> {
  const book = new OrderBook(table.chain);
  const told = new Decisions(table.chain);
  let [rounds, lumpy] = [0, false];
  do {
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
        if ('lane' in shared) told.shipments.set(shared.lane, shared.when.moments[0]!.index, answer.quantities[slot]!);
      });
      lumpy ||= answer.lumpy;
      book.record(company, told);
    }
  } while (++rounds < MOST_ROUNDS && !book.isSettled);

  const orderAt = ({ seat, link: { shared, total } }: End): number =>
    'lane' in shared
      ? book.ordered(shared.lane, shared.when)
      : total * sumOf(shared.market.outlets, ({ site, share }) => (site.company === seat.company ? share : 0));
  return { orders: table.ends.map(orderAt), rounds, lumpy, settled: book.isSettled };
}
