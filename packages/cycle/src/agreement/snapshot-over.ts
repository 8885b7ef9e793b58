import { zip } from '@chainplan/lists';
import type { CompanyData } from '@chainplan/tables';
import { forecastsOf, meanForecast } from './consensus.js';
import { jointSnapshot, type Snapshot } from './snapshot.js';
import type { Forecast, SharedMarket, Terms } from './terms.js';

/**
 * The joint case over the terms' periods, which may go beyond the cycle's. A shared market has its consensus as far as
 * there is one, and after that the mean of its members' forecasts.
 */
export function snapshotOver(
  terms: Terms,
  data: ReadonlyMap<string, CompanyData>,
  consensus: ReadonlyMap<string, Forecast>,
): Snapshot {
  const forecasts = [...data].map(([code, own]) => [code, forecastsOf(terms, code, own)] as const);
  const extended = (market: SharedMarket): Forecast => {
    const sharers = forecasts.filter(([, own]) => own.has(market));
    const mean = meanForecast(market, new Map(sharers.map(([code, own]) => [code, own.of(market)])));
    return zip(mean, consensus.get(market.id) ?? mean).map(([{ scenario, quantities }, agreed]) => ({
      scenario,
      quantities: quantities.map((quantity, t) => agreed.quantities[t] ?? quantity),
    }));
  };
  return jointSnapshot(terms, data, new Map(terms.markets.map((market) => [market.id, extended(market)])));
}
