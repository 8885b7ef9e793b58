import { at, largestFirst } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import type { Replay } from '../evaluator/replay.js';
import { decisionsOf } from '../sharing/chain-game.js';
import { type Change, Changes, type LeftOut, type Solving, type Sought } from './changes.js';
import { meritOf, type Piece, pieceOf } from './piece.js';
import { holdTogether } from './together.js';

export interface DivideOptions extends Solving {
  isWorthOffering: (piece: Piece) => boolean;
}

interface Deal extends Piece {
  change: Change;
  /** No part of it earns anything without one of these. */
  needs: Set<LeftOut>;
}

/** One way to put two deals in the place of one: the best without something, and the rest. */
interface Cut {
  deal: Deal;
  leftOut: LeftOut;
  /** Both are planned anew among the deal's members, and may earn less. Otherwise they add up to the deal. */
  isAnew?: boolean;
  tried?: { pieces: Deal[]; among: readonly Deal[]; adds: number };
}

/** Of a deal's gain. A piece that earns less is not worth a signature, and a cut that adds less is not made. */
const CRUMB = 0.005;
/** Planning anew takes twice as long. It is for deals with this part of the gain, and pieces with this part of theirs. */
const WORTH_ANEW = { deal: 0.05, piece: 0.1 };
/** Of a deal's gain: what a cut is taken to add until it is tried. After a third of the time, any good cut is made. */
const HOPED_FOR = 0.25;
/** Every set of the deals is replayed, so there are few of them, and in a large chain fewer. */
const MOST_DEALS = { small: 8, large: 4, decisionsReplayed: 2_000_000 };
/** Of the time that is left: the most for one solve. */
const TIME_FOR_A_SOLVE = 0.25;

/**
 * Cuts a plan into deals, always where that adds most to their merit. At every step each set of the deals has been
 * replayed, so the search can end at any time.
 */
export class Division {
  isCutShort = false;
  private deals: readonly Deal[] = [];
  private readonly budget: TimeBudget;
  private readonly changes: Changes;
  private readonly most: number;

  constructor(
    private readonly baseline: Replay,
    private readonly whole: Piece,
    private readonly options: DivideOptions,
  ) {
    this.budget = new TimeBudget(options.timeLimit);
    this.changes = new Changes(baseline);
    const affordable = Math.floor(Math.log2(MOST_DEALS.decisionsReplayed / decisionsOf(baseline.chain)));
    this.most = Math.max(MOST_DEALS.large, Math.min(MOST_DEALS.small, affordable));
  }

  async search(): Promise<readonly Piece[]> {
    const { whole } = this;
    const change = this.hasTime() && (await this.changes.to(whole.plan, this.within(1)));
    this.options.signal?.throwIfAborted();
    if (!change) {
      this.isCutShort = true;
      return [whole];
    }
    this.deals = [{ ...whole, change, needs: new Set() }];
    const apart = (deal: Deal, ways: readonly LeftOut[]): Cut[] =>
      ways.flatMap((leftOut) => (ways.length === 1 || deal.needs.has(leftOut) ? [] : { deal, leftOut }));
    await this.cut((deal) => apart(deal, deal.members));
    await this.cut((deal) =>
      deal.gain < WORTH_ANEW.deal * whole.gain ? [] : deal.members.map((leftOut) => ({ deal, leftOut, isAnew: true })),
    );
    await this.cut(
      (deal) => [...apart(deal, deal.members), ...apart(deal, deal.lanes)],
      () => this.deals.length === this.most,
    );
    return this.deals;
  }

