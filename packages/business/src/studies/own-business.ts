import { linesOf, localSnapshot, marketsOf, partOf, type Terms, withPlannedDays } from '@chainplan/cycle';
import { at, lookupBy, obtain, zip } from '@chainplan/lists';
import { sumOf, tidy, whyUnplanned } from '@chainplan/planning';
import {
  type Calendar,
  chainTables,
  type CompanyData,
  duePeriodsIn,
  fillRow,
  keyOf,
  msg,
  quote,
} from '@chainplan/tables';
import { UnfitChoice } from '../unfit.js';
import { type Operation, Recipes } from './recipes.js';
import { type Rows, rowsOver } from './rows.js';
import { outsideSupplies, stepUp, type Supply } from './supplies.js';

/** Units by period, and how many times they count. */
interface Part {
  times: number;
  units: readonly number[] | undefined;
}

/** A company's planning data over the horizon of its chain's current cycle, with what follows from it for sourcing. */
export class OwnBusiness {
  readonly rows: Rows;
  readonly supplies: Supply[];
  readonly recipes: Recipes;
  /** What customers and partners pay for an item, at most. */
  readonly sellingPrices = new Map<string, number>();
  private readonly wholeItems: ReadonlySet<string>;
  private readonly needs = new Map<string, number[]>();

  constructor(
    readonly terms: Terms,
    readonly code: string,
    readonly data: CompanyData,
    readonly calendar: Calendar,
  ) {
    const { periods, members } = terms;
    const rows = (this.rows = rowsOver(withPlannedDays(terms, code, data), periods));
    const taken = new Set([...members.map(({ code }) => code), ...rows.sites.map(({ id }) => id)]);
    this.wholeItems = new Set(rows.items.flatMap(({ id, whole }) => (whole ? id : [])));
    const snapshot = localSnapshot(terms, code, data);
    // A member's own rows come first in its case, and in their order.
    const purchases = rows.purchases.map((row, i) => {
      const planned = fillRow(chainTables.purchases, at(snapshot.chainCase.purchases, i), periods.length).capacity;
      const capacity = zip(row.capacity, planned).map(([most, open]) => open && most);
      return { ...row, capacity, closed: periods.filter((_, t) => capacity[t] !== row.capacity[t]) };
    });
    this.supplies = outsideSupplies(purchases, rows.purchaseTiers, taken);
    const lanes = lookupBy(snapshot.chainCase.lanes, ({ from, to, item, mode }) => keyOf(from, to, item, mode));
    const wholeInChain = new Set(snapshot.chainCase.items.flatMap(({ id, whole }) => (whole ? id : [])));
    for (const { line, at: ids, factor, values, leadTime } of linesOf(snapshot, code)) {
      const [{ kind, partner, site, item }, price] = [line, values.map((value) => tidy(value / factor))];
      if (kind === 'SALE' || kind === 'OUTBOUND')
        this.sellingPrices.set(item, Math.max(this.sellingPrices.get(item) ?? 0, ...price));
      if (kind !== 'INBOUND') continue;
      if (site === null || partner === null) throw new Error('An inbound line has no site or no partner.');
      const lane = fillRow(
        chainTables.lanes,
        lanes.of(keyOf(ids['from'], ids['to'], ids['item'], ids['mode'])),
        periods.length,
      );
      const capacity = lane.capacity.map((most) => most * factor);
      const lotSize = (lane.lotSize || Number(wholeInChain.has(lane.item))) * factor;
      const plain = { id: partner, bidder: partner, minimum: 0, orderCost: periods.map(() => 0), tiers: [] };
      this.supplies.push({ ...plain, partner, site, item, mode: line.mode, price, capacity, leadTime, lotSize });
    }
    this.recipes = new Recipes(rows, this.supplies);
  }

  /** The same company and cycle, with other data. */
  with(data: CompanyData): OwnBusiness {
    return new OwnBusiness(this.terms, this.code, data, this.calendar);
  }

  isMade(item: string): boolean {
    return this.recipes.operationsOf(item).length > 0;
  }

  /** A partner's lot is in the chain's units, and may be no whole number of the company's own. */
  isWhole(item: string): boolean {
    return this.wholeItems.has(item) && this.suppliesOf(item).every(({ lotSize }) => Number.isInteger(lotSize));
  }

  /** The lot of a purchase or an operation as the plan has it: a whole item comes by the piece at least. */
  lotOf({ item, lotSize }: { item: string; lotSize: number }): number {
    return lotSize || Number(this.wholeItems.has(item));
  }

  /** The least that an operation can start to get so many good units. */
  startsFor(operation: Operation, units: number): number {
    const { defectRate, minimum } = operation;
    return stepUp(units / (1 - defectRate || 1), { minimum, lotSize: this.lotOf(operation) });
  }

  suppliesOf(item: string): Supply[] {
    return this.supplies.filter((supply) => supply.item === item);
  }

  isPartner(supplier: string, item: string): boolean {
    return this.suppliesOf(item).some(({ partner }) => partner === supplier);
  }

