import { at, last, type Some } from '@chainplan/lists';
import { sumOf, tidy, TimeBudget } from '@chainplan/planning';
import { type Expression, sum } from '@chainplan/solver';
import type { ProcurementCase } from '@chainplan/tables';
import type { Proof } from '../proof.js';
import { type Awarded, findAwards, type StudyOptions, withShareOf } from './award.js';
import { Formulation, type Goal, GOALS } from './formulate.js';
import type { Replay } from './replay.js';

export interface CurvePoint extends Record<Goal, number> {
  /** What is held down along this curve. */
  goal: Exclude<Goal, 'cost'>;
  proven: boolean;
}

type ByGoal = Partial<Record<Goal, number>>;

const POINTS_PER_CURVE = 4;
/** Room for a solver's rounding, so that the awards that set a limit still keep it. */
const loosened = (limit: number): number => limit + 1e-7 + 1e-9 * limit;

/** Trades cost against defects and lateness, starting from the cheapest awards. Its solves share one time limit. */
export class TradeOff {
  private readonly budget: TimeBudget;
  private readonly proofs: Some<Proof>;

  constructor(
    private readonly cheapest: Awarded,
    private readonly options: StudyOptions,
  ) {
    this.budget = new TimeBudget(options.timeLimit);
    this.proofs = [cheapest.proof];
  }

  /** Each goal is measured from its best value, in parts of its range over the three plans that each put one goal first. */
  async byWeights(rows: ProcurementCase['goals']): Promise<Awarded> {
    const corners = [this.cheapest.replay];
    for (const [i, goal] of (['defects', 'lateness'] as const).entries())
      corners.push(await this.inOrder([{ goal }, { goal: 'cost' }], 4 - 2 * i));
    const [limits, scales]: [ByGoal, ByGoal] = [{}, {}];
    const best = (goal: Goal): number => Math.min(...corners.map((corner) => corner[goal]));
    for (const { goal, weight = 0 } of rows.filter(({ weight }) => weight)) {
      const worst = Math.max(...corners.map((corner) => corner[goal]));
      // A goal on which all three agree has no range, and is simply held.
      if (worst > loosened(loosened(best(goal)))) scales[goal] = weight / (worst - best(goal));
      else limits[goal] = worst;
    }
    const traded = GOALS.flatMap((goal) => (scales[goal] ? { goal, scale: scales[goal] } : []));
    if (traded.length === 0) return this.concluded(this.cheapest.replay);
    const score = (replay: Replay): number => sumOf(traded, ({ goal, scale }) => scale * replay[goal]);
    // Scaled so that no goal's coefficients shrink into the solver's tolerance.
    const unit = Math.min(...traded.map(({ scale }) => scale));
    const known = corners.reduce((a, b) => (score(b) < score(a) ? b : a));
    const weighed = await this.least(
      (goals) => sum(traded.map(({ goal, scale }) => goals[goal].times(scale / unit))),
      score,
      limits,
      known,
      2,
    );
    if (scales.cost) return this.concluded(weighed);
    for (const { goal } of traded) limits[goal] = weighed[goal];
    return this.concluded(await this.leastOf('cost', limits, weighed, 1));
  }

  /** Each goal in turn is made least, and then held within its tolerance. Cost comes last if it has no priority. */
  async byPriority(rows: ProcurementCase['goals']): Promise<Awarded> {
    const ranked = rows
      .flatMap(({ priority, ...row }) => (priority === undefined ? [] : { ...row, priority }))
      .sort((a, b) => a.priority - b.priority);
    const endsWithCost = at(ranked, ranked.length - 1).goal === 'cost';
    return this.concluded(await this.inOrder(endsWithCost ? ranked : [...ranked, { goal: 'cost' }], 0));
  }

