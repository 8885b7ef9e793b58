// Runs in a worker thread. Text goes in and out, so that the server's own thread neither parses nor copies rows.
import { workerData } from 'node:worker_threads';
import { forecastHorizon } from '@chainplan/forecasting';
import { at } from '@chainplan/lists';
import { CaseError, type Text } from '@chainplan/tables';
import { portToParent } from '../../platform/threads/parent.js';

export interface ThreadInput {
  /** A JSON list of `[item, customer, period, quantity]`. */
  sales: string;
  periods: string[];
}

/** `series` is a JSON list of rows of ForecastSeries. */
export type ThreadOutput = { series: string; skipped: number } | { failure: Text };

function work({ sales, periods }: ThreadInput): ThreadOutput {
  const rows = JSON.parse(sales) as [string, string, string, number][];
  try {
    const { forecasts, skipped } = forecastHorizon(
      rows.map(([item, customer, period, quantity]) => ({ item, customer, period, quantity })),
      periods,
    );
    return { series: JSON.stringify(forecasts.map((each) => ({ customer: '', ...each }))), skipped };
  } catch (error) {
    if (error instanceof CaseError) return { failure: at(error.problems, 0).cause };
    throw error;
  }
}

portToParent().postMessage(work(workerData as ThreadInput));
