import { joinsCompanies, type Lane, type Stock, sumOf } from '@chainplan/planning';
import { type CompanyData, msg, quote, type Text } from '@chainplan/tables';
import { tidied } from '../forecasts/demand-rows.js';
import { byPeriod, withSafetyStock } from '../forecasts/safety-stocks.js';
import type { Business } from '../forecasts/takers.js';
import { OwnChain, type OwnStock } from './own-chain.js';
import { leastCosts, type UnitCost, type Way, waysInto } from './unit-costs.js';
import { Use } from './use.js';

/** Figures for one stock, in the company's own units. */
export interface StockProposal extends Pick<OwnStock, 'name' | 'unit'> {
  site: string;
  item: string;
  reason: Text;
  present: number[];
  proposed: number[];
  /** The row of the Stocks table that takes them. */
  row: CompanyData['stocks'][number];
}

/** At its full cost, a plan would be indifferent to making a unit that nobody wants. */
const PART_OF_COST = 0.99;

function about({ row: { site, item }, name, unit }: OwnStock): Pick<StockProposal, 'site' | 'item' | 'name' | 'unit'> {
  return { site, item, name, unit };
}

function inOwnUnits(quantity: number, { factor, stock }: OwnStock): number {
  const own = tidied(quantity * factor);
  return stock.wholeUnit > 0 ? Math.ceil(own) : own;
}

/** For each stock that is sold or used, what leaves it in the days after each period. */
export function safetyStocksFromCover(business: Business, days: number): StockProposal[] {
  const own = new OwnChain(business, days);
  const use = new Use(own);
  const periods = business.terms.periods.map((_, period) => period);
  return [...own.stocks.values()].flatMap((each): StockProposal | [] => {
    const { stock, row, factor } = each;
    const cover = Math.min(own.cover, longestCover(stock));
    const [sold, taken] = [
      periods.map((period) => use.soldAfter(stock, period, cover)),
      periods.map((period) => use.takenAfter(stock, period, cover)),
    ];
    const proposed = sold.map((quantity, period) => inOwnUnits(quantity + (taken[period] ?? 0), each));
    if (!proposed.some(Boolean)) return [];
    const meanOf = (all: number[]): number => tidied((factor * sumOf(all, Number)) / all.length);
    const [sales, others] = [meanOf(sold), meanOf(taken)];
    const mean = !others
      ? msg('On average, {sales} are sold in that time.', { sales })
      : !sales
        ? msg('On average, {others} are used or transferred in that time.', { others })
        : msg('On average, {sales} are sold and {others} used or transferred in that time.', { sales, others });
    const prices = pricesOf(stock);
    const worth = prices.length > 0 ? Math.min(...prices) : (use.costs.get(stock)?.cost ?? 0);
    return {
      ...about(each),
      reason: cover < own.cover ? withShelfLife(mean) : mean,
      present: byPeriod(row.safetyStock, business),
      proposed,
      row: withSafetyStock(business, row, proposed, worth / factor),
    };
  });
}

const UNUSED = msg('None is sold, or used by a cheapest recipe, in that time. So no unit gets a value.');

/** The value and the limit: just under the least that a unit can cost, for what leaves in the days after the horizon. */
export function closingValuesFromCosts(business: Business, days: number): StockProposal[] {
  const own = new OwnChain(business, days);
  const use = new Use(own);
  const costs = leastCosts([...own.stocks.keys()], (stock) => [
    ...waysInto(stock).map(atLeastCost),
    ...(stock.yields.length > 0 ? [{ kind: 'yield' as const, ownCost: 0, takes: [], leadTime: 0 }] : []),
  ]);
  return [...own.stocks.values()].flatMap((each): StockProposal | [] => {
    const { stock, row, factor } = each;
    const [least, cover] = [costs.get(stock), Math.min(own.cover, longestCover(stock))];
    const taken = use.takenAfter(stock, own.horizon - 1, cover);
    const leaving = taken + use.soldAfter(stock, own.horizon - 1, cover);
    if (!least || !(leaving || row.closingValue)) return [];
    // Nor is a unit that will be sold worth more than it brings.
    const price = taken === 0 && leaving > 0 ? Math.max(...pricesOf(stock)) : Infinity;
    const closingValue = roundedDown((PART_OF_COST * Math.min(least.cost, price)) / factor);
    const closingLimit = closingValue > 0 ? inOwnUnits(leaving, each) : 0;
    const reason =
      price < least.cost
        ? msg('It sells for {price}, which is less than it costs.', { price: tidied(price / factor) })
        : reasonOf(least, own, factor);
    return {
      ...about(each),
      reason: leaving === 0 ? UNUSED : cover < own.cover ? withShelfLife(reason) : reason,
      present: [row.closingValue ?? 0, row.closingLimit ?? 0],
      proposed: [closingValue, closingLimit],
      row: { ...row, closingValue, closingLimit },
    };
  });
}

