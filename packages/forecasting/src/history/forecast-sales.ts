import { zip } from '@chainplan/lists';
import { CaseError, msg, quote, type Text } from '@chainplan/tables';
import { type SalesEvent, spansOf } from '../events/events.js';
import { type Band, mapBand, rounded } from '../series/band.js';
import { listOf } from '../series/statistics.js';
import { type Calendar, calendarOf, isLonger } from './add-up.js';
import { forecastHistory } from './forecast-history.js';
import { historiesOf, type History, isDated, type Names, type Sale } from './histories.js';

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
  /** What the dates are added up to. Without it, the forecast is in the history's own periods. */
  period?: 'day' | 'week' | 'month';
  events?: readonly SalesEvent[];
}

const NO_SEASON = msg('The periods are plain numbers and no season is given, so none is looked for.');

/** Each series is forecast from its own end, or in a ledger from that of the table. */
export function forecastSales(sales: Iterable<Sale>, options: ForecastOptions): Forecast[] {
  const { horizon, season, byCustomer, period, events = [] } = options;
  const all = [...sales];
  let histories = historiesOf(all, { byCustomer, byDay: period === 'day' });
  // Invoices that happen to come once a month can still be added up to weeks.
  if (
    period &&
    period !== 'day' &&
    histories.some(({ unit, rhythm }) => unit === 'day' && isLonger(rhythm, calendarOf(period)))
  )
    histories = historiesOf(all, { byCustomer, byDay: true });
  return zip(histories, spansOf(events, histories).spans).map(([history, spans]) => {
    const { item, customer } = history;
    const calendar = period && calendarFor(history, period);
    const { rhythm, first, ...result } = forecastHistory(history, {
      calendar,
      season,
      spans,
      steps: (_, next) => ({ first: calendar ? calendar.stepOn(history.lastDate) + 1 : next, count: horizon }),
    });
    return {
      item,
      ...(customer && { customer }),
      method: result.method,
      periods: listOf(horizon, (step) => rhythm.labelOf(first + step)),
      ...mapBand(result, (quantities) => quantities.map(rounded)),
      outliers: result.outliers.map(rhythm.labelOf),
      notes: [...result.notes, ...(season === undefined && !isDated(history) ? [NO_SEASON] : [])],
    };
  });
}

/** A line for each event that names an item or a customer without sales. */
export function strayEvents(sales: Iterable<Sale>, events: readonly SalesEvent[], names?: Names): Text[] {
  if (events.length === 0) return [];
  return spansOf(events, historiesOf(sales, { names }), names).unmatched.map(({ item, customer, from }) =>
    msg('The event of {from} changes nothing, because the history has no sales for {names}.', {
      from,
      names: [item, customer].flatMap((name) => (name ? quote(name) : [])).join(', '),
    }),
  );
}

function calendarFor({ item, unit, rhythm }: History, period: 'day' | 'week' | 'month'): Calendar | undefined {
  const calendar = period === 'day' ? undefined : calendarOf(period);
  if (calendar ? unit !== 'number' && !isLonger(rhythm, calendar) : unit === 'day') return calendar;
  const cause = msg('The periods of {item}, such as {label}, cannot be added up to shorter ones, or without dates.', {
    item: quote(item),
    label: rhythm.labelOf(0),
  });
  throw new CaseError([{ field: 'period', cause }]);
}
