import { at } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import type { Chain, Stock } from '../chain/chain.js';
import { sumOf, total } from '../numbers.js';
import { neat } from './blend.js';
import type { Steering, StockTarget } from './steering.js';

export interface Closing {
  site: string;
  item: string;
  closingLimit: number;
  closingValue: number;
}

/** Where a window ends: in this month, when this part of it has passed. */
interface End {
  month: number;
  passed: number;
  periods: number;
}

/** What the months want each stock to hold when a window ends. They say nothing of one that ends with them or later. */
export function closingOf(chain: Chain, { months, stocks }: Steering, lastPeriod: string): Closing[] {
  const month = months.findIndex(({ periods }) => periods.includes(lastPeriod));
  if (month < 0) return [];
  const { periods } = at(months, month);
  const end = { month, passed: (periods.indexOf(lastPeriod) + 1) / periods.length, periods: periods.length };
  if (month === months.length - 1 && end.passed === 1) return [];
  const known = new Map(chain.stocks.map((stock) => [keyOf(stock.site.id, stock.item.id), stock]));
  return stocks.flatMap((target) => split(target, end, (item) => known.get(keyOf(target.site, item))));
}

/** Each item gets its safety stock, and of the rest as much as it is needed while the family's stock is used up. */
function split(target: StockTarget, end: End, stockOf: (item: string) => Stock | undefined): Closing[] {
  const { site, items, initial, quantity, leaving, value } = target;
  const { month, passed } = end;
  const atEnd = (series: readonly number[], opening = at(series, 0)): number =>
    (1 - passed) * (series[month - 1] ?? opening) + passed * at(series, month);
  const keptIn = (each: number): number => sumOf(items, ({ kept, onItsWay }) => at(kept, each) + at(onItsWay, each));
  const usedUp = quantity.findIndex((level, each) => each > month && level <= keptIn(each) * (1 + 1e-9));
  const needs = items.map(
    ({ need }) => (1 - passed) * at(need, month) + total(need.slice(month + 1, usedUp < 0 ? undefined : usedUp + 1)),
  );
  if (total(needs) === 0) return [];
  const ahead = Math.max(
    0,
    atEnd(quantity, initial) - sumOf(items, ({ kept, onItsWay }) => atEnd(kept) + atEnd(onItsWay)),
  );
  const usualCost = sumOf(items, ({ need, cost }) => total(need) * cost) / sumOf(items, ({ need }) => total(need));
  return items.flatMap(({ item, kept, cost, leadTime }, i) => {
    const closingLimit = neat(
      atEnd(kept) + ((ahead + (leadTime * at(leaving, month)) / end.periods) * at(needs, i)) / total(needs),
    );
    const closingValue = neat(atEnd(value) * (usualCost > 0 ? cost / usualCost : 1));
    return stockOf(item) && closingLimit > 0 && closingValue > 0 ? { site, item, closingLimit, closingValue } : [];
  });
}
