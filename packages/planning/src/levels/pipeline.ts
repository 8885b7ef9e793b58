import type { Stock } from '../chain/chain.js';
import { sumOf, total } from '../numbers.js';
import type { ByMonth } from './months.js';
import type { Usage } from './usage.js';

/**
 * By period: what is on its way to a stock, though the months take it to have arrived. They count only the whole months
 * of a lead time. So they keep the goods of its rest as stock at the far end, or they would ship too little and too late.
 */
export function pipelineTo(stock: Stock, usage: Usage, by: ByMonth): number[] {
  const [need, sources] = [usage.needOf(stock), usage.sourcesOf(stock)];
  const rests = sources.map(({ leadTime }) => Math.max(0, leadTime - by.whole(leadTime) * by.length));
  const neededIn = (from: number, periods: number): number =>
    sumOf(need.slice(from, from + Math.ceil(periods)).entries(), ([i, each]) => each * Math.min(1, periods - i));
  // The last periods' capacity cannot serve the horizon, so the pipeline stays as full at its end.
  const after = (period: number, rest: number): number =>
    Math.max(0, Math.min(period + 1, need.length - Math.ceil(rest)));
  return need.map((_, period) => sumOf(rests, (rest) => neededIn(after(period, rest), rest) / rests.length));
}

/** The mean lead time, in periods, of what leaves a stock. */
export function leadTimeFrom(stock: Stock, usage: Usage): number {
  const need = total(usage.needOf(stock));
  const onTheWay =
    sumOf(stock.departures, (lane) => lane.leadTime * usage.through(lane)) +
    sumOf(stock.uses, ({ operation, quantity }) => operation.leadTime * quantity * usage.through(operation));
  return need > 0 ? onTheWay / need : 0;
}
