import { at, hasSome, last, mapSome, zip } from '@chainplan/lists';
import { msg, type Text } from '@chainplan/tables';
import { type EventKind, overlaps, type SalesEvent, type Span, spansOf } from '../events/events.js';
import { type Band, mapBand, rounded } from '../series/band.js';
import { listOf } from '../series/statistics.js';
import { type Calendar, calendarOf, filledOut, isLonger, recut, type Sold, soldIn } from './add-up.js';
import { evenSeries } from './even-series.js';
import { forecastHistory, type HistoryForecast } from './forecast-history.js';
import { historiesOf, type History, isDated, type Names, type Sale } from './histories.js';
import { readPeriod } from './periods.js';
import type { Rhythm, Track } from './rhythm.js';

export interface HorizonForecast extends Band {
  item: string;
  customer?: string;
  method: Text;
  notes: Text[];
  /** The last years before the horizon, as they were sold: in its periods, unless the history's own are longer. */
  history: (Sold & { outlier: boolean })[];
  /** The periods of the history and of the horizon that events fall in. */
  events: { period: string; kind: EventKind }[];
  /** What the history says of whole periods of the horizon itself. The forecast does not use it. */
  actuals: (number | null)[];
}

export interface HorizonForecasts {
  forecasts: HorizonForecast[];
  /** How many series have no dates, or no sales in the ten years before the horizon. */
  skipped: number;
}

interface Options {
  events?: readonly SalesEvent[];
  /** If it has items, only those are forecast, under their codes. */
  names?: Names;
  /** Dates on which nothing is sold. They get no part of a longer period's forecast. */
  closed?: readonly string[];
  /** May throw, to refuse so many series before any is forecast. */
  allow?: (series: number) => void;
}

/** Step 0 is its first period. */
interface Horizon extends Calendar {
  length: number;
  /** As days since 1970. */
  closed: ReadonlySet<number>;
}

const YEAR = 365;
const PERIODS_SHOWN = { month: 48, week: 156, day: 182 };
const SPREAD = msg(
  "The history's periods are longer than the cycle's. It is shown as sold, and its forecast is spread evenly over the days.",
);

/**
 * Forecasts each item and customer over these months, weeks or days, from the sales before them. A finer history is added
 * up first; the forecast of a coarser one is spread evenly over its days.
 */
export function forecastHorizon(
  sales: Iterable<Sale>,
  periods: readonly string[],
  { events = [], names, closed = [], allow }: Options = {},
): HorizonForecasts {
  const { unit, index } = readPeriod(at(periods, 0));
  const horizon = {
    ...calendarOf(unit as Calendar['unit'], index),
    length: periods.length,
    closed: new Set(closed.map((date) => readPeriod(date).index)),
  };
  const codes = new Set(names?.items?.map(([code]) => code));
  const histories = historiesOf(sales, { byCustomer: true, names }).filter(
    ({ item }) => codes.size === 0 || codes.has(item),
  );
  allow?.(histories.length);
  const forecasts = zip(histories, spansOf(events, histories, names).spans).flatMap(
    ([history, spans]) => (isDated(history) ? forecastOne(history, spans, horizon) : undefined) ?? [],
  );
  return { forecasts, skipped: histories.length - forecasts.length };
}

