import { append, Lookup, type Some } from '@chainplan/lists';
import {
  type ChainCase,
  type ChainRow,
  type ChainTableName,
  type ChainTables,
  chainTables,
  type FilledRow,
  fillRow,
  keyOf,
  ofRecipe,
  rowKey,
  rowsIn,
} from '@chainplan/tables';
import { resolveDays } from '../days/resolve-days.js';
import { isPositive, sumOf } from '../numbers.js';
import {
  type Chain,
  type Company,
  type Item,
  type Lane,
  type Load,
  type Market,
  type Operation,
  type Outlet,
  type Purchase,
  type Resource,
  type Site,
  type Stock,
  paidPerUnit,
} from './chain.js';
import { linkCommitments } from './commitments.js';
import { linkTransport } from './transport.js';
import { linkOrders } from './customer-orders.js';
import { scalesOf } from './scales.js';
import { buildTimeline, type Timeline } from './timeline.js';

type Filled<Name extends ChainTableName> = FilledRow<ChainTables[Name]>;

/** Links a checked case. Rows are sorted, so that their order in the case changes no plan, not even among ties. */
export function buildChain(chainCase: ChainCase): Chain {
  const { chainCase: inPeriods, timing } = resolveDays(chainCase);
  return { ...new ChainBuilder(inPeriods).build(), timing };
}

class ChainBuilder {
  private readonly timeline: Timeline;
  private readonly companies = new Lookup<string, Company>();
  private readonly items = new Lookup<string, Item>();
  private readonly sites = new Lookup<string, Site>();
  private readonly stocks = new Map<string, Stock>();
  private readonly resources = new Lookup<string, Resource>();
  private readonly markets = new Map<string, Market>();
  private readonly billOf: (operation: Filled<'operations'>) => Filled<'bom'>[];
  private readonly byProductsOf: (operation: Filled<'operations'>) => Filled<'byProducts'>[];
  private readonly loads = new Map<string, Some<Filled<'loads'>>>();
  private readonly tiers = new Map<string, Some<Filled<'purchaseTiers'>>>();
  private readonly demands = new Map<string, readonly number[]>();

  constructor(private readonly chainCase: ChainCase) {
    this.timeline = buildTimeline(chainCase);
    this.billOf = ofRecipe(this.rows('bom'));
    this.byProductsOf = ofRecipe(this.rows('byProducts'));
  }

  build(): Chain {
    this.chainCase.companies.forEach((row, index) => {
      const { id, name = id, weight } = this.fill('companies', row);
      this.companies.set(id, { index, id, name, weight });
    });
    for (const { id, name = id, family, size, whole } of this.rows('items'))
      this.items.set(id, { index: this.items.size, id, name, family, size, whole, scale: 1 });
    for (const row of this.rows('loads')) append(this.loads, keyOf(row.site, row.item, row.resource, row.recipe), row);
    for (const row of this.rows('purchaseTiers')) append(this.tiers, keyOf(row.site, row.item, row.supplier), row);
    const demands = this.rows('demands');
    for (const { customer, item, scenario, quantity } of demands)
      this.demands.set(keyOf(customer, item, scenario), quantity);

    for (const row of this.rows('sites')) this.addSite(row);
    for (const row of this.rows('stocks')) this.addStock(row);
    for (const row of this.rows('resources')) this.addResource(row);
    for (const row of this.rows('markets')) this.addMarket(row);
    for (const { customer, item } of demands) this.market(customer, item);
    const operations = this.rows('operations').map((row, index) => this.operation(row, index));
    const purchases = this.rows('purchases').map((row, index) => this.purchase(row, index));
    const lanes = this.rows('lanes').map((row, index) => this.lane(row, index));
    const outlets = this.rows('outlets').map((row, index) => this.outlet(row, index));
    for (const market of this.markets.values()) shareOut(market);
    const orders = linkOrders(this.rows('customerOrders'), (row) => this.market(row.customer, row.item), this.timeline);
    const stocks = [...this.stocks.values()];
    for (const [item, scale] of scalesOf({ stocks })) item.scale = scale;
    const companyOf = (id: string): Company => this.companies.of(id);
    const hauling = { routes: this.rows('routes'), fleets: this.rows('fleets'), tariffs: this.rows('tariffs') };

    return {
      ...this.timeline,
      ...linkTransport(hauling, lanes, companyOf),
      source: this.chainCase,
      companies: [...this.companies.values()],
      sites: [...this.sites.values()],
      stocks,
      resources: [...this.resources.values()],
      markets: [...this.markets.values()],
      operations,
      purchases,
      lanes,
      outlets,
      orders,
      commitments: linkCommitments(this.rows('commitments'), { ...this.timeline, lanes }, companyOf),
    };
  }

