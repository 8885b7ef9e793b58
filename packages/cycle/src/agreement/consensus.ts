import { sumOf, tidy } from '@chainplan/planning';
import { type CompanyData, keyOf } from '@chainplan/tables';
import { ItemCodes } from './item-codes.js';
import { MemberPart } from './member-part.js';
import { type Forecast, marketsOf, partOf, type SharedMarket, type Terms } from './terms.js';

/** A member's forecast of a shared market, in the chain's unit. */
export function forecastOf(terms: Terms, code: string, data: CompanyData, market: SharedMarket): Forecast {
  return new MemberPart(terms, code, data)
    .forecastOf(market)
    .map(({ scenario, quantities }) => ({ scenario, quantities: quantities.map(tidy) }));
}

/** The first proposal for a consensus: the members' forecasts, weighted by their shares. */
export function meanForecast(market: SharedMarket, forecasts: ReadonlyMap<string, Forecast>): Forecast {
  const [first] = forecasts.values();
  return first!.map(({ scenario, quantities }, s) => ({
    scenario,
    quantities: quantities.map((_, period) =>
      tidy(sumOf(forecasts, ([code, forecast]) => partOf(market, code) * forecast[s]!.quantities[period]!)),
    ),
  }));
}

export function sameForecast(one: Forecast, other: Forecast): boolean {
  return one.every(({ quantities }, s) =>
    quantities.every((quantity, period) => Math.abs(quantity - other[s]!.quantities[period]!) <= 1e-9 * quantity),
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
