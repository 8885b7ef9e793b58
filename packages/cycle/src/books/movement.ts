import { groupBy, obtain } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';

/** Goods in transit are their buyer's, and stand under the site that they are for. */
export type Book = 'STOCK' | 'IN_TRANSIT' | 'BACKORDER';

/**
 * `OPENING` is what a member's data says beyond its books, and `ARRIVAL` what that data expects without an order.
 * `USE` is of components. `CORRECTION` is of an actual in an earlier cycle. The others are named after their step.
 */
export type MovementKind =
  | 'OPENING'
  | 'DISPATCH'
  | 'RECEIPT'
  | 'LOSS'
  | 'RETURN'
  | 'TAKE_BACK'
  | 'ARRIVAL'
  | 'PURCHASE'
  | 'PRODUCTION'
  | 'BY_PRODUCT'
  | 'USE'
  | 'SCRAP'
  | 'SALE'
  | 'UNMET'
  | 'COUNT'
  | 'CORRECTION';

/** Where a member's books keep a balance, in its own codes. They outlast the ids and units of any one cycle. */
export interface Slot {
  book: Book;
  /** A site, or for a backorder the customer. */
  place: string;
  item: string;
  itemName: string;
  unit: string | null;
}

/** One entry of a member's ledger. It is never changed: a correction is another one. */
export interface Movement extends Slot {
  kind: MovementKind;
  /** The period whose books hold it. */
  period: string;
  /** Earlier than `period` if it was recorded after that one was closed. */
  happened: string;
  /** In own units. What leaves is negative. */
  quantity: number;
}

export function slotKey({ book, place, item }: Pick<Slot, 'book' | 'place' | 'item'>): string {
  return keyOf(book, place, item);
}

function slotOf({ book, place, item, itemName, unit }: Slot): Slot {
  return { book, place, item, itemName, unit };
}

/** Sums lose the last digits of their largest term. A balance smaller than this part of it is zero. */
const NOISE = 1e-9;

export function withoutNoise(sum: number, largestTerm: number): number {
  if (Math.abs(sum) <= NOISE * largestTerm) return 0;
  return Number(sum.toFixed(Math.min(100, Math.max(0, 13 - Math.ceil(Math.log10(largestTerm))))));
}

/** What movements add up to, by slot. */
export class Balances {
  private readonly sums = new Map<string, Slot & { quantity: number; largest: number }>();

  constructor(movements: Iterable<Slot & { quantity: number }> = []) {
    for (const movement of movements) this.add(movement);
  }

  add(movement: Slot & { quantity: number }): void {
    const sum = obtain(this.sums, slotKey(movement), () => ({ ...slotOf(movement), quantity: 0, largest: 0 }));
    sum.quantity += movement.quantity;
    sum.largest = Math.max(sum.largest, Math.abs(movement.quantity));
  }

  of(slot: Pick<Slot, 'book' | 'place' | 'item'>): number {
    const sum = this.sums.get(slotKey(slot));
    return sum ? withoutNoise(sum.quantity, sum.largest) : 0;
  }

  /** Every slot that has had a movement. */
  list(book?: Book): (Slot & { quantity: number })[] {
    const sums = [...this.sums.values()].filter((sum) => book === undefined || sum.book === book);
    return sums.map((sum) => ({ ...slotOf(sum), quantity: this.of(sum) }));
  }
}

/** The balances at the end of a period. */
export function balancesAt(ledger: readonly Movement[], end: string): Balances {
  return new Balances(ledger.filter(({ period }) => period <= end));
}

/** What turns the first movements into the second, in one entry for each slot, kind and period. */
export function difference(before: readonly Movement[], after: readonly Movement[]): Movement[] {
  const groups = new Map<string, { like: Movement; sum: Balances }>();
  for (const movement of [...after, ...before.map((each) => ({ ...each, quantity: -each.quantity }))]) {
    const key = keyOf(slotKey(movement), movement.kind, movement.period, movement.happened);
    obtain(groups, key, () => ({ like: movement, sum: new Balances() })).sum.add(movement);
  }
  return [...groups.values()]
    .map(({ like, sum }) => ({ ...like, quantity: sum.of(like) }))
    .filter(({ quantity }) => quantity !== 0);
}

/** What a member found in a stock at the end of a closed period. */
export interface Count extends Slot {
  period: string;
  level: number;
}

/**
 * What was counted has settled all that happened before. So whatever is recorded later changes a count's difference,
 * and not the stock. Returns the entries that make it so, booked from `open` on. `counts` are all that stand from
 * `since` on; where none stands any more, its difference is taken back.
 */
export function countDifferences(
  ledger: readonly Movement[],
  counts: readonly Count[],
  { since, open }: { since: string; open: string },
): Movement[] {
  const earlier = ledger.filter(({ kind, happened }) => kind === 'COUNT' && happened >= since);
  const levels = new Map(counts.map((count) => [keyOf(slotKey(count), count.period), count.level]));
  const counted = [...earlier.map((entry) => ({ ...entry, period: entry.happened })), ...counts];
  const bySlot = groupBy(ledger, slotKey);
  return [...groupBy(counted, slotKey)].flatMap(([key, own]) => {
    const [slot, entries, added] = [slotOf(own[0]), bySlot.get(key) ?? [], [] as Movement[]];
    const booked = new Set([open, ...entries.map(({ period }) => period).filter((period) => period > open)]);
    for (const period of [...booked].sort()) {
      for (const happened of [...new Set(own.map((count) => count.period))].sort()) {
        const level = levels.get(keyOf(key, happened));
        const held = [...entries, ...added].filter(
          (entry) =>
            entry.period <= period &&
            (level === undefined ? entry.kind === 'COUNT' && entry.happened === happened : entry.happened <= happened),
        );
        const excess = new Balances([...held, { ...slot, quantity: -(level ?? 0) }]).of(slot);
        if (excess !== 0) added.push({ ...slot, kind: 'COUNT', period, happened, quantity: -excess });
      }
    }
    return added;
  });
}
