import { at, largestFirst } from '@chainplan/lists';
import { type SolveOptions, TimeBudget } from '@chainplan/solver';
import type { Company, Lane } from '../chain/chain.js';
import { chainProfit } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { sumOf } from '../numbers.js';
import { decisionsOf } from '../sharing/chain-game.js';
import { lanesThatDiffer } from '../smallest/changed-lanes.js';
import { type Change, Changes, type LeftOut } from './changes.js';
import { holdTogether } from './together.js';
import { touchedBy } from './touched.js';

/** The baseline with one deal. */
export interface Piece {
  plan: Replay;
  gain: number;
  members: Company[];
  lanes: Lane[];
}

export interface DivideOptions extends Pick<SolveOptions, 'solver' | 'signal' | 'timeLimit'> {
  isWorthOffering: (piece: Piece) => boolean;
}

export function pieceOf(plan: Replay, baseline: Replay): Piece {
  return {
    plan,
    gain: chainProfit(plan) - chainProfit(baseline),
    members: touchedBy(plan, baseline),
    lanes: lanesThatDiffer(baseline.chain, baseline.decisions, plan.decisions),
  };
}

interface Deal extends Piece {
  change: Change;
  /** No part of it earns anything without one of these. */
  needs: Set<LeftOut>;
}

/** One way to divide a deal in two. Until it is tried, it has no pieces. */
interface Cut {
  deal: Deal;
  leftOut: LeftOut;
  tried?: { pieces: Deal[]; among: readonly Deal[] };
}

/** A deal counts for its gain, times the chance that it is signed: so much for each member, and for each lane. */
const CHANCE = { member: 0.85, lane: 0.99 };
/** Of a deal's gain. A piece that earns less is not worth a signature, and a cut that adds less is not made. */
const CRUMB = 0.005;
/** Every set of the deals is replayed, so there are few of them, and in a large chain fewer. */
const MOST_DEALS = { small: 8, large: 4, decisionsReplayed: 2_000_000 };
/** Of the time that is left: the most for one solve. */
const TIME_FOR_A_CUT = 0.25;

function promiseOf(deals: readonly Piece[]): number {
  return sumOf(
    deals,
    ({ gain, members, lanes }) => gain * CHANCE.member ** members.length * CHANCE.lane ** lanes.length,
  );
}

/**
 * Cuts a plan into deals, always where that adds most to the gain that can be expected to be signed. At every step
 * each set of the deals has been replayed, so the search can end at any time.
 */
export async function divide(
  baseline: Replay,
  whole: Piece,
  options: DivideOptions,
): Promise<{ deals: readonly Piece[]; isCutShort: boolean }> {
  const division = new Division(baseline, options);
  const deals = await division.of(whole);
  return { deals, isCutShort: division.isCutShort };
}

class Division {
  isCutShort = false;
  private deals: readonly Deal[] = [];
  private readonly budget: TimeBudget;
  private readonly changes: Changes;
  private readonly most: number;

  constructor(
    private readonly baseline: Replay,
    private readonly options: DivideOptions,
  ) {
    this.budget = new TimeBudget(options.timeLimit);
    this.changes = new Changes(baseline);
    const affordable = Math.floor(Math.log2(MOST_DEALS.decisionsReplayed / decisionsOf(baseline.chain)));
    this.most = Math.max(MOST_DEALS.large, Math.min(MOST_DEALS.small, affordable));
  }

  async of(whole: Piece): Promise<readonly Piece[]> {
    const change = await this.changes.to(whole.plan, this.within(1));
    this.options.signal?.throwIfAborted();
    if (!change) {
      this.isCutShort = true;
      return [whole];
    }
    this.deals = [{ ...whole, change, needs: new Set() }];
    await this.cutBy(({ members }) => members);
    await this.cutBy(({ lanes }) => (this.deals.length < this.most && lanes.length > 1 ? lanes : []));
    return this.deals;
  }

  private async cutBy(waysOf: (deal: Deal) => readonly LeftOut[]): Promise<void> {
    const cutsOf = (deal: Deal): Cut[] =>
      waysOf(deal).flatMap((leftOut) => (deal.needs.has(leftOut) ? [] : { deal, leftOut }));
    let cuts = this.deals.flatMap(cutsOf);
    while (cuts.length > 0 && this.hasTime()) {
      const cut = at(
        largestFirst(cuts, (each) => this.adds(each)),
        0,
      );
      const { deal, tried } = cut;
      if (tried?.among !== this.deals) {
        cut.tried = { pieces: await this.piecesOf(cut), among: this.deals };
        continue;
      }
      cuts = cuts.filter((other) => other !== cut);
      const next = this.after(deal, tried.pieces);
      if (this.adds(cut) <= CRUMB * promiseOf([deal]) || !this.allSetsHold(next)) continue;
      const fresh = next.filter((each) => !this.deals.includes(each));
      for (const each of fresh) for (const needed of deal.needs) each.needs.add(needed);
      this.deals = next;
      cuts = [...cuts.filter((other) => next.includes(other.deal)), ...fresh.flatMap(cutsOf)];
    }
  }

  /** At the most, where the cut is still to be tried. */
  private adds({ deal, tried }: Cut): number {
    return tried ? promiseOf(this.after(deal, tried.pieces)) - promiseOf(this.deals) : deal.gain - promiseOf([deal]);
  }

  private after(deal: Deal, pieces: readonly Deal[]): Deal[] {
    const all = [...this.deals.filter((other) => other !== deal), ...pieces];
    return largestFirst(all, (each) => promiseOf([each])).slice(0, this.most);
  }

  /** Those of the two that are worth offering. */
  private async piecesOf({ deal, leftOut }: Cut): Promise<Deal[]> {
    const others = this.deals.flatMap((other) => (other === deal ? [] : [other.change]));
    const found = await this.changes.partOf(deal.change, deal.gain, leftOut, others, this.within(TIME_FOR_A_CUT));
    this.isCutShort ||= found.isCutShort;
    const part = found.part && this.dealOf(found.part, []);
    if (!part || part.gain <= 0 || !this.options.isWorthOffering(part)) {
      deal.needs.add(leftOut);
      return [];
    }
    const rest = this.dealOf(
      deal.change.map((move, i) => move - at(part.change, i)),
      [leftOut],
    );
    const areApart = !part.members.some((member) => rest.members.includes(member));
    return [part, rest].filter(
      (piece) => this.options.isWorthOffering(piece) && (areApart || piece.gain >= CRUMB * deal.gain),
    );
  }

  private dealOf(change: Change, needs: readonly LeftOut[]): Deal {
    return { ...pieceOf(this.changes.planWith(change), this.baseline), change, needs: new Set(needs) };
  }

  /** The sets of the deals that there are already have been replayed. Small sets go first, since they fail soonest. */
  private allSetsHold(deals: readonly Deal[]): boolean {
    const sets = deals.reduce<Deal[][]>((all, deal) => [...all, ...all.map((set) => [...set, deal])], [[]]);
    return sets
      .filter((set) => set.some((deal) => !this.deals.includes(deal)))
      .sort((a, b) => a.length - b.length)
      .every(
        (set) =>
          this.hasTime() &&
          holdTogether(
            this.baseline,
            set.map(({ plan }) => plan),
          ),
      );
  }

  private hasTime(): boolean {
    this.options.signal?.throwIfAborted();
    this.isCutShort ||= this.budget.left === 0;
    return this.budget.left > 0;
  }

  private within(part: number): Pick<SolveOptions, 'solver' | 'signal' | 'timeLimit'> {
    const { solver, signal } = this.options;
    return { solver, signal, timeLimit: part * this.budget.left };
  }
}
