import { zip } from '@chainplan/lists';
import { type Expression, sum } from '@chainplan/solver';
import { type ChainCase, msg } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { arrivesInTime, type Chain, type Company, during, type Item, type Lane, type Subject } from '../chain/chain.js';
import { type Evaluation, evaluationOf, profitOfAll, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import {
  findPlan,
  isNoPlan,
  NONE_IN_TIME,
  type NoPlan,
  ownBreaches,
  type PlanOptions,
  type ScopePlan,
} from '../find-plan.js';
import type { Formulation } from '../model/formulation.js';
import { type Limit, limitedBy } from '../model/limits.js';
import { exactly, type Range, type Scope } from '../model/scope.js';
import { negligible } from '../numbers.js';
import { finder, type Plan, readPlan } from '../plan/plan.js';
import { TimeBudget } from '../time-budget.js';
import { allowWhatStands, familyOf } from './as-it-runs.js';
import { chargeMoves, type Flow, ordersOf, quantitiesIn, variablesIn, worthIn } from './distance.js';

/** Some quantity more or less on one of the author's lanes. With both periods, it moves from one to the other. */
export interface LaneWish {
  lane: Subject['ids'];
  quantity: number;
  moreIn?: string;
  lessIn?: string;
}

/** A change to a plan that is being carried out. The case has no scenarios. */
export interface ChangeQuestion {
  author: string;
  /** Companies that are not planned again, and whose lanes stay as they are. */
  unchanging: readonly string[];
  standing: Partial<Plan>;
  /** The part of it that has happened, and cannot be taken back. */
  done: Partial<Plan>;
  /** The periods before this one are over. */
  from: string;
  /** A breakdown is what the author's operations can still start. */
  wish: LaneWish | { breakdown: readonly Limit[] };
}

export interface ChangeAnswer {
  /** The standing plan, mended where the case no longer allows it. Only the others' profits mean anything. */
  before: Evaluation;
  after: Evaluation;
  /** False if time ran out, so that more of the wish might be possible, or a smaller change. */
  proven: boolean;
}

/** What a unit that moves counts for, in parts of its worth. */
const MOVE = {
  order: 1,
  /** A period after the firm ones has no orders yet. */
  later: 0.9,
  /** Goods that the wish makes needless should not be made or bought. */
  needless: 0.01,
  /** Customers come first. */
  sale: 10,
  /** A lane to a company that is not planned again. */
  edge: 100,
};
/** Of what the change costs and moves, not of the chain's profit. */
const GAP = 0.01;

const CANNOT_HOLD: NoPlan = {
  status: 'infeasible',
  message: msg("What is recorded so far does not fit the members' present data, so no change can be planned."),
  breaches: [],
};
const IMPOSSIBLE: NoPlan = {
  status: 'infeasible',
  message: msg('None of it is possible within the horizon.'),
  breaches: [],
};
const UNAVOIDABLE: NoPlan = {
  status: 'infeasible',
  message: msg(
    'No plan keeps what is already made, sold and dispatched, and the orders that cannot change, with so little.',
  ),
  breaches: [],
};

/** The plan that grants as much of the wish as it can, as early as it can, and otherwise moves least. */
export async function planChange(
  chainCase: ChainCase,
  question: ChangeQuestion,
  options: PlanOptions = {},
): Promise<ChangeAnswer | NoPlan> {
  const planner = new ChangePlanner(buildChain(chainCase), question, options);
  const before = await planner.standing();
  if (isNoPlan(before)) return before.status === 'infeasible' ? CANNOT_HOLD : { ...before, breaches: [] };
  const { wish } = question;
  const after = await ('breakdown' in wish ? planner.around(before, wish.breakdown) : planner.granting(before, wish));
  if (isNoPlan(after)) return { ...after, breaches: [] };
  return { before: evaluationOf(before), after: evaluationOf(after.replay), proven: after.proof.status === 'optimal' };
}

/** How one unit of a wish can be granted, by period. The first way is the one asked for. */
type Way = Map<number, 1 | -1>;

class ChangePlanner {
  private readonly budget: TimeBudget;
  private readonly done: (flow: Flow, period: number) => number;
  private readonly from: number;
  private readonly others: Set<Company>;
  /** The others, and the author too after a breakdown. */
  private readonly planned: Set<Company>;
  private readonly worthOf: (item: Item) => number;
  private isMending = false;

  constructor(
    private readonly chain: Chain,
    private readonly question: ChangeQuestion,
    private readonly options: PlanOptions,
  ) {
    this.budget = new TimeBudget(options.timeLimit);
    this.done = quantitiesIn(readPlan(chain, question.done), chain);
    this.from = chain.periods.indexOf(question.from);
    this.others = new Set(
      chain.companies.filter(({ id }) => id !== question.author && !question.unchanging.includes(id)),
    );
    const author = chain.companies.filter(({ id }) => id === question.author && 'breakdown' in question.wish);
    this.planned = new Set([...this.others, ...author]);
    this.worthOf = worthIn(chain);
  }

  /** What the others would do without the wish. The price is reckoned from this, so it holds nothing but the wish. */
  async standing(): Promise<Replay | NoPlan> {
    const { chain } = this;
    const decisions = readPlan(chain, this.question.standing);
    const asItIs = replayPlan(chain, decisions);
    allowWhatStands(asItIs, ownBreaches(asItIs, { members: this.planned }), this.done);
    const standing = replayPlan(chain, decisions);
    const scope = this.scopeOf(this.others, standing, (least, most) => ({ least, most }));
    if (ownBreaches(standing, scope).length === 0) return standing;
    this.isMending = true;
    const mended = await this.nearest(standing, scope, new Set(), 0.3);
    this.isMending = false;
    return isNoPlan(mended) ? mended : mended.replay;
  }

  async around(before: Replay, breakdown: readonly Limit[]): Promise<ScopePlan | NoPlan> {
    const { chain } = this;
    const [scope, { supplied: broken }] = [this.scopeOf(this.planned, before), limitedBy(chain, breakdown)];
    const supplied: Scope['supplied'] = (source, when) => {
      const range = scope.supplied(source, when);
      return { least: range.least, most: Math.min(range.most, broken(source, when).most) };
    };
    const find = finder(chain.operations);
    const family = familyOf(
      chain,
      breakdown.flatMap(({ at }) => find(at)?.item ?? []),
    );
    const found = await this.nearest(before, { ...scope, supplied }, family, 1);
    return isNoPlan(found) && found.status === 'infeasible' ? UNAVOIDABLE : found;
  }

  async granting(before: Replay, wish: LaneWish): Promise<ScopePlan | NoPlan> {
    const { chain } = this;
    const lane = finder(chain.lanes)(wish.lane);
    const ways = lane ? this.waysOf(lane, wish) : [];
    if (!lane || ways.length === 0) return IMPOSSIBLE;
    const standing = quantitiesIn(before.decisions, chain);
    const scope = this.scopeOf(this.others, before);
    const within = (rangeAt: (period: number) => Range): Scope => ({
      ...scope,
      shipped: (each, when) => (each === lane ? rangeAt(when.period) : scope.shipped(each, when)),
    });
    const family = familyOf(chain, [lane.item]);
    const shipping = (quantity: (period: number) => number, part: number): Promise<ScopePlan | NoPlan> =>
      this.nearest(
        before,
        within((period) => exactly(quantity(period))),
        family,
        part,
      );

    const asked = (period: number): number => standing(lane, period) + (ways[0]?.get(period) ?? 0) * wish.quantity;
    const periods = [...chain.periods.keys()];
    const isAllowed = (period: number): boolean =>
      asked(period) >= this.done(lane, period) - negligible(lane) &&
      asked(period) <= during(lane.capacity, { period }) + negligible(lane);
    if (periods.every(isAllowed)) {
      // A quantity that is no whole lot is found out by the evaluator.
      const whole = await shipping((period) => Math.max(0, asked(period)), 0.5);
      if (!isNoPlan(whole)) return whole;
    }

    const isOpen = (period: number): boolean => ways.some((way) => way.has(period));
    const open = within((period) =>
      isOpen(period)
        ? { least: this.done(lane, period), most: standing(lane, period) + wish.quantity }
        : exactly(standing(lane, period)),
    );
    const most = await findPlan({ chain, scope: open }, this.within(0.5), {
      like: before,
      adapt: (formulation) => {
        this.keepSales(formulation, before);
        return this.mostOf(formulation, lane, wish.quantity, ways, standing);
      },
    });
    if (isNoPlan(most)) return most.status === 'infeasible' ? IMPOSSIBLE : most;
    const possible = quantitiesIn(most.replay.decisions, chain);
    if (periods.every((period) => Math.abs(possible(lane, period) - standing(lane, period)) <= 100 * negligible(lane)))
      return most.proof.status === 'optimal' ? IMPOSSIBLE : NONE_IN_TIME;
    const partly = await shipping((period) => possible(lane, period), 1);
    return isNoPlan(partly) || most.proof.status === 'optimal'
      ? partly
      : { ...partly, proof: { ...partly.proof, status: 'feasible' } };
  }

  /** What cannot come when it is wanted may come later, up to the period from which it was to be moved. */
  private waysOf(lane: Lane, { moreIn, lessIn }: LaneWish): Way[] {
    const { chain } = this;
    const [more, less] = [chain.periods.indexOf(moreIn ?? ''), chain.periods.indexOf(lessIn ?? '')];
    const taken: [number, -1][] = less < 0 ? [] : [[less, -1]];
    if (more < 0) return [new Map(taken)];
    const last = less < 0 ? chain.periods.length : Math.max(less, more + 1);
    return [...chain.periods.keys()]
      .filter((period) => period >= more && period < last && arrivesInTime(chain, lane, { period }))
      .map((period) => new Map<number, 1 | -1>([...taken, [period, 1]]));
  }

  private mostOf(
    formulation: Formulation,
    lane: Lane,
    wished: number,
    ways: readonly Way[],
    standing: (flow: Flow, period: number) => number,
  ): Formulation['model'] {
    const { model, chain, quantity } = formulation;
    const granted = ways.map(() => quantity(lane));
    const tagIn = (period: number) => ({ rule: 'agreedLimit', subject: lane, when: { period } }) as const;
    model.clearObjective();
    model.atMost(sum(granted), wished, tagIn(0));
    granted.forEach((part, late) => model.earn(part.times((1 - late / ways.length) / wished)));
    for (const period of chain.periods.keys()) {
      const moved = zip(ways, granted).map(([way, part]): Expression => part.times(way.get(period) ?? 0));
      model.equal(variablesIn(formulation)(lane, period), sum(moved).plus(standing(lane, period)), tagIn(period));
    }
    return model;
  }

  /** The past, and the lanes to companies that are not planned, stay as they are; `held` may let them be less. */
  private scopeOf(
    members: ReadonlySet<Company>,
    { decisions }: Replay,
    held: (done: number, standing: number) => Range = (_, standing) => exactly(standing),
  ): Scope & Required<Pick<Scope, 'shipped' | 'supplied'>> {
    const standing = quantitiesIn(decisions, this.chain);
    const rangeOf = (flow: Flow, { period }: { period: number }): Range => {
      const [done, now] = [this.done(flow, period), standing(flow, period)];
      const isHeld = period < this.from || !flow.owners.every((owner) => members.has(owner));
      return isHeld ? held(Math.min(done, now), now) : { least: done, most: Infinity };
    };
    return { members, outsiders: decisions, shipped: rangeOf, supplied: rangeOf };
  }

  /** What is sold stays sold. So do all sales of periods that are over, unless the standing plan is being mended. */
  private keepSales(formulation: Formulation, before: Replay): void {
    const { chain, model, delivered } = formulation;
    const standing = quantitiesIn(before.decisions, chain);
    for (const outlet of chain.outlets) {
      for (const when of chain.moments) {
        const [sold, now] = [this.done(outlet, when.period), standing(outlet, when.period)];
        const [least, most] = when.period >= this.from ? [sold, Infinity] : [this.isMending ? sold : now, now];
        if (least > 0 || most < Infinity)
          model.between(delivered(outlet, when), least, most, { rule: 'agreedLimit', subject: outlet, when });
      }
    }
  }

  private nearest(before: Replay, scope: Scope, family: ReadonlySet<Item>, part: number): Promise<ScopePlan | NoPlan> {
    const { chain } = this;
    const firmPeriods = chain.source.firmPeriods ?? 1;
    const standing = quantitiesIn(before.decisions, chain);
    const weights = (flow: Flow, period: number): { up: number; down: number } => {
      const worth = this.worthOf(flow.item) * (period < firmPeriods ? 1 : MOVE.later);
      if ('market' in flow) return { up: worth * MOVE.sale, down: worth * MOVE.sale };
      if (!flow.owners.every((owner) => scope.members.has(owner)))
        return { up: worth * MOVE.edge, down: worth * MOVE.edge };
      return { up: worth * MOVE.order, down: worth * (family.has(flow.item) ? MOVE.needless : MOVE.order) };
    };
    return findPlan({ chain, scope }, this.within(part), {
      like: before,
      adapt: (formulation) => {
        const { model } = formulation;
        this.keepSales(formulation, before);
        chargeMoves(formulation, [...ordersOf(formulation.chain), ...formulation.chain.outlets], standing, weights);
        model.spend(profitOfAll(before, scope.members));
        return model;
      },
    });
  }

  private within(part: number): PlanOptions {
    const { solver, signal } = this.options;
    return { solver, signal, gap: GAP, timeLimit: this.budget.left * part };
  }
}
