// Runs in a worker thread. Text goes in and out, so that the server's own thread neither parses nor copies rows.
import { workerData } from 'node:worker_threads';
import { forecastHorizon, type Names, type SalesEvent, strayEvents } from '@chainplan/forecasting';
import { at } from '@chainplan/lists';
import { CaseError, msg, type Text } from '@chainplan/tables';
import { workBesideServer } from '../../platform/threads/parent.js';

export interface ThreadInput {
  /** A JSON list of `[item, customer, period, quantity]`. */
  sales: string;
  periods: string[];
  events: SalesEvent[];
  names: Names;
  closed: string[];
}

/** `series` is a JSON list of rows of ForecastSeries. */
export type ThreadOutput = { series: string; skipped: number; warnings: Text[] } | { failure: Text };

const MOST_SERIES = 20_000;

function allow(series: number): void {
  if (series > 0 && series <= MOST_SERIES) return;
  const cause =
    series === 0
      ? msg('No item of your sales history is in your Items table for this chain. Use the same codes in both.')
      : msg(
          'Your history has {series} pairs of item and customer, and the limit is {mostSeries}. Group small customers.',
          { series, mostSeries: MOST_SERIES },
        );
  throw new CaseError([{ cause }]);
}

function work({ sales: json, periods, events, names, closed }: ThreadInput): ThreadOutput {
  const rows = JSON.parse(json) as [string, string, string, number][];
  const sales = rows.map(([item, customer, period, quantity]) => ({ item, customer, period, quantity }));
  try {
    const { forecasts, skipped } = forecastHorizon(sales, periods, { events, names, closed, allow });
    const series = JSON.stringify(forecasts.map((each) => ({ customer: '', ...each })));
    return { series, skipped, warnings: strayEvents(sales, events, names) };
  } catch (error) {
    if (error instanceof CaseError) return { failure: at(error.problems, 0).cause };
    throw error;
  }
}

workBesideServer().postMessage(work(workerData as ThreadInput));
