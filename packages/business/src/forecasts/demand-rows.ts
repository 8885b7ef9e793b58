import { scaled, scenariosOf } from '@chainplan/forecasting';
import { zip } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import type { CompanyData, DatedSeries } from '@chainplan/tables';
import { type Business, quantitiesOf, type Taker } from './takers.js';

const [LOW, HIGH] = [
  /^(low|baj[oa]|pes+imis|worst|peor|min|down|weak)/i,
  /^(high|alt[oa]|optimis|best|mejor|max|up|strong)/i,
];

/** The rows that put the forecast into a company's tables. */
export function demandRows(
  business: Business,
  takers: readonly Taker[],
  withScenarios: boolean,
): Pick<CompanyData, 'demands' | 'outbound'> {
  const { periods } = business.terms;
  const scenarios = withScenarios ? fromLowToHigh(business) : [];
  const demands = takers.flatMap((taker) => {
    if ('lane' in taker) return [];
    const { customer, item } = taker;
    // A shared market's demand is that of the whole market, and the history holds only the company's own sales.
    const band = scaled(taker.band, 1 / taker.part);
    const spread = scenariosOf(
      band,
      scenarios.map(({ probability }) => probability),
    );
    const wanted = new Map<string | undefined, number[]>(
      zip(scenarios, spread).map(([{ id }, quantities]) => [id, quantities]),
    );
    const present = new Map(taker.demands.map(({ scenario, quantity }) => [scenario, quantity]));
    return [...new Set([undefined, ...present.keys(), ...wanted.keys()])].map((scenario) => ({
      customer,
      item,
      ...(scenario && { scenario }),
      quantity: written(
        periods,
        present.get(scenario) ?? present.get(undefined),
        wanted.get(scenario) ?? band.forecast,
      ),
    }));
  });
  const outbound = takers.flatMap((taker) =>
    'lane' in taker ? { ...taker.lane, forecast: written(periods, taker.lane.forecast, taker.band.forecast) } : [],
  );
  return { demands, outbound };
}

/** Dated figures outside these periods stay. */
export function written(
  periods: readonly string[],
  present: DatedSeries | undefined,
  quantities: number[],
): DatedSeries {
  return {
    ...(typeof present === 'object' && present),
    ...Object.fromEntries(zip(periods, quantities).map(([period, quantity]) => [period, tidied(quantity)])),
  };
}

/** Two decimals, and more for a quantity so small that it needs them. */
export function tidied(quantity: number): number {
  return Number(quantity < 1 ? quantity.toPrecision(3) : quantity.toFixed(2));
}

/** By what their names say, and then by the demand that the company gives them so far. */
function fromLowToHigh({ terms, data }: Business): Business['terms']['tables']['scenarios'] {
  const ranked = terms.tables.scenarios.map((scenario) => ({
    scenario,
    byName: Number(HIGH.test(scenario.id)) - Number(LOW.test(scenario.id)),
    byDemand: sumOf(data.demands, (row) =>
      row.scenario === scenario.id ? sumOf(quantitiesOf(row.quantity, terms.periods), Number) : 0,
    ),
  }));
  return ranked.sort((a, b) => a.byName - b.byName || a.byDemand - b.byDemand).map(({ scenario }) => scenario);
}
