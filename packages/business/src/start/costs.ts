import { groupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { keyOf, msg } from '@chainplan/tables';
import { type Draft, placeOf, type Sourced, stated } from './draft.js';
import type { Facts } from './facts.js';

type Price = Facts['supplierPrices'][number] & { cost: number };

/** A supplier's price for its smallest order, with the lower ones for larger orders. */
export type Offer = Price & { tiers: Price[] };

function offersIn(prices: Price[]): Offer[] {
  return [...groupBy(prices, ({ item, supplier, site }) => keyOf(item, supplier, site)).values()].map((own) => {
    const [first, ...others] = own.sort((a, b) => (a.minimum ?? 0) - (b.minimum ?? 0) || a.cost - b.cost);
    const tiers: Price[] = [];
    for (const price of others) if (price.cost < (tiers.at(-1) ?? first).cost) tiers.push(price);
    return { ...first, tiers };
  });
}

/** What each item costs to buy, to make and to own. */
export class Costs {
  private readonly listed: Map<string, Facts['items']>;
  private readonly offers: Map<string, Offer[]>;
  private readonly values = new Map<string, number | undefined>();
  readonly bills: Map<string, { component: string; quantity: Sourced }[]>;
  readonly ways: Map<string, Facts['production']>;

  constructor(
    private readonly facts: Facts,
    private readonly draft: Draft,
  ) {
    const byItem = <Line extends { item: string }>(lines: Line[]): Map<string, Line[]> =>
      groupBy(lines, ({ item }) => item);
    // An ERP writes 0 for a cost that nobody has entered.
    this.listed = byItem([...facts.items, ...facts.stock].filter(({ cost }) => cost));
    this.offers = byItem(
      offersIn(facts.supplierPrices.filter((line): line is Price => !!line.cost)).sort((a, b) => a.cost - b.cost),
    );
    this.ways = byItem(facts.production);
    const parts = [...groupBy(facts.bom, ({ item, component }) => keyOf(item, component)).values()];
    this.bills = byItem(
      parts.map((lines) => {
        const [{ item, component }] = lines;
        const value = sumOf(lines, ({ quantity = 0, scrap = 0 }) => quantity * (1 + scrap));
        const place =
          lines.length > 1 ? msg('{place} and others, added up', { place: placeOf(lines[0]) }) : placeOf(lines[0]);
        const from = lines.some(({ scrap }) => scrap) ? msg('{place}, with its waste on top', { place }) : place;
        return { item, component, quantity: { value, from, isAssumed: lines.length > 1 } };
      }),
    );
  }

  isMade(item: string): boolean {
    return this.bills.has(item) || this.ways.has(item);
  }

  /** The cheapest first. */
  offersOf(item: string): Offer[] {
    return this.offers.get(item) ?? [];
  }

  /** Of an item that no supplier has a price for. Without an answer it gets no source, rather than a free one. */
  buying(item: string): Sourced | undefined {
    const question = msg('What does one {item} cost to buy? Without a cost, the plan cannot get any.', {
      item: this.facts.names.items.nameOf(item),
    });
    return this.inList(item) ?? this.draft.ask(['buying', item], { question });
  }

  /** Apart from its components, which a listed cost includes. */
  making(item: string): Sourced | undefined {
    const [listed, parts] = [this.inList(item), this.ofComponents(item)];
    if (listed && !this.bills.has(item)) return listed;
    const question = msg('What does one {item} cost to make, apart from its components?', {
      item: this.facts.names.items.nameOf(item),
    });
    const rest =
      listed && parts !== undefined && listed.value >= parts ? +(listed.value - parts).toPrecision(10) : undefined;
    const cost = this.draft.ask(['making', item], { question, assumed: rest ?? 0 });
    if (!listed || rest === undefined || !cost?.isAssumed) return cost;
    return { ...cost, from: msg('The cost in {place}, less that of the components', { place: listed.from }) };
  }

  /** What a unit in stock has cost, if that is known. */
  valueOf(item: string): number | undefined {
    if (this.values.has(item)) return this.values.get(item);
    // A bill that holds itself ends here. The check of the tables names it.
    this.values.set(item, undefined);
    const made = (): number | undefined => {
      const parts = this.ofComponents(item);
      const own = this.ways.get(item)?.[0]?.cost ?? this.draft.answerTo(['making', item]) ?? 0;
      return parts === undefined ? undefined : parts + own || undefined;
    };
    const value =
      this.inList(item)?.value ??
      this.offersOf(item)[0]?.cost ??
      (this.isMade(item) ? made() : this.draft.answerTo(['buying', item]));
    this.values.set(item, value);
    return value;
  }

  private inList(item: string): Sourced | undefined {
    const [line] = this.listed.get(item) ?? [];
    return line && stated(line.cost, line);
  }

  private ofComponents(item: string): number | undefined {
    const total = sumOf(
      this.bills.get(item) ?? [],
      ({ component, quantity }) =>
        quantity.value * (this.offersOf(component)[0]?.cost ?? this.valueOf(component) ?? NaN),
    );
    return Number.isNaN(total) ? undefined : total;
  }
}
