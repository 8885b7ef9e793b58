import { at, hasSome } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { type Effort, NOISE } from '../proof.js';
import { wholeParts } from '../whole-parts.js';
import { bestSplit } from './best-split.js';
import { type Candidate, MOST_SUPPLIERS_USED } from './shortfall-cut.js';
import type { SupplyBase } from './supply-base.js';

/** A plan that keeps these suppliers, and pays for each even where its share is 0. */
export interface Found {
  kept: readonly Candidate[];
  shares: readonly number[];
  cost: number;
}

/** Work for a first guess, and for a first bound; each a fraction of a second. */
const OPENING_WORK = 20_000_000;
/** Among fewer suppliers, the search itself is quicker than any opening. */
const FEW = 8;
/** Among more steps, rounding the best split loses next to nothing, and no better grid point is looked for. */
const MOST_STEPS = 100_000;

/** Branch and bound over which suppliers to keep, one number of suppliers at a time. */
export class SupplierSearch {
  /** The best plan met so far with each number of suppliers. */
  readonly byCount = new Map<number, Found>();
  best: Found;
  private readonly candidates: Candidate[];
  private readonly penalty: number;
  /** No plan costs less, before administration. */
  private floor = 0;

  constructor(private readonly base: SupplyBase) {
    const { demand, emergencyCost, lossCost } = base;
    this.penalty = demand * (lossCost - emergencyCost);
    const alone = ({ price, admin, fails }: Candidate): number => price + admin + this.penalty * fails;
    // In this order, a supplier comes before all that it outdoes.
    this.candidates = base.suppliers
      .map(({ id, failureProbability: fails, flexibility, unitCost, adminCost: admin }) => {
        const price = demand * ((1 - fails) * unitCost + fails * emergencyCost);
        return { id, fails, admin, price, reach: 1 + flexibility };
      })
      .sort((a, b) => alone(a) - alone(b) || b.reach - a.reach || a.fails - b.fails);
    const single = at(this.candidates, 0);
    this.best = { kept: [single], shares: [1], cost: alone(single) };
    this.byCount.set(1, this.best);
  }

  /** Finds the best plan of all, and returns a bound on it. */
  optimise(effort: Effort): number {
    if (this.candidates.length > FEW) {
      this.guess(effort.limitedTo(OPENING_WORK));
      // The less administration weighs, the more the proof rests on this bound.
      const isLight = sumOf(this.best.kept, ({ admin }) => admin) < 0.02 * this.best.cost;
      this.spreadOverAll(effort.limitedTo(isLight ? Infinity : OPENING_WORK));
    }
    let bound = this.best.cost;
    for (let count = 2; count <= this.base.mostSuppliers; count++) {
      const lowest = this.choose([], this.candidates, count, this.floor, () => this.best.cost, effort);
      bound = Math.min(bound, lowest);
    }
    return bound;
  }

  /** Finds the best plan with so many suppliers, and returns a bound on it. Smaller counts must have come first. */
  optimiseCount(count: number, effort: Effort): number {
    const toBeat = (): number => this.byCount.get(count)?.cost ?? Infinity;
    const fewer = this.byCount.get(count - 1)?.kept;
    if (fewer) this.addOne(fewer, effort);
    return this.choose([], this.candidates, count, this.floor, toBeat, effort);
  }

  /** Adds the supplier that helps most and tries exchanges, for as long as that pays. */
  private guess(effort: Effort): void {
    for (let count = 1; count < Math.min(MOST_SUPPLIERS_USED, this.base.mostSuppliers); count++) {
      const fewer = this.byCount.get(count);
      if (count > this.best.kept.length + 1 || !fewer) return;
      this.addOne(fewer.kept, effort);
      const keptNow = (): readonly Candidate[] => this.byCount.get(count + 1)?.kept ?? [];
      for (const leaver of keptNow()) {
        const kept = keptNow();
        if (kept.includes(leaver))
          this.addOne(
            kept.filter((other) => other !== leaver),
            effort,
          );
      }
    }
  }

  private addOne(kept: readonly Candidate[], effort: Effort): void {
    const toBeat = (): number => this.byCount.get(kept.length + 1)?.cost ?? Infinity;
    for (const candidate of this.candidates) {
      if (!kept.includes(candidate) && !effort.isOver()) this.divide([...kept, candidate], toBeat, effort);
    }
  }

  /** The best split if administration were free. It bounds every plan, and is the best one where that is nearly so. */
  private spreadOverAll(effort: Effort): void {
    const { candidates, penalty } = this;
    const [prices, lower, upper] = [
      candidates.map(({ price }) => price),
      candidates.map(() => 0),
      candidates.map(() => 1),
    ];

    const { bound, shares } = bestSplit({ candidates, prices, penalty, lower, upper }, Infinity, -Infinity, effort);
    this.floor = Math.max(0, bound);
    // A search that is cut short may have met no split.
    const used = shares.flatMap((share, i) => (share > 0 ? at(candidates, i) : []));
    if (used.length <= this.base.mostSuppliers) this.divide(used, () => this.best.cost, effort);
  }

