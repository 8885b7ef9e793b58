import { zip } from '@chainplan/lists';
import { type Expression, sum, TimeBudget } from '@chainplan/solver';
import { type ChainCase, msg } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import {
  arrivesInTime,
  type Chain,
  type Company,
  during,
  type Item,
  type Lane,
  type Outlet,
  type Subject,
} from '../chain/chain.js';
import { waiveFloors } from '../chain/commitments.js';
import { type Evaluation, evaluationOf, profitOfAll, replayPlan } from '../evaluator/evaluate.js';
import { scrappingExpired } from '../evaluator/expired.js';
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
import type { Decisions } from '../plan/decisions.js';
import { finder, type Plan, readPlan } from '../plan/plan.js';
import { allowWhatStands, withoutOffSteps } from './as-it-runs.js';
import { chargeChange } from './change-weights.js';
import { type Flow, quantitiesIn, variablesIn, worthIn } from './distance.js';
import { familyOf, itemsHitBy, narrowed, type Reach, type WholeScope, withComponents } from './reach.js';
import { settleTrips } from './running-trips.js';
import { keepPast } from './the-past.js';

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
  /** A breakdown is what the author's operations can still start, its suppliers still sell, or its routes still run. */
  wish: LaneWish | { breakdown: readonly Limit[] };
}

export interface ChangeAnswer {
  /** The standing plan, mended where the case no longer allows it. Only the others' profits mean anything. */
  before: Evaluation;
  after: Evaluation;
  /** False if more of the wish might be possible, or a smaller change. */
  proven: boolean;
}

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

function takesGoodsFrom(author: Company | undefined, chain: Chain, { lane, moreIn, lessIn }: LaneWish): boolean {
  const indexOf = (period?: string): number => (period === undefined ? Infinity : chain.periods.indexOf(period));
  const isSooner = indexOf(moreIn) < indexOf(lessIn);
  return (finder(chain.lanes)(lane)?.seller === author) === isSooner;
}

class ChangePlanner {
  private readonly budget: TimeBudget;
  private readonly happened: Decisions;
  private readonly done: (flow: Flow, period: number) => number;
  private readonly from: number;
  private readonly others: Set<Company>;
  /** The author, if its wish leaves it fewer goods. Its partners may then get fewer from it. */
  private readonly yielding: Company | undefined;
  /** The others, and the author too if it yields or has broken down. */
  private readonly planned: Set<Company>;
  private readonly author: Company | undefined;
  private readonly firmPeriods: number;
  private readonly worthOf: (item: Item) => number;
  private isMending = false;

  constructor(
    private readonly chain: Chain,
    private readonly question: ChangeQuestion,
    private readonly options: PlanOptions,
  ) {
    this.budget = new TimeBudget(options.timeLimit);
    this.happened = readPlan(chain, question.done);
    this.done = quantitiesIn(this.happened, chain);
    this.from = chain.periods.indexOf(question.from);
    this.others = new Set(
      chain.companies.filter(({ id }) => id !== question.author && !question.unchanging.includes(id)),
    );
    const { wish } = question;
    const author = (this.author = chain.companies.find(({ id }) => id === question.author));
    this.yielding = 'lane' in wish && takesGoodsFrom(author, chain, wish) ? author : undefined;
    this.planned = new Set([...this.others, ...(author && (this.yielding || 'breakdown' in wish) ? [author] : [])]);
    this.firmPeriods = chain.source.firmPeriods ?? 1;
    this.worthOf = worthIn(chain);
  }

  /** The author's vehicles follow its wish, even where nothing else of its own is planned again. */
  private get runners(): Set<Company> {
    return new Set(this.author ? [...this.others, this.author] : this.others);
  }

