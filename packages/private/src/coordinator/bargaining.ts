import { type Range, sumOf } from '@chainplan/planning';
import type { QuestionTo } from '../messages.js';
import { type Scale, scalesOf } from './scales.js';
import { type End, inParallel, type Link, ownOf, type Quantities, type Seat, type Table } from './table.js';

/** As in a question, but the plan whose setups are kept is given for all ends. */
export type Setups = 'fractions' | 'whole' | Quantities;

/** In money at usual prices: how far ends still differ and move, and all that they trade. */
export interface Unrest {
  unrest: number;
  traded: number;
}

/** A price moves by this many times what a difference between ends calls for. Whole numbers jump, so they get less. */
const PRICE_STEP = { smooth: 1.4, whole: 0.5 };
/** How fast a link's stiffness adapts, and how far from the usual. */
const TUNING = { pace: 0.15, least: 0.01, most: 10 };
/** The first straight piece of a charge: as part of recent movement, and at least or with whole numbers of the usual quantity. */
const GRAIN = { ofMovement: 0.25, least: 1e-5, whole: 0.05 };
/** An amendment that raises a shipment is charged this part of the toll more, and a cut less: partners can nearly always follow a cut. */
const LEANING = 0.6;

/**
 * Rounds of prices and proposals, by the alternating direction method of multipliers. Each member answers its
 * partners' last proposals, and where two ends still differ, the price between them moves.
 */
export class Bargaining {
  /** By end: what its member last proposed. */
  proposals: Quantities;
  /** A lane is open to this many usual quantities above what its ends propose. */
  reach = 3;
  /** By link: what a unit earns its seller beside the contract price, or a member for taking on demand. */
  private premiums: number[];
  /** By link: about how far its proposals still move in a round. */
  private movement: number[];
  /** By link: a factor on its stiffness, which rises while its ends differ and falls while they move together. */
  private readonly tuning: number[];
  private readonly scales: Scale[];
  /** Members in one wave share nothing, so they answer at the same time. */
  private readonly waves: Seat[][] = [];

  constructor(
    readonly table: Table,
    start: Quantities,
    private readonly aim: QuestionTo<'propose'>['aim'],
    private readonly rangeOf: (end: End) => Range,
  ) {
    this.proposals = [...start];
    this.premiums = table.links.map(() => 0);
    this.tuning = table.links.map(() => 1);
    this.scales = scalesOf(table, start);
    this.movement = this.scales.map(({ quantity }) => quantity / 2);
    for (const seat of table.upstream) {
      const partners = new Set(seat.ends.flatMap(({ link }) => link.ends.map((end) => end.seat)));
      const wave = this.waves.find((seats) => !seats.some((other) => partners.has(other)));
      if (wave) wave.push(seat);
      else this.waves.push([seat]);
    }
  }

  /** Goes on from these proposals and the present prices, and leaves this one as it is. */
  branch(proposals = this.proposals): Bargaining {
    const branch = new Bargaining(this.table, proposals, this.aim, this.rangeOf);
    this.scales.forEach((scale, i) => (branch.scales[i] = { ...scale }));
    branch.premiums = [...this.premiums];
    branch.movement = this.scales.map(({ quantity }) => quantity / 10);
    return branch;
  }

