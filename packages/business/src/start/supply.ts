import { append, groupBy, type Some } from '@chainplan/lists';
import { keyOf, msg, type PeriodUnit, quote } from '@chainplan/tables';
import type { Costs, Offer } from './costs.js';
import { type Draft, placeOf, type Sourced, stated } from './draft.js';
import type { Facts } from './facts.js';
import type { ItemAtSite } from './outlets.js';

type Route = Facts['freight'][number];

/** One shift. */
const HOURS = { MONTH: 160, WEEK: 40, DAY: 8 };

const NONE_ON_ORDER = msg(
  'Some purchases take time to arrive, and no file says what is on order already. Enter that under "Receipts" in Stocks, or the first periods may fall short.',
);

/** Gives each item a way to the sites that need it: operations, purchases, and transfers between own sites. */
export class Supply {
  private readonly needs = new Map<string, ItemAtSite>();
  private readonly sources = new Map<string, Some<string>>();
  private readonly routesInto: Map<string, Route[]>;

  constructor(
    private readonly facts: Facts,
    private readonly costs: Costs,
    private readonly draft: Draft,
    private readonly periodUnit: PeriodUnit,
  ) {
    const isTransfer = ({ from, to }: Route): boolean => from !== to && !!facts.names.sites.find(to);
    this.routesInto = groupBy(facts.freight.filter(isTransfer), ({ to }) => to);
  }

  propose(outlets: readonly ItemAtSite[]): void {
    const { facts, costs, draft } = this;
    for (const outlet of outlets) this.need(outlet);
    for (const [item, bill] of costs.bills)
      for (const { component, quantity } of bill) draft.add('bom', { item, component }, quantity.from, { quantity });
    for (const line of facts.production) this.make(line);
    const plants = new Set(facts.production.map(({ site }) => site));
    for (const item of costs.bills.keys()) {
      if (costs.ways.has(item)) continue;
      const site = (plants.size === 1 ? [...plants][0] : undefined) ?? facts.mainSite();
      const from = msg('Assumed, because it has a bill of material and no file says where it is made');
      draft.add('operations', { site, item }, from, { unitCost: costs.making(item) });
      this.madeAt({ site, item });
    }
    const stocks = groupBy(facts.stock, ({ item }) => item);
    for (const [item, needs] of groupBy([...this.needs.values()], ({ item }) => item)) {
      const sites = needs.map(({ site }) => site);
      this.buy(item, sites);
      this.move(item, sites, stocks.get(item) ?? []);
    }
  }

  private need(place: ItemAtSite): void {
    this.needs.set(keyOf(place.site, place.item), place);
  }

  private madeAt({ site, item }: ItemAtSite): void {
    append(this.sources, item, site);
    for (const { component } of this.costs.bills.get(item) ?? []) this.need({ site, item: component });
  }

  private make(line: Facts['production'][number]): void {
    const { facts, costs, draft } = this;
    const { item, site = facts.mainSite() } = line;
    const capacityUse = stated(line.time ?? (line.rate ? 1 / line.rate : undefined), line);
    // Without a named line, a rate is that of a line of the item's own.
    const resource = line.resource ?? (capacityUse && item);
    if (resource !== undefined && !draft.has('resources', { site, id: resource })) {
      const timed = facts.production.find(
        (other) => other.hours !== undefined && other.site === line.site && (other.resource ?? other.item) === resource,
      );
      const question = msg('How many hours does {resource} at {site} work in a period?', {
        resource: quote(resource),
        site: quote(site),
      });
      const ask = (): Sourced | undefined =>
        draft.ask(['hours', site, resource], { question, assumed: HOURS[this.periodUnit] });
      const capacity = timed ? stated(timed.hours, timed) : capacityUse && ask();
      if (capacity) draft.add('resources', { site, id: resource }, placeOf(line), { capacity });
    }
    const isTimed = capacityUse && draft.has('resources', { site, id: resource });
    draft.add('operations', { site, item, resource: isTimed ? resource : undefined }, placeOf(line), {
      unitCost: stated(line.cost, line) ?? costs.making(item),
      capacityUse,
      capacity: stated(line.capacity, line),
      setupCost: stated(line.setupCost, line),
      lotSize: stated(line.lotSize || undefined, line),
      minimum: stated(line.minimum || undefined, line),
      defectRate: stated(line.scrap || undefined, line),
    });
    this.madeAt({ site, item });
  }