/** What a unit may cost the chain, which is what a joint plan compares its value with. */
function atLeastCost(way: Way): Way {
  // A partner's price includes its margin, and its cost is its secret.
  if (way.kind === 'partner') return { ...way, ownCost: 0 };
  if (way.kind !== 'make') return way;
  const { byProducts, defectRate } = way.operation;
  const earned = sumOf(byProducts, ({ stock, quantity }) => quantity * mostWorth(stock));
  return { ...way, ownCost: way.ownCost - earned / (1 - defectRate) };
}

/** What a by-product sells for or saves, wherever in the company. */
function mostWorth(stock: Stock, seen = new Set<Stock>()): number {
  if (seen.size === seen.add(stock).size) return 0;
  return Math.max(
    0,
    ...pricesOf(stock),
    ...stock.purchases.flatMap(({ unitCost }) => unitCost),
    ...stock.departures.flatMap((lane) => (joinsCompanies(lane) ? [] : mostWorth(lane.to, seen))),
  );
}

function pricesOf({ outlets, departures }: Stock): number[] {
  return [...outlets, ...departures.filter(joinsCompanies)].flatMap(({ price }) => price);
}

/** Closing stock is at most what came in during its shelf life. */
function longestCover({ maxAge }: Stock): number {
  return maxAge ?? Infinity;
}

function withShelfLife(reason: Text): Text {
  return msg('{reason} Its shelf life allows fewer days.', { reason });
}

/** To four digits. */
function roundedDown(amount: number): number {
  const step = 10 ** (Math.floor(Math.log10(amount)) - 3);
  return amount > 0 ? +(Math.floor(amount / step + 1e-9) * step).toPrecision(4) : 0;
}

function reasonOfMove({ route }: Lane, cost: number, site: string): Text {
  return route === undefined
    ? msg('It can be brought from {site} for {cost}, freight included.', { cost, site })
    : msg(
        'It can be brought from {site} for {cost}. The freight of its route is left out, since it may ride in spare room.',
        { cost, site },
      );
}

function reasonOf({ cost: inChainUnits, way }: UnitCost, own: OwnChain, factor: number): Text {
  const cost = +(inChainUnits / factor).toPrecision(6);
  switch (way.kind) {
    case 'buy':
      return way.purchase.supplier === undefined
        ? msg('It can be bought for {cost}.', { cost })
        : msg('It can be bought for {cost}, from {supplier}.', { cost, supplier: quote(way.purchase.supplier) });
    case 'make':
      return way.operation.byProducts.length > 0
        ? msg('It can be made for {cost}, with its components and less its by-products.', { cost })
        : msg('It can be made for {cost}, of which {parts} are components from outside the chain.', {
            cost,
            parts: +((inChainUnits - way.ownCost) / factor).toPrecision(6),
          });
    case 'move':
      return reasonOfMove(way.lane, cost, quote(own.stocks.of(way.lane.from).row.site));
    case 'partner':
      return msg("A partner sells it. At the partner's price, the joint plan would ship it only to have it in stock.");
    case 'yield':
      return msg('It is a by-product, which comes at no cost of its own.');
  }
}
