import { isSolved, type NoSolution, type Solution, solve } from '@chainplan/solver';
import { inEachLanguage, text } from '@chainplan/tables';
import { type Chain, type Company, type DecisionPoint, joinsCompanies, type Lane } from '../chain/chain.js';
import { replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { whyNoPlan } from '../explain/why-no-plan.js';
import { formulate, takeDecisions } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import { ANY, exactly, type Range, wholeChain } from '../model/scope.js';
import { Decisions } from '../plan/decisions.js';
import { isNoPlan, NONE_IN_TIME, type NoPlan, type PlanOptions, rejected } from '../solve-chain.js';
import { TimeBudget } from '../time-budget.js';
import { OrderBook } from './order-book.js';
import { planningOrder } from './planning-order.js';

const MOST_ROUNDS = 10;
/** Seconds that a solve gets even when the time is spent: nothing can be shared without a whole baseline. */
const LEAST_TIME = 0.25;
/** A solve that finds no plan in its time is tried again with these multiples of it. */
const PATIENCE = [1, 8, 64];
/** Which orders are kept needs no proof to the last unit. */
const CLOSING_GAP = 1e-3;
/** A unit beyond the orders counts against the closing solve this many times its value. */
const EXCESS_PENALTY = 100;

export interface Baseline {
  replay: Replay;
  rounds: number;
  /** Every order was confirmed, so no closing solve was needed. */
  settled: boolean;
  /** Neither a company's solve nor the rounds were cut short by the time limit. */
  proven: boolean;
}

export type BaselineOptions = Omit<PlanOptions, 'onProgress'> & { onRound?: (round: number) => void };

type Edge = (lane: Lane, when: DecisionPoint) => Range;

/** What companies reach by ordering and confirming, each for its own profit. */
export function findBaseline(chain: Chain, options: BaselineOptions): Promise<Baseline | NoPlan> {
  return new BaselineSearch(chain, options).run();
}

class BaselineSearch {
  private readonly book: OrderBook;
  private readonly order: Company[];
  private readonly budget: TimeBudget;
  private readonly plan: Decisions;
  private proven = true;

  constructor(
    private readonly chain: Chain,
    private readonly options: BaselineOptions,
  ) {
    this.book = new OrderBook(chain);
    this.order = planningOrder(chain);
    this.budget = new TimeBudget(options.timeLimit);
    this.plan = new Decisions(chain);
  }

  async run(): Promise<Baseline | NoPlan> {
    const { book } = this;
    let rounds = 0;
    do {
      this.options.onRound?.(rounds + 1);
      for (const company of this.order) {
        if (!book.tell(company)) continue;
        const formulation = this.alone(company, (lane, when) => book.rangeFor(company, lane, when));
        const solution = await this.solve(formulation, this.options.gap, rounds > 0 ? this.plan : undefined);
        if (!isSolved(solution)) return this.noPlanFor(company, formulation, solution);
        book.record(company, takeDecisions(formulation, solution, this.plan));
      }
    } while (++rounds < MOST_ROUNDS && !book.isSettled && this.budget.left > 0);
    if (rounds < MOST_ROUNDS && !book.isSettled) this.proven = false;

    const settled = book.isSettled;
    const replay = settled ? replayPlan(this.chain, this.plan) : await this.close();
    if (isNoPlan(replay)) return replay;
    return replay.breaches.length > 0 ? rejected(replay.breaches) : { replay, rounds, settled, proven: this.proven };
  }

  /** Keeps as much of the last orders, by value, as is physically possible. Each company then plans for those flows. */
  private async close(): Promise<Replay | NoPlan> {
    const { chain, plan } = this;
    const gap = Math.max(CLOSING_GAP, this.options.gap ?? 0);
    let closing = this.keepingOrders(false);
    let kept = await this.solve(closing, gap);
    // Demand that must be met may need more than was last ordered.
    if (kept.status === 'infeasible') kept = await this.solve((closing = this.keepingOrders(true)), gap);
    if (!isSolved(kept)) return this.noPlanAtClosing(closing, kept);
    takeDecisions(closing, kept, plan);

    for (const company of this.order) {
      const formulation = this.alone(company, (lane, { moments }) =>
        exactly(plan.shipments.get(lane, moments[0]!.index)),
      );
      const solution = await this.solve(formulation, this.options.gap, plan);
      // Should rounding make the fixed flows look impossible, the company's part of the closing solve stands.
      if (isSolved(solution)) takeDecisions(formulation, solution, plan);
    }
    return replayPlan(chain, plan);
  }

  private keepingOrders(mayExceed: boolean): Formulation {
    const { chain, book } = this;
    const shipped = betweenCompanies((lane, when) => (mayExceed ? ANY : { least: 0, most: book.ordered(lane, when) }));
    const closing = formulate(chain, { ...wholeChain(chain), alone: true, shipped });
    const { model } = closing;
    model.clearObjective();
    // An order without a price still counts for a little, or the solve would be free to drop it.
    const leastValue =
      1e-3 * book.lanes.reduce((least, { paid }) => Math.min(least, ...paid.filter((price) => price > 0)), 1e3);
    for (const lane of book.lanes) {
      for (const when of chain.decisionPoints) {
        const value = (lane.paid[when.period] || leastValue) * when.probability;
        model.earn(closing.shipped(lane, when).times(value));
        if (!mayExceed) continue;
        const excess = model.variable();
        model.atMost(closing.shipped(lane, when).minus(excess), book.ordered(lane, when), {
          rule: 'laneUse',
          subject: lane,
          when,
        });
        model.spend(excess.times(EXCESS_PENALTY * value));
      }
    }
    return closing;
  }

  private alone(company: Company, edge: Edge): Formulation {
    return formulate(this.chain, { members: new Set([company]), alone: true, shipped: betweenCompanies(edge) });
  }

  /** Two threads would break ties by which is sooner, and the rounds would widen that far beyond the gap. */
  private async solve(
    formulation: Formulation,
    gap = this.options.gap,
    from?: Decisions,
  ): Promise<Solution | NoSolution> {
    const { solver, signal } = this.options;
    const seconds = Math.max(LEAST_TIME, this.budget.left / (this.order.length + 1));
    const start = from && formulation.startFrom(from);
    for (const multiple of PATIENCE) {
      const timeLimit = seconds * multiple;
      const result = await solve(formulation.model, { solver, signal, gap, start, timeLimit, oneThread: true });
      signal?.throwIfAborted();
      if (result.status === 'feasible') this.proven = false;
      if (result.status !== 'unknown') return result;
    }
    return { status: 'unknown', bound: null };
  }

  private async noPlanFor(company: Company, { scope }: Formulation, { status }: NoSolution): Promise<NoPlan> {
    if (status !== 'infeasible') return { ...NONE_IN_TIME, company: company.id };
    const sellers = this.book
      .sellersThatCut(company)
      .map(({ name }) => name)
      .join(', ');
    const given = sellers
      ? text(` with what is confirmed by ${sellers}`, ` con lo confirmado por ${sellers}`)
      : text('', '');
    const lacks = text('has no feasible plan of its own', 'no tiene un plan propio factible');
    const message = inEachLanguage((language) => `${company.name} ${lacks[language]}${given[language]}.`);
    return { status, message, company: company.id, ...(await whyNoPlan({ chain: this.chain, scope }, this.options)) };
  }

  private async noPlanAtClosing(closing: Formulation, { status }: NoSolution): Promise<NoPlan> {
    if (status !== 'infeasible') return NONE_IN_TIME;
    const message = text(
      'Orders do not settle, and no flows between the companies keep every rule.',
      'Los pedidos no se estabilizan, y ningún flujo entre las empresas cumple todas las reglas.',
    );
    return { status, message, ...(await whyNoPlan(closing, this.options)) };
  }
}

function betweenCompanies(edge: Edge): Edge {
  return (lane, when) => (joinsCompanies(lane) ? edge(lane, when) : ANY);
}
