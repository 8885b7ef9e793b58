import { marketKey, partsOfMarkets } from '@chainplan/cycle';
import { type Sale, stretchOf } from '@chainplan/forecasting';
import { groupBy, hasSome, lookupBy, mapSome } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { CaseError, type ChainCase, type CompanyData, keyOf, matchNames, msg, type Text } from '@chainplan/tables';
import { type Business, listed } from '../forecasts/takers.js';
import { demandFromSales, type SoldDemand } from '../history/demand-from-sales.js';
import { marketsOf, type SellingCase } from '../history/markets.js';
import { aboutRepeats, dated, nameOf, overStretch } from './own-demand.js';

type Demands = CompanyData['demands'];

/** Steps count from the cycle's first period, so they are negative. */
export interface Span {
  from: number;
  until: number;
}

/** One member's sales before the cycle, of the items that it sells to customers. */
export interface OwnSales {
  sales: Sale[];
  /** Absent if they cover no whole period. */
  span?: Span;
  notes: Text[];
}

/** One member's demand in the past, as rows of its own data over the periods that stand for the past ones. */
export interface OwnPast {
  actuals: Demands;
  forecastAt: (period: number) => Demands;
  /** Some of its demand has no history, and turns out as forecast. */
  isAssumed: boolean;
  hasHistory: boolean;
  notes: Text[];
}

/** A company's history is one for all its chains. A partner is named by its code in what is kept. */
export function ownSales({ terms, data }: Business, periods: readonly string[], history: readonly Sale[]): OwnSales {
  const sold = new Set(data.outlets.map(({ item }) => item));
  const findItem = matchNames(data.items, ({ id, name }) => [id, name]);
  const findMarket = matchNames(data.outlets, ({ customer }) => [customer]);
  const findPartner = matchNames(terms.members, ({ code, name }) => [code, name]);
  const ofItems = [...groupBy(history, ({ item }) => item)].flatMap(([item, rows]) =>
    sold.has(findItem(item)?.id ?? item) ? rows : [],
  );
  const named = [...groupBy(ofItems, ({ customer }) => customer)].flatMap(([customer, rows]) => {
    const partner = customer && !findMarket(customer) && findPartner(customer);
    return partner ? rows.map((row) => ({ ...row, customer: partner.code })) : rows;
  });
  const { stepOf, spanOf } = stretchOf(periods);
  try {
    const sales = named.filter(({ period }) => stepOf(period) < 0);
    const span = hasSome(sales) ? spanOf(mapSome(sales, ({ period }) => period)) : undefined;
    return { sales, span: span && span.from < span.until ? span : undefined, notes: [] };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    const note = msg("Your sales history is in longer periods than the chain's, so it is not used. Import it by date.");
    return { sales: [], notes: [note] };
  }
}

/** The sales of the periods `past` come again in `periods`, one for one. */
export function ownPast(business: Business, sales: readonly Sale[], past: string[], periods: string[]): OwnPast {
  const { terms, code, data } = business;
  const parts = partsOfMarkets(terms, code);
  const partOf = (market: { customer: string; item: string }): number => parts.get(marketKey(market)) ?? 1;
  const own = data.demands.map((row) => ({
    ...row,
    // The history holds only the member's own part of a shared market.
    quantity: overStretch(row.quantity, terms.periods, periods).map((quantity) => quantity * partOf(row)),
  }));
  const selling: SellingCase = {
    periods: past,
    scenarios: terms.tables.scenarios,
    companies: terms.members.map(({ code: id, name }) => ({ id, name })),
    items: data.items.map(({ id, name }) => ({ id, name })),
    outlets: data.outlets.map(({ site, customer, item }) => ({ site, customer, item })),
    demands: own,
  };
  const markets = marketsOf(selling);
  const sold = soldIn({ ...selling, demands: [...own, ...ordersOfPartners(business, periods)] }, sales);
  const asData = (rows: ChainCase['demands'] = []): Demands => {
    const given = lookupBy(rows, marketKey);
    return markets.map(({ expected, ...market }) => {
      const quantities = [given.get(marketKey(market))?.quantity ?? expected].flat();
      return {
        ...market,
        quantity: dated(
          periods,
          quantities.map((each) => (each ?? 0) / partOf(market)),
        ),
      };
    });
  };
  const known = new Set(sold?.actuals.map(marketKey));
  const [withHistory, without] = [
    markets.filter((market) => known.has(marketKey(market))),
    markets.filter((market) => !known.has(marketKey(market)) && market.expected.some(Boolean)),
  ];
  const hasHistory = withHistory.length > 0;
  const open = hasHistory ? past.filter((period) => !sold?.covered.includes(period)) : [];
  const forecast = new Set(sold?.forecastAt(0).map(marketKey));
  const young = withHistory.filter((market) => !forecast.has(marketKey(market)));
  const entered = new Set([...without, ...young, ...(open.length > 0 ? withHistory : [])].map(marketKey));
  const notes = [
    without.length > 0 &&
      msg(
        'Your sales history has nothing for {markets} in this stretch, so there demand turns out as you forecast it.',
        {
          markets: listed(without.map(nameOf)),
        },
      ),
    open.length > 0 &&
      msg('Your sales history does not cover {periods}, so there demand turns out as you forecast it.', {
        periods: listed(open),
      }),
    young.length > 0 &&
      msg('Too few sales of {markets} come before the stretch, so its first plans use your own forecast.', {
        markets: listed(young.map(nameOf)),
      }),
  ];
  return {
    actuals: asData(sold?.actuals),
    forecastAt: (period) => asData(sold?.forecastAt(period)),
    isAssumed: without.length + open.length > 0,
    hasHistory,
    notes: [
      ...notes.flatMap((note) => note || []),
      ...aboutRepeats(
        data.demands.filter((row) => entered.has(marketKey(row))),
        terms.periods,
        periods,
      ),
      ...(sold?.mismatches ?? []),
    ],
  };
}

/** Nothing if the sales say nothing of these markets in these periods. */
function soldIn(selling: SellingCase, sales: readonly Sale[]): SoldDemand | undefined {
  try {
    return demandFromSales(selling, sales);
  } catch (error) {
    if (error instanceof CaseError) return undefined;
    throw error;
  }
}

/** Partners take their part of the sales, which must not count as customers' demand. */
function ordersOfPartners({ terms, data }: Business, periods: readonly string[]): ChainCase['demands'] {
  return [...groupBy(data.outbound, ({ partner, item }) => keyOf(partner, item)).values()].map((lanes) => {
    const forecasts = lanes.map(({ forecast }) => overStretch(forecast, terms.periods, periods));
    const quantity = periods.map((_, t) => sumOf(forecasts, (forecast) => forecast[t] ?? 0));
    return { customer: lanes[0].partner, item: lanes[0].item, quantity };
  });
}
