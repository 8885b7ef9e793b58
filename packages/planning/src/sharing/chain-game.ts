import { at } from '@chainplan/lists';
import { DEFAULT_GAP, PARALLEL_SOLVES, TimeBudget } from '@chainplan/solver';
import pLimit from 'p-limit';
import type { Chain, Lane } from '../chain/chain.js';
import { chainProfit, profitOfAll } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import type { PlanOptions } from '../find-plan.js';
import type { Decisions } from '../plan/decisions.js';
import { type Plan, writePlan } from '../plan/plan.js';
import { isHeld } from '../smallest/held-lanes.js';
import { faultOf } from '../steps/faults.js';
import { ValuedGroups } from '../steps/valued-groups.js';
import { changedTrade } from './changed-trade.js';
import type { Game, Group } from './game.js';
import { plansAsGroup, type Valuation, valueGroup } from './group-worth.js';

/** Offers the groups to other processes. For each, `take` gives their valuation, or else makes its own with `value`. */
export type GroupHelp = (
  baseline: Plan,
  groups: readonly Group[],
  seconds: number,
) => Promise<{
  take: (index: number, value: () => Promise<Valuation | undefined>) => Promise<Valuation | undefined>;
}>;

export type GameOptions = Omit<PlanOptions, 'onProgress'> & {
  onGroup?: (done: number, of: number) => void;
  help?: GroupHelp;
  /** The plan whose gain is shared. What it changes hints at who has a part in that. */
  joint?: Replay;
  /** Where that plan may change only few lanes: those that it changes. No group may change another. */
  lanes?: ReadonlySet<Lane>;
  /** No company's own solve was cut short. */
  isBaselineProven?: boolean;
  /** Holds the groups that have a value already, and takes the new ones. */
  valued?: ValuedGroups;
  onFault?: (error: unknown) => void;
};

/** Seconds. A shorter solve would only start and stop. */
const LEAST_TIME = 0.5;
/** Groups that were cut short go on if at least this part of the time is left over. */
const WORTH_GOING_ON = 0.1;
/** Groups are solved side by side only while the chain's decisions, once for each, stay under this. It bounds memory. */
const DECISIONS_AT_ONCE = 200_000;
/** However wide the gap that was asked for, a group's may hide no more than this part of the gain. */
const WIDEST_GAP = 0.25;

/** Most solves end early, so each may take nearly twice its even part of the time. Some is always left for the last. */
export function timeForGroup(secondsLeft: number, groupsLeft: number, atOnce = PARALLEL_SOLVES): number {
  return Math.min(secondsLeft, Math.max(LEAST_TIME, (2 * secondsLeft) / (Math.ceil(groupsLeft / atOnce) + 1)));
}

export function gapForGroup(gain: number, profit: number, asked = DEFAULT_GAP): number {
  return Math.min(asked, Math.max(DEFAULT_GAP, (WIDEST_GAP * gain) / Math.abs(profit)));
}

export function decisionsOf({ operations, purchases, lanes, outlets, stocks, moments }: Chain): number {
  return (operations.length + purchases.length + lanes.length + outlets.length + stocks.length) * moments.length;
}

export class ChainGame implements Game {
  readonly players: number;
  readonly neighbours: Group[];
  readonly tradeBetween: Game['tradeBetween'];
  private readonly valued: ValuedGroups;
  /** The best plan of each group whose solve was cut short. */
  private readonly unfinished = new Map<Group, Decisions>();

  constructor(
    private readonly baseline: Replay,
    readonly gain: number,
    private readonly options: GameOptions,
  ) {
    const { companies, lanes, markets, routes } = baseline.chain;
    // Those who ship on a route compete for its room, also where its runner is not in their group.
    const aboard = routes.map(({ company, legs }) => ({
      owners: [company, ...legs.flatMap((leg) => leg.lanes.map(({ seller }) => seller))],
    }));
    const open = lanes.filter((lane) => !isHeld(lane, options.lanes));
    const links = [...open, ...markets, ...aboard].map(({ owners }) => owners.map(({ index }) => index));
    this.valued = options.valued ?? new ValuedGroups();
    this.players = companies.length;
    this.tradeBetween = options.joint && changedTrade(baseline, options.joint);
    this.neighbours = companies.map(({ index }) => [
      ...new Set(links.filter((owners) => owners.includes(index)).flat()),
    ]);
  }

