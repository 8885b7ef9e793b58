import { at } from '@chainplan/lists';
import { type Effort, NOISE } from '../proof.js';
import { type Candidate, type Cut, MOST_SUPPLIERS_USED, shortfallCut } from './shortfall-cut.js';
import { addTimes, divide, dot } from './vectors.js';

/** Shares that sum to 1, each within its limits, at the least `prices · shares + penalty × expected shortfall`. */
export interface SplitProblem {
  candidates: readonly Candidate[];
  prices: readonly number[];
  penalty: number;
  lower: readonly number[];
  upper: readonly number[];
}

export interface Split {
  /** No split costs less. */
  bound: number;
  /** The cheapest split met, and its cost. */
  shares: number[];
  cost: number;
}

const MOST_PIVOTS = 20_000;
const TINY = 1e-11;

/**
 * Solves the linear programme over all events without writing it down: a dual simplex whose entering row is the cut
 * at the present shares. A search solves thousands of these, each in microseconds, which no call to a solver allows.
 * It stops once the bound reaches `cutoff`, or once a split costs less than `enough`.
 */
export function bestSplit(problem: SplitProblem, cutoff: number, enough: number, effort: Effort): Split {
  const { candidates, prices, penalty } = problem;
  const basis = new Basis(problem);
  const best = { shares: [] as number[], cost: Infinity };
  for (let pivots = 0; pivots < MOST_PIVOTS && basis.cost < cutoff; pivots++) {
    effort.work += candidates.length ** 2 + 20;
    if (basis.enterLimit()) continue;
    const shares = usable(basis.point);
    const cut = shortfallCut(candidates, shares);
    effort.work += 8 << (shares.reduce((used, share) => used + +(share > 0), 0) >> 1);
    const cost = dot(prices, shares) + penalty * Math.max(0, cut.level - dot(cut.slopes, shares));
    if (cost < best.cost) [best.shares, best.cost] = [shares, cost];
    const settled = best.cost < enough || best.cost - basis.cost <= 0.1 * NOISE * Math.max(1, best.cost);
    if (settled || (pivots > 50 && effort.isOver()) || !basis.enterCut(cut)) break;
  }
  return { bound: basis.provenBound(), shares: best.shares, cost: best.cost };
}

/** The shares of a point, without noise, and kept to the largest where too many are positive. */
function usable(point: readonly number[]): number[] {
  const shares = point.slice(0, -1);
  const least = Math.max(
    TINY,
    shares.length > MOST_SUPPLIERS_USED
      ? at(
          shares.toSorted((a, b) => b - a),
          MOST_SUPPLIERS_USED,
        )
      : 0,
  );
  let sum = 0;
  shares.forEach((share, i) => (sum += shares[i] = share > least ? share : 0));
  divide(shares, sum);
  return shares;
}

/** A row that holds with equality. Leaving it along `edge` keeps all the others, and costs `dual` a unit. */
interface Tight {
  edge: number[];
  dual: number;
  cut: Cut | undefined;
  /** What a unit along its edge does for the row that is entering. */
  gain: number;
}

/** A corner that would be optimal if it broke no row. A point is the shares, and then the shortfall. */
class Basis {
  readonly point: number[];
  cost: number;
  private readonly tight: Tight[];

  constructor(private readonly problem: SplitProblem) {
    const { prices, penalty, lower } = problem;
    const lowest = Math.min(...prices);
    const cheapest = prices.indexOf(lowest);
    this.point = [...lower, 0];
    this.point[cheapest] = at(lower, cheapest) + (1 - lower.reduce((a, b) => a + b, 0));
    this.cost = dot(prices, this.point);
    this.tight = [];
    for (let i = 0; i <= prices.length; i++) {
      if (i === cheapest) continue;
      const edge = this.point.slice().fill(0);
      edge[i] = 1;
      const price = prices[i];
      if (price !== undefined) edge[cheapest] = -1;
      // Equal prices would let the pivots go round in a circle, so each is nudged by a different trifle.
      const dual = price === undefined ? penalty : price - lowest + 1e-13 * penalty * Math.sqrt(i + 2);
      this.tight.push({ edge, dual, cut: undefined, gain: 0 });
    }
  }

  /** Takes in the limit on a share that is broken most, if any is. */
  enterLimit(): boolean {
    const { lower, upper } = this.problem;
    let [worst, sign, miss] = [-1, 0, TINY];
    for (let i = 0; i < lower.length; i++) {
      const share = this.point[i]!;
      const [under, over] = [lower[i]! - share, share - upper[i]!];
      if (under > miss || over > miss) [worst, sign, miss] = [i, under > over ? 1 : -1, Math.max(under, over)];
    }
    if (worst < 0) return false;
    for (const row of this.tight) row.gain = sign * row.edge[worst]!;
    return this.pivot(miss, undefined);
  }

  enterCut(cut: Cut): boolean {
    const along = (vector: number[]): number => dot(cut.slopes, vector) + vector[cut.slopes.length]!;
    const miss = cut.level - along(this.point);
    if (!(miss > 1e-16)) return false;
    for (const row of this.tight) row.gain = along(row.edge);
    return this.pivot(miss, cut);
  }

  /** Worked out afresh from the cuts and their weights, so it holds however much rounding the pivots have gathered. */
  provenBound(): number {
    const { prices, penalty, lower, upper } = this.problem;
    const weight = this.tight.reduce((sum, { cut, dual }) => sum + (cut ? dual : 0), 0);
    const scale = weight > penalty ? penalty / weight : 1;
    const net = [...prices];
    let bound = 0;
    for (const { cut, dual } of this.tight) {
      if (!cut) continue;
      bound += scale * dual * cut.level;
      addTimes(net, -scale * dual, cut.slopes);
    }
    bound += dot(net, lower);
    for (let rest = 1 - lower.reduce((a, b) => a + b, 0), left = net.length; rest > 0 && left > 0; left--) {
      const lowest = Math.min(...net);
      const i = net.indexOf(lowest);
      const taken = Math.min(rest, at(upper, i) - at(lower, i));
      bound += taken * lowest;
      rest -= taken;
      net[i] = Infinity;
    }
    return bound;
  }

  /** Takes in a row that is missed by `miss`, once each tight row has its `gain`. */
  private pivot(miss: number, cut: Cut | undefined): boolean {
    const { tight, point } = this;
    let largest = 0;
    for (const { gain } of tight) largest = Math.max(largest, gain);
    let leaving: Tight | undefined;
    let ratio = Infinity;
    for (const row of tight) {
      if (row.gain > TINY * largest && row.dual < ratio * row.gain) [leaving, ratio] = [row, row.dual / row.gain];
    }
    if (!leaving) return false;
    divide(leaving.edge, leaving.gain);
    addTimes(point, miss, leaving.edge);
    for (const row of tight) {
      if (row === leaving || row.gain === 0) continue;
      row.dual = Math.max(0, row.dual - ratio * row.gain);
      addTimes(row.edge, -row.gain, leaving.edge);
    }
    leaving.dual = ratio;
    leaving.cut = cut;
    this.cost += miss * ratio;
    return true;
  }
}
