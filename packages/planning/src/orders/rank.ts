import { groupBy } from '@chainplan/lists';
import {
  type Expression,
  isSolved,
  type LinearModel,
  type NoSolution,
  type Solution,
  solve,
  type SolveOptions,
  sum,
  TimeBudget,
} from '@chainplan/solver';
import type { CustomerOrder } from '../chain/chain.js';
import { takeDecisions } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import { sumOf } from '../numbers.js';
import { Decisions } from '../plan/decisions.js';
import { isOnTime, openIn, periodsOf } from './open.js';
import { holdService } from './service.js';

/** Of a time limit. The rest is for the search for profit. */
const RANKING_TIME = 0.5;
/** Of a time limit, for a second try at the first plan. Without one there is nothing to save time for. */
const SECOND_TRY = 0.7;
/** In the first solve, all orders of one priority weigh this much of those before them. */
const NEXT_PRIORITY = 0.1;
/** Each priority that it leaves late is solved again, so it need not be exact. */
const FIRST_GAP = 0.5;
/** Of what is left of a time limit, for a first plan that knows money; and how near its best that has to be. */
const [MONEY_TIME, MONEY_GAP] = [0.2, 0.02];
/** Decides ties for the order that is due sooner, and for one that may not be split. */
const TIE_BREAK = 1e-2;
/** Parts of an order: so much more shows that it could get more, and less than the second is a solver's noise. */
const [STEP, NOISE] = [1e-3, 1e-6];

export interface Ranking {
  /** A plan that keeps the model's rows and serves the orders as well as can be, whatever it costs. */
  plan: Decisions;
  /** No solve was cut short, so no plan serves them better. */
  isProven: boolean;
}

type Options = Pick<SolveOptions, 'solver' | 'gap' | 'signal' | 'timeLimit'>;

/**
 * Settles what each order gets and when: priority by priority with the least lateness, and then fairly among equals.
 * Money plays no part in that. The model is then held to it. `like` is a plan to start from.
 */
export async function rankOrders(
  formulation: Formulation,
  model: LinearModel,
  like: Decisions | undefined,
  options: Options,
): Promise<Ranking | NoSolution> {
  const ranking = await new Ranker(formulation, model, like, options).run();
  if ('plan' in ranking) holdService(formulation, model, ranking.plan);
  return ranking;
}

/**
 * The ranking's plan knows no money. This one earns what its setups and lots allow, in a model that is held to its
 * service: a start for the search for profit, and the answer should that find none.
 */
export async function withMoney(
  formulation: Formulation,
  model: LinearModel,
  plan: Decisions,
  { solver, signal, timeLimit = Infinity }: Options,
): Promise<Decisions> {
  if (!model.hasIntegers) return plan;
  const fixed = model.withSameRows();
  fixed.earn(model.objective);
  formulation.fixChoices(plan, fixed);
  const start = formulation.startFrom(plan);
  const options = { solver, signal, start, gap: MONEY_GAP, timeLimit: MONEY_TIME * timeLimit, oneThread: true };
  const result = await solve(fixed, options);
  return isSolved(result) ? takeDecisions(formulation, result, plan.copy()) : plan;
}

/** What is open of an order at the end of a period. */
interface Rest {
  order: CustomerOrder;
  period: number;
}

class Ranker {
  private readonly budget: TimeBudget;
  private isProven = true;
  private plan: Decisions;

  constructor(
    private readonly formulation: Formulation,
    private readonly model: LinearModel,
    private like: Decisions | undefined,
    private readonly options: Options,
  ) {
    this.plan = formulation.scope.outsiders ?? new Decisions(formulation.whole);
    this.budget = new TimeBudget(RANKING_TIME * (options.timeLimit ?? Infinity));
  }

  async run(): Promise<Ranking | NoSolution> {
    const { orders } = this.formulation.chain;
    const ranks = [...groupBy(orders, ({ priority }) => priority)].sort(([a], [b]) => a - b).map(([, rank]) => rank);
    // Mostly all orders can be on time, and then this one solve is all.
    const all = this.holding([]);
    ranks.forEach((rank, i) => all.spend(this.lateness(rank).times(NEXT_PRIORITY ** Math.min(i, 3))));
    const gap = ranks.length > 1 ? FIRST_GAP : this.options.gap;
    let first = await this.solve(all, this.budget.left / 2, gap);
    if (first.status === 'unknown')
      first = await this.solve(all, SECOND_TRY * (this.options.timeLimit ?? Infinity), gap);
    if (!isSolved(first)) return first;
    this.isProven ||= ranks.length > 1 || this.areOnTime(orders);

    for (const [i, rank] of ranks.entries()) {
      const ahead = ranks.slice(0, i).flat();
      if (ranks.length > 1 && !this.areOnTime(rank)) {
        const model = this.holding(ahead);
        model.spend(this.lateness(rank));
        await this.improve(model);
      }
      const splittable = rank.filter(({ maySplit }) => maySplit).sort((a, b) => a.due - b.due);
      for (const equals of groupBy(splittable, ({ due }) => due).values()) {
        if (this.areEven(equals)) continue;
        const [before, sharing] = [this.plan, new Set(equals)];
        const others = rank.filter((order) => !sharing.has(order));
        if (!(await this.share(equals, [...ahead, ...others]))) this.like = this.plan = before;
      }
    }
    return { plan: this.plan, isProven: this.isProven };
  }

