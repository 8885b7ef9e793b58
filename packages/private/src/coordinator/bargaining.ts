import { Lookup, zip } from '@chainplan/lists';
import { during, type Range, sumOf } from '@chainplan/planning';
import type { QuestionTo } from '../messages.js';
import { type Scale, scalesOf } from './scales.js';
import {
  type End,
  inParallel,
  type Link,
  type Meeting,
  ownOf,
  type Quantities,
  quantityAt,
  type Seat,
} from './meeting.js';

/** As in a question, but the plan whose setups are kept is given for all ends. */
export type Setups = 'fractions' | 'whole' | Quantities;

/** In money at usual prices: how far ends still differ and move, and all that they trade. */
export interface Unrest {
  unrest: number;
  traded: number;
}

/** Where the bargaining over one link stands. */
interface Standing {
  scale: Scale;
  /** What a unit earns its seller beside the contract price, or a member for taking on demand. */
  premium: number;
  /** About how far its proposals still move in a round. */
  movement: number;
  /** A factor on its stiffness, which rises while its ends differ and falls while they move together. */
  tuning: number;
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
  private readonly standings = new Lookup<Link, Standing>();
  /** Members in one wave share nothing, so they answer at the same time. */
  private readonly waves: Seat[][] = [];

  constructor(
    readonly meeting: Meeting,
    start: Quantities,
    private readonly aim: QuestionTo<'propose'>['aim'],
    private readonly rangeOf: (end: End) => Range,
  ) {
    this.proposals = [...start];
    for (const [link, scale] of scalesOf(meeting, start))
      this.standings.set(link, { scale, premium: 0, movement: scale.quantity / 2, tuning: 1 });
    for (const seat of meeting.upstream) {
      const partners = new Set(seat.ends.flatMap(({ link }) => link.ends.map((end) => end.seat)));
      const wave = this.waves.find((seats) => !seats.some((other) => partners.has(other)));
      if (wave) wave.push(seat);
      else this.waves.push([seat]);
    }
  }

  /** Goes on from these proposals and the present prices, and leaves this one as it is. */
  branch(proposals = this.proposals): Bargaining {
    const branch = new Bargaining(this.meeting, proposals, this.aim, this.rangeOf);
    for (const [link, { scale, premium }] of this.standings)
      branch.standings.set(link, { scale: { ...scale }, premium, movement: scale.quantity / 10, tuning: 1 });
    return branch;
  }

  /** One round. The firmer it is, the less members stray from what their partners propose. */
  async round(setups: Setups, firmness: number): Promise<Unrest> {
    const { meeting, proposals } = this;
    const before = [...proposals];
    meeting.nextRound();
    for (const wave of this.waves) {
      await inParallel(wave, async (seat) => {
        const answer = await meeting.ask(seat, this.questionTo(seat, setups, firmness, proposals));
        if ('cannot' in answer) return;
        for (const [{ index }, quantity] of zip(seat.ends, answer.quantities)) proposals[index] = quantity;
      });
    }
    const sum = { unrest: 0, traded: 0 };
    for (const [link, standing] of this.standings) {
      const { ends, shared } = link;
      const { scale } = standing;
      const excess = excessAt(link, proposals);
      const apart = Math.abs(excess);
      const moved = Math.max(...ends.map((end) => Math.abs(quantityAt(proposals, end) - quantityAt(before, end))));
      const step = setups === 'whole' ? PRICE_STEP.whole : PRICE_STEP.smooth;
      standing.premium -= (step * this.stiffnessOf(link, firmness) * excess) / (ends.length - 1);
      standing.movement = Math.max(standing.movement / 2, apart, moved);
      if (setups !== 'whole') {
        const tuned =
          standing.tuning * Math.exp((TUNING.pace * (apart - moved)) / (apart + moved + 1e-6 * scale.quantity));
        standing.tuning = Math.min(TUNING.most, Math.max(TUNING.least, tuned));
      }
      const flow = Math.min(...ends.map((end) => quantityAt(proposals, end)));
      // The baseline may have little or nothing to go by.
      scale.quantity = Math.max(scale.quantity, flow / 4);
      scale.price = Math.min(scale.highestPrice, Math.max(scale.price, Math.abs(standing.premium) / 4));
      sum.unrest += scale.price * shared.when.probability * (apart + moved);
      sum.traded += scale.price * shared.when.probability * flow;
    }
    return sum;
  }

  /** Asks a member to answer `proposals`. A `toll` is a part of the usual price, charged for each unit that it changes. */
  questionTo(seat: Seat, setups: Setups, firmness: number, proposals: Quantities, toll = 0): QuestionTo<'propose'> {
    const ranges = seat.ends.map((end) => this.reachOf(end, proposals));
    const each = (valueAt: (end: End) => number): number[] => seat.ends.map(valueAt);
    const tollAt = ({ link }: End): number => toll * this.standings.of(link).scale.price;
    return {
      ask: 'propose',
      aim: this.aim,
      setups: Array.isArray(setups) ? ownOf(seat, setups) : setups,
      least: ranges.map(({ least }) => least),
      most: ranges.map(({ most }) => most),
      premiums: each((end) => {
        const premium = end.sign * this.standings.of(end.link).premium;
        return 'lane' in end.link.shared ? premium + this.forKeeping(end.link) - LEANING * tollAt(end) : premium;
      }),
      targets: each((end) => Math.max(0, quantityAt(proposals, end) - end.sign * excessAt(end.link, proposals))),
      stiffness: each(({ link }) => this.stiffnessOf(link, firmness)),
      grain: each(({ link }) => {
        const { scale, movement } = this.standings.of(link);
        if (setups === 'whole') return GRAIN.whole * scale.quantity;
        return Math.max(GRAIN.least * scale.quantity, GRAIN.ofMovement * movement);
      }),
      tolls: each(tollAt),
    };
  }

  /** Where the aim is to keep orders, each end earns half an order's value. One without a price still counts a little. */
  private forKeeping(link: Link): number {
    const { shared } = link;
    if (this.aim !== 'orders' || !('lane' in shared)) return 0;
    return (shared.lane.paid[shared.when.period] || 1e-3 * this.standings.of(link).scale.price) / 2;
  }

  private stiffnessOf(link: Link, firmness: number): number {
    const { scale, tuning } = this.standings.of(link);
    return (firmness * tuning * scale.price) / scale.quantity;
  }

  /** A model needs a finite limit, so a lane gets one well above what its ends propose. */
  private reachOf(end: End, proposals: Quantities): Range {
    const { shared, total, ends } = end.link;
    const { least, most } = this.rangeOf(end);
    if ('market' in shared) return { least, most: Math.min(most, total) };
    const { capacity, lotSize, minimum } = shared.lane;
    const proposed = Math.max(least, ...ends.map((each) => quantityAt(proposals, each)));
    const reach = proposed + lotSize + minimum + this.reach * this.standings.of(end.link).scale.quantity;
    return { least, most: Math.min(most, during(capacity, shared.when), reach) };
  }
}

/** How much more is offered than wanted, or taken on than there is. */
function excessAt({ ends, total }: Link, proposals: Quantities): number {
  return sumOf(ends, (end) => end.sign * quantityAt(proposals, end)) - total;
}
