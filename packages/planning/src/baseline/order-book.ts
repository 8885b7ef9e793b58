import { zip } from '@chainplan/lists';
import { chainTables, formatOf, partsUsedIn } from '@chainplan/tables';
import { type Chain, type Company, type DecisionPoint, joinsCompanies, type Lane } from '../chain/chain.js';
import type { Commitment } from '../chain/commitments.js';
import type { Departure } from '../model/owed.js';
import type { Range } from '../model/scope.js';
import { negligible, sumOf } from '../numbers.js';
import { type Decisions, Grid } from '../plan/decisions.js';
import { gridSlot, mapSlot, type Memory, setSlot, valueSlot } from './memory.js';
import { movedOrders, sameToBuyer } from './modes.js';

/** The most that a seller can ship on a lane, for as long as it is behind with its orders; otherwise infinite. */
export type Promises = (lane: Lane, when: DecisionPoint) => number;

/** Rounds that are always tried. Beyond these, a round has to be within `PATIENCE` of one that helped. */
const LEAST_ROUNDS = 10;
const PATIENCE = 4;
/** A shortage takes about this many rounds to pass along a chain, and may do so once for each period. */
const ROUNDS_PER_PERIOD = 5;
/** Less value than ever before stays unconfirmed, by at least this factor. */
const HELPING = 0.95;

/** What companies tell each other while they plan alone: orders, confirmations, and the limits that follow. */
export class OrderBook {
  readonly lanes: readonly Lane[];
  /** Where the seller picks the mode. */
  private readonly choices: readonly Departure[][];
  private readonly orders: Grid<Lane>;
  private readonly confirmations: Grid<Lane>;
  private readonly limits: Grid<Lane>;
  private readonly told = new Map<Company, string>();
  private readonly progress = { rounds: 0, helped: 0, leastUnconfirmed: Infinity };
  /** The first order that a seller has confirmed short, or 0. */
  private readonly cuts: Grid<Lane>;
  /** In any one round, for the firm periods of each span. */
  private readonly mostOrdered = new Map<Commitment, number>();
  /** Lanes whose seller has yet to plan again for the confirmations that it let stand. */
  private readonly refused = new Set<Lane>();
  /** Lanes on which more has been ordered since their seller last planned. */
  readonly unanswered = new Set<Lane>();
  /** Cases of the first release keep the baselines that they had, in which a seller may take a confirmation back. */
  private readonly keepsConfirmations: boolean;

  /** A search that `isCutShort` has no such baseline to keep. */
  constructor(
    private readonly chain: Chain,
    private readonly isCutShort: () => boolean = () => false,
  ) {
    const points = chain.decisionPoints.length;
    this.lanes = chain.lanes.filter(joinsCompanies);
    this.choices = sameToBuyer(chain);
    this.orders = new Grid(chain.lanes, points);
    this.confirmations = new Grid(chain.lanes, points);
    this.limits = new Grid(chain.lanes, points, Infinity);
    this.cuts = new Grid(chain.lanes, points);
    this.keepsConfirmations = partsUsedIn(chainTables, chain.source).some((part) => formatOf(part) > 1);
  }

  get memory(): Memory {
    const { chain, progress } = this;
    return {
      orders: gridSlot(this.orders),
      confirmations: gridSlot(this.confirmations),
      limits: gridSlot(this.limits),
      cuts: gridSlot(this.cuts),
      told: mapSlot(this.told, chain.companies),
      mostOrdered: mapSlot(this.mostOrdered, chain.commitments),
      refused: setSlot(this.refused, chain.lanes),
      unanswered: setSlot(this.unanswered, chain.lanes),
      progress: valueSlot(
        () => progress,
        (saved) => Object.assign(progress, saved),
      ),
    };
  }

  ordered(lane: Lane, when: DecisionPoint): number {
    return this.orders.get(lane, when.index);
  }

  /** A company sells at most what was ordered, and orders at most the lane's limit. */
  rangeFor(company: Company, lane: Lane, when: DecisionPoint): Range {
    return { least: 0, most: (lane.seller === company ? this.orders : this.limits).get(lane, when.index) };
  }

  /** Tells a company all that its plan depends on. False if none of that is new to it, so that its plan stands. */
  tell(company: Company): boolean {
    const lanes = this.lanes.filter(({ owners }) => owners.includes(company));
    const known = lanes
      .flatMap((lane) => this.chain.decisionPoints.map((when) => this.rangeFor(company, lane, when).most))
      .join();
    const isNew = this.told.get(company) !== known;
    this.told.set(company, known);
    return isNew;
  }

