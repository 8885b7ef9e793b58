import { at, groupBy } from '@chainplan/lists';
import { tidy, total } from '@chainplan/planning';
import { type companyTables, type FilledRow, keyOf } from '@chainplan/tables';

export interface PriceTier {
  from: number;
  unitCost: number;
}

/** One way to get an item from someone else, in the company's own codes and units. */
export interface Supply {
  /** The supplier's code in a study. */
  id: string;
  /** Its code in a tender, which keeps apart a supplier's terms for one item at several sites. */
  bidder: string;
  /** Null outside the chain. */
  partner: string | null;
  /** An outsider's name, if the data gives one. */
  supplier?: string | undefined;
  site: string;
  item: string;
  /** Of a partner's lane. */
  mode?: string;
  price: readonly number[];
  capacity: readonly number[];
  leadTime: number;
  lotSize: number;
  minimum: number;
  orderCost: readonly number[];
  /** By rising quantity. */
  tiers: PriceTier[];
  /** The periods whose orders would find the site closed. They have no capacity. */
  closed?: string[];
}

type Filled<Name extends keyof typeof companyTables> = FilledRow<(typeof companyTables)[Name]>;

/** The code of all purchases that name no supplier. */
export const OUTSIDE = 'outside';

export const mean = (numbers: readonly number[]): number => tidy(total(numbers) / Math.max(1, numbers.length));

export const purchaseKey = ({ site, item, supplier }: Pick<Supply, 'site' | 'item' | 'supplier'>): string =>
  keyOf(site, item, supplier);

/** A supplier's name is its code, unless that is `taken` by a partner or a site. */
export function outsideSupplies(
  purchases: (Filled<'purchases'> & Pick<Supply, 'closed'>)[],
  purchaseTiers: Filled<'purchaseTiers'>[],
  taken: ReadonlySet<string>,
): Supply[] {
  const tiersOf = groupBy(purchaseTiers, purchaseKey);
  const supplies = purchases.map(({ unitCost: price, ...row }): Supply => {
    const { supplier } = row;
    const isTaken = supplier !== undefined && (supplier === OUTSIDE || taken.has(supplier));
    const id = isTaken ? `${OUTSIDE}/${supplier}` : (supplier ?? OUTSIDE);
    const tiers = (tiersOf.get(purchaseKey(row)) ?? []).map(({ from, unitCost }) => ({ from, unitCost }));
    return { ...row, id, bidder: id, partner: null, price, tiers: tiers.sort((a, b) => a.from - b.from) };
  });
  return [...groupBy(supplies, ({ id, item }) => keyOf(id, item)).values()].flatMap((same) =>
    same.length > 1 && same.some(hasOwnTerms)
      ? same.map((supply) => ({ ...supply, bidder: `${supply.id}/${supply.site}` }))
      : same,
  );
}

/** It says more than a price and a capacity. */
export function hasOwnTerms({ supplier, leadTime, lotSize, minimum, orderCost, tiers }: Supply): boolean {
  return supplier !== undefined || [leadTime, lotSize, minimum, tiers.length, ...orderCost].some((term) => term > 0);
}

/** What a unit of an order of this size costs, on average over the periods. */
export function priceFor({ price, tiers }: Pick<Supply, 'price' | 'tiers'>, units: number): number {
  const reached = tiers.flatMap(({ from, unitCost }) => (units >= from - 1e-6 ? unitCost : []));
  return mean(price.map((listed) => Math.min(listed, ...reached)));
}

/** The least order or batch that covers these units. */
export function stepUp(units: number, { lotSize, minimum }: Pick<Supply, 'lotSize' | 'minimum'>): number {
  if (units <= 0) return 0;
  const least = Math.max(units, minimum);
  return lotSize > 0 ? tidy(Math.ceil(least / lotSize - 1e-6) * lotSize) : least;
}

/** One supplier's ways to deliver an item as one offer: their mean costs, their whole capacity and their easiest terms. */
export function asOne(ways: readonly Supply[]): Supply {
  const first = at(ways, 0);
  const byPeriod = (field: 'price' | 'capacity' | 'orderCost', join: (values: number[]) => number): number[] =>
    first.price.map((_, t) => join(ways.map((way) => at(way[field], t))));
  const least = (field: 'leadTime' | 'lotSize' | 'minimum'): number => Math.min(...ways.map((way) => way[field]));
  return {
    ...first,
    price: byPeriod('price', mean),
    capacity: byPeriod('capacity', total),
    orderCost: byPeriod('orderCost', mean),
    leadTime: least('leadTime'),
    lotSize: least('lotSize'),
    minimum: least('minimum'),
  };
}