  private fill<Name extends ChainTableName>(name: Name, row: ChainRow<Name>): Filled<Name> {
    return fillRow(chainTables[name], row, this.chainCase.periods.length);
  }

  private rows<Name extends ChainTableName>(name: Name): Filled<Name>[] {
    return (rowsIn(this.chainCase, name) as ChainRow<Name>[])
      .map((row) => ({ row, key: rowKey(chainTables[name], row) }))
      .sort((a, b) => (a.key < b.key ? -1 : 1))
      .map(({ row }) => this.fill(name, row));
  }

  private addSite(row: Filled<'sites'>): void {
    const company = this.companies.of(row.company);
    this.sites.set(row.id, {
      ...row,
      index: this.sites.size,
      ids: { site: row.id },
      label: row.id,
      owners: [company],
      company,
      stocks: [],
    });
  }

  private addStock(row: Filled<'stocks'>): Stock {
    const site = this.sites.of(row.site);
    const item = this.items.of(row.item);
    const stock: Stock = {
      ...row,
      index: this.stocks.size,
      ids: { site: site.id, item: item.id },
      label: `${site.label}, ${item.name}`,
      owners: site.owners,
      site,
      item,
      size: row.size ?? item.size,
      wholeUnit: row.wholeUnit ?? Number(item.whole),
      makers: [],
      uses: [],
      yields: [],
      mayScrap: row.maxAge !== undefined || row.scrapCost !== undefined,
      purchases: [],
      arrivals: [],
      departures: [],
      outlets: [],
    };
    this.stocks.set(keyOf(site.id, item.id), stock);
    site.stocks.push(stock);
    return stock;
  }

  private stock(site: string, item: string): Stock {
    return this.stocks.get(keyOf(site, item)) ?? this.addStock(this.fill('stocks', { site, item }));
  }

  private addResource(row: Filled<'resources'>): void {
    const site = this.sites.of(row.site);
    const subject = {
      index: this.resources.size,
      ids: { site: site.id, resource: row.id },
      label: `${site.label}, ${row.id}`,
      owners: site.owners,
    };
    this.resources.set(keyOf(site.id, row.id), { ...row, ...subject, site, operations: [], loads: [] });
  }

  private addMarket(row: Filled<'markets'>): Market {
    const item = this.items.of(row.item);
    const seriesOf = (scenario: string | null): readonly number[] | undefined =>
      this.demands.get(keyOf(row.customer, item.id, scenario));
    const series = new Map(
      this.timeline.scenarios.map((scenario) => [scenario, seriesOf(scenario.id) ?? seriesOf(null)]),
    );
    const forecast = this.timeline.moments.map(
      ({ scenario, period }) => (series.get(scenario)?.[period] ?? 0) + (period === 0 ? row.backlog : 0),
    );
    const market: Market = {
      ...row,
      index: this.markets.size,
      ids: { customer: row.customer, item: item.id },
      label: `${row.customer}, ${item.name}`,
      owners: [],
      item,
      outlets: [],
      orders: [],
      forecast,
      demand: forecast,
    };
    this.markets.set(keyOf(row.customer, item.id), market);
    return market;
  }

  private market(customer: string, item: string): Market {
    return this.markets.get(keyOf(customer, item)) ?? this.addMarket(this.fill('markets', { customer, item }));
  }