  /**
   * Takes a company's orders and confirmations from the plan that it has just made, and its promises for the rest.
   * What it confirms short on a lane that `isProvisional` sets no limit: it answers again in the next round.
   */
  record(company: Company, plan: Decisions, promises?: Promises, isProvisional?: (lane: Lane) => boolean): void {
    this.moveOrders(company, plan);
    for (const lane of this.lanes.filter(({ owners }) => owners.includes(company))) {
      if (lane.seller === company) {
        this.refused.delete(lane);
        this.unanswered.delete(lane);
        if ((this.keepsConfirmations || this.isCutShort()) && this.onlyMovesShortage(lane, plan)) {
          this.refuseMore(lane);
          continue;
        }
      }
      for (const when of this.chain.decisionPoints) {
        const quantity = plan.shipped(lane, when);
        if (lane.buyer === company && isShort(lane, this.ordered(lane, when), quantity)) this.unanswered.add(lane);
        (lane.buyer === company ? this.orders : this.confirmations).set(lane, when.index, quantity);
        if (lane.seller !== company) continue;
        const isCut = isShort(lane, quantity, this.ordered(lane, when));
        if (isProvisional?.(lane)) {
          if (isCut) this.told.delete(company);
        } else if (isCut) this.cut(lane, when, quantity);
        else if (promises) this.limit(lane, when, Math.max(this.ordered(lane, when), promises(lane, when)));
      }
    }
    this.cutOtherModes(company, isProvisional);
    for (const commitment of this.chain.commitments.filter(({ buyer }) => buyer === company)) {
      const ordered = this.whileFirm(commitment, (lane, when) => this.ordered(lane, when));
      this.mostOrdered.set(commitment, Math.max(ordered, this.mostOrdered.get(commitment) ?? 0));
    }
  }

  /** Makes every company plan again in the next round. */
  forgetPlans(): void {
    this.told.clear();
  }

  /** From now on, nobody orders more than these plans ship. */
  holdTo(plan: Decisions): void {
    for (const lane of this.lanes)
      for (const when of this.chain.decisionPoints) this.limits.set(lane, when.index, plan.shipped(lane, when));
  }

  /** From now on, nobody orders more than is confirmed now on the lanes where that falls short. */
  holdShortLanes(): void {
    const { decisionPoints } = this.chain;
    for (const lane of this.lanes) {
      const confirmed = ({ index }: DecisionPoint): number => this.confirmations.get(lane, index);
      if (decisionPoints.some((when) => isShort(lane, confirmed(when), this.ordered(lane, when))))
        for (const when of decisionPoints) this.limit(lane, when, confirmed(when));
    }
  }

  /** Ends a round. Another is worth it while ever less stays unconfirmed, or buyers still learn of new limits or room. */
  nextRound(isRoomOpen = false): boolean {
    const { chain, progress } = this;
    const { unconfirmed } = this;
    if (isRoomOpen || unconfirmed <= HELPING * progress.leastUnconfirmed) progress.helped = progress.rounds;
    progress.leastUnconfirmed = Math.min(unconfirmed, progress.leastUnconfirmed);
    const rounds = ++progress.rounds;
    const helps =
      rounds <= progress.helped + PATIENCE && rounds < LEAST_ROUNDS + ROUNDS_PER_PERIOD * chain.periods.length;
    return (isRoomOpen || !this.isSettled) && (rounds < LEAST_ROUNDS || helps);
  }

  /** Of the value of all orders. */
  get partUnconfirmed(): number {
    return this.unconfirmed / this.valueOf((lane, when) => this.ordered(lane, when));
  }

  get isSettled(): boolean {
    if (this.refused.size > 0) return false;
    return this.lanes.every((lane) =>
      this.chain.decisionPoints.every(({ index }) => {
        const [ordered, confirmed] = [this.orders.get(lane, index), this.confirmations.get(lane, index)];
        return !isShort(lane, confirmed, ordered) && !isShort(lane, ordered, confirmed);
      }),
    );
  }

  /** The sellers that have confirmed less than this company ordered. */
  sellersThatCut(company: Company): Company[] {
    const wasCut = (lane: Lane): boolean => this.chain.decisionPoints.some(({ index }) => this.cuts.get(lane, index));
    return [...new Set(this.lanes.flatMap((lane) => (lane.buyer === company && wasCut(lane) ? lane.seller : [])))];
  }

  /**
   * What the seller has cut from the orders of a span's firm periods, and this plan does not ship. A buyer that is
   * refused asks again for other periods and lanes, so no more counts than it has ever had on order at once.
   */
  cutUnder(commitment: Commitment, plan: Decisions): number {
    const shipped = this.whileFirm(commitment, (lane, when) => plan.shipped(lane, when));
    const cut = this.whileFirm(commitment, (lane, when) =>
      Math.max(0, this.cuts.get(lane, when.index) - plan.shipped(lane, when)),
    );
    return Math.max(0, Math.min(cut, (this.mostOrdered.get(commitment) ?? 0) - shipped));
  }