  /** What the others would do without the wish. The price is reckoned from this, so it holds nothing but the wish. */
  async standing(): Promise<Replay | NoPlan> {
    const { chain } = this;
    const decisions = readPlan(chain, this.question.standing);
    const past = { standing: decisions, done: this.happened, from: this.from };
    settleTrips(chain, past, { planned: this.runners, author: this.author });
    const asItIs = scrappingExpired(chain, decisions);
    allowWhatStands(asItIs, ownBreaches(asItIs, { members: this.planned }), this.done);
    for (const market of chain.markets)
      if (market.unmet === 'forbidden' && market.owners.every((owner) => owner === this.yielding))
        Object.assign(market, { unmet: 'lost' });
    const standing = replayPlan(chain, decisions);
    const ordered = quantitiesIn(decisions, chain);
    const free = this.scopeOf(this.yielding ? this.planned : this.others, standing, (least, most) => ({ least, most }));
    // Mending changes no order, so it cannot count on more from a partner than is confirmed.
    const shipped: Scope['shipped'] = (lane, when) => {
      const { least, most } = free.shipped(lane, when);
      const isOrder = lane.seller !== lane.buyer && when.period < this.firmPeriods;
      return { least, most: isOrder ? Math.max(least, ordered(lane, when.period)) : most };
    };
    const scope = { ...free, shipped };
    if (ownBreaches(standing, scope).length === 0) return standing;
    this.isMending = true;
    const mended = await this.nearest(standing, scope, new Set(), 0.3);
    this.isMending = false;
    return isNoPlan(mended) ? mended : mended.replay;
  }

  async around(before: Replay, breakdown: readonly Limit[]): Promise<ScopePlan | NoPlan> {
    const { chain } = this;
    const [scope, broken] = [this.scopeOf(this.planned, before), limitedBy(chain, breakdown)];
    const supplied: WholeScope['supplied'] = (source, when) => {
      const range = scope.supplied(source, when);
      return { least: range.least, most: Math.min(range.most, broken.supplied(source, when).most) };
    };
    const trips: WholeScope['trips'] = (route, when) => {
      const { least, most } = scope.trips(route, when);
      return { least, most: Math.max(least, Math.min(most, broken.trips(route, when).most)) };
    };
    // A breakdown does not ask what was promised.
    waiveFloors(chain.commitments);
    const family = familyOf(chain, itemsHitBy(chain, breakdown));
    const found = await this.nearFirst(
      before,
      { ...scope, supplied, trips },
      { family, reach: { items: family, way: 'both' } },
      1,
    );
    return isNoPlan(found) && found.status === 'infeasible' ? UNAVOIDABLE : found;
  }

