import { at, zip } from '@chainplan/lists';
import { bridged, listOf, mean, sum, type Values } from './statistics.js';

export interface Season {
  /** What each position adds to the level. The series' first value is position position 0. */
  effects: number[];
  /** The share of the measured pattern that is more than noise, from 0 to 1. */
  strength: number;
}

export function effectOf({ effects }: Season, t: number): number {
  return at(effects, t % effects.length);
}

/** A season counts this much of the one after it, because patterns drift. */
const MEMORY = 0.8;
/** How many times its expected noise a pattern must exceed to count position all: as a whole, and as a single wave. */
const DOUBT = { whole: 1.3, wave: 2.5 };

/**
 * Classical decomposition, with the effects shrunk towards none by how noisy they are, in the manner of Miller and
 * Williams (2003). That takes the place of a yes-or-no test. It needs two whole seasons, and skips unknown values.
 */
export function measureSeason(values: Values, length: number): Season {
  const trend = trendOf(bridged(values), length);
  const positions = listOf(length, (position) => {
    const seen: { rest: number; weight: number }[] = [];
    for (let t = position; t < values.length; t += length) {
      const weight = MEMORY ** ((values.length - t) / Math.max(length, 12));
      const value = at(values, t);
      if (!Number.isNaN(value)) seen.push({ rest: value - at(trend, t), weight });
    }
    if (seen.length === 0) return { effect: NaN, scatter: 0, freedom: 0, share: 1 };
    const total = sum(seen.map(({ weight }) => weight));
    const effect = sum(seen.map(({ rest, weight }) => rest * weight)) / total;
    const share = sum(seen.map(({ weight }) => weight ** 2)) / total ** 2;
    const scatter = sum(seen.map(({ rest, weight }) => weight * (rest - effect) ** 2));
    return { effect, scatter, freedom: total * (1 - share), share };
  });
  const measured = bridged(positions.map(({ effect }) => effect));
  const centre = mean(measured);
  const effects = measured.map((effect) => effect - centre);
  const signal = sum(effects.map((effect) => effect ** 2)) / (length - 1);
  const freedom = sum(positions.map((each) => each.freedom));
  if (freedom < 0.5 || signal <= 1e-20 * mean(trend) ** 2) return { effects: effects.fill(0), strength: 0 };

  const noise = (sum(positions.map(({ scatter }) => scatter)) / freedom) * mean(positions.map(({ share }) => share));
  const strength = Math.max(0, 1 - (DOUBT.whole * noise) / signal);
  const waves = clearWaves(effects, noise);
  // The longer a season, the fewer times each position is seen, and the more its neighbours have to say.
  const smooth = length > 24 ? 0.7 : 0.3;
  return {
    effects: zip(effects, waves).map(([effect, wave]) => (1 - smooth) * strength * effect + smooth * wave),
    strength,
  };
}

/** The centred mean over one season, carried to both ends along its slope there. */
function trendOf(values: Values, length: number): number[] {
  const half = length >> 1;
  let total = 0;
  const running = [0, ...values.map((value) => (total += value))];
  const centred = (t: number): number => {
    const ends = length % 2 === 0 ? (at(values, t - half) + at(values, t + half)) / 2 : 0;
    return (at(running, t + half + 1) - at(running, t - half) - ends) / length;
  };
  const [first, last] = [half, values.length - 1 - half];
  const reach = Math.max(1, Math.min(length, last - first));
  return values.map((_, t) => {
    if (t < first) return centred(first) - ((first - t) * (centred(first + reach) - centred(first))) / reach;
    if (t > last) return centred(last) + ((t - last) * (centred(last) - centred(last - reach))) / reach;
    return centred(t);
  });
}

/** The pattern as a sum of sine waves, each kept as far as it stands out of the noise. */
function clearWaves(effects: Values, noise: number): number[] {
  const { length } = effects;
  const circle = listOf(length, (position) => {
    const angle = (2 * Math.PI * position) / length;
    return { cos: Math.cos(angle), sin: Math.sin(angle) };
  });
  let kept = listOf(length, () => 0);
  for (let wave = 1; 2 * wave <= length; wave++) {
    const phaseAt = (position: number): { cos: number; sin: number } => at(circle, (wave * position) % length);
    let [a, b] = [0, 0];
    effects.forEach((effect, position) => {
      const { cos, sin } = phaseAt(position);
      a += effect * cos;
      b += effect * sin;
    });
    const power = (a ** 2 + b ** 2) / length;
    if (power <= DOUBT.wave * noise) continue;
    const weight = ((1 - (DOUBT.wave * noise) / power) * (2 * wave === length ? 1 : 2)) / length;
    kept = kept.map((before, position) => {
      const { cos, sin } = phaseAt(position);
      return before + weight * (a * cos + b * sin);
    });
  }
  return kept;
}
