import { msg, type Text } from '@chainplan/tables';
import { type Band, mapBand, rounded } from '../series/band.js';
import { forecastSeries } from '../series/forecast-series.js';
import { listOf } from '../series/statistics.js';
import { evenSeries } from './even-series.js';
import { historiesOf, isDated, type Sale } from './histories.js';

export interface Forecast extends Band {
  item: string;
  customer?: string;
  method: Text;
  periods: string[];
  /** The periods of the history that are left out of the fit. */
  outliers: string[];
  notes: Text[];
}

export interface ForecastOptions {
  horizon: number;
  /** In periods; 1 is none. Without it, the dates tell. */
  season?: number;
  /** Without it, an item's customers add up. */
  byCustomer?: boolean;
}

const NO_SEASON = msg('The periods are plain numbers and no season is given, so none is looked for.');

/** Each series is forecast from its own end. */
export function forecastSales(sales: Iterable<Sale>, { horizon, season, byCustomer }: ForecastOptions): Forecast[] {
  return historiesOf(sales, byCustomer ?? false).map((history) => {
    const { item, customer, rhythm } = history;
    const { firstStep, values, notes } = evenSeries(history);
    const seasons = season === undefined ? rhythm.seasons : [season].filter((length) => length > 1);
    const result = forecastSeries(values, seasons, horizon);
    return {
      item,
      ...(customer && { customer }),
      method: result.method,
      periods: listOf(horizon, (step) => rhythm.labelOf(firstStep + values.length + step)),
      ...mapBand(result, (quantities) => quantities.map(rounded)),
      outliers: result.outliers.map((t) => rhythm.labelOf(firstStep + t)),
      notes: [...notes, ...result.notes, ...(season === undefined && !isDated(history) ? [NO_SEASON] : [])],
    };
  });
}