  /**
   * Tries each way to fill `kept` up to `count` from `free`. Returns a bound on all those plans.
   * `floor` is a bound on their cost before administration.
   */
  private choose(
    kept: readonly Candidate[],
    free: readonly Candidate[],
    count: number,
    floor: number,
    toBeat: () => number,
    effort: Effort,
  ): number {
    const wanted = count - kept.length;
    if (wanted === 0) return this.divide(kept, toBeat, effort, floor);
    let lowest = Infinity;
    for (let rest = free; hasSome(rest) && rest.length >= wanted;) {
      const fees = rest
        .map(({ admin }) => admin)
        .sort((a, b) => a - b)
        .slice(0, wanted);
      const admin = sumOf(kept, ({ admin }) => admin) + sumOf(fees, (fee) => fee);
      const cutoff = effort.cutoff(toBeat()) - admin;
      const bound =
        floor >= cutoff || effort.isOver()
          ? floor
          : Math.max(floor, this.relax(kept, rest, Math.max(...fees), cutoff, effort));
      if (bound >= cutoff || count > MOST_SUPPLIERS_USED || effort.isOver()) return Math.min(lowest, admin + bound);
      const [next, ...others] = rest;
      lowest = Math.min(lowest, this.choose([...kept, next], others, count, floor, toBeat, effort));
      rest = others.filter((other) => !outdoes(next, other));
    }
    return lowest;
  }

  /** A bound with all of `free` at hand. Each pays, in proportion to its share, what its administration costs above `fee`. */
  private relax(
    kept: readonly Candidate[],
    free: readonly Candidate[],
    fee: number,
    cutoff: number,
    effort: Effort,
  ): number {
    const candidates = [...kept, ...free];
    const prices = candidates.map(({ price, admin }, i) => price + (i < kept.length ? 0 : Math.max(0, admin - fee)));
    const lower = candidates.map((_, i) => (i < kept.length ? this.leastShare : 0));
    const problem = { candidates, prices, penalty: this.penalty, lower, upper: candidates.map(() => 1) };
    return bestSplit(problem, aLittleOver(cutoff), cutoff, effort).bound;
  }

  private get leastShare(): number {
    return this.base.steps ? 1 / this.base.steps : 0;
  }

  /** Finds the best shares for just these suppliers; on a grid, by narrowing the range of one share at a time. */
  private divide(kept: readonly Candidate[], toBeat: () => number, effort: Effort, floor = 0): number {
    const { steps } = this.base;
    const admin = sumOf(kept, ({ admin }) => admin);
    const fixed = { candidates: kept, prices: kept.map(({ price }) => price), penalty: this.penalty };
    const narrow = (lower: number[], upper: number[], known: number): number => {
      if (sumOf(lower, (share) => share) > 1 + NOISE || sumOf(upper, (share) => share) < 1 - NOISE) return Infinity;
      const cutoff = effort.cutoff(toBeat()) - admin;
      if (known >= cutoff || effort.isOver()) return known;
      const split = bestSplit({ ...fixed, lower, upper }, aLittleOver(cutoff), -Infinity, effort);
      const [{ shares, cost }, bound] = [split, Math.max(known, split.bound)];
      if (bound >= cutoff || shares.length === 0) return bound;
      if (steps && steps > MOST_STEPS) {
        const rounded = wholeParts(shares, steps).map((units) => units / steps);
        const priced = bestSplit({ ...fixed, lower: rounded, upper: rounded }, Infinity, -Infinity, effort);
        this.keep(kept, rounded, admin + priced.cost);
        return bound;
      }
      const offGrid = shares.map((share) => (steps ? Math.abs(share * steps - Math.round(share * steps)) : 0));
      const furthest = Math.max(...offGrid);
      if (!steps || furthest < 1e-7) {
        this.keep(kept, steps ? shares.map((share) => Math.round(share * steps) / steps) : shares, admin + cost);
        return bound;
      }
      const i = offGrid.indexOf(furthest);
      const inSteps = at(shares, i) * steps;
      const below = Math.floor(inSteps);
      const down = (): number => narrow(lower, upper.with(i, below / steps), bound);
      const up = (): number => narrow(lower.with(i, (below + 1) / steps), upper, bound);
      return inSteps - below > 0.5 ? Math.min(up(), down()) : Math.min(down(), up());
    };
    return (
      admin +
      narrow(
        kept.map(() => this.leastShare),
        kept.map(() => 1),
        floor,
      )
    );
  }

  private keep(kept: readonly Candidate[], shares: readonly number[], cost: number): void {
    const found = { kept, shares, cost };
    if (cost < (this.byCount.get(kept.length)?.cost ?? Infinity)) this.byCount.set(kept.length, found);
    if (cost < this.best.cost * (1 - NOISE)) this.best = found;
  }
}

/** Putting `one` in the place of `other` makes no plan dearer, so a plan with `other` and without `one` need not be tried. */
function outdoes(one: Candidate, other: Candidate): boolean {
  return one.price <= other.price && one.admin <= other.admin && one.fails <= other.fails && one.reach >= other.reach;
}

/** The simplex stops by its running cost, which may be a rounding error above the bound that it then proves. */
function aLittleOver(cutoff: number): number {
  return cutoff + 0.1 * NOISE * Math.max(1, Math.abs(cutoff));
}
