import { at, Lookup } from '@chainplan/lists';
import { type Expression, isSolved, type LinearModel, solve, sum, TimeBudget, type Variable } from '@chainplan/solver';
import { joinsCompanies, type Lane } from '../chain/chain.js';
import { chainProfit } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import type { PlanOptions } from '../find-plan.js';
import { formulate } from '../model/formulate.js';
import type { Setting } from '../model/scope.js';
import { negligible, sumOf } from '../numbers.js';
import { holdService } from '../orders/service.js';
import { lanesThatDiffer } from './changed-lanes.js';

/** Some lanes, each with how far it moves from the baseline in all, and what the chain then earns. */
interface Choice {
  moves: ReadonlyMap<Lane, number>;
  profit: number;
}

type Options = Pick<PlanOptions, 'solver' | 'signal' | 'timeLimit'>;

/** The first price of a lane, as a part of the gain for each lane of the guide. */
const FIRST_PRICE = 1 / 30;
/** By how much the price rises from one solve to the next, unless time asks for more. */
const LEAST_RISE = 1.35;
/** Of the gain: what a lane costs where only ties are to be broken, and what a swap has to earn. */
const TIE = 1e-5;
/** The lanes that are tried for one step up or down. */
const MOST_TRIED = 24;

/**
 * Finds good lanes to change by linear programmes alone, where branching on their gates would take long. Lanes earn
 * together: a plant that ships more buys more of each ingredient. So it starts from all that a good plan changes, and
 * takes lanes away. Setups and lots may be fractions here, so what it finds is a start, and no plan.
 */
export class LaneChooser {
  private readonly model: LinearModel;
  private readonly profit: Expression;
  private readonly moved = new Lookup<Lane, Expression>();
  private readonly gain: number;
  /** From the guide's lanes down. Each lies within the one before. */
  private readonly nested: Choice['moves'][];
  private readonly known = new Map<string, Choice | undefined>();

  constructor({ chain, scope }: Setting, baseline: Replay, guide: Replay) {
    const formulation = formulate(chain, { ...scope, baseline });
    const { model, shipped, quantity } = formulation;
    const alone = baseline.decisions;
    holdService(formulation, model, alone);
    const ofGuide = formulation.startFrom(guide.decisions);
    for (const [choice, value] of formulation.choicesIn(alone))
      if (ofGuide.get(choice) === value && !model.fineIntegers.has(choice.column)) model.fix(choice, value);
    for (const lane of chain.lanes.filter(joinsCompanies)) {
      const moves = chain.decisionPoints.flatMap((when) => {
        const [up, down] = [quantity(lane), quantity(lane)];
        const tag = { rule: 'agreedLimit', subject: lane, when } as const;
        model.equal(shipped(lane, when).minus(up).plus(down), alone.shipped(lane, when), tag);
        return [up, down];
      });
      this.moved.set(lane, sum(moves));
    }
    [this.model, this.profit] = [model, model.objective];
    this.gain = Math.max(0.01, chainProfit(guide) - chainProfit(baseline));
    const moveOf = (lane: Lane): number =>
      sumOf(chain.decisionPoints, (when) => Math.abs(guide.decisions.shipped(lane, when) - alone.shipped(lane, when)));
    this.nested = [new Map(lanesThatDiffer(chain, alone, guide.decisions).map((lane) => [lane, moveOf(lane)]))];
  }

  /**
   * Puts a price on each lane that changes, and raises it until no more than so many are worth it. A lane pays by the
   * unit, and its whole price for as much as it moved in the last solve. So one that shrinks gets dearer, and drops out.
   */
  async thinOut(count: number, options: Options): Promise<void> {
    const budget = new TimeBudget(options.timeLimit);
    let moves = at(this.nested, 0);
    let price = (FIRST_PRICE * this.gain) / moves.size;
    // No more than so many lanes can each be worth this.
    const enough = this.gain / (count + 1);
    for (let solves = 1; moves.size > count && budget.left > 0 && price < 10 * this.gain; solves++) {
      const found = await this.solve(moves, price, options, budget);
      if (!found) return;
      if (found.moves.size < moves.size) this.nested.push(found.moves);
      moves = found.moves;
      const solvesLeft = (solves * budget.left) / budget.spent;
      price *= Math.max(LEAST_RISE, (enough / price) ** (1 / Math.max(1, solvesLeft - 1)));
    }
  }