  /** For defects and for lateness: the least cost at even steps from the cheapest plan's level down to the lowest. */
  async curves(): Promise<CurvePoint[]> {
    const points: CurvePoint[] = [];
    const { replay: cheapest, proof } = this.cheapest;
    for (const [i, goal] of (['defects', 'lateness'] as const).entries()) {
      if (cheapest[goal] === 0) continue;
      const later = (1 - i) * (POINTS_PER_CURVE + 1);
      let known = await this.leastOf(goal, {}, cheapest, later + POINTS_PER_CURVE + 1);
      const [lowest, range] = [known[goal], cheapest[goal] - known[goal]];
      if (range <= 1e-6 * Math.max(1, lowest)) continue;
      const add = (replay: Replay, { status }: Proof): void => {
        const [cost, defects, lateness] = [tidy(replay.cost), tidy(replay.defects), tidy(replay.lateness)];
        const previous = points.at(-1);
        if (previous?.goal !== goal || cost < previous.cost - 0.005)
          points.push({ goal, cost, defects, lateness, proven: status === 'optimal' });
      };
      for (let step = 0; step < POINTS_PER_CURVE; step++) {
        known = await this.leastOf(
          'cost',
          { [goal]: lowest + (range * step) / POINTS_PER_CURVE },
          known,
          later + POINTS_PER_CURVE - step,
        );
        add(known, last(this.proofs));
      }
      add(cheapest, proof);
    }
    return points;
  }

  private async inOrder(ranked: { goal: Goal; tolerance?: number }[], laterSolves: number): Promise<Replay> {
    const limits: ByGoal = {};
    let known = this.cheapest.replay;
    for (const [i, { goal, tolerance = 0 }] of ranked.entries()) {
      if (i > 0 || goal !== 'cost') known = await this.leastOf(goal, limits, known, ranked.length - i + laterSolves);
      limits[goal] = Math.min(limits[goal] ?? Infinity, known[goal] * (1 + tolerance));
    }
    return known;
  }

  private leastOf(goal: Goal, limits: ByGoal, known: Replay, solvesLeft: number): Promise<Replay> {
    return this.least(
      (goals) => goals[goal],
      (replay) => replay[goal],
      limits,
      known,
      solvesLeft,
    );
  }

  /** Never worse than `known`, which keeps the limits. Ordering nothing has no defects, so no more may stay owed than at least cost. */
  private async least(
    aim: (goals: Formulation['goals']) => Expression,
    measure: (replay: Replay) => number,
    limits: ByGoal,
    known: Replay,
    solvesLeft: number,
  ): Promise<Replay> {
    const { tender, stocks } = this.cheapest.replay;
    const within = (room: (limit: number) => number): ReturnType<typeof findAwards> => {
      const formulation = new Formulation(tender);
      const { model, goals, backlogs } = formulation;
      for (const goal of GOALS) model.atMost(goals[goal], room(limits[goal] ?? Infinity), null);
      for (const [need, owed] of backlogs) {
        const closing = stocks.find(({ item, period }) => item === need.id && period === tender.periods.at(-1));
        model.atMost(owed, closing?.backorder ? room(closing.backorder) : 0, null);
      }
      return findAwards(formulation, withShareOf(this.budget, solvesLeft, this.options), aim(goals));
    };
    // A solver spends any room on crumbs of cheaper orders, so it gets some only if it finds nothing without.
    let found = await within((limit) => limit);
    if (!('replay' in found)) found = await within(loosened);
    this.proofs.push('proof' in found ? found.proof : { status: 'feasible', bound: null, gap: null });
    return 'replay' in found && measure(found.replay) <= measure(known) ? found.replay : known;
  }

  /** Cost is not what was made least, so there is no bound on it; the gap is the widest of any step. */
  private concluded(replay: Replay): Awarded {
    const gaps = this.proofs.map(({ gap }) => gap);
    const status = this.proofs.every((proof) => proof.status === 'optimal') ? 'optimal' : 'feasible';
    return {
      replay,
      proof: { status, bound: null, gap: gaps.every((gap) => gap !== null) ? Math.max(...gaps) : null },
    };
  }
}
