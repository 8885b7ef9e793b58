import { zip } from '@chainplan/lists';
import {
  arrivesInTime,
  type Lane,
  type Limit,
  limitedBy,
  type NoPlan,
  type Range,
  TimeBudget,
  total,
} from '@chainplan/planning';
import { type ChainCase, msg } from '@chainplan/tables';
import type { Agreement } from '../messages.js';
import type { SharedQuantity } from '../shared-quantities.js';
import { Bargaining } from './bargaining.js';
import { close } from './closing.js';
import { orderAndConfirm, type Ordering } from './ordering.js';
import { Search } from './search.js';
import { type Channel, type End, Meeting, quantityAt } from './meeting.js';
import { agreementOf, type Deal, dealFor, type ValuedDeal, valueDeal } from './valuing.js';

export interface Baseline extends Deal, Omit<Ordering, 'orders' | 'doubts'> {
  /** How far the gaps of the members' solves may have moved its total. */
  doubt: number;
}

export interface SearchOptions {
  /** Seconds. A round that has begun ends, and members then get one more try at a deal. */
  timeLimit?: number;
  /** Ends the search as the time limit does. */
  enough?: AbortSignal;
  /** Bounds on lanes between members. With any bounds, here or at an agent, the baseline may be no answer. */
  limits?: readonly Limit[];
  /** An earlier deal to start from. */
  from?: Deal;
  /** After each try at a deal, with the best gain so far. */
  onGain?: (point: { round: number; gain: number }) => void;
}

/** The rounds that keep unsettled orders: how many with fractions, then with whole numbers, and how firm. */
const KEEPING = { rounds: 40, wholeRounds: 4, firmness: 1 };
const ANY: Range = { least: 0, most: Infinity };

/** Leads the members to a plan. It knows the common terms, and of each member only what its agent answers. */
export class Coordinator {
  private readonly meeting: Meeting;

  constructor(terms: ChainCase, channel: Channel, onRound?: (round: number) => void) {
    this.meeting = new Meeting(terms, channel, onRound);
  }

  get rounds(): number {
    return this.meeting.rounds;
  }

  /** A deal as it touches one member. */
  agreementOf(member: string, deal: Deal): Agreement {
    return agreementOf(this.meeting.seatOf(member), deal);
  }

  /** What a deal ships between members, and delivers in shared markets, by the quantity and the member whose it is. */
  flowsOf({ delivered }: Deal): { member: string; shared: SharedQuantity; quantity: number }[] {
    return this.meeting.ends.flatMap((end) =>
      end.sign > 0
        ? { member: end.seat.company.id, shared: end.link.shared, quantity: quantityAt(delivered, end) }
        : [],
    );
  }

  /** What the members reach by ordering and confirming. */
  async baseline(): Promise<Baseline | NoPlan> {
    const ordering = await orderAndConfirm(this.meeting);
    if ('company' in ordering) {
      const { id, name } = ordering.company;
      const message = msg('{name} has no feasible plan of its own.', { name });
      return { status: 'infeasible', message, company: id, breaches: [] };
    }
    const { orders, doubts, ...facts } = ordering;
    const deal =
      (ordering.settled ? await this.confirmed(orders) : undefined) ??
      (await this.keepOrders(ordering, false)) ??
      // Demand that must be met may need more than was last ordered.
      (await this.keepOrders(ordering, true));
    if (deal) {
      const doubt = total(zip(doubts, deal.doubts).map((both) => Math.max(...both)));
      return { quantities: deal.quantities, delivered: deal.delivered, ...facts, doubt };
    }
    const message = msg('Orders do not settle, and the agents found no flows that all can carry out.');
    return { status: 'unknown', message, breaches: [] };
  }

  /** The best deal that is found. Without bounds there always is one, and it is never worse than the baseline. */
  async improve(baseline: Baseline, options: SearchOptions = {}): Promise<ValuedDeal | undefined> {
    const { meeting } = this;
    const { limits = [], from = baseline, enough, onGain } = options;
    const budget = new TimeBudget(options.timeLimit);
    const { shipped } = limitedBy(meeting.chain, limits);
    const { lanes, decisionPoints } = meeting.chain;
    const asksTooLate = (lane: Lane): boolean =>
      decisionPoints.some((when) => !arrivesInTime(meeting.chain, lane, when) && shipped(lane, when).least > 0);
    if (lanes.some(asksTooLate)) return undefined;
    const rangeOf = ({ link: { shared } }: End): Range => ('lane' in shared ? shipped(shared.lane, shared.when) : ANY);
    const keepsLimits = (quantities: number[]): boolean =>
      zip(meeting.ends.map(rangeOf), quantities).every(
        ([{ least, most }, quantity]) => least <= quantity + 1e-6 && quantity <= most + 1e-6,
      );
    const value = async (quantities: number[]): Promise<ValuedDeal | undefined> => {
      const deal = keepsLimits(quantities) ? await dealFor(meeting, quantities) : undefined;
      return deal && valueDeal(meeting, baseline, deal);
    };

    const start = (await value(from.quantities)) ?? (from === baseline ? undefined : await value(baseline.quantities));
    const report = ({ gain }: ValuedDeal): void => onGain?.({ round: meeting.rounds, gain });
    if (start) report(start);
    const search = new Search(start, value, () => budget.left === 0 || !!enough?.aborted, report);
    const bargaining = new Bargaining(meeting, from.quantities, 'profit', rangeOf);
    if (meeting.links.length > 0) await (baseline.lumpy ? search.lumpy(bargaining) : search.smooth(bargaining));
    return search.best;
  }

  private async confirmed(quantities: number[] | undefined): Promise<ValuedDeal | undefined> {
    const deal = quantities && (await dealFor(this.meeting, quantities));
    return deal && valueDeal(this.meeting, deal, deal);
  }

  /** Keeps as much of the last orders, by value, as the members can. Their costs play no part in it. */
  private async keepOrders({ orders, lumpy }: Ordering, mayExceed: boolean): Promise<ValuedDeal | undefined> {
    const bargaining = new Bargaining(this.meeting, orders, mayExceed ? 'profit' : 'orders', (end) => {
      const ordered = quantityAt(orders, end);
      if ('market' in end.link.shared) return { least: ordered, most: ordered };
      return mayExceed ? ANY : { least: 0, most: ordered };
    });
    const { rounds, wholeRounds, firmness } = KEEPING;
    for (let round = 0; round < (mayExceed ? 0 : rounds); round++) await bargaining.round('fractions', firmness);
    for (let round = 0; round < (lumpy ? wholeRounds : 0); round++) await bargaining.round('whole', firmness);
    return this.confirmed(await close(bargaining, lumpy ? 'whole' : 'fractions', firmness));
  }
}
