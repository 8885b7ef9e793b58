import { useEffect, useState } from 'react';
import { allPages } from '../api/client';
import { type Reading, useLoad, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { dataRows } from '../tables/data-rows';
import { graphql } from '../generated';
import type { ForecastQuery, ForecastSeriesQuery } from '../generated/graphql';

export const FORECAST = graphql(`
  query Forecast($id: ID!) {
    forecast(cycleId: $id) {
      running
      failure
      madeAt
      periods
      skipped
      warnings
      revision
      salesRevision
    }
    salesRevision
  }
`);
export const START_FORECAST = graphql(`
  mutation StartForecast($id: ID!) {
    startForecast(cycleId: $id) {
      running
    }
  }
`);
const SERIES = graphql(`
  query ForecastSeries($id: ID!, $after: String) {
    forecastSeries(cycleId: $id, first: 1000, after: $after) {
      nodes {
        item
        customer
        method
        notes
        events {
          period
          kind
        }
        statistical
        overrides
        forecast
        low
        high
        actuals
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const ASK_EVERY_MS = 500;

export type Run = NonNullable<ForecastQuery['forecast']>;

export type Series = ForecastSeriesQuery['forecastSeries']['nodes'][number] & {
  key: string;
  /** The item and the customer, for a person. */
  name: string;
  itemName: string;
  unit: string;
};

/** Keeps asking while a forecast is being worked out. */
export function useRun(): Reading<ForecastQuery> {
  const reading = useRead(FORECAST, { id: useCycle().id });
  const { data, refetch } = reading;
  const running = data?.forecast?.running;
  useEffect(() => {
    if (!running) return undefined;
    const timer = setInterval(() => void refetch({ cancelRefetch: false }), ASK_EVERY_MS);
    return () => clearInterval(timer);
  }, [running, refetch]);
  return reading;
}

/** Figures, with the revision and the horizon that they belong to. */
export interface Forecast extends Pick<Run, 'revision' | 'periods'> {
  series: Series[];
}

/** The dataset gives the items their names and units. While a new forecast loads the old stays, and so do edits to it. */
export function useForecast(run: Run, datasetId: string): Reading<Forecast> {
  const { id, members, stage } = useCycle();
  const reading = useLoad(['forecast', id, run.madeAt, datasetId], async (api) => {
    // Read first, so that it is never newer than the figures.
    const { revision, periods, madeAt } = (await api.send(FORECAST, { id })).forecast ?? run;
    const [series, rows] = await Promise.all([
      api.atRevision(['series', id], [madeAt, revision, stage], () =>
        allPages(async (after) => (await api.send(SERIES, { id, after })).forecastSeries),
      ),
      dataRows(api, datasetId, 'ITEMS'),
    ]);
    const items = new Map(rows.map((row) => [row['id'], row as { name?: string; unit?: string }]));
    const named = series.map((each) => {
      const { name = each.item, unit = '' } = items.get(each.item) ?? {};
      const customer = members.find(({ code }) => code === each.customer)?.name ?? each.customer;
      return {
        ...each,
        key: JSON.stringify([each.item, each.customer]),
        name: customer ? `${name}, ${customer}` : name,
        itemName: name,
        unit,
      };
    });
    return { revision, periods, series: named };
  });
  const [last, keep] = useState(reading.data);
  if (reading.data && reading.data !== last) keep(reading.data);
  return reading.isPending && last ? ({ ...reading, data: last } as unknown as Reading<Forecast>) : reading;
}

/** Whole units once a fraction of one no longer matters. */
export function decimalsFor(series: readonly Pick<Series, 'forecast'>[]): number {
  return series.every(({ forecast }) => forecast.every((quantity) => quantity === 0 || quantity >= 100)) ? 0 : 2;
}