  private get unconfirmed(): number {
    return this.valueOf((lane, when) => Math.abs(this.ordered(lane, when) - this.confirmations.get(lane, when.index)));
  }

  private valueOf(quantity: (lane: Lane, when: DecisionPoint) => number): number {
    return sumOf(this.lanes, (lane) =>
      sumOf(
        this.chain.decisionPoints,
        (when) => quantity(lane, when) * when.probability * (lane.paid[when.period] || 1 / lane.item.scale),
      ),
    );
  }

  private whileFirm({ lanes, first, last }: Commitment, quantity: (lane: Lane, when: DecisionPoint) => number): number {
    const { decisionPoints, source } = this.chain;
    const firm = decisionPoints.filter(
      ({ period }) => period >= first && period <= last && period < (source.firmPeriods ?? 1),
    );
    return sumOf(firm, (when) => when.probability * sumOf(lanes, (lane) => quantity(lane, when)));
  }

  /** Orders follow a seller that sends them by another mode, which is no news to either end. */
  private moveOrders(seller: Company, plan: Decisions): void {
    const ordered = ({ lane, when }: Departure): number => this.ordered(lane, when);
    const shipped = ({ lane, when }: Departure): number => plan.shipped(lane, when);
    const moved = this.choices.filter((alike) =>
      alike.some((each) => each.lane.seller === seller && shipped(each) > ordered(each)),
    );
    for (const alike of moved)
      for (const [{ lane, when }, quantity] of zip(alike, movedOrders(alike.map(ordered), alike.map(shipped))))
        this.orders.set(lane, when.index, quantity);
    if (moved.length > 0) this.tell(seller);
  }

  /** A seller that could pick the mode and still confirms short will ship no more by another. */
  private cutOtherModes(seller: Company, isProvisional?: (lane: Lane) => boolean): void {
    const confirmed = ({ lane, when }: Departure): number => this.confirmations.get(lane, when.index);
    const isCut = (each: Departure): boolean =>
      each.lane.seller === seller && isShort(each.lane, confirmed(each), this.ordered(each.lane, each.when));
    const isFinal = (alike: Departure[]): boolean =>
      alike.some(isCut) && !alike.some(({ lane }) => isProvisional?.(lane));
    for (const each of this.choices.filter(isFinal).flat()) this.limit(each.lane, each.when, confirmed(each));
  }

  /**
   * Whether the buyer has ordered sooner what it was refused, and the seller can ship that only by taking as much back
   * from what it had confirmed. Left alone, the two would move that shortage by its own size in every round.
   */
  private onlyMovesShortage(lane: Lane, plan: Decisions): boolean {
    const { decisionPoints, scenarios } = this.chain;
    const before = ({ index }: DecisionPoint): number => this.confirmations.get(lane, index);
    return (
      decisionPoints.some((when) => isShort(lane, before(when), this.ordered(lane, when))) &&
      decisionPoints.every((when) => !isShort(lane, this.ordered(lane, when), before(when))) &&
      decisionPoints.some((when) => isShort(lane, plan.shipped(lane, when), before(when))) &&
      scenarios.every(({ moments }) => {
        const now = sumOf(moments, ({ point }) => plan.shipped(lane, point));
        const then = sumOf(moments, ({ point }) => before(point));
        return !isShort(lane, now, then) && !isShort(lane, then, now);
      })
    );
  }

  /** The seller's last confirmations stand, and are the limit wherever more is ordered. */
  private refuseMore(lane: Lane): void {
    this.refused.add(lane);
    for (const when of this.chain.decisionPoints) {
      const confirmed = this.confirmations.get(lane, when.index);
      if (isShort(lane, confirmed, this.ordered(lane, when))) this.cut(lane, when, confirmed);
    }
  }

  /** Only an order's first cut, and the one to nothing, are news. Those between can go on in ever smaller steps. */
  private cut(lane: Lane, when: DecisionPoint, confirmed: number): void {
    this.limit(lane, when, confirmed);
    const first = this.cuts.get(lane, when.index);
    if (confirmed === 0 || !first) this.progress.helped = this.progress.rounds;
    this.cuts.set(lane, when.index, first || this.ordered(lane, when));
  }

  private limit(lane: Lane, { index }: DecisionPoint, most: number): void {
    this.limits.set(lane, index, Math.min(most, this.limits.get(lane, index)));
  }
}

export function isShort(lane: Lane, quantity: number, of: number): boolean {
  return quantity < of - negligible(lane) - 1e-10 * of;
}