function forecastOne(history: History, spans: Span[], horizon: Horizon): HorizonForecast | undefined {
  const [opens, closes] = [horizon.rhythm.firstDay(0), horizon.rhythm.firstDay(horizon.length)];
  const before = historyBefore(history, opens);
  if (!before || before.rhythm.firstDay(1) < opens - 10 * YEAR) return undefined;
  const calendar = isLonger(before.rhythm, horizon) ? undefined : horizon;
  const result = forecastHistory(before, {
    calendar,
    spans,
    mayHaveEnded: true,
    steps({ firstDay }, next) {
      let [first, count] = [next, 1];
      while (firstDay(first + 1) <= opens) first++;
      while (firstDay(first + count) < closes) count++;
      return { first, count };
    },
  });
  const { rhythm, first } = result;
  const shown = shownHistory(before, result, calendar);
  const actuals =
    calendar && soldIn(history, filledOut(history, evenSeries(history), calendar), calendar, 0, horizon.length);
  return {
    item: history.item,
    ...(history.customer && { customer: history.customer }),
    method: result.method,
    notes: calendar ? result.notes : [SPREAD, ...result.notes],
    ...mapBand(result, (values) => {
      const track = { rhythm, firstStep: first, values };
      const isSpread = !calendar && horizon.unit === 'day';
      return (isSpread ? overOpenDays(track, horizon) : recut(track, horizon.rhythm, 0, horizon.length)).map(rounded);
    }),
    history: shown.sold.map((sold, t) => ({ ...sold, outlier: result.outliers.includes(shown.first + t) })),
    events: [
      ...marks(spans, rhythm, shown.first, shown.sold.length),
      ...marks(spans, horizon.rhythm, 0, horizon.length),
    ],
    actuals: actuals?.map(({ quantity, part }) => (part ? null : quantity)) ?? listOf(horizon.length, () => null),
  };
}

/** Each step's quantity, in equal parts for those of its days that are not closed. */
function overOpenDays({ rhythm, firstStep, values }: Track, horizon: Horizon): number[] {
  const parts = new Map(
    values.flatMap((value, t) => {
      const [from, until] = [rhythm.firstDay(firstStep + t), rhythm.firstDay(firstStep + t + 1)];
      const open = listOf(until - from, (count) => from + count).filter((day) => !horizon.closed.has(day));
      return open.map((day) => [day, value / open.length] as const);
    }),
  );
  return listOf(horizon.length, (t) => parts.get(horizon.rhythm.firstDay(t)) ?? 0);
}

/** From a step of the forecast's rhythm on. */
function shownHistory(
  history: History,
  { sold }: HistoryForecast,
  calendar?: Calendar,
): { first: number; sold: Sold[] } {
  const { rhythm, firstStep, values } = sold;
  if (calendar) {
    const first = Math.max(-PERIODS_SHOWN[calendar.unit], calendar.stepOn(rhythm.firstDay(firstStep)));
    return { first, sold: soldIn(history, sold, calendar, first, -first) };
  }
  const latest = values.slice(-PERIODS_SHOWN.month);
  const first = firstStep + values.length - latest.length;
  return {
    first,
    sold: latest.map((value, t) => ({
      period: rhythm.labelOf(first + t),
      quantity: Number.isNaN(value) ? null : value,
    })),
  };
}

function marks(spans: Span[], { firstDay, labelOf }: Rhythm, first: number, count: number): HorizonForecast['events'] {
  if (spans.length === 0) return [];
  return listOf(count, (t) => first + t).flatMap((step) => {
    const [from, until] = [firstDay(step), firstDay(step + 1)];
    const kinds = new Set(spans.filter((span) => overlaps(span, from, until)).map(({ kind }) => kind));
    return [...kinds].map((kind) => ({ period: labelOf(step), kind }));
  });
}

/** The history as it stood when the horizon opened. */
function historyBefore(history: History, day: number): History | undefined {
  const { rhythm } = history;
  const sales = history.sales.filter(({ step }) => rhythm.firstDay(step + 1) <= day);
  if (!hasSome(sales)) return undefined;
  const latest = last(sales).step;
  let tableEnd = latest;
  while (tableEnd < history.tableEnd && rhythm.firstDay(tableEnd + 2) <= day) tableEnd++;
  return {
    ...history,
    sales: mapSome(sales, ({ step, quantity }) => ({ step: step - latest, quantity })),
    tableStart: history.tableStart - latest,
    tableEnd: tableEnd - latest,
    rhythm: {
      seasons: rhythm.seasons,
      stepOf: (index) => rhythm.stepOf(index) - latest,
      labelOf: (step) => rhythm.labelOf(step + latest),
      firstDay: (step) => rhythm.firstDay(step + latest),
    },
  };
}
