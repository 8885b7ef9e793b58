import { at, zip } from '@chainplan/lists';
import { sumOf, total } from '../numbers.js';
import { pairsOfSize } from './draw-pairs.js';
import type { Estimate } from './game.js';
import { ridgeFit } from './ridge.js';
import { StandIn, type Term } from './stand-in.js';
import type { SampledSurvey } from './survey.js';

/** The chance that any share is further from the exact one than the error says. */
const RISK = 0.05;

/**
 * The Shapley value depends only on how much more each group is worth than all other players are. A stand-in game is
 * fitted to those leads. Its own value is known, so only what it misses has to be estimated from the sample.
 */
export function sampledShapley(surveyed: SampledSurvey): Estimate {
  const { players, gain, pairs, loners } = surveyed;
  const standIn = new StandIn(surveyed);
  const { guess, terms, priors } = standIn;
  const leads = pairs.map(([smaller, others]) => {
    const [one, other] = [standIn.outline(smaller.group), standIn.outline(others.group)];
    const leadIn = ({ worthOf }: Term): number => worthOf(one) - worthOf(other);
    return { row: terms.map(leadIn), target: smaller.worth - others.worth - gain * leadIn(guess) };
  });
  const fit = ridgeFit(
    leads.map(({ row }) => row),
    leads.map(({ target }) => target),
    priors,
  );

  const groups = pairs.map(([{ group }]) => group);
  const samples = groups.map((group) => {
    const size = group.length;
    const drawn = groups.filter(({ length }) => length === size).length;
    // A pair of two halves stands for one size of group, and any other for two.
    const weight = (2 * size === players ? 0.5 : 1) / drawn;
    return {
      partOf: (player: number): number => (group.includes(player) ? weight / size : -weight / (players - size)),
      // The mean square of those parts. A size whose pairs are all known adds no error.
      spread: (weight ** 2 / (size * (players - size))) * (1 - drawn / pairsOfSize(size, players)),
    };
  });
  const shares = guess.shares.map(
    (share, player) =>
      gain * share +
      sumOf(zip(terms, fit.coefficients), ([term, times]) => times * at(term.shares, player)) +
      sumOf(zip(samples, fit.misses), ([{ partOf }, miss]) => miss * partOf(player)),
  );
  const variance = sumOf(zip(samples, fit.unseenMisses), ([{ spread }, miss]) => spread * miss ** 2);
  const error = deviations(RISK / players, pairs.length) * Math.sqrt(variance);
  return { shares: nearestSplit(shares, gain, loners), error: Math.min(gain, error) };
}

/**
 * How many standard deviations Student's t passes with at most this chance. The bound is about a fifth above the exact
 * point, which allows for misses that are skewed, and larger for some players than for others.
 */
function deviations(chance: number, degrees: number): number {
  return Math.sqrt(degrees * ((2 / chance) ** (2 / degrees) - 1));
}

/** The shares that are `settled` stay so. The others move alike until all sum to the gain, and none falls below 0. */
function nearestSplit(shares: readonly number[], gain: number, settled: ReadonlyMap<number, number>): number[] {
  const open = [...shares.keys()].filter((player) => !settled.has(player));
  const shift = (gain - total(settled.values()) - sumOf(open, (player) => at(shares, player))) / open.length;
  const negative = open.filter((player) => at(shares, player) + shift < 0);
  return negative.length === 0
    ? shares.map((share, player) => settled.get(player) ?? share + shift)
    : nearestSplit(shares, gain, new Map([...settled, ...negative.map((player) => [player, 0] as const)]));
}