  /** So many lanes. It drops the least valuable from the nearest larger choice, and then swaps one at a time. */
  async choose(count: number, options: Options): Promise<Set<Lane>> {
    const budget = new TimeBudget(options.timeLimit);
    const best = async (choices: Choice['moves'][]): Promise<Choice | undefined> => {
      const found: (Choice | undefined)[] = [];
      for (const moves of choices) found.push(await this.value(moves, options, budget));
      return bestOf(found);
    };
    const shrunk = async (choice?: Choice): Promise<Choice | undefined> =>
      !choice || choice.moves.size <= count ? choice : shrunk(await best(this.withoutEach(choice.moves)));
    const larger = this.nested.findLast(({ size }) => size > count) ?? at(this.nested, 0);
    const smaller = this.nested.find(({ size }) => size <= count);

    await best(smaller ? [smaller] : []);
    await shrunk(await best([larger]));
    const fitting = (): Choice | undefined =>
      bestOf([...this.known.values()].filter((choice) => choice && choice.moves.size <= count));
    let [chosen, before] = [fitting(), -Infinity];
    while (chosen && chosen.profit > before + TIE * this.gain && budget.left > 0) {
      before = chosen.profit;
      await shrunk(await best(this.withEachOther(chosen.moves)));
      chosen = fitting();
    }
    // Room that is left does no harm, and setups may find a use for it.
    const spare = this.nested.toReversed().flatMap((moves) => [...moves.keys()]);
    return new Set([...new Set([...((chosen?.moves ?? smaller)?.keys() ?? []), ...spare])].slice(0, count));
  }

  /** Those that have shrunk most go first. */
  private withoutEach(moves: Choice['moves']): Choice['moves'][] {
    const left = ([lane, move]: [Lane, number]): number => move / (at(this.nested, 0).get(lane) ?? move);
    return [...moves]
      .sort((a, b) => left(a) - left(b))
      .slice(0, MOST_TRIED)
      .map(([lane]) => new Map([...moves].filter(([other]) => other !== lane)));
  }

  /** The guide's lanes go first. */
  private withEachOther(moves: Choice['moves']): Choice['moves'][] {
    const others = [...this.moved.keys()].filter((lane) => !moves.has(lane));
    const ofGuide = at(this.nested, 0);
    return others
      .toSorted((a, b) => +ofGuide.has(b) - +ofGuide.has(a))
      .slice(0, MOST_TRIED)
      .map((lane) => new Map(moves).set(lane, ofGuide.get(lane) ?? 100 * lane.item.scale));
  }

  /** Nothing if these lanes allow no plan, or time is up. */
  private async value(moves: Choice['moves'], options: Options, budget: TimeBudget): Promise<Choice | undefined> {
    const key = [...moves.keys()]
      .map(({ index }) => index)
      .sort()
      .join();
    if (!this.known.has(key) && budget.left > 0) {
      const found = await this.solve(moves, TIE * this.gain, options, budget);
      if (found || budget.left > 0) this.known.set(key, found);
    }
    return this.known.get(key);
  }

  private async solve(
    free: Choice['moves'],
    price: number,
    { solver, signal }: Options,
    budget: TimeBudget,
  ): Promise<Choice | undefined> {
    signal?.throwIfAborted();
    const model = this.model.withSameRows({ relaxed: true });
    model.earn(this.profit);
    for (const [lane, moved] of this.moved) {
      const last = free.get(lane);
      if (last) model.spend(moved.times(price / last));
      else for (const column of moved.columns) model.fix({ column } as Variable, 0);
    }
    const solution = await solve(model, { solver, signal, timeLimit: budget.left });
    if (!isSolved(solution)) return undefined;
    const moves = [...free.keys()].map((lane) => [lane, solution.value(this.moved.of(lane))] as const);
    return {
      moves: new Map(moves.filter(([lane, move]) => move > 10 * negligible(lane))),
      profit: solution.value(this.profit),
    };
  }
}

function bestOf(choices: readonly (Choice | undefined)[]): Choice | undefined {
  return choices.reduce((best, each) => (each && each.profit > (best?.profit ?? -Infinity) ? each : best), undefined);
}