  /** An offer without a site holds wherever the item is needed. */
  private buy(item: string, neededAt: string[]): void {
    const { costs, draft } = this;
    const offers = costs.offersOf(item);
    for (const site of new Set(offers.flatMap((offer) => offer.site ?? neededAt))) {
      // A supplier's offer for this site comes before its offer for any.
      for (const forSite of [site, undefined])
        for (const offer of offers) if (offer.site === forSite) this.order(site, offer);
      append(this.sources, item, site);
    }
    const unitCost = offers.length === 0 && !costs.isMade(item) && costs.buying(item);
    if (!unitCost) return;
    for (const site of neededAt) {
      draft.add('purchases', { site, item }, msg('Assumed, because no file says that it is made'), { unitCost });
      append(this.sources, item, site);
    }
  }

  private order(site: string, offer: Offer): void {
    const { draft } = this;
    const { item, supplier, minimum = 0 } = offer;
    if (draft.has('purchases', { site, item, supplier })) return;
    draft.add('purchases', { site, item, supplier }, placeOf(offer), {
      unitCost: stated(offer.cost, offer),
      capacity: stated(offer.capacity, offer),
      leadDays: stated(offer.days || undefined, offer),
      lotSize: stated(offer.lotSize || undefined, offer),
      // An ERP writes 1 where there is no minimum.
      minimum: stated(minimum === 0 || minimum === 1 ? undefined : minimum, offer),
      orderCost: stated(offer.orderCost || undefined, offer),
    });
    for (const tier of offer.tiers)
      draft.add('purchaseTiers', { site, item, supplier, from: tier.minimum }, placeOf(tier), {
        unitCost: stated(tier.cost, tier),
      });
    if (offer.days && !draft.warnings.includes(NONE_ON_ORDER)) draft.warnings.push(NONE_ON_ORDER);
  }

  private move(item: string, neededAt: string[], stocks: Facts['stock']): void {
    const { draft } = this;
    const sources = this.sources.get(item) ?? [];
    const routes = this.routesTo(item, neededAt);
    const supplied = this.follow(item, sources, routes);
    // Stock that can reach no place of need would be kept for ever, while the plan buys more.
    const stranded = stocks.flatMap(({ site, stock }) => {
      if (!site) return [];
      const reached = this.follow(item, [site], routes);
      return stock && !neededAt.some((to) => reached.has(to)) ? site : [];
    });
    for (const to of neededAt) {
      for (const from of new Set([...(supplied.has(to) ? [] : sources), ...stranded])) {
        draft.add('transfers', { from, to, item }, msg('Assumed, because it is needed there and no file has a route'), {
          transportCost: this.askFreight(from, to),
        });
      }
    }
  }

  private askFreight(from: string, to: string): Sourced | undefined {
    const question = msg('What does it cost to move one unit from {from} to {to}?', {
      from: quote(from),
      to: quote(to),
    });
    return this.draft.ask(['freight', from, to], { question, assumed: 0 });
  }

  /** The routes that bring the item nearer to these sites. Its own come before those for any item. */
  private routesTo(item: string, ends: string[]): Route[] {
    const [sites, routes] = [new Set(ends), [] as Route[]];
    for (const site of sites)
      for (const route of this.routesInto.get(site) ?? []) {
        if ((route.item ?? item) !== item) continue;
        routes.push(route);
        sites.add(route.from);
      }
    return routes.sort((a, b) => Number(!a.item) - Number(!b.item));
  }

  /** Adds every route that the item can take from these sites, and gives all the sites that it reaches. */
  private follow(item: string, starts: string[], routes: Route[]): Set<string> {
    const reached = new Set(starts);
    for (const from of reached) {
      for (const route of routes.filter((each) => each.from === from)) {
        const { to } = route;
        this.draft.add('transfers', { from, to, item }, placeOf(route), {
          transportCost: this.facts.freightOf(route, item) ?? this.askFreight(from, to),
          leadDays: stated(route.days || undefined, route),
        });
        reached.add(to);
      }
    }
    return reached;
  }
}
