import { at, groupBy } from '@chainplan/lists';
import { isSolved, type LinearModel, solve, type SolveOptions, sum, Variable } from '@chainplan/solver';
import type { Company, Item, Lane } from '../chain/chain.js';
import { replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { formulate, takeDecisions } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import { type Range, wholeChain } from '../model/scope.js';
import { sumOf } from '../numbers.js';
import { type Column, columnsOf } from './columns.js';
import { added } from './together.js';

/** By variable of the whole chain's model: how far a plan is from the baseline. */
export type Change = Float64Array;

/** What a change has to leave as in the baseline. */
export type LeftOut = Company | Lane;

export interface Sought {
  leftOut: ReadonlySet<LeftOut>;
  others: readonly Change[];
  partOf?: Change;
  /** About what it could earn. */
  gain: number;
}

interface Found {
  change?: Change;
  isCutShort: boolean;
}

export type Solving = Pick<SolveOptions, 'solver' | 'signal' | 'timeLimit'>;

/** Of the gain that is sought: what a change has to earn to be worth moving one lane as far as the whole plan does. */
const PER_LANE = 0.002;
/** Of an item's worth. It keeps a change from moving anything for no reason. */
const TIE_BREAK = 1e-5;
/** Of the gain that is sought. */
const GAP = 0.02;
/** Of a solve's time limit: after that, its first good answer will do. */
const PATIENCE = 0.1;
/** Of a variable's scale: a solver's noise. */
const NOISE = 1e-8;

/** The whole chain's model, seen from the baseline. It finds changes that need nothing of each other. */
export class Changes {
  private readonly formulation: Formulation;
  private readonly columns: Column[];
  private readonly program: ReturnType<LinearModel['compile']>;
  /** The most that the whole plan moves of an item on one lane. */
  private readonly moved = new Map<Item, number>();
  private origin: Float64Array = new Float64Array();

  constructor(private readonly baseline: Replay) {
    const { chain } = baseline;
    this.formulation = formulate(chain, { ...wholeChain(chain), baseline });
    this.columns = columnsOf(this.formulation);
    this.program = this.formulation.model.compile();
  }

  /** Nothing if time runs out, or the model cannot state one of the two plans. */
  async to(plan: Replay, options: Solving): Promise<Change | undefined> {
    const [origin, point] = await Promise.all([this.baseline, plan].map((each) => this.valuesIn(each, options)));
    if (!origin || !point) return undefined;
    this.origin = origin;
    const change = point.map((value, i) => this.snapped(i, value - at(origin, i), [0]));
    for (const [lane, columns] of groupBy(this.columns, (column) => column.lane)) {
      const moved = sumOf(columns, ({ index }) => Math.abs(at(change, index)));
      if (lane && moved > 0) this.moved.set(lane.item, Math.max(moved, this.moved.get(lane.item) ?? 0));
    }
    return change;
  }

  planWith(change: Change): Replay {
    const { chain, decisions } = this.baseline;
    const values = this.origin.map((value, i) => value + at(change, i));
    const plan = takeDecisions(this.formulation, { value: (each) => each.valueAt(values) }, decisions.copy());
    return replayPlan(chain, added(decisions, [plan]));
  }

  /**
   * The change that earns most, and keeps every row with any set of the `others`. If it is a part of a whole, so does
   * the rest, with it or without; and on a lane between members, the part goes no way that the whole does not.
   */
  async best({ leftOut, others, partOf, gain }: Sought, options: Solving): Promise<Found> {
    const { formulation, origin, program } = this;
    const roomOf = (moveIn: (change: Change) => number, slack: Range): Range =>
      roomFor(slack, others.map(moveIn), partOf && moveIn(partOf));
    const ranges = Array.from(origin, (value, i) =>
      roomOf((change) => at(change, i), { least: at(program.lower, i) - value, most: at(program.upper, i) - value }),
    );
    for (const { index, lane, parties } of this.columns) {
      if ((lane && leftOut.has(lane)) || parties.some((party) => leftOut.has(party))) ranges[index] = NONE;
      else if (lane && partOf) ranges[index] = upTo(at(partOf, index));
    }
    const model = formulation.model.withSameVariables();
    ranges.forEach(({ least, most }, i) => model.narrow(new Variable(i), at(origin, i) + least, at(origin, i) + most));
    for (const { terms, lower, upper, tag, place } of formulation.model.rows) {
      if (terms.columns.every((i) => at(ranges, i).least === at(ranges, i).most)) continue;
      const value = terms.valueAt(origin);
      const moveIn = (change: Change): number => terms.valueAt(change) - terms.constant;
      const slack = { least: lower - value, most: upper - value };
      const { least, most } = lower === upper ? NONE : roomOf(moveIn, slack);
      model.between(terms, value + least, value + most, tag, place);
    }
    this.keepShortages(model, leftOut);
    const { objective } = formulation.model;
    model.earn(objective.minus(objective.valueAt(origin) - gain));
    const whole = partOf ?? new Float64Array(origin.length);
    this.chargeMoves(model, whole, gain, ranges);

    const start = formulation.startFrom(this.baseline.decisions);
    const contentAfter = PATIENCE * (options.timeLimit ?? Infinity);
    const solution = await solve(model, { ...options, gap: GAP, contentAfter, oneThread: true, rough: true, start });
    if (!isSolved(solution)) return { isCutShort: solution.status === 'unknown' };
    const change = whole.map((all, i) => this.snapped(i, solution.value(new Variable(i)) - at(origin, i), [0, all]));
    return { change, isCutShort: solution.isCutShort };
  }

  /** A plan states most variables. A solve finds those that follow from them. */
  private async valuesIn(plan: Replay, options: Solving): Promise<Float64Array | undefined> {
    const { formulation } = this;
    const stated = new Map([
      ...this.columns.map(({ index, valueIn }) => [index, valueIn(plan)] as const),
      ...[...formulation.startFrom(plan.decisions)].map(([{ column }, value]) => [column, value] as const),
    ]);
    const model = formulation.model.withSameVariables({ relaxed: true });
    for (const [index, value] of stated) model.fix(new Variable(index), value);
    for (const { terms, lower, upper, tag } of formulation.model.rows)
      if (!terms.columns.every((index) => stated.has(index))) model.between(terms, lower, upper, tag);
    model.earn(formulation.model.objective);
    const solution = await solve(model, options);
    if (!isSolved(solution)) return undefined;
    return this.program.lower.map((_, i) => stated.get(i) ?? solution.value(new Variable(i)));
  }

  /** A company bears its share of a market's shortage cost, whoever delivers less. */
  private keepShortages(model: LinearModel, leftOut: Sought['leftOut']): void {
    const { chain, delivered } = this.formulation;
    for (const { outlets, shortageCost } of chain.markets) {
      if (shortageCost === 0 || !outlets.some(({ site, share }) => leftOut.has(site.company) && share > 0)) continue;
      for (const when of chain.moments) {
        const all = sum(outlets.map((outlet) => delivered(outlet, when)));
        model.equal(all, all.valueAt(this.origin), undefined);
      }
    }
  }

  /** A change moves few lanes, and of other quantities no more than it must; least of all what the rest has to undo. */
  private chargeMoves(model: LinearModel, whole: Change, gain: number, ranges: readonly Range[]): void {
    for (const { index, lane, worth } of this.columns) {
      const [range, all] = [at(ranges, index), at(whole, index)];
      if (worth === undefined || range.least === range.most) continue;
      const charge = TIE_BREAK * worth + (lane ? (PER_LANE * gain) / this.usualMove(lane) : 0);
      const [move, { least, most }] = [new Variable(index).minus(at(this.origin, index)), upTo(all)];
      model.spend(move.times((Math.sign(all) * charge) / 2));
      if (range.least >= least && range.most <= most) continue;
      const beyond = model.variable({ scale: at(model.scales, index) });
      if (range.most > most) model.atMost(move.minus(beyond), most, undefined);
      if (range.least < least) model.atLeast(move.plus(beyond), least, undefined);
      model.spend(beyond.times(charge));
    }
  }

  private usualMove({ item }: Lane): number {
    return this.moved.get(item) ?? 100 * item.scale;
  }

  private snapped(index: number, move: number, marks: readonly number[]): number {
    if (at(this.program.integer, index)) return Math.round(move);
    const noise = NOISE * (at(this.formulation.model.scales, index) || 1);
    return marks.find((mark) => Math.abs(move - mark) <= noise) ?? move;
  }
}

const NONE: Range = { least: 0, most: 0 };

function upTo(move: number): Range {
  return { least: Math.min(0, move), most: Math.max(0, move) };
}

/**
 * How far a change may move a row: by the slack that is left if all others that take some are signed, and none that
 * gives some. For a part of a `whole`, the same has to hold of the rest.
 */
function roomFor(slack: Range, others: readonly number[], whole?: number): Range {
  const least = Math.min(0, whole ?? 0, slack.least - sumOf(others, (move) => Math.min(0, move)));
  const most = Math.max(0, whole ?? 0, slack.most - sumOf(others, (move) => Math.max(0, move)));
  if (whole === undefined) return { least, most };
  return { least: Math.max(least, whole - most), most: Math.min(most, whole - least) };
}
