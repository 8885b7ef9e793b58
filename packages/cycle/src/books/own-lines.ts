import { groupBy, type Lookup, lookupBy, remembered } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { type CaseLine, lineKey, type LineKind } from '../views/line.js';
import { backorderedLines, linesOf } from '../views/lines.js';
import type { Slot } from './movement.js';

/** A stock or a backorder of the case, with its place in its member's books. */
export type SlotLine = CaseLine & { slot: Slot };

/** One member's lines in a cycle, and the slots of its books that they fill and drain. */
export class OwnLines {
  static readonly of = remembered((snapshot: Snapshot, code: string) => new OwnLines(snapshot, code));

  readonly stocks: SlotLine[];
  readonly backorders: SlotLine[];
  private readonly all: Lookup<string, CaseLine>;
  private readonly sales: Map<string, CaseLine[]>;
  private readonly stocksByKey: Lookup<string, SlotLine>;

  private constructor(
    snapshot: Snapshot,
    readonly code: string,
  ) {
    this.all = lookupBy(linesOf(snapshot, code), ({ line }) => line.key);
    const backordered = backorderedLines(snapshot);
    this.stocks = this.ofKind('STOCK').map((each) => withSlot(each, 'STOCK', each.line.site));
    this.backorders = this.ofKind('UNMET')
      .filter(({ line }) => backordered.has(line.key))
      .map((each) => withSlot(each, 'BACKORDER', each.line.customer));
    this.sales = groupBy(this.ofKind('SALE'), ({ line }) => keyOf(line.customer, line.item));
    this.stocksByKey = lookupBy(this.stocks, ({ line }) => line.key);
  }

  line(key: string): CaseLine {
    return this.all.of(key);
  }

  ofKind(...kinds: LineKind[]): CaseLine[] {
    return [...this.all.values()].filter(({ line }) => kinds.includes(line.kind));
  }

  /** By the site and item of a row of the case. */
  stockAt(row: object): SlotLine {
    return this.stocksByKey.of(lineKey('STOCK', row));
  }

  /** The sales that serve the market of an `UNMET` line. */
  salesOf({ line: { customer, item } }: CaseLine): CaseLine[] {
    return this.sales.get(keyOf(customer, item)) ?? [];
  }
}

function withSlot(each: CaseLine, book: Slot['book'], place: string | null): SlotLine {
  if (place === null) throw new TypeError('A balance needs a site or a customer.');
  const { item, itemName, unit } = each.line;
  return { ...each, slot: { book, place, item, itemName, unit } };
}