  /** The outside purchases of an item that a study's supplier stands for: by its code, or else by its name. */
  waysOf({ id, name }: { id: string; name?: string | undefined }, item: string): Supply[] {
    const outside = this.suppliesOf(item).filter(({ partner }) => partner === null);
    const coded = outside.filter((supply) => supply.id === id || supply.bidder === id);
    return coded.length > 0 ? coded : outside.filter(({ supplier }) => name !== undefined && supplier === name);
  }

  requireItem(item: string, choice: string): void {
    if (this.rows.items.some(({ id }) => id === item)) return;
    throw new UnfitChoice(choice, msg('Your data has no item {item}.', { item: quote(item) }));
  }

  /** A figure of an item's stocks over all sites, by period. */
  inStocks(item: string, figure: (stock: Rows['stocks'][number], period: number) => number): number[] {
    const stocks = this.rows.stocks.filter((stock) => stock.item === item);
    return this.terms.periods.map((_, t) => tidy(sumOf(stocks, (stock) => figure(stock, t))));
  }

  /**
   * By period: expected demand, what partners are forecast to order, and what goes into the items that it is part of,
   * less what comes as a by-product.
   */
  needOf(item: string): number[] {
    const { outbound, bom, byProducts } = this.rows;
    const withMaker = (row: { item: string; quantity: number }): Part => ({
      times: row.quantity,
      units: this.startsOf(row.item),
    });
    return obtain(this.needs, item, () => {
      const gross = this.byPeriod([
        ...this.expectedOf(item),
        ...outbound.flatMap((row) => (row.item === item ? { times: 1, units: row.forecast } : [])),
        ...bom.filter((row) => row.component === item && this.recipes.isMain(row)).map(withMaker),
      ]);
      const makers = byProducts.filter(
        (row) => row.product === item && this.recipes.isMain(row) && !this.followsFrom(row.item, item),
      );
      return toCover(gross, this.byPeriod(makers.map(withMaker))).map(tidy);
    });
  }

  /** A customer's orders consume its forecast, so in each scenario the larger counts. Overdue ones come on top. */
  private expectedOf(item: string): Part[] {
    const { periods, tables } = this.terms;
    const own = this.rows.demands.filter((row) => row.item === item);
    const dueIn = duePeriodsIn(periods);
    const orders = this.rows.customerOrders.filter(
      (row) => row.item === item && !whyUnplanned(row, dueIn(row.due), periods.length),
    );
    const scenarios = tables.scenarios.length > 0 ? tables.scenarios : [{ id: undefined, probability: 1 }];
    return [...new Set([...own, ...orders].map(({ customer }) => customer))].flatMap((customer) => {
      const shared = marketsOf(this.terms, this.code).find((market) => market.customer === customer);
      const part = shared ? partOf(shared, this.code) : 1;
      const rowFor = (id?: string): (typeof own)[number] | undefined =>
        own.find((row) => row.customer === customer && row.scenario === id);
      const placed = orders.filter((row) => row.customer === customer);
      const openIn = (t: number): number =>
        sumOf(placed, ({ due, quantity, delivered }) => (Math.max(-1, dueIn(due)) === t ? quantity - delivered : 0));
      const ordered = periods.map((_, t) => openIn(t));
      const expected = scenarios.map(({ id, probability }) => ({
        times: probability,
        units: ordered.map((units, t) => Math.max(units, part * ((rowFor(id) ?? rowFor())?.quantity[t] ?? 0))),
      }));
      return [...expected, { times: 1, units: [openIn(-1)] }];
    });
  }

  private byPeriod(parts: Part[]): number[] {
    return this.terms.periods.map((_, t) => tidy(sumOf(parts, ({ times, units }) => times * (units?.[t] ?? 0))));
  }

  /** Whether the need of one item rests on that of another. Its by-products then cannot count towards that other. */
  private followsFrom(item: string, other: string): boolean {
    const { bom, byProducts } = this.rows;
    const reached = new Set([item]);
    for (const each of reached) {
      const links = [
        ...bom.filter((row) => row.component === each),
        ...byProducts.filter((row) => row.product === each),
      ];
      for (const row of links) if (this.recipes.isMain(row)) reached.add(row.item);
    }
    return reached.has(other);
  }

  /** The units to start of an item that is made: its need beyond the stock at hand, in batches that cover defects. */
  private startsOf(item: string): number[] {
    const main = this.recipes.mainOf(item);
    if (!main) return [];
    const coming = this.inStocks(
      item,
      (stock, t) => (t === 0 ? stock.initial : 0) + at(stock.receipts, t) + at(stock.inTransit, t),
    );
    const good = 1 - main.defectRate || 1;
    return toCover(this.needOf(item), coming, (lack) => this.startsFor(main, lack) * good).map((units) => units / good);
  }
}

/** What has to be added in each period to what is `coming`. Anything left over serves the periods after. */
function toCover(needs: number[], coming: number[], add = (lack: number): number => lack): number[] {
  let atHand = 0;
  return zip(needs, coming).map(([need, arriving]) => {
    const lack = tidy(need - atHand - arriving);
    const added = lack > 0 ? add(lack) : 0;
    atHand = added - lack;
    return added;
  });
}
