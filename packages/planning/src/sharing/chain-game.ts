import { PARALLEL_SOLVES } from '@chainplan/solver';
import pLimit from 'p-limit';
import type { Replay } from '../evaluator/replay.js';
import type { PlanOptions } from '../find-plan.js';
import { type Plan, writePlan } from '../plan/plan.js';
import { faultOf } from '../steps/faults.js';
import { ValuedGroups } from '../steps/valued-groups.js';
import { TimeBudget } from '../time-budget.js';
import type { Game, Group } from './game.js';
import { type Valuation, valueGroup } from './group-worth.js';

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
  /** Holds the groups that have a value already, and takes the new ones. */
  valued?: ValuedGroups;
  onFault?: (error: unknown) => void;
};

/** Seconds. A shorter solve would only start and stop. */
const LEAST_TIME = 0.5;

/** Most solves end early, so each may take nearly twice its even part of the time. Some is always left for the last. */
export function timeForGroup(secondsLeft: number, groupsLeft: number): number {
  return Math.max(LEAST_TIME, (2 * secondsLeft) / (Math.ceil(groupsLeft / PARALLEL_SOLVES) + 1));
}

export class ChainGame implements Game {
  readonly players: number;
  readonly neighbours: Group[];
  private readonly valued: ValuedGroups;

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
    const links = [...lanes, ...markets, ...aboard].map(({ owners }) => owners.map(({ index }) => index));
    this.valued = options.valued ?? new ValuedGroups();
    this.players = companies.length;
    this.neighbours = companies.map(({ index }) => [
      ...new Set(links.filter((owners) => owners.includes(index)).flat()),
    ]);
  }

  get unproven(): number {
    return this.valued.unproven;
  }

  async worthOf(groups: readonly Group[]): Promise<(number | undefined)[]> {
    if (this.gain === 0) return groups.map(() => 0);
    await this.value(this.valued.openAmong(groups));
    return this.valued.worthsOf(groups);
  }

  private async value(groups: readonly Group[]): Promise<void> {
    const { baseline, options } = this;
    const budget = new TimeBudget(options.timeLimit);
    const others = await options.help?.(writePlan(baseline.chain, baseline.decisions), groups, budget.left);
    const failed = new AbortController();
    let done = 0;
    const valueOne = async (group: Group, i: number): Promise<void> => {
      for (const signal of [options.signal, failed.signal]) signal?.throwIfAborted();
      const value = async (): Promise<Valuation | undefined> =>
        budget.left === 0
          ? undefined
          : valueGroup(baseline, group, { ...options, timeLimit: timeForGroup(budget.left, groups.length - i) }).catch(
              (error: unknown) => ({ worth: 0, proven: false, fault: faultOf(error, options) }),
            );
      const valuation = await (others ? others.take(i, value) : value());
      options.signal?.throwIfAborted();
      if (!valuation) return;
      await this.valued.note(group, valuation);
      options.onGroup?.(++done, groups.length);
    };
    await pLimit(PARALLEL_SOLVES)
      .map(groups, valueOne)
      .finally(() => failed.abort());
  }
}
