import { groupBy, hasSome, type Some } from '@chainplan/lists';
import { matchNames, msg, nearest, quote, type Text, withSuggestion } from '@chainplan/tables';
import { listed } from '../forecasts/takers.js';
import type { Market, SellingCase } from './markets.js';

/** What a history says of one item and customer, as it writes them, on the steps of the case's periods. */
export interface Series {
  item: string;
  customer?: string;
  sold: ReadonlyMap<number, number>;
}

/** The sales of one market, or of several that the history does not tell apart. */
export interface Placed {
  markets: Some<Market>;
  sold: ReadonlyMap<number, number>;
}

/** A history may have thousands, so only those that are shown are put into words. */
export type Mismatch = () => Text;

/** Finds the market of each series. The `mismatches` say wherever a name did not decide. */
export function placeSales(
  { items, companies }: SellingCase,
  markets: readonly Market[],
  series: readonly Series[],
): { placed: Placed[]; mismatches: Mismatch[] } {
  const findItem = matchNames(items, ({ id, name }) => [id, name]);
  const findCustomer = matchNames(markets, ({ customer }) => [customer]);
  const findCompany = matchNames(companies, ({ id, name }) => [id, name]);
  const marketsOf = groupBy(markets, ({ item }) => item);
  // A case may have one market for all those whom the invoices name.
  const usesOtherNames = !series.some(({ customer }) => customer && findCustomer(customer));
  const [placed, mismatches, ofOtherItems]: [Placed[], Mismatch[], Mismatch[]] = [[], [], []];

  for (const [item, ofItem] of groupBy(series, ({ item }) => findItem(item)?.id ?? item)) {
    const open = marketsOf.get(item);
    if (!open) {
      ofOtherItems.push(() => aboutOtherItem(item, findItem(item) ? [] : marketsOf.keys()));
      continue;
    }
    const byMarket = groupBy(ofItem, ({ customer }) => {
      const known = customer && findCustomer(customer)?.customer;
      return open.find((market) => market.customer === known);
    });
    for (const [market, own] of byMarket) if (market) placed.push({ markets: [market], sold: addedUp(own) });

    const rest = open.filter((market) => !byMarket.has(market));
    const isPooled = ({ customer }: Series): boolean =>
      hasSome(rest) && (!customer || (usesOtherNames && open.length === 1 && !findCompany(customer)));
    const unplaced = groupBy(byMarket.get(undefined) ?? [], isPooled);
    const pooled = unplaced.get(true);
    if (pooled && hasSome(rest)) {
      placed.push({ markets: rest, sold: addedUp(pooled) });
      if (rest.length > 1 || pooled.some(({ customer }) => customer)) mismatches.push(() => aboutPooled(pooled, rest));
    }
    for (const { customer } of unplaced.get(false) ?? []) mismatches.push(() => aboutLeftOut(customer, open));
  }
  return { placed, mismatches: [...mismatches, ...ofOtherItems] };
}

function addedUp(series: readonly Series[]): Map<number, number> {
  const totals = new Map<number, number>();
  for (const { sold } of series)
    for (const [step, quantity] of sold) totals.set(step, (totals.get(step) ?? 0) + quantity);
  return totals;
}

function aboutOtherItem(item: string, known: Iterable<string>): Text {
  const cause = msg('The sales of {item} are left out, because the case has no market for it.', { item: quote(item) });
  return withSuggestion(cause, nearest(item, known));
}

function aboutPooled(series: readonly Series[], among: Some<Market>): Text {
  const [item, buyers] = [quote(among[0].item), listed(among.map(({ customer }) => customer))];
  const customers = listed(series.flatMap(({ customer }) => customer || []));
  return customers
    ? msg('The sales of {item} to {customers} count for its only market, {buyers}.', { item, customers, buyers })
    : msg("The sales of {item} that name no customer are divided among {buyers}, by the case's demand.", {
        item,
        buyers,
      });
}

function aboutLeftOut(customer: string | undefined, open: Some<Market>): Text {
  const item = quote(open[0].item);
  if (!customer)
    return msg('The sales of {item} that name no customer are left out, because each of its markets has its own.', {
      item,
    });
  const cause = msg('The sales of {item} to {customer} are left out, because the case has no such market.', {
    item,
    customer: quote(customer),
  });
  const known = open.map((market) => market.customer);
  return withSuggestion(cause, nearest(customer, known));
}
