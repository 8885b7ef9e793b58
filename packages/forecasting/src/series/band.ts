import { zip } from '@chainplan/lists';
import { normalQuantile } from './statistics.js';

/** The share of outcomes expected under a band, and also above it. */
export const TAIL = 0.1;

/** From the middle of a band to its edge, in standard deviations. */
export const HALF_BAND = normalQuantile(1 - TAIL);

/** By period ahead. */
export interface Band {
  forecast: number[];
  low: number[];
  high: number[];
  /** The standard deviation of the forecast's error. */
  deviation: number[];
}

export type BandInPeriod = Record<keyof Band, number>;

export function inPeriods(band: Band): BandInPeriod[] {
  const periods = zip(band.forecast, band.low, band.high, band.deviation);
  return periods.map(([forecast, low, high, deviation]) => ({ forecast, low, high, deviation }));
}

export function bandOf(periods: readonly BandInPeriod[]): Band {
  return {
    forecast: periods.map(({ forecast }) => forecast),
    low: periods.map(({ low }) => low),
    high: periods.map(({ high }) => high),
    deviation: periods.map(({ deviation }) => deviation),
  };
}

export function mapBand(band: Band, change: (quantities: number[]) => number[]): Band {
  return {
    forecast: change(band.forecast),
    low: change(band.low),
    high: change(band.high),
    deviation: change(band.deviation),
  };
}

/** Far finer than any forecast is right, and without the dust of floating point. */
export function rounded(quantity: number): number {
  return Number(quantity.toPrecision(7));
}
