import { at, zip } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import type { Chain } from '../chain/chain.js';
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
  const passed = (periods.indexOf(lastPeriod) + 1) / periods.length;
  if (passed === 1 && month === months.length - 1) return [];
  const end = { month, passed, periods: periods.length };
  const known = new Set(chain.stocks.map(({ site, item }) => keyOf(site.id, item.id)));
  return stocks.flatMap((target) => split(target, end)).filter(({ site, item }) => known.has(keyOf(site, item)));
}

/**
 * Each item gets its safety stock, and of the rest as much as it is needed until the family's stock is at its lowest.
 * A window sends off nothing that would arrive after it, so what would be on its way is wanted where it starts from.
 */
function split(target: StockTarget, { month, passed, periods }: End): Closing[] {
  const { site, items, initial, quantity, leaving, value } = target;
  const atEnd = (series: readonly number[], opening = at(series, 0)): number =>
    (1 - passed) * (series[month - 1] ?? opening) + passed * at(series, month);
  const next = month + Math.floor(passed);
  const later = quantity.slice(next);
  const lowest = next + later.indexOf(Math.min(...later));
  const needs = items.map(({ need }) => (1 - passed) * at(need, month) + total(need.slice(month + 1, lowest + 1)));
  if (total(needs) === 0) return [];
  const outflow = at(leaving, month) / periods;
  const inflow = outflow + (at(quantity, month) - (quantity[month - 1] ?? initial)) / periods;
  const above = atEnd(quantity, initial) - sumOf(items, ({ kept }) => atEnd(kept));
  const usualCost = sumOf(items, ({ need, cost }) => total(need) * cost) / sumOf(items, ({ need }) => total(need));
  return zip(items, needs).flatMap(([{ item, kept, cost, timeIn, timeOut }, need]) => {
    const ahead = Math.max(0, above - timeIn * Math.max(0, inflow)) + timeOut * outflow;
    const closingLimit = neat(atEnd(kept) + (ahead * need) / total(needs));
    const closingValue = neat(atEnd(value) * (usualCost > 0 ? cost / usualCost : 1));
    return closingLimit > 0 && closingValue > 0 ? { site, item, closingLimit, closingValue } : [];
  });
}