  get unproven(): number {
    return this.valued.unproven;
  }

  async worthOf(groups: readonly Group[]): Promise<(number | undefined)[]> {
    if (this.gain === 0) return groups.map(() => 0);
    const { baseline, options, valued } = this;
    const budget = new TimeBudget(options.timeLimit);
    const asked = valued.openAmong(groups);
    let done = 0;
    const onValued = (): void => options.onGroup?.(++done, asked.length);
    const open: Group[] = [];
    for (const group of asked) {
      const worth = this.worthInJoint(group) ?? (this.gainsNothing(group) ? 0 : undefined);
      if (worth === undefined) open.push(group);
      else await valued.note(group, { worth, proven: true }).then(onValued);
    }
    if (open.length === 0 || budget.left === 0) return valued.worthsOf(groups);

    const others = await options.help?.(writePlan(baseline.chain, baseline.decisions), open, budget.left);
    await this.value(open, budget, others, onValued);
    if (budget.left > WORTH_GOING_ON * (options.timeLimit ?? Infinity))
      await this.value([...this.unfinished.keys()], budget);
    return valued.worthsOf(groups);
  }

  /** With few changes, a group that nothing ties to the others earns by itself what it earns in the joint plan. */
  private worthInJoint(group: Group): number | undefined {
    const { baseline, neighbours, options } = this;
    const isClosed = (): boolean =>
      group.every((player) => at(neighbours, player).every((other) => group.includes(other)));
    if (!options.lanes || !options.joint || !isClosed()) return undefined;
    const members = new Set(group.map((player) => at(baseline.chain.companies, player)));
    return Math.max(0, profitOfAll(options.joint, members) - profitOfAll(baseline, members));
  }

  private gainsNothing(group: Group): boolean {
    const { chain } = this.baseline;
    return (
      !!this.options.isBaselineProven && group.length === 1 && plansAsGroup(chain, at(chain.companies, at(group, 0)))
    );
  }

  private async value(
    groups: readonly Group[],
    budget: TimeBudget,
    others?: Awaited<ReturnType<GroupHelp>>,
    onValued?: () => void,
  ): Promise<void> {
    const { signal } = this.options;
    const fitting = Math.floor(DECISIONS_AT_ONCE / decisionsOf(this.baseline.chain));
    const atOnce = Math.max(1, Math.min(PARALLEL_SOLVES, fitting));
    const failed = new AbortController();
    const valueOne = async (group: Group, i: number): Promise<void> => {
      for (const each of [signal, failed.signal]) each?.throwIfAborted();
      const value = async (): Promise<Valuation | undefined> =>
        budget.left === 0 ? undefined : this.solve(group, timeForGroup(budget.left, groups.length - i, atOnce));
      const valuation = await (others ? others.take(i, value) : value());
      signal?.throwIfAborted();
      if (!valuation) return;
      await this.valued.note(group, valuation);
      onValued?.();
    };
    await pLimit(atOnce)
      .map(groups, valueOne)
      .finally(() => failed.abort());
  }

  private async solve(group: Group, timeLimit: number): Promise<Valuation> {
    const { baseline, gain, options } = this;
    const gap = gapForGroup(gain, chainProfit(baseline), options.gap);
    try {
      const search = { lanes: options.lanes, joint: options.joint?.decisions, unfinished: this.unfinished.get(group) };
      const { valuation, unfinished } = await valueGroup(baseline, group, { ...options, gap, timeLimit }, search);
      if (unfinished) this.unfinished.set(group, unfinished);
      return valuation;
    } catch (error) {
      return { worth: 0, proven: false, fault: faultOf(error, options) };
    }
  }
}