  private operation(row: Filled<'operations'>, index: number): Operation {
    const output = this.stock(row.site, row.item);
    const resource = this.resources.get(keyOf(row.site, row.resource));
    const operation: Operation = {
      ...row,
      ...atStock(output, index),
      ids: { ...output.ids, resource: resource?.id ?? null, recipe: row.recipe ?? null },
      label: labelOf(output, resource?.id, row.recipe),
      ...inUnitsOf(output.wholeUnit, row),
      resource,
      output,
      inputs: [],
      byProducts: [],
      loads: [],
      needsSetup:
        [...row.setupCost, ...row.changeoverCost, row.setupTime].some(isPositive) || !!resource?.oneItemPerPeriod,
    };
    for (const { component, quantity } of this.billOf(row)) {
      const use = { operation, stock: this.stock(row.site, component), quantity };
      operation.inputs.push(use);
      use.stock.uses.push(use);
    }
    for (const { product, quantity } of this.byProductsOf(row)) {
      const use = { operation, stock: this.stock(row.site, product), quantity };
      operation.byProducts.push(use);
      use.stock.yields.push(use);
    }
    if (resource) addLoad({ operation, resource, capacityUse: row.capacityUse });
    for (const { uses, capacityUse } of this.loads.get(keyOf(row.site, row.item, row.resource, row.recipe)) ?? [])
      addLoad({ operation, resource: this.resources.of(keyOf(row.site, uses)), capacityUse });
    output.makers.push(operation);
    resource?.operations.push(operation);
    return operation;
  }

  private purchase(row: Filled<'purchases'>, index: number): Purchase {
    const stock = this.stock(row.site, row.item);
    const purchase: Purchase = {
      ...row,
      ...atStock(stock, index),
      ids: { ...stock.ids, supplier: row.supplier ?? null },
      label: labelOf(stock, row.supplier),
      ...inUnitsOf(stock.wholeUnit, row),
      stock,
      tiers: (this.tiers.get(keyOf(row.site, row.item, row.supplier)) ?? [])
        .map(({ from, unitCost }) => ({ from, unitCost }))
        .sort((a, b) => a.from - b.from),
    };
    stock.purchases.push(purchase);
    return purchase;
  }

  private lane(row: Filled<'lanes'>, index: number): Lane {
    const [from, to] = [this.stock(row.from, row.item), this.stock(row.to, row.item)];
    const [seller, buyer] = [from.site.company, to.site.company];
    const lane: Lane = {
      ...row,
      index,
      ids: { from: row.from, to: row.to, item: row.item, mode: row.mode ?? null },
      label: `${from.site.label} → ${labelOf(to, row.mode)}`,
      size: row.size ?? from.size,
      owners: [...new Set([seller, buyer])],
      item: from.item,
      ...inUnitsOf(seller === buyer ? from.wholeUnit : Number(from.item.whole), row),
      from,
      to,
      seller,
      buyer,
      paid: paidPerUnit(row),
    };
    from.departures.push(lane);
    to.arrivals.push(lane);
    return lane;
  }

  private outlet(row: Filled<'outlets'>, index: number): Outlet {
    const stock = this.stock(row.site, row.item);
    const market = this.market(row.customer, row.item);
    const ids = { site: row.site, ...market.ids };
    const outlet = {
      ...row,
      ...atStock(stock, index),
      ids,
      label: `${stock.site.label} → ${market.label}`,
      stock,
      market,
    };
    stock.outlets.push(outlet);
    market.outlets.push(outlet);
    return outlet;
  }
}

function atStock(
  { ids, label, owners, site, item }: Stock,
  index: number,
): Pick<Stock, 'index' | 'ids' | 'label' | 'owners' | 'site' | 'item'> {
  return { index, ids, label, owners, site, item };
}

function labelOf({ label }: Stock, ...more: (string | undefined)[]): string {
  return [label, ...more.filter((part) => part !== undefined)].join(', ');
}

function inUnitsOf(wholeUnit: number, { lotSize }: { lotSize: number }): Pick<Lane, 'wholeUnit' | 'lotSize'> {
  return { wholeUnit, lotSize: lotSize || wholeUnit };
}

function addLoad(load: Load): void {
  load.operation.loads.push(load);
  load.resource.loads.push(load);
}

function shareOut(market: Market): void {
  const weights = sumOf(market.outlets, ({ share }) => share);
  for (const outlet of market.outlets) Object.assign(outlet, { share: outlet.share / weights });
  market.owners = [...new Set(market.outlets.map(({ site }) => site.company))];
}