  /** One round. The firmer it is, the less members stray from what their partners propose. */
  async round(setups: Setups, firmness: number): Promise<Unrest> {
    const { table, proposals } = this;
    const before = [...proposals];
    table.nextRound();
    for (const wave of this.waves) {
      await inParallel(wave, async (seat) => {
        const answer = await table.ask(seat, this.questionTo(seat, setups, firmness, proposals));
        if ('cannot' in answer) return;
        seat.ends.forEach(({ index }, slot) => (proposals[index] = answer.quantities[slot]!));
      });
    }
    const sum = { unrest: 0, traded: 0 };
    for (const link of table.links) {
      const { index, ends, shared } = link;
      const scale = this.scales[index]!;
      const excess = excessAt(link, proposals);
      const apart = Math.abs(excess);
      const moved = Math.max(...ends.map((end) => Math.abs(proposals[end.index]! - before[end.index]!)));
      const step = setups === 'whole' ? PRICE_STEP.whole : PRICE_STEP.smooth;
      this.premiums[index]! -= (step * this.stiffnessOf(link, firmness) * excess) / (ends.length - 1);
      this.movement[index] = Math.max(this.movement[index]! / 2, apart, moved);
      if (setups !== 'whole') {
        const tuned =
          this.tuning[index]! * Math.exp((TUNING.pace * (apart - moved)) / (apart + moved + 1e-6 * scale.quantity));
        this.tuning[index] = Math.min(TUNING.most, Math.max(TUNING.least, tuned));
      }
      const flow = Math.min(...ends.map((end) => proposals[end.index]!));
      // The baseline may have little or nothing to go by.
      scale.quantity = Math.max(scale.quantity, flow / 4);
      scale.price = Math.min(scale.highestPrice, Math.max(scale.price, Math.abs(this.premiums[index]!) / 4));
      sum.unrest += scale.price * shared.when.probability * (apart + moved);
      sum.traded += scale.price * shared.when.probability * flow;
    }
    return sum;
  }

  /** Asks a member to answer `proposals`. A `toll` is a part of the usual price, charged for each unit that it changes. */
  questionTo(seat: Seat, setups: Setups, firmness: number, proposals: Quantities, toll = 0): QuestionTo<'propose'> {
    const ranges = seat.ends.map((end) => this.reachOf(end, proposals));
    const each = (valueAt: (end: End) => number): number[] => seat.ends.map(valueAt);
    const tollAt = ({ link }: End): number => toll * this.scales[link.index]!.price;
    return {
      ask: 'propose',
      aim: this.aim,
      setups: Array.isArray(setups) ? ownOf(seat, setups) : setups,
      least: ranges.map(({ least }) => least),
      most: ranges.map(({ most }) => most),
      premiums: each((end) => {
        const premium = end.sign * this.premiums[end.link.index]!;
        return 'lane' in end.link.shared ? premium + this.forKeeping(end.link) - LEANING * tollAt(end) : premium;
      }),
      targets: each(({ link, sign, index }) => Math.max(0, proposals[index]! - sign * excessAt(link, proposals))),
      stiffness: each(({ link }) => this.stiffnessOf(link, firmness)),
      grain: each(({ link: { index } }) => {
        const { quantity } = this.scales[index]!;
        if (setups === 'whole') return GRAIN.whole * quantity;
        return Math.max(GRAIN.least * quantity, GRAIN.ofMovement * this.movement[index]!);
      }),
      tolls: each(tollAt),
    };
  }

  /** Where the aim is to keep orders, each end earns half an order's value. One without a price still counts a little. */
  private forKeeping({ shared, index }: Link): number {
    if (this.aim !== 'orders' || !('lane' in shared)) return 0;
    return (shared.lane.paid[shared.when.period] || 1e-3 * this.scales[index]!.price) / 2;
  }

  private stiffnessOf({ index }: Link, firmness: number): number {
    const { price, quantity } = this.scales[index]!;
    return (firmness * this.tuning[index]! * price) / quantity;
  }

  /** A model needs a finite limit, so a lane gets one well above what its ends propose. */
  private reachOf(end: End, proposals: Quantities): Range {
    const { shared, total, ends, index } = end.link;
    const { least, most } = this.rangeOf(end);
    if ('market' in shared) return { least, most: Math.min(most, total) };
    const { capacity, lotSize, minimum } = shared.lane;
    const proposed = Math.max(least, ...ends.map((each) => proposals[each.index]!));
    const reach = proposed + lotSize + minimum + this.reach * this.scales[index]!.quantity;
    return { least, most: Math.min(most, capacity[shared.when.period]!, reach) };
  }
}

/** How much more is offered than wanted, or taken on than there is. */
function excessAt({ ends, total }: Link, proposals: Quantities): number {
  return sumOf(ends, ({ index, sign }) => sign * proposals[index]!) - total;
}
