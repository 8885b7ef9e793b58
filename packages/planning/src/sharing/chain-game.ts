import { isSolved, PARALLEL_SOLVES, solve } from '@chainplan/solver';
import pLimit from 'p-limit';
import type { Chain, DecisionPoint, Lane } from '../chain/chain.js';
import { chainProfit, profitOfAll, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { formulate, takeDecisions } from '../model/formulate.js';
import { ANY, exactly, type Range } from '../model/scope.js';
import type { PlanOptions } from '../solve-chain.js';
import { TimeBudget } from '../time-budget.js';
import type { Game, Group } from './game.js';

export type GameOptions = Omit<PlanOptions, 'onProgress'> & { onGroup?: (done: number, of: number) => void };

/** Seconds. A shorter solve would only start and stop. */
const LEAST_TIME = 0.5;

/** A group is worth what the whole chain gains when it alone plans jointly, and all else stays at the baseline. */
export class ChainGame implements Game {
  readonly players: number;
  readonly neighbours: Group[];
  /** Groups whose solve was cut short. Each counts for what was found, which may be too little. */
  unproven = 0;
  private readonly chain: Chain;

  constructor(
    private readonly baseline: Replay,
    readonly gain: number,
    private readonly options: GameOptions,
  ) {
    const { companies, lanes, markets } = (this.chain = baseline.chain);
    const neighbours = companies.map(() => new Set<number>());
    for (const { owners } of [...lanes, ...markets]) {
      for (const one of owners) for (const other of owners) neighbours[one.index]!.add(other.index);
    }
    this.players = companies.length;
    this.neighbours = neighbours.map((linked) => [...linked]);
  }

  async worthOf(groups: readonly Group[]): Promise<(number | undefined)[]> {
    if (this.gain === 0) return groups.map(() => 0);
    const budget = new TimeBudget(this.options.timeLimit);
    let done = 0;
    return pLimit(PARALLEL_SOLVES).map(groups, async (group, i) => {
      this.options.signal?.throwIfAborted();
      if (budget.left === 0) return undefined;
      // Most solves end early, so each may take twice its even part of the time that is left.
      const { worth, proven } = await this.solveGroup(
        group,
        Math.max(LEAST_TIME, (2 * PARALLEL_SOLVES * budget.left) / (groups.length - i)),
      );
      this.options.signal?.throwIfAborted();
      if (!proven) this.unproven++;
      this.options.onGroup?.(++done, groups.length);
      return worth;
    });
  }

  private async solveGroup(group: Group, timeLimit: number): Promise<{ worth: number; proven: boolean }> {
    const { chain, baseline } = this;
    const { solver, gap, signal } = this.options;
    const members = new Set(group.map((player) => chain.companies[player]!));
    const shipped = (lane: Lane, { moments }: DecisionPoint): Range =>
      members.has(lane.seller) && members.has(lane.buyer)
        ? ANY
        : exactly(baseline.decisions.shipments.get(lane, moments[0]!.index));
    const formulation = formulate(chain, { members, shipped, outsiders: baseline.decisions });
    // With the outsiders' profit, the gap is taken of the whole chain's, as it is for the joint plan.
    formulation.model.earn(chainProfit(baseline) - profitOfAll(baseline, members));
    const solution = await solve(formulation.model, {
      solver,
      gap,
      signal,
      timeLimit,
      oneThread: true,
      start: formulation.startFrom(baseline.decisions),
    });
    const replay = isSolved(solution)
      ? replayPlan(chain, takeDecisions(formulation, solution, baseline.decisions.copy()))
      : undefined;
    if (replay?.breaches.length !== 0) return { worth: 0, proven: false };
    return { worth: Math.max(0, chainProfit(replay) - chainProfit(baseline)), proven: solution.status === 'optimal' };
  }
}
