import { groupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { keyOf, type Language, msg, type Text } from '@chainplan/tables';
import { type Draft, placeOf, type Sourced } from './draft.js';
import type { Facts } from './facts.js';

export interface ItemAtSite {
  site: string;
  item: string;
}

type Sales = Facts['sales'];

/** Older prices say little about the coming ones. A credit note would pass for a sale at its own price. */
function priceIn(sales: Sales): Sourced | undefined {
  const priced = sales.filter(({ amount, quantity = 0 }) => amount !== undefined && amount >= 0 && quantity > 0);
  const latest = priced.reduce((most, { period = '' }) => (period > most ? period : most), '');
  const yearBefore = `${Number(latest.slice(0, 4)) - 1}${latest.slice(4)}`;
  const lines = priced.filter(({ period = '' }) => period > yearBefore);
  const value = sumOf(lines, ({ amount = 0 }) => amount) / sumOf(lines, ({ quantity = 0 }) => quantity);
  if (!lines[0] || value === 0) return undefined;
  const from = msg('{sheet}, weighted by quantity over its last year (lines: {count})', {
    sheet: lines[0].sheet,
    count: lines.length,
  });
  return { value, from };
}

/** Adds an outlet for each customer, item and site of the sales, and gives the places that sell. */
export function proposeOutlets(facts: Facts, draft: Draft, language: Language): ItemAtSite[] {
  const byItem = groupBy(facts.sales, ({ item }) => item);
  const listed = groupBy(
    facts.items.filter(({ price }) => price),
    ({ item }) => item,
  );
  const served = groupBy(
    facts.customers.filter(({ site }) => site),
    ({ customer }) => customer,
  );
  const deliveries = groupBy(facts.freight, ({ to }) => to);
  const stocked = [...facts.stock].sort((a, b) => (b.stock ?? 0) - (a.stock ?? 0));
  const kept = groupBy(
    [...stocked, ...facts.production].filter(({ site }) => site),
    ({ item }) => item,
  );

  const otherPrice = (item: string): Sourced | undefined => {
    const [line] = listed.get(item) ?? [];
    if (line?.price) {
      const from = msg('{place}, since these invoices give no price', { place: placeOf(line) });
      return { value: line.price, from, isAssumed: true };
    }
    const ofOthers = priceIn(byItem.get(item) ?? []);
    if (ofOthers) return { value: ofOthers.value, from: msg('What other customers pay'), isAssumed: true };
    const question = msg('What does one {item} sell for? Without a price, the plan sells none.', {
      item: facts.names.items.nameOf(item),
    });
    return draft.ask(['price', item], { question });
  };
  const sitesFor = (customer: string, sales: Sales, item: string): { site: string; from: Text }[] => {
    const named = [
      sales,
      served.get(customer) ?? [],
      (deliveries.get(customer) ?? [])
        .filter((line) => (line.item ?? item) === item)
        .map((line) => ({ ...line, site: line.from })),
    ]
      .map((lines) => lines.flatMap((line) => (line.site ? { site: line.site, line } : [])))
      .find((lines) => lines.length > 0);
    if (named)
      return [...groupBy(named, ({ site }) => site)].map(([site, [{ line }]]) => ({ site, from: placeOf(line) }));
    const site = kept.get(item)?.[0].site ?? facts.mainSite();
    return [{ site, from: msg('Assumed, because no file says which site serves this customer') }];
  };

  return [...groupBy(facts.sales, ({ item, customer }) => keyOf(item, customer)).values()].flatMap((sales) => {
    const [{ item, customer = msg('Customers')[language] }] = sales;
    // One price for all sites, or the plan would move sales to wherever a dearer invoice happened to be written.
    const price = priceIn(sales) ?? otherPrice(item);
    return sitesFor(customer, sales, item).map(({ site, from }) => {
      const routes = (deliveries.get(customer) ?? []).filter((line) => line.from === site);
      const route = routes.find((line) => line.item === item) ?? routes.find((line) => !line.item);
      draft.add('outlets', { site, customer, item }, from, {
        price,
        deliveryCost: route && facts.freightOf(route, item),
      });
      return { site, item };
    });
  });
}
