import { Lookup, lookupBy } from '@chainplan/lists';
import { chainItemId, ownedBy } from './ids.js';
import { lanesOf, marketsOf, type Terms } from './terms.js';

export interface TradedItem {
  /** The chain's code. */
  item: string;
  ownItem: string;
  /** Own units in one of the chain's. */
  factor: number;
  /** The definition says so; otherwise the two merely have the same code. */
  mapped: boolean;
}

/** How one member's items relate to the chain's. */
export class ItemCodes {
  readonly traded: TradedItem[];
  private readonly byOwn: Map<string, TradedItem>;
  private readonly byChainItem: Lookup<string, TradedItem>;

  constructor(
    terms: Terms,
    private readonly code: string,
  ) {
    const items = new Set([...lanesOf(terms, code), ...marketsOf(terms, code)].map(({ item }) => item));
    const mapped = lookupBy(
      terms.tables.itemCodes.filter(({ member }) => member === code),
      ({ item }) => item,
    );
    this.traded = [...items].map((item) => {
      const row = mapped.get(item);
      return { item, ownItem: row?.ownItem ?? item, factor: row?.factor ?? 1, mapped: !!row };
    });
    this.byOwn = new Map(this.traded.map((traded) => [traded.ownItem, traded]));
    this.byChainItem = lookupBy(this.traded, ({ item }) => item);
  }

  /** The own item's id in a joint case. */
  idOf(ownItem: string): string {
    const traded = this.byOwn.get(ownItem);
    return traded ? chainItemId(traded.item) : ownedBy(this.code, ownItem);
  }

  factorOf(ownItem: string): number {
    return this.byOwn.get(ownItem)?.factor ?? 1;
  }

  ownItemOf(chainItem: string): string {
    return this.byChainItem.of(chainItem).ownItem;
  }
}
