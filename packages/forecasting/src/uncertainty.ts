import { type Band, mapBand } from './series/band.js';
import { listOf, normalQuantile, sum, type Values } from './series/statistics.js';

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
  const forecast = band.forecast.map((quantity, t) => overrides[t] ?? quantity);
  const scale = (t: number): number => (forecast[t]! < band.forecast[t]! ? forecast[t]! / band.forecast[t]! : 1);
  const moved = (edge: Values): number[] =>
    edge.map((quantity, t) => Math.max(0, forecast[t]! + (quantity - band.forecast[t]!) * scale(t)));
  return {
    forecast,
    low: moved(band.low),
    high: moved(band.high),
    deviation: band.deviation.map((deviation, t) => deviation * scale(t)),
  };
}

export function scaled(band: Band, factor: number): Band {
  return mapBand(band, (quantities) => quantities.map((quantity) => quantity * factor));
}

/** The total of demands whose errors are independent, and so partly cancel. */
export function pooled(bands: readonly Band[]): Band {
  const together = (of: (band: Band, t: number) => number, t: number): number =>
    Math.sqrt(sum(bands.map((band) => of(band, t) ** 2)));
  const forecast = bands[0]!.forecast.map((_, t) => sum(bands.map((band) => band.forecast[t]!)));
  return {
    forecast,
    low: forecast.map((total, t) => Math.max(0, total - together((band) => band.forecast[t]! - band.low[t]!, t))),
    high: forecast.map((total, t) => total + together((band) => band.high[t]! - band.forecast[t]!, t)),
    deviation: forecast.map((_, t) => together((band) => band.deviation[t]!, t)),
  };
}

/**
 * Demand in each scenario, given their probabilities from the lowest scenario to the highest. Any set gets the spread
 * of `BAND_SCENARIOS`, whose own demands are the band's low, the forecast and the band's high.
 */
export function scenariosOf({ forecast, low, high }: Band, probabilities: Values): number[][] {
  const weights = probabilities.map((probability) => probability / sum(probabilities));
  const middles = weights.map((weight, s) => sum(weights.slice(0, s)) + weight / 2);
  const normal = middles.map((share) => normalQuantile(Math.min(0.999, Math.max(0.001, share))));
  const expected = (values: Values): number => sum(values.map((value, s) => value * weights[s]!));
  const centred = normal.map((value) => value - expected(normal));
  const variance = expected(centred.map((value) => value ** 2));
  return centred.map((value) => {
    const place = variance > 1e-12 ? value * Math.sqrt(SPREAD / variance) : 0;
    const edge = place < 0 ? low : high;
    return forecast.map((middle, t) => Math.max(0, middle + Math.abs(place) * (edge[t]! - middle)));
  });
}

/**
 * By period, the stock that covers the forecast's errors over `exposure` periods with this probability, if they are
 * normal and independent. Those are the periods up to it, or else the first ones; any past the band are like its last.
 */
export function safetyStock({ deviation }: Band, exposure: number, serviceLevel: number): number[] {
  return deviation.map((_, t) => {
    const first = Math.max(0, t + 1 - exposure);
    const variances = listOf(exposure, (step) => (deviation[first + step] ?? deviation.at(-1)!) ** 2);
    return Math.max(0, normalQuantile(serviceLevel)) * Math.sqrt(sum(variances));
  });
}
