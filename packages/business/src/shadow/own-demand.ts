import { at, zip } from '@chainplan/lists';
import { type CompanyData, type DatedSeries, msg, type Text } from '@chainplan/tables';
import { listed, quantitiesOf } from '../forecasts/takers.js';

type Demands = CompanyData['demands'];

export const nameOf = ({ item, customer }: { item: string; customer: string }): string => `${item}, ${customer}`;

export function dated(periods: readonly string[], quantities: readonly number[]): DatedSeries {
  return Object.fromEntries(zip(periods, quantities));
}

/** A forecast seldom reaches beyond the cycle's horizon. After its last figure, the horizon's figures repeat. */
export function overStretch(
  series: DatedSeries | undefined,
  horizon: readonly string[],
  periods: readonly string[],
): number[] {
  const [given, inHorizon] = [quantitiesOf(series, periods), quantitiesOf(series, horizon)];
  const until = reachOf(series, horizon, periods);
  return given.map((quantity, t) => (t < until ? quantity : at(inHorizon, t % horizon.length)));
}

/** How many of the periods its own figures hold for. */
function reachOf(series: DatedSeries | undefined, horizon: readonly string[], periods: readonly string[]): number {
  if (typeof series !== 'object') return periods.length;
  const dates = Object.keys(series);
  return Math.max(horizon.length, 1 + periods.findLastIndex((period) => dates.some((date) => date >= period)));
}

export function aboutRepeats(demands: Demands, horizon: readonly string[], periods: readonly string[]): Text[] {
  const short = demands.filter(
    ({ quantity }) =>
      reachOf(quantity, horizon, periods) < periods.length && quantitiesOf(quantity, horizon).some(Boolean),
  );
  const markets = listed(short.map(nameOf));
  return markets
    ? [msg("Your demand for {markets} ends before the stretch does, so the cycle's periods repeat.", { markets })]
    : [];
}
