import { last, type Some } from '@chainplan/lists';
import type { Bargaining, Setups, Unrest } from './bargaining.js';
import { close } from './closing.js';
import { gatherings } from './gathering.js';
import type { Meeting, Quantities } from './meeting.js';
import type { ValuedDeal } from './valuing.js';

const FIRMNESS = 0.3;
/** Rounds between two attempts to close a deal, and the most such stretches. */
const STRETCH = { rounds: 30, most: 20, mostWhenPolishing: 4, mostWithoutDeal: 4 };
/** The search ends when its unrest is this part of the gain. What is then still to be won is a few tenths of that. */
const CALM = 0.01;
/** Without a gain, it ends when the unrest is this part of all that is traded. */
const STILL = 1e-5;

/**
 * An attempt starts from the best deal, or afresh from rounds with fractions. In those, a short `reach` spreads a
 * lane's fixed cost over little more than its flow, so that small flows die out and the rest gather.
 */
const ATTEMPTS = [{ reach: 0.5 }, { reach: 0.15 }, { reach: 1.2 }, {}, { reach: 0.3 }] as { reach?: number }[];
/** A reach over which a fixed cost all but vanishes. */
const FAR = 1e4;
const ROUNDS_WITH_FRACTIONS = 25;
/** The rounds with whole numbers grow ever firmer. */
const WHOLE_ROUNDS: Some<number> = [0.4, 0.55, 0.75, 1, 1.3];

/** Looks for the best deal. It keeps the best that all members have confirmed, so it can stop at any round. */
export class Search {
  /** The bargaining that led to the best deal, with its prices. */
  private bestPrices?: Bargaining;

  constructor(
    public best: ValuedDeal | undefined,
    private readonly value: (quantities: Quantities) => Promise<ValuedDeal | undefined>,
    private readonly shouldStop: () => boolean,
    private readonly onDeal: (best: ValuedDeal) => void,
  ) {}

  /** Without setups and lots, the rounds converge on the best plan. */
  async smooth(bargaining: Bargaining, setups: Setups = 'fractions', stretches = STRETCH.most): Promise<void> {
    for (let stretch = 0; stretch < stretches && !this.shouldStop(); stretch++) {
      const { unrest, traded } = await this.rounds(bargaining, setups, STRETCH.rounds);
      const deal = await this.offer(bargaining, setups, FIRMNESS);
      if (unrest <= Math.max(CALM * Math.abs(deal?.gain ?? 0), STILL * traded)) return;
      if (!this.best && stretch + 1 >= STRETCH.mostWithoutDeal) return;
    }
  }

  /** With them, members first settle on setups, and then on the best quantities for those. */
  async lumpy(relaxed: Bargaining): Promise<void> {
    await this.rounds(relaxed, 'fractions', STRETCH.rounds);
    for (const [attempt, { reach }] of ATTEMPTS.entries()) {
      if (attempt > 0 && this.shouldStop()) return;
      const whole = await this.startOf(relaxed, reach);
      for (const [round, firmness] of WHOLE_ROUNDS.entries())
        if (round === 0 || !this.shouldStop()) await whole.round('whole', firmness);
      const deal = await this.offer(whole, 'whole', last(WHOLE_ROUNDS));
      if (!deal || this.shouldStop()) continue;
      const kept = whole.branch(deal.quantities);
      await this.rounds(kept, deal.quantities, STRETCH.rounds);
      await this.offer(kept, deal.quantities, FIRMNESS);
    }
    if (!(this.best && this.best.gain > 0)) await this.fromNothing(relaxed);
    if (!(this.best && this.best.gain > 0)) await this.gather(relaxed.meeting);
    const start = this.best?.quantities;
    if (start) await this.smooth((this.bestPrices ?? relaxed).branch(start), start, STRETCH.mostWhenPolishing);
  }

  /** Where the baseline trades nothing, no flow is known over which to spread a fixed cost, and so none starts. */
  private async fromNothing(relaxed: Bargaining): Promise<void> {
    if (this.shouldStop()) return;
    const open = relaxed.branch();
    open.reach = FAR;
    await this.rounds(open, 'fractions', 2 * STRETCH.rounds);
    await this.offer(open, 'fractions', FIRMNESS);
  }

  private async gather(meeting: Meeting): Promise<void> {
    for (const gathering of gatherings(meeting)) {
      const draft = this.best && !this.shouldStop() && gathering(this.best.quantities);
      const deal = draft && (await this.value(draft));
      if (!deal || deal.gain <= (this.best?.gain ?? 0)) continue;
      this.best = deal;
      this.onDeal(deal);
    }
  }

  private async startOf(relaxed: Bargaining, reach?: number): Promise<Bargaining> {
    if (reach === undefined) return (this.bestPrices ?? relaxed).branch(this.best?.quantities);
    const gathering = relaxed.branch();
    gathering.reach = reach;
    await this.rounds(gathering, 'fractions', ROUNDS_WITH_FRACTIONS);
    return gathering.branch();
  }

  private async rounds(bargaining: Bargaining, setups: Setups, count: number): Promise<Unrest> {
    let latest = { unrest: Infinity, traded: 0 };
    for (let round = 0; round < count && !this.shouldStop(); round++) {
      latest = await bargaining.round(setups, FIRMNESS);
      if (latest.unrest <= 1e-3 * STILL * latest.traded) break;
    }
    return latest;
  }

  private async offer(bargaining: Bargaining, setups: Setups, firmness: number): Promise<ValuedDeal | undefined> {
    const quantities = await close(bargaining, setups, firmness);
    const deal = quantities && (await this.value(quantities));
    if (deal && deal.gain > (this.best?.gain ?? -Infinity)) [this.best, this.bestPrices] = [deal, bargaining];
    if (this.best) this.onDeal(this.best);
    return deal;
  }
}
