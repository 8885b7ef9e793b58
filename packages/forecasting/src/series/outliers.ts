import { at, zip } from '@chainplan/lists';
import { bridged, known, mean, median, quantile, type Values } from './statistics.js';

/** In robust standard deviations. */
const FAR = 5;
const FEWEST_VALUES = 8;
const NEIGHBOURS = 4;

/** The periods that are far from their neighbours, and that the same time of other seasons does not explain. */
export function findOutliers(quantities: Values, season: number | undefined): number[] {
  if (known(quantities).length < FEWEST_VALUES) return [];
  // Square roots keep the ordinary noise of busy periods from looking odd.
  const roots = quantities.map(Math.sqrt);
  const around = bridged(roots);
  const rests = roots.map((root, t) => root - median(around.slice(Math.max(0, t - NEIGHBOURS), t + NEIGHBOURS + 1)));
  const surprises = rests.map((rest, t) => rest - (season ? usualRest(rests, t, season) : 0));
  // The 80th percentile of a normal error's size is 1.28 standard deviations.
  const spread = Math.max(quantile(known(surprises).map(Math.abs), 0.8) / 1.28, 0.02 * mean(around));
  // A peak that is merely higher than it usually is, or the mirror of another season's outlier, is not odd.
  const odd = zip(roots, rests, surprises).flatMap(([root, rest, surprise], t) =>
    Math.abs(surprise) > FAR * spread && Math.abs(Math.log2(rest / surprise)) < 1 ? { t, root, rest } : [],
  );

  // Two or more odd periods at the very end may be a new level, which the forecast must follow.
  const shift = odd.find(
    ({ t, root, rest }) =>
      t < roots.length - 1 &&
      t >= roots.length - NEIGHBOURS &&
      around.slice(t + 1).every((later) => (later - root) / rest > -0.5),
  );
  return odd.map(({ t }) => t).filter((t) => !shift || t < shift.t);
}

function usualRest(rests: Values, t: number, season: number): number {
  const others = known([-3, -2, -1, 1, 2, 3].map((seasons) => rests[t + seasons * season] ?? NaN));
  return others.length > 0 ? median(others) : 0;
}

/** Sparse demand is lumpy by nature, so only a sale that dwarfs all others is odd. */
export function findOddSale(quantities: Values): number[] {
  const sizes = quantities.filter((quantity) => quantity > 0).sort((a, b) => b - a);
  if (sizes.length < 5) return [];
  const [largest, second] = [at(sizes, 0), at(sizes, 1)];
  return largest > 4 * second && largest > 10 * median(sizes) ? [quantities.indexOf(largest)] : [];
}
