import { linesOf, localSnapshot, marketsOf, partOf, type Terms } from '@chainplan/cycle';
import { at, lookupBy, obtain, zip } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import {
  type Calendar,
  chainTables,
  type CompanyData,
  type CompanyTableName,
  companyTables,
  type FilledRow,
  fillRow,
  keyOf,
  overPeriods,
} from '@chainplan/tables';

/** One way to get an item from someone else, in the company's own codes and units. */
export interface Supply {
  /** Null outside the chain. */
  partner: string | null;
  site: string;
  item: string;
  price: readonly number[];
  capacity: readonly number[];
  leadTime: number;
  lotSize: number;
}

type Rows = { [Name in CompanyTableName]: FilledRow<(typeof companyTables)[Name]>[] };

/** A company's planning data over the horizon of its chain's current cycle, with what follows from it for sourcing. */
export class OwnBusiness {
  readonly rows: Rows;
  readonly supplies: Supply[];
  /** What customers and partners pay for an item, at most. */
  readonly sellingPrices = new Map<string, number>();
  private readonly needs = new Map<string, number[]>();

  constructor(
    readonly terms: Terms,
    private readonly code: string,
    readonly data: CompanyData,
    readonly calendar: Calendar,
  ) {
    const { periods } = terms;
    const filled = Object.entries(companyTables).map(([name, table]) => [
      name,
      data[name as CompanyTableName].map((row) =>
        fillRow(table, overPeriods(table, row as never, periods), periods.length),
      ),
    ]);
    this.rows = Object.fromEntries(filled) as Rows;
    this.supplies = this.rows.purchases.map(({ site, item, unitCost: price, capacity }) => ({
      partner: null,
      site,
      item,
      price,
      capacity,
      leadTime: 0,
      lotSize: 0,
    }));
    const snapshot = localSnapshot(terms, code, data);
    const lanes = lookupBy(snapshot.chainCase.lanes, ({ from, to, item }) => keyOf(from, to, item));
    for (const { line, at: ids, factor, values, leadTime } of linesOf(snapshot, code)) {
      const [{ kind, partner, site, item }, price] = [line, values.map((value) => tidy(value / factor))];
      if (kind === 'SALE' || kind === 'OUTBOUND')
        this.sellingPrices.set(item, Math.max(this.sellingPrices.get(item) ?? 0, ...price));
      if (kind !== 'INBOUND') continue;
      if (site === null) throw new Error('An inbound line has no site.');
      const lane = fillRow(chainTables.lanes, lanes.of(keyOf(ids['from'], ids['to'], ids['item'])), periods.length);
      const capacity = lane.capacity.map((most) => most * factor);
      this.supplies.push({ partner, site, item, price, capacity, leadTime, lotSize: lane.lotSize * factor });
    }
  }

  isMade(item: string): boolean {
    return this.rows.operations.some((operation) => operation.item === item);
  }

  suppliesOf(item: string): Supply[] {
    return this.supplies.filter((supply) => supply.item === item);
  }

  /** A figure of an item's stocks over all sites, by period. */
  inStocks(item: string, figure: (stock: Rows['stocks'][number], period: number) => number): number[] {
    const stocks = this.rows.stocks.filter((stock) => stock.item === item);
    return this.terms.periods.map((_, t) => tidy(sumOf(stocks, (stock) => figure(stock, t))));
  }

  /** By period: expected demand, what partners are forecast to order, and what goes into the items that it is part of. */
  needOf(item: string): number[] {
    const { demands, outbound, bom } = this.rows;
    return obtain(this.needs, item, () => {
      const own = demands.filter((row) => row.item === item);
      const scenarios =
        this.terms.tables.scenarios.length > 0 ? this.terms.tables.scenarios : [{ id: undefined, probability: 1 }];
      const expected = [...new Set(own.map(({ customer }) => customer))].flatMap((customer) => {
        const shared = marketsOf(this.terms, this.code).find((market) => market.customer === customer);
        const rowFor = (id?: string): (typeof own)[number] | undefined =>
          own.find((row) => row.customer === customer && row.scenario === id);
        return scenarios.map(({ id, probability }) => ({
          times: probability * (shared ? partOf(shared, this.code) : 1),
          units: (rowFor(id) ?? rowFor())?.quantity,
        }));
      });
      const parts = [
        ...expected,
        ...outbound.flatMap((row) => (row.item === item ? { times: 1, units: row.forecast } : [])),
        ...bom.flatMap((row) =>
          row.component === item && this.isMade(row.item)
            ? { times: row.quantity, units: this.startsOf(row.item) }
            : [],
        ),
      ];
      return this.terms.periods.map((_, t) => tidy(sumOf(parts, ({ times, units }) => times * (units?.[t] ?? 0))));
    });
  }

  /** The units to start of an item that is made: its need beyond the stock at hand, and enough more to cover defects. */
  private startsOf(item: string): number[] {
    const yields = this.rows.operations.flatMap((row) => (row.item === item ? 1 - row.defectRate : []));
    const coming = this.inStocks(
      item,
      (stock, t) => (t === 0 ? stock.initial : 0) + at(stock.receipts, t) + at(stock.inTransit, t),
    );
    let atHand = 0;
    return zip(this.needOf(item), coming).map(([need, arriving]) => {
      const lack = need - (atHand += arriving);
      atHand = Math.max(0, -lack);
      return Math.max(0, lack) / (Math.max(...yields) || 1);
    });
  }
}
