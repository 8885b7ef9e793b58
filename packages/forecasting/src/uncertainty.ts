import { at, zip } from '@chainplan/lists';
import { type Band, type BandInPeriod, bandOf, inPeriods, mapBand } from './series/band.js';
import { listOf, normalQuantile, sum, transposed, type Values, weightedSum } from './series/statistics.js';

/** Swanson's rule: these weights on the 10th, 50th and 90th percentile keep a distribution's mean and spread. */
export const BAND_SCENARIOS = [
  { id: 'low', probability: 0.3 },
  { id: 'medium', probability: 0.4 },
  { id: 'high', probability: 0.3 },
] as const;

/** The variance of those three, in half bands squared. */
const SPREAD = 0.6;

/** The band moves with an override, and narrows with one that is lower, so that an override of zero is certain. */
export function overridden(band: Band, overrides: readonly (number | null)[]): Band {
  const periods = inPeriods(band).map((before, t) => {
    const forecast = overrides[t] ?? before.forecast;
    const scale = forecast < before.forecast ? forecast / before.forecast : 1;
    const moved = (edge: number): number => Math.max(0, forecast + (edge - before.forecast) * scale);
    return { forecast, low: moved(before.low), high: moved(before.high), deviation: before.deviation * scale };
  });
  return bandOf(periods);
}

export function scaled(band: Band, factor: number): Band {
  return mapBand(band, (quantities) => quantities.map((quantity) => quantity * factor));
}

/** The total of demands whose errors are independent, and so partly cancel. */
export function pooled(bands: readonly Band[]): Band {
  const periods = transposed(bands.map(inPeriods)).map((parts) => {
    const together = (error: (part: BandInPeriod) => number): number =>
      Math.sqrt(sum(parts.map((part) => error(part) ** 2)));
    const total = sum(parts.map(({ forecast }) => forecast));
    return {
      forecast: total,
      low: Math.max(0, total - together(({ forecast, low }) => forecast - low)),
      high: total + together(({ forecast, high }) => high - forecast),
      deviation: together(({ deviation }) => deviation),
    };
  });
  return bandOf(periods);
}

/**
 * Demand in each scenario, given their probabilities from the lowest scenario to the highest. Any set gets the spread
 * of `BAND_SCENARIOS`, whose own demands are the band's low, the forecast and the band's high.
 */
export function scenariosOf({ forecast, low, high }: Band, probabilities: Values): number[][] {
  const weights = probabilities.map((probability) => probability / sum(probabilities));
  const middles = weights.map((weight, s) => sum(weights.slice(0, s)) + weight / 2);
  const normal = middles.map((share) => normalQuantile(Math.min(0.999, Math.max(0.001, share))));
  const expected = (values: Values): number => weightedSum(weights, values);
  const centred = normal.map((value) => value - expected(normal));
  const variance = expected(centred.map((value) => value ** 2));
  return centred.map((value) => {
    const place = variance > 1e-12 ? value * Math.sqrt(SPREAD / variance) : 0;
    return zip(forecast, place < 0 ? low : high).map(([middle, edge]) =>
      Math.max(0, middle + Math.abs(place) * (edge - middle)),
    );
  });
}

/**
 * By period, the stock that covers the forecast's errors over `exposure` periods with this probability, if they are
 * normal and independent. Those are the periods up to it, or else the first ones; any past the band are like its last.
 */
export function safetyStock({ deviation }: Band, exposure: number, serviceLevel: number): number[] {
  return deviation.map((_, t) => {
    const first = Math.max(0, t + 1 - exposure);
    const variances = listOf(exposure, (step) => at(deviation, Math.min(first + step, deviation.length - 1)) ** 2);
    return Math.max(0, normalQuantile(serviceLevel)) * Math.sqrt(sum(variances));
  });
}
