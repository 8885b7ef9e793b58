import { isSolved, type NoSolution, TimeBudget } from '@chainplan/solver';
import { inEachLanguage, msg } from '@chainplan/tables';
import { type Chain, type Company, joinsCompanies } from '../chain/chain.js';
import { chainProfit, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { whyNoPlan } from '../explain/why-no-plan.js';
import { isNoPlan, NONE_IN_TIME, type NoPlan, type PlanOptions, rejected } from '../find-plan.js';
import { takeDecisions } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import { ANY, exactly, type Scope } from '../model/scope.js';
import { tidy } from '../numbers.js';
import { Decisions } from '../plan/decisions.js';
import { mostRevenue } from '../sharing/most-revenue.js';
import { Doubt } from './doubt.js';
import { keepingOrders } from './keep-orders.js';
import { LoadBook } from './load-book.js';
import { limitedLanes, type LoadLimit } from './load-limits.js';
import { decisionsSlot, groupSlot, type Memory, pack, unpack, valueSlot } from './memory.js';
import { withModesChosen } from './modes.js';
import { isShort, OrderBook } from './order-book.js';
import { type Edge, OwnPlans, type OwnScope, scopeAlone, type Worth } from './own-plans.js';
import { Pace } from './pace.js';
import { pacedSolve } from './paced-solve.js';
import { planningOrder } from './planning-order.js';
import { promisesOf } from './promises.js';

/** Which orders are kept needs no proof to the last unit. */
const CLOSING_GAP = 1e-3;
/** Rounds of taking less. After these, nothing is traded. */
const MOST_WITHDRAWALS = 20;
/** How often runners offer again the room that shippers have left unused after a cut. */
const MOST_OFFERS = 2;
const CENT = 0.01;

export interface BaselineFacts {
  rounds: number;
  /** Every order was confirmed, so no closing solve was needed. */
  settled: boolean;
  /** Neither a company's solve nor the rounds were cut short by the time limit. */
  proven: boolean;
}

export interface Baseline extends BaselineFacts {
  replay: Replay;
  /** Time ran out before the orders settled, so this plan is valid but says little of what the companies could reach. */
  isUnfinished: boolean;
  /** How far its total may be from the true one, in a chain that could earn `best`. Infinite when it is unfinished. */
  doubt: (best: number) => number;
  /** No baseline's total is less. */
  floor: number;
  /** By commitment, where there is any: what its seller has cut from the orders of the span's firm periods. */
  cut: [id: string, quantity: number][];
  /** Time ran out while the rounds still helped. */
  isInterrupted: boolean;
  /** A search that goes on `from` this gives this baseline, without a solve. */
  state: () => string;
}

export type BaselineOptions = Omit<PlanOptions, 'onProgress'> & {
  onRound?: (round: number) => void;
  loadLimits?: readonly LoadLimit[];
  /** A state of an earlier search of this chain, from which to go on. */
  from?: string;
  /** Hears the state after each round. It is sure while no solve has been cut short. */
  afterRound?: (state: string, isSure: boolean) => Promise<void>;
};

type Ending = Pick<Baseline, 'settled' | 'isUnfinished' | 'isInterrupted'>;

/**
 * What companies reach by ordering and confirming, each for its own profit. A brisk search gets the orders settled. If
 * it had to cut solves short and there is time, a second one shares that time among them.
 */
export async function findBaseline(chain: Chain, options: BaselineOptions): Promise<Baseline | NoPlan> {
  const brisk = Pace.brisk(options.timeLimit, chain.companies.length);
  const first = await new BaselineSearch(chain, options, brisk).run();
  const thorough = brisk.thorough();
  if (!thorough || (!isNoPlan(first) && first.proven)) return first;
  const second = await new BaselineSearch(chain, options, thorough, !isNoPlan(first)).run();
  if (isNoPlan(first) || isNoPlan(second)) return isNoPlan(first) ? second : first;
  return isSurer(first, second) ? first : second;
}

/** The one that leaves less doubt. Of two that leave all, the one that earns more. */
export function isSurer(one: Baseline, other: Baseline): boolean {
  if (other.proven) return false;
  const best = mostRevenue(one.replay.chain);
  const [doubt, rival] = [one.doubt(best), other.doubt(best)];
  return doubt === rival ? chainProfit(one.replay) > chainProfit(other.replay) : doubt < rival;
}

class BaselineSearch {
  private readonly book: OrderBook;
  private readonly loads: LoadBook;
  private readonly order: Company[];
  private readonly plans: OwnPlans;
  private readonly doubt = new Doubt();
  private rounds = 0;
  /** Another round is worth it. */
  private isHelping = true;
  private ending?: Ending;

  constructor(
    private readonly chain: Chain,
    private readonly options: BaselineOptions,
    private readonly pace: Pace,
    /** There is a baseline already, so an unfinished one is not worth closing. */
    private readonly isSecond = false,
  ) {
    this.book = new OrderBook(chain, () => this.doubt.isCutShort);
    this.loads = new LoadBook(chain, limitedLanes(chain, options.loadLimits ?? []));
    this.order = planningOrder(chain);
    this.plans = new OwnPlans(chain, options);
    if (options.from !== undefined) unpack(this.memory, options.from);
  }

  async run(): Promise<Baseline | NoPlan> {
    const { chain, doubt } = this;
    const ending = this.ending ?? (await this.search());
    if (isNoPlan(ending)) return ending;
    const { isUnfinished } = (this.ending = ending);
    const replay = replayPlan(chain, this.plans.decisions);
    if (replay.breaches.length > 0) return rejected(replay.breaches);
    const ofNothing = chainProfit(this.plans.nothing);
    return {
      replay,
      rounds: this.rounds,
      ...ending,
      proven: !isUnfinished && !doubt.isCutShort,
      state: () => pack(this.memory),
      doubt: (best) => (isUnfinished ? Infinity : doubt.inMoney(Math.abs(best - ofNothing))),
      floor: Math.min(doubt.floor, chainProfit(replay)),
      cut: chain.commitments
        .map((each): [string, number] => [each.id, tidy(this.book.cutUnder(each, replay.decisions))])
        .filter(([, cut]) => cut),
    };
  }

  private async search(): Promise<Ending | NoPlan> {
    const { doubt, options, plans } = this;
    const end = await this.negotiate(() => options.afterRound?.(pack(this.memory), !doubt.isCutShort));
    if (typeof end !== 'string') return end;
    const [settled, isInterrupted] = [end === 'settled', end === 'outOfTime'];
    if (isInterrupted && this.isSecond) return NONE_IN_TIME;
    const isUnfinished = settled ? doubt.isBlind || !(await this.fillUnusedRoom()) : isInterrupted || doubt.isCutShort;
    const failure = settled ? undefined : await this.close();
    if (failure && (failure !== NONE_IN_TIME || !plans.mayAllDoNothing)) return failure;
    if (!failure && !isUnfinished && (settled || !this.givesUp)) return { settled, isUnfinished, isInterrupted };
    if (failure || plans.areWorseThanNothing) plans.decisions.copyFrom(plans.nothing.decisions);
    return { settled, isUnfinished: true, isInterrupted };
  }

  private get memory(): Memory {
    return {
      book: groupSlot(this.book.memory),
      loads: groupSlot(this.loads.memory),
      doubt: groupSlot(this.doubt.memoryOf(this.chain.companies)),
      plans: decisionsSlot(this.plans.decisions),
      search: valueSlot(
        () => ({ rounds: this.rounds, isHelping: this.isHelping, ending: this.ending }),
        (saved) => Object.assign(this, saved),
      ),
    };
  }

  /** There is no time to go on, and no need to: doing nothing is a valid plan, though it says nothing of the baseline. */
  private get givesUp(): boolean {
    return this.pace.isOver && this.plans.mayAllDoNothing;
  }

  private async replan(scope: OwnScope): Promise<Worth | NoSolution> {
    const watch = new TimeBudget();
    const worth = await this.plans.replan(scope, this.pace.next, this.doubt.notWorthAChange(scope.company));
    if (!('status' in worth) && worth.isCutShort) this.pace.noteCutShort(watch.spent);
    return worth;
  }

  private get isSettled(): boolean {
    const { book, chain, loads, plans } = this;
    if (!book.isSettled || !loads.fits) return false;
    if (chain.commitments.length === 0) return true;
    return !replayPlan(chain, plans.decisions).breaches.some(({ rule }) => rule === 'commitmentLeast');
  }

  /**
   * With thousands of orders, a few may be moved a little in every round. Nobody orders them again where they are too
   * few to matter beside the gaps, or a second search has used up its solves. Their part then counts as doubt.
   */
  private stopReordering(): void {
    const { book, doubt, loads, pace, plans } = this;
    if (!doubt.isCutShort || !plans.mayAllDoNothing || !loads.fits || book.isSettled) return;
    const part = book.partUnconfirmed;
    if (!doubt.dwarfs(part) && !pace.isOverdue) return;
    book.holdShortLanes();
    doubt.noteShared(part, true);
  }

  /** Rounds of ordering, confirming and carrying, for as long as they help. */
  private async negotiate(afterRound?: () => unknown): Promise<'settled' | 'stuck' | 'outOfTime' | NoPlan> {
    const { book, loads, order, plans } = this;
    while (this.isHelping) {
      this.rounds++;
      this.options.onRound?.(this.rounds);
      const failure = await this.round(true);
      if (failure?.status === 'unknown' && plans.mayAllDoNothing) return 'outOfTime';
      // A cut in proportion takes no heed of demand that must be met. The closing solve does.
      if (failure) return failure.status === 'infeasible' && loads.hasCut ? 'stuck' : failure;
      this.isHelping = book.nextRound(!loads.fits || order.some((company) => loads.hasNewsFor(company)));
      if (this.isHelping) this.stopReordering();
      await afterRound?.();
      if (!this.pace.hasTimeForRound) break;
    }
    if (this.isSettled) return 'settled';
    return this.isHelping ? 'outOfTime' : 'stuck';
  }

  /** Runners offer again what settled plans leave unused. Those plans stand unless new ones settle. False if time ran out. */
  private async fillUnusedRoom(): Promise<boolean> {
    const { decisions } = this.plans;
    for (let offer = 0; offer < MOST_OFFERS && this.loads.offerUnusedRoom(); offer++) {
      const settled = decisions.copy();
      this.isHelping = true;
      const end = await this.negotiate();
      if (end === 'settled') continue;
      decisions.copyFrom(settled);
      return end === 'stuck';
    }
    return true;
  }

  /** A company sells at most what was ordered. It orders, and moves between its sites, at most what there is room for. */
  private scopeOf(company: Company): OwnScope {
    const { book, loads } = this;
    const edge: Edge = (lane, when) => {
      const { most } = joinsCompanies(lane) ? book.rangeFor(company, lane, when) : ANY;
      return { least: 0, most: lane.buyer === company ? Math.min(most, loads.roomOn(lane, when)) : most };
    };
    return scopeAlone(company, edge, loads.carried);
  }

  /** Each company that has heard news plans again. Then the runners carry what is asked. */
  private async round(withPromises: boolean): Promise<NoPlan | undefined> {
    const { book, chain, loads, plans } = this;
    const { solver, gap, signal } = this.options;
    for (const company of this.order) {
      if (![book.tell(company), loads.tell(company)].includes(true)) continue;
      if (this.givesUp) return NONE_IN_TIME;
      const { scope, isCutShort } = await withModesChosen(
        { chain, scope: this.scopeOf(company) },
        { solver, gap, signal, timeLimit: this.pace.next.most },
        (lane, when) => loads.roomOn(lane, when),
      );
      if (isCutShort) this.doubt.noteShared(1, true);
      const worth = await this.replan(scope);
      if ('status' in worth) return this.noPlanFor(company, scope, worth);
      const options = { solver, signal, timeLimit: this.pace.next.most };
      const promises = withPromises
        ? await promisesOf({ chain, scope: worth.scope }, plans.decisions, worth.found, options)
        : undefined;
      book.record(company, plans.decisions, promises, (lane) => loads.awaitsOthers(lane));
      this.doubt.note(company, worth, this.bindsPartners(company));
      loads.record(company, plans.decisions);
    }
    if (!loads.waitsFor(book.unanswered)) loads.runTrips(plans.decisions);
    return undefined;
  }

  /** Whether partners have to follow a company's latest plan: it buys from them, shares vehicles, or leaves an order unconfirmed. */
  private bindsPartners(company: Company): boolean {
    const { book, chain, loads, plans } = this;
    if ([...loads.lanes].some(({ seller }) => seller === company)) return true;
    return book.lanes.some(
      (lane) =>
        lane.buyer === company ||
        (lane.seller === company &&
          chain.decisionPoints.some((when) =>
            isShort(lane, plans.decisions.shipped(lane, when), book.ordered(lane, when)),
          )),
    );
  }

  /** Keeps as much of the last orders, by value, as is physically possible. Each company then plans for those flows. */
  private async close(): Promise<NoPlan | undefined> {
    const { chain, book, loads, plans } = this;
    if (this.givesUp) return NONE_IN_TIME;
    const { solver, signal } = this.options;
    const gap = Math.max(CLOSING_GAP, this.options.gap ?? 0);
    let closing = keepingOrders(chain, book, loads, false);
    const [{ most }, least] = [this.pace.next, plans.mayAllDoNothing ? 0 : -Infinity];
    let kept = await pacedSolve(closing, { soon: most, most }, { solver, signal, gap, from: plans.decisions, least });
    // Demand that must be met may need more than was last ordered.
    if (kept.status === 'infeasible')
      kept = await pacedSolve(
        (closing = keepingOrders(chain, book, loads, true)),
        { soon: most, most },
        { solver, signal, gap, least },
      );
    if (!isSolved(kept)) return this.noPlanAtClosing(closing, kept);
    this.doubt.noteShared(kept.gap ?? 1, kept.isCutShort);
    const flows = takeDecisions(closing, kept, plans.decisions).copy();
    loads.holdTo(flows);
    loads.runTrips(plans.decisions);
    const edge: Edge = (lane, when) =>
      joinsCompanies(lane) ? exactly(flows.shipped(lane, when)) : { least: 0, most: loads.roomOn(lane, when) };

    let someoneRefuses = false;
    for (const company of this.order) {
      if (this.givesUp) break;
      const worth = await this.replan(scopeAlone(company, edge, loads.carried));
      loads.record(company, plans.decisions);
      // Should rounding make the fixed flows look impossible, its part of the closing solve stands, at unknown cost.
      if ('status' in worth) this.doubt.noteShared(1, worth.status === 'unknown');
      else this.doubt.note(company, worth, false);
      someoneRefuses ||= 'found' in worth && worth.mayDoNothing && worth.found < worth.ofNothing - CENT;
    }
    loads.runTrips(plans.decisions);
    if (someoneRefuses) await this.withdraw();
    return undefined;
  }

  /** Where kept orders leave a company worse off than doing nothing, all may take less, until nobody wants to. */
  private async withdraw(): Promise<void> {
    const { book, plans } = this;
    const kept = plans.decisions.copy();
    book.forgetPlans();
    for (let round = 0; round <= MOST_WITHDRAWALS; round++) {
      book.holdTo(round < MOST_WITHDRAWALS ? plans.decisions : new Decisions(this.chain));
      if (await this.round(false)) break;
      if (this.isSettled) return;
    }
    // Someone's demand must be met, so the others have to supply it.
    plans.decisions.copyFrom(kept);
  }

  private async noPlanFor(company: Company, scope: Scope, { status }: NoSolution): Promise<NoPlan> {
    if (status !== 'infeasible') return { ...NONE_IN_TIME, company: company.id };
    const sellers = this.book
      .sellersThatCut(company)
      .map(({ name }) => name)
      .join(', ');
    const given = sellers ? msg(' with what is confirmed by {sellers}', { sellers }) : inEachLanguage(() => '');
    const lacks = msg('has no feasible plan of its own');
    const message = inEachLanguage((language) => `${company.name} ${lacks[language]}${given[language]}.`);
    return { status, message, company: company.id, ...(await whyNoPlan({ chain: this.chain, scope }, this.options)) };
  }

  private async noPlanAtClosing(closing: Formulation, { status }: NoSolution): Promise<NoPlan> {
    if (status !== 'infeasible') return NONE_IN_TIME;
    const message = msg('Orders do not settle, and no flows between the companies keep every rule.');
    return { status, message, ...(await whyNoPlan(closing, this.options)) };
  }
}
