import { Lookup, zip } from '@chainplan/lists';
import { tidy } from '@chainplan/planning';
import { type CompanyData, keyOf } from '@chainplan/tables';
import { ItemCodes } from './item-codes.js';
import { MemberPart } from './member-part.js';
import { type Forecast, marketsOf, partOf, type SharedMarket, type Terms } from './terms.js';

/** A member's forecast of a shared market, in the chain's unit. */
export function forecastOf(terms: Terms, code: string, data: CompanyData, market: SharedMarket): Forecast {
  return tidied(new MemberPart(terms, code, data).forecastOf(market));
}

/** A member's forecast of each of its shared markets, in the chain's unit. */
export function forecastsOf(terms: Terms, code: string, data: CompanyData): Lookup<SharedMarket, Forecast> {
  const part = new MemberPart(terms, code, data);
  return new Lookup(marketsOf(terms, code).map((market) => [market, tidied(part.forecastOf(market))]));
}

/** The first proposal for a consensus: the members' forecasts, weighted by their shares. */
export function meanForecast(market: SharedMarket, forecasts: ReadonlyMap<string, Forecast>): Forecast {
  const weighted = [...forecasts].map(([code, forecast]) =>
    forecast.map(({ scenario, quantities }) => ({
      scenario,
      quantities: quantities.map((quantity) => partOf(market, code) * quantity),
    })),
  );
  return tidied(weighted.reduce(added));
}

function tidied(forecast: Forecast): Forecast {
  return forecast.map(({ scenario, quantities }) => ({ scenario, quantities: quantities.map(tidy) }));
}

function added(one: Forecast, other: Forecast): Forecast {
  return zip(one, other).map(([{ scenario, quantities }, more]) => ({
    scenario,
    quantities: zip(quantities, more.quantities).map(([a, b]) => a + b),
  }));
}

export function sameForecast(one: Forecast, other: Forecast): boolean {
  return zip(one, other).every(([ours, theirs]) =>
    zip(ours.quantities, theirs.quantities).every(([a, b]) => Math.abs(a - b) <= 1e-9 * a),
  );
}

/** A member's part of each market that it shares, by the key of the customer and its own item. */
export function partsOfMarkets(terms: Terms, code: string): Map<string, number> {
  const codes = new ItemCodes(terms, code);
  return new Map(
    marketsOf(terms, code).map((market) => [
      keyOf(market.customer, codes.ownItemOf(market.item)),
      partOf(market, code),
    ]),
  );
}