  async granting(before: Replay, wish: LaneWish): Promise<ScopePlan | NoPlan> {
    const { chain } = this;
    const lane = finder(chain.lanes)(wish.lane);
    const ways = lane ? this.waysOf(lane, wish) : [];
    if (!lane || ways.length === 0) return IMPOSSIBLE;
    const standing = quantitiesIn(before.decisions, chain);
    const scope = this.scopeOf(this.planned, before);
    // What a buyer does without, it may need later for its own partners.
    const mayFollow = (period: number): boolean =>
      this.yielding !== undefined && wish.moreIn === undefined && period > chain.periods.indexOf(wish.lessIn ?? '');
    const within = (rangeAt: (period: number) => Range): WholeScope => ({
      ...scope,
      shipped: (each, when) => {
        if (each !== lane) return scope.shipped(each, when);
        return mayFollow(when.period) ? { least: standing(lane, when.period), most: Infinity } : rangeAt(when.period);
      },
    });
    const family = familyOf(chain, [lane.item]);
    const reach: Reach =
      wish.lessIn === undefined
        ? { items: withComponents(chain, [lane.item]), way: 'up' }
        : { items: family, way: 'both' };
    const shipping = (quantity: (period: number) => number, part: number): Promise<ScopePlan | NoPlan> =>
      this.nearFirst(
        before,
        within((period) => exactly(quantity(period))),
        { family, reach },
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
        this.keepPast(formulation, before);
        const held = periods.filter((period) => !mayFollow(period));
        return withoutOffSteps(this.mostOf(formulation, lane, wish.quantity, ways, held, standing));
      },
    });
    if (isNoPlan(most)) return most.status === 'infeasible' ? IMPOSSIBLE : most;
    const possible = quantitiesIn(most.replay.decisions, chain);
    const stays = (period: number): boolean =>
      mayFollow(period) || Math.abs(possible(lane, period) - standing(lane, period)) <= 100 * negligible(lane);
    if (periods.every(stays)) return most.proof.status === 'optimal' ? IMPOSSIBLE : NONE_IN_TIME;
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
    periods: readonly number[],
    standing: (flow: Flow, period: number) => number,
  ): Formulation['model'] {
    const { model, quantity } = formulation;
    const granted = ways.map(() => quantity(lane));
    const tagIn = (period: number) => ({ rule: 'agreedLimit', subject: lane, when: { period } }) as const;
    model.clearObjective();
    model.atMost(sum(granted), wished, tagIn(0));
    granted.forEach((part, late) => model.earn(part.times((1 - late / ways.length) / wished)));
    for (const period of periods) {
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
  ): WholeScope {
    const standing = quantitiesIn(decisions, this.chain);
    const rangeOf = (flow: Flow, { period }: { period: number }): Range => {
      const [done, now] = [this.done(flow, period), standing(flow, period)];
      const isHeld = period < this.from || !flow.owners.every((owner) => members.has(owner));
      return isHeld ? held(Math.min(done, now), now) : { least: done, most: Infinity };
    };
    const trips: WholeScope['trips'] = (route, { period }) => {
      const ran = this.happened.trips.get(route, period);
      return period < this.from ? exactly(ran) : { least: ran, most: Infinity };
    };
    return { members, runners: this.runners, outsiders: decisions, shipped: rangeOf, supplied: rangeOf, trips };
  }

  private keepPast(formulation: Formulation, { decisions: standing }: Replay): void {
    keepPast(formulation, { standing, done: this.happened, from: this.from, isMending: this.isMending });
  }

  /** Other items move only if those in reach are not enough, or if a customer of the others would get less. */
  private async nearFirst(
    before: Replay,
    scope: WholeScope,
    { family, reach }: { family: ReadonlySet<Item>; reach: Reach },
    part: number,
  ): Promise<ScopePlan | NoPlan> {
    const { chain } = this;
    const standing = quantitiesIn(before.decisions, chain);
    const near = await this.nearest(before, narrowed(scope, reach, standing), family, part / 2);
    if (!isNoPlan(near)) {
      const now = quantitiesIn(near.replay.decisions, chain);
      const sellsLess = (outlet: Outlet): boolean =>
        chain.periods.some((_, period) => now(outlet, period) < standing(outlet, period) - 100 * negligible(outlet));
      if (!chain.outlets.some((outlet) => this.others.has(outlet.site.company) && sellsLess(outlet))) return near;
    }
    const far = await this.nearest(before, scope, family, part);
    return isNoPlan(far) && !isNoPlan(near) ? { ...near, proof: { ...near.proof, status: 'feasible' } } : far;
  }

  private nearest(before: Replay, scope: Scope, family: ReadonlySet<Item>, part: number): Promise<ScopePlan | NoPlan> {
    const { chain, worthOf, firmPeriods } = this;
    const [standing, { members }] = [quantitiesIn(before.decisions, chain), scope];
    const yielding = this.isMending ? undefined : this.yielding;
    return findPlan({ chain, scope }, this.within(part), {
      like: before,
      adapt: (formulation) => {
        this.keepPast(formulation, before);
        chargeChange(formulation, { standing, members, family, yielding, worthOf, firmPeriods });
        formulation.model.spend(profitOfAll(before, members));
        return withoutOffSteps(formulation.model);
      },
    });
  }

  private within(part: number): PlanOptions {
    const { solver, signal } = this.options;
    return { solver, signal, gap: GAP, timeLimit: this.budget.left * part };
  }
}
