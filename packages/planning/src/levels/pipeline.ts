import type { Stock } from '../chain/chain.js';
import { sumOf, total } from '../numbers.js';
import type { ByMonth } from './months.js';
import type { Usage } from './usage.js';

/** The months count only the whole months of a lead time. This is the mean of the rests, in periods, on the way to a stock. */
export function timeInto(stock: Stock, usage: Usage, by: ByMonth): number {
  const sources = usage.sourcesOf(stock);
  return sumOf(sources, ({ leadTime }) => Math.max(0, leadTime - by.whole(leadTime) * by.length) / sources.length);
}

/**
 * By period: what is on its way to a stock for that time. The months keep it as stock at the far end, or they would
 * ship too little and too late. The last periods' capacity cannot serve the horizon, so as much is kept at its end.
 */
export function pipelineTo(stock: Stock, usage: Usage, by: ByMonth): number[] {
  const [need, time] = [usage.needOf(stock), timeInto(stock, usage, by)];
  const periods = Math.ceil(time);
  return need.map((_, period) => {
    const from = Math.max(0, Math.min(period + 1, need.length - periods));
    return sumOf(need.slice(from, from + periods).entries(), ([i, needed]) => needed * Math.min(1, time - i));
  });
}

/** The mean lead time, in periods, of what leaves a stock. */
export function timeOutOf(stock: Stock, usage: Usage): number {
  const need = total(usage.needOf(stock));
  const onTheWay =
    sumOf(stock.departures, (lane) => lane.leadTime * usage.through(lane)) +
    sumOf(stock.uses, ({ operation, quantity }) => operation.leadTime * quantity * usage.through(operation));
  return need > 0 ? onTheWay / need : 0;
}