  /** The units that are open, over all periods. Each item counts in the usual size of its orders. */
  private lateness(orders: readonly CustomerOrder[]): Expression {
    const { chain, open } = this.formulation;
    const periods = [...chain.periods.keys()];
    return sum(
      [...groupBy(orders, ({ item }) => item).values()].flatMap((ofItem) => {
        const usual = sumOf(ofItem, ({ quantity }) => quantity) / ofItem.length;
        return ofItem.flatMap((order) => {
          const weight = 1 + TIE_BREAK * (Number(!order.maySplit) - order.due) * (1 / periods.length);
          return periods.map((period) =>
            open(order, order.mayBeLate ? period : order.due).times(period < order.due ? 0 : weight / usual),
          );
        });
      }),
    );
  }

  /**
   * Fills equal orders like vessels that are joined: in each period, all rise to the same part of their quantity.
   * Those that can rise no further stay there, and the others go on. False if time ran out half-way.
   */
  private async share(equals: CustomerOrder[], held: CustomerOrder[]): Promise<boolean> {
    const { chain, open } = this.formulation;
    const partOpen = ({ order, period }: Rest): Expression => open(order, period).times(1 / order.quantity);
    const partNow = ({ order, period }: Rest): number => openIn(this.plan, order, period) / order.quantity;
    const settled = this.holding(held);
    let rising = equals.flatMap((order) => periodsOf(chain, order).map((period) => ({ order, period })));
    for (let round = 0; rising.some((rest) => partNow(rest) > 0); round++) {
      if (round === equals.length) {
        settled.spend(this.lateness(equals));
        return this.improve(settled);
      }
      const byPeriod = [...groupBy(rising, ({ period }) => period).values()];
      const levelling = settled.withSameRows();
      for (const rests of byPeriod) {
        const worst = levelling.variable({ upper: 1, scale: 1 });
        for (const rest of rests) levelling.atMost(partOpen(rest), worst, 'level');
        // The due period comes first, so that an order that can wait gets its part of it too.
        levelling.spend(worst.times(rests[0].period === rests[0].order.due ? 10 * byPeriod.length : 1));
      }
      if (!(await this.improve(levelling))) return false;

      const levels = new Map(byPeriod.map((rests) => [rests[0].period, Math.max(...rests.map(partNow))]));
      const levelOf = ({ period }: Rest): number => levels.get(period) ?? 0;
      for (const rest of rising)
        settled.atMost(open(rest.order, rest.period), levelOf(rest) * rest.order.quantity, 'level');
      rising = rising.filter((rest) => levelOf(rest) > 0);
      const probing = settled.withSameRows();
      for (const rest of rising) {
        const rise = probing.variable({ upper: 1, scale: 1 });
        probing.atMost(
          partOpen(rest)
            .times(1 / STEP)
            .plus(rise),
          levelOf(rest) / STEP,
          'level',
        );
        probing.earn(rise);
      }
      if (rising.length > 0 && !(await this.improve(probing))) return false;
      rising = rising.filter((rest) => partNow(rest) < levelOf(rest) - NOISE);
    }
    return true;
  }

  private areOnTime(orders: readonly CustomerOrder[]): boolean {
    return orders.every((order) => isOnTime(this.plan, order));
  }

  /** Whether the same part of each is open in every period. */
  private areEven(equals: readonly CustomerOrder[]): boolean {
    return this.formulation.chain.periods.every((_, period) => {
      const parts = equals.map((order) => openIn(this.plan, order, period) / order.quantity);
      return Math.max(...parts) - Math.min(...parts) <= NOISE;
    });
  }

  private holding(orders: readonly CustomerOrder[]): LinearModel {
    const model = this.model.withSameRows();
    holdService(this.formulation, model, this.plan, orders);
    return model;
  }

  /** False if time ran out first. The plan so far then stands. */
  private async improve(model: LinearModel): Promise<boolean> {
    const isFound = this.budget.left > 0 && isSolved(await this.solve(model, this.budget.left / 2));
    this.isProven &&= isFound;
    return isFound;
  }

  /** It has one thread, so that ties fall the same way in every run. */
  private async solve(model: LinearModel, timeLimit: number, gap = this.options.gap): Promise<Solution | NoSolution> {
    const { formulation, options } = this;
    const { solver, signal } = options;
    const start = this.like && formulation.startFrom(this.like);
    const result = await solve(model, { solver, gap, signal, start, timeLimit, oneThread: true });
    if (!isSolved(result)) return result;
    this.like = this.plan = takeDecisions(formulation, result, this.plan.copy());
    this.isProven &&= !result.isCutShort;
    return result;
  }
}
