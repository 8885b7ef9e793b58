import { Lookup } from '@chainplan/lists';
import { msg, type Text } from '@chainplan/tables';
import type { Chain, Stock } from '../chain/chain.js';
import type { Month } from './months.js';
import { inputsOf, type Source, Usage } from './usage.js';

/** A window starts nothing that would arrive after it, so its first month needs the lead times' room behind it. */
export function shortWindow(chain: Chain, months: readonly Month[], window: number): Text[] {
  const leadTime = longestLeadTime(chain);
  const after = (count: number): number => months.slice(1, count).flatMap(({ periods }) => periods).length;
  if (window >= months.length || after(window) >= leadTime) return [];
  const enough = months.findIndex((_, i) => after(i + 1) >= leadTime) + 1 || months.length;
  return [
    msg(
      'The lead times add up to {leadTime, plural, one {# period} other {# periods}}, so this window starts too little in its first month. Give it {enough} months or more.',
      { leadTime, enough },
    ),
  ];
}

/** From the first purchase to an outlet, by the quickest source of each stock. */
export function longestLeadTime(chain: Chain): number {
  const usage = new Usage(chain);
  const times = new Lookup<Stock, number>();
  const by = (source: Source): number =>
    source.leadTime + Math.max(0, ...inputsOf(source).map(({ stock }) => times.of(stock)));
  for (const stock of usage.upstreamFirst) {
    const sources = usage.sourcesOf(stock);
    times.set(stock, sources.length > 0 ? Math.min(...sources.map(by)) : 0);
  }
  return chain.outlets.reduce((longest, { stock }) => Math.max(longest, times.of(stock)), 0);
}
