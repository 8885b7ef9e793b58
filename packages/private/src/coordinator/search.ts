import type { Bargaining, Setups, Unrest } from './bargaining.js';
import { close } from './closing.js';
import type { Quantities } from './table.js';
import type { ValuedDeal } from './valuing.js';

const FIRMNESS = 0.3;
/** Rounds between two attempts to close a deal, and the most such stretches. */
const STRETCH = { rounds: 30, most: 20, mostWhenPolishing: 2, mostWithoutDeal: 4 };
/** The search ends when its unrest is this part of the gain. What is then still to be won is a few tenths of that. */
const CALM = 0.01;
/** Without a gain, it ends when the unrest is this part of all that is traded. */
const STILL = 1e-5;

/** Rounds with fractions, which find prices for the rounds with whole numbers. */
const ROUNDS_FOR_PRICES = 40;
/** Each attempt has rounds with whole numbers that grow ever firmer. Some start from the best deal, and some afresh. */
const ATTEMPTS = [
  { from: 'prices', rounds: 8, firmness: [0.3, 1] },
  { from: 'best', rounds: 4, firmness: [0.5, 1.5] },
  { from: 'prices', rounds: 10, firmness: [0.15, 1.5] },
  { from: 'best', rounds: 5, firmness: [0.3, 1.5] },
] as const;
const ROUNDS_WITH_KEPT_SETUPS = 20;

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
    await this.rounds(relaxed, 'fractions', ROUNDS_FOR_PRICES);
    for (const [attempt, { from, rounds, firmness }] of ATTEMPTS.entries()) {
      if (attempt > 0 && this.shouldStop()) return;
      const whole =
        from === 'best' && this.bestPrices ? this.bestPrices.branch(this.best!.quantities) : relaxed.branch();
      const [first, last] = firmness;
      for (let round = 0; round < rounds && (round === 0 || !this.shouldStop()); round++)
        await whole.round('whole', first * (last / first) ** (round / (rounds - 1)));
      const deal = await this.offer(whole, 'whole', last);
      if (!deal || this.shouldStop()) continue;
      const kept = whole.branch(deal.quantities);
      await this.rounds(kept, deal.quantities, ROUNDS_WITH_KEPT_SETUPS);
      await this.offer(kept, deal.quantities, FIRMNESS);
    }
    const start = this.best?.quantities;
    if (start) await this.smooth((this.bestPrices ?? relaxed).branch(start), start, STRETCH.mostWhenPolishing);
  }

  private async rounds(bargaining: Bargaining, setups: Setups, count: number): Promise<Unrest> {
    let last = { unrest: Infinity, traded: 0 };
    for (let round = 0; round < count && !this.shouldStop(); round++) {
      last = await bargaining.round(setups, FIRMNESS);
      if (last.unrest <= 1e-3 * STILL * last.traded) break;
    }
    return last;
  }

  private async offer(bargaining: Bargaining, setups: Setups, firmness: number): Promise<ValuedDeal | undefined> {
    const quantities = await close(bargaining, setups, firmness);
    const deal = quantities && (await this.value(quantities));
    if (deal && deal.gain > (this.best?.gain ?? -Infinity)) [this.best, this.bestPrices] = [deal, bargaining];
    if (this.best) this.onDeal(this.best);
    return deal;
  }
}