  private async cut(cutsOf: (deal: Deal) => Cut[], isDone = (): boolean => false): Promise<void> {
    let cuts = this.deals.flatMap(cutsOf);
    while (cuts.length > 0 && !isDone() && this.hasTime()) {
      const hope = this.budget.left > 2 * this.budget.spent ? HOPED_FOR : CRUMB;
      const bestFirst = largestFirst(cuts, ({ deal, tried }) => tried?.adds ?? hope * deal.gain);
      const cut = at(bestFirst, 0);
      const { deal, tried } = cut;
      // What was found among other deals may take slack that is gone.
      if (tried?.among !== this.deals) {
        const pieces = await this.piecesOf(cut);
        const adds = meritOf(this.after(deal, pieces), this.whole) - meritOf(this.deals, this.whole);
        cut.tried = { pieces, among: this.deals, adds };
        if (adds <= CRUMB * deal.gain) cuts = bestFirst.slice(1);
        continue;
      }
      cuts = bestFirst.slice(1);
      const next = this.after(deal, tried.pieces);
      if (!this.allSetsHold(next)) continue;
      const fresh = next.filter((each) => !this.deals.includes(each));
      if (!cut.isAnew) for (const each of fresh) for (const needed of deal.needs) each.needs.add(needed);
      this.deals = next;
      cuts = [...cuts.filter((other) => next.includes(other.deal)), ...fresh.flatMap(cutsOf)];
    }
  }

  private after(deal: Deal, pieces: readonly Deal[]): Deal[] {
    const all = [...this.deals.filter((other) => other !== deal), ...pieces];
    return largestFirst(all, (each) => meritOf([each], this.whole)).slice(0, this.most);
  }

  /** Those of the two that are worth offering. */
  private async piecesOf({ deal, leftOut, isAnew }: Cut): Promise<Deal[]> {
    const { isWorthOffering } = this.options;
    const others = this.deals.flatMap((other) => (other === deal ? [] : [other.change]));
    const outsiders = this.baseline.chain.companies.filter((company) => !deal.members.includes(company));
    const sought = { leftOut: new Set([...outsiders, leftOut]), others, gain: deal.gain };
    const part = await this.best(isAnew ? sought : { ...sought, partOf: deal.change });
    if (!part || !isWorthOffering(part) || (isAnew && part.gain < WORTH_ANEW.piece * deal.gain)) {
      deal.needs.add(leftOut);
      return [];
    }
    const rest = isAnew
      ? await this.best({ ...sought, leftOut: new Set(outsiders), others: [...others, part.change] })
      : this.dealOf(deal.change.map((move, i) => move - at(part.change, i)));
    if (!rest || !isWorthOffering(rest)) return [part];
    rest.needs.add(leftOut);
    const areApart = !part.members.some((member) => rest.members.includes(member));
    return [part, rest].filter(({ gain }) => areApart || gain >= CRUMB * deal.gain);
  }

  private async best(sought: Sought): Promise<Deal | undefined> {
    const { change, isCutShort } = await this.changes.best(sought, this.within(TIME_FOR_A_SOLVE));
    this.options.signal?.throwIfAborted();
    this.isCutShort ||= isCutShort;
    return change?.some((move) => move !== 0) ? this.dealOf(change) : undefined;
  }

  private dealOf(change: Change): Deal {
    return { ...pieceOf(this.changes.planWith(change), this.baseline), change, needs: new Set() };
  }

  /** The sets of the deals that there are already have been replayed. Small sets go first, since they fail soonest. */
  private allSetsHold(deals: readonly Deal[]): boolean {
    const holds = (set: readonly Deal[]): boolean =>
      holdTogether(
        this.baseline,
        set.map(({ plan }) => plan),
      );
    return deals
      .reduce<Deal[][]>((sets, deal) => [...sets, ...sets.map((set) => [...set, deal])], [[]])
      .filter((set) => set.some((deal) => !this.deals.includes(deal)))
      .sort((a, b) => a.length - b.length)
      .every((set) => this.hasTime() && holds(set));
  }

  private hasTime(): boolean {
    this.isCutShort ||= this.budget.left === 0;
    return this.budget.left > 0;
  }

  private within(part: number): Solving {
    const { solver, signal } = this.options;
    return { solver, signal, timeLimit: part * this.budget.left };
  }
}
