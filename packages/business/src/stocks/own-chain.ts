import { localSnapshot, ownedBy } from '@chainplan/cycle';
import { at, Lookup } from '@chainplan/lists';
import { buildChain, type Chain, type Stock } from '@chainplan/planning';
import { calendarOfPeriods, type CompanyData, keyOf } from '@chainplan/tables';
import type { Business } from '../forecasts/takers.js';

type StockRow = CompanyData['stocks'][number];

/** A stock of the chain, as its company knows it. */
export interface OwnStock {
  stock: Stock;
  /** Its row in the data, or a bare one. */
  row: StockRow;
  name: string;
  unit: string | null;
  /** Own units in one of the chain's. */
  factor: number;
}

const DAYS_IN = { MONTH: 30, WEEK: 7, DAY: 1 };

/** A company's data as it is planned with, over the horizon and as far beyond as some days of cover reach. */
export class OwnChain {
  readonly chain: Chain;
  readonly stocks: Lookup<Stock, OwnStock>;
  /** The number of periods that are planned. */
  readonly horizon: number;
  /** The days, in periods. */
  readonly cover: number;
  /** What partners are expected to order, by site and item, and then by period. */
  private readonly orders = new Map<string, number>();

  constructor({ terms, code, data }: Business, days: number) {
    const calendar = calendarOfPeriods(terms.periods);
    if (!calendar) throw new RangeError("A cycle's periods are those of a calendar.");
    this.horizon = terms.periods.length;
    this.cover = days / DAYS_IN[calendar.unit];
    const periods = calendar.horizon(at(terms.periods, 0), this.horizon + Math.ceil(this.cover));
    const { chainCase, glossaries, expectedOrders } = localSnapshot({ ...terms, periods }, code, data);
    this.chain = buildChain(chainCase);
    for (const { at: lane, period, most = 0 } of expectedOrders) {
      const key = keyOf(lane['from'], lane['item'], period);
      this.orders.set(key, (this.orders.get(key) ?? 0) + most);
    }
    const sites = new Map(data.sites.map(({ id }) => [ownedBy(code, id), id]));
    const rows = new Map(data.stocks.map((row) => [keyOf(row.site, row.item), row]));
    this.stocks = new Lookup(
      this.chain.stocks.flatMap((stock): [Stock, OwnStock][] => {
        const [site, known] = [sites.get(stock.site.id), glossaries[code]?.[stock.item.id]];
        if (site === undefined || !known) return [];
        const { code: item, ...rest } = known;
        return [[stock, { ...rest, stock, row: rows.get(keyOf(site, item)) ?? { site, item } }]];
      }),
    );
  }

  orderedFrom({ site, item }: Stock, period: number): number {
    return this.orders.get(keyOf(site.id, item.id, this.chain.periods[period])) ?? 0;
  }
}
