import { DEFAULT_GAP, isSolved, type NoSolution, TimeBudget } from '@chainplan/solver';
import { type Chain, type Company, type DecisionPoint, during, joinsCompanies, type Lane } from '../chain/chain.js';
import { fewestTrips } from '../chain/transport.js';
import { chainProfit, profitOfAll, replayPlan } from '../evaluator/evaluate.js';
import { doingNothing } from '../evaluator/expired.js';
import type { Replay } from '../evaluator/replay.js';
import { ownBreaches, type PlanOptions } from '../find-plan.js';
import { formulate, takeDecisions } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import { owesAny } from '../model/owed.js';
import { unconfirmedCost } from '../model/rules/scope-rules.js';
import type { Range, Scope } from '../model/scope.js';
import { sumOf, total } from '../numbers.js';
import { servesAny } from '../orders/open.js';
import { type Ranking, rankOrders } from '../orders/rank.js';
import { Decisions } from '../plan/decisions.js';
import type { Allotment } from './pace.js';
import { pacedSolve, PATIENCE } from './paced-solve.js';
import { owingWithinReach } from './within-reach.js';

export type Edge = (lane: Lane, when: DecisionPoint) => Range;

/** What a company's plan is worth to it: its profit, less what it reckons for the orders that it does not confirm. */
export interface Worth {
  found: number;
  /** No plan of its own is worth more. */
  bound: number;
  /** Of buying, making and selling nothing, which its rules may forbid. */
  ofNothing: number;
  mayDoNothing: boolean;
  /** The time limit ended the solve. */
  isCutShort: boolean;
  /** It did so before there was any plan, so the company does nothing. */
  foundNone?: boolean;
  /** In which it was found. */
  scope: Scope;
}

/** The scope of one company. `outsiders` has the loads that it carries for others. */
export type OwnScope = Scope & { company: Company; shipped: Edge };

export function scopeAlone(company: Company, shipped: Edge, outsiders: Decisions): OwnScope {
  return { company, members: new Set([company]), alone: true, shipped, outsiders };
}

/** Each company's latest plan for itself, side by side in one plan of the chain. */
export class OwnPlans {
  readonly decisions: Decisions;
  readonly nothing: Replay;

  constructor(
    private readonly chain: Chain,
    private readonly options: Pick<PlanOptions, 'solver' | 'gap' | 'signal'>,
  ) {
    this.decisions = new Decisions(chain);
    this.nothing = doingNothing(chain);
  }

  get mayAllDoNothing(): boolean {
    return this.nothing.breaches.length === 0;
  }

  /** As they may be when time has cut the closing short. Customer orders come before money. */
  get areWorseThanNothing(): boolean {
    const { chain, decisions, nothing } = this;
    if (!this.mayAllDoNothing || servesAny(chain, decisions)) return false;
    return chainProfit(replayPlan(chain, decisions)) < chainProfit(nothing);
  }

  /** Plans again, from the setups and lots of the last plan. Where the edge allows, it is never worse than nothing. */
  async replan(scope: OwnScope, time: Allotment, inertia: number): Promise<Worth | NoSolution> {
    const worth = await this.planIn(scope, time, inertia);
    if (!('status' in worth) || worth.status !== 'infeasible') return worth;
    const { solver, signal } = this.options;
    const lenient = await owingWithinReach({ chain: this.chain, scope }, { solver, signal, timeLimit: time.most });
    return lenient ? this.planIn({ ...scope, ...lenient, shipped: scope.shipped }, time, inertia) : worth;
  }

  private async planIn(scope: OwnScope, time: Allotment, inertia: number): Promise<Worth | NoSolution> {
    const { chain, decisions, nothing } = this;
    const { company, shipped: edge } = scope;
    const formulation = formulate(chain, scope);
    const budget = new TimeBudget(time.most);
    const ranking = formulation.chain.orders.length > 0 ? await this.rank(formulation, time.most) : undefined;
    if (ranking && !('plan' in ranking)) return ranking;
    const overLanes = (amount: (lane: Lane, when: DecisionPoint) => number): number =>
      sumOf(formulation.chain.lanes.filter(joinsCompanies), (lane) =>
        sumOf(chain.decisionPoints, (when) => amount(lane, when)),
      );
    const reckoned = overLanes((lane, when) =>
      lane.seller === company ? edge(lane, when).most * unconfirmedCost(lane, when) * when.probability : 0,
    );
    const unearned = total(nothing.statements.of(company).shortfallEarned ?? []);
    const idle = {
      scope,
      ofNothing: profitOfAll(nothing, [company]) - unearned - reckoned - costOfOthersLoads(formulation),
      mayDoNothing:
        !(ranking && servesAny(formulation.chain, ranking.plan)) &&
        !owesAny({ chain, scope }) &&
        !ownBreaches(nothing, scope).some(({ companies }) => companies.includes(company.id)),
    };
    const least =
      idle.mayDoNothing && overLanes((lane, when) => edge(lane, when).least) === 0 ? idle.ofNothing : -Infinity;

    const sales = overLanes((lane, when) =>
      lane.seller === company ? edge(lane, when).most * during(lane.paid, when) * when.probability : 0,
    );
    const lift = liftFor(this.options.gap, Math.min(-idle.ofNothing, sales));
    formulation.model.earn(lift);
    const { solver, gap, signal } = this.options;
    const solution = await pacedSolve(
      formulation,
      { ...time, most: Math.max(budget.left, time.most / 2) },
      { solver, gap, signal, inertia, from: ranking?.plan ?? decisions, least: least + lift },
    );
    // Serving the orders better could change what is best for the company by any amount.
    const isRanked = ranking?.isProven ?? true;
    const bound = isRanked ? (solution.bound ?? Infinity) - lift : Infinity;
    const isCutShort = !isRanked || !isSolved(solution) || solution.isCutShort;
    if (isSolved(solution) && solution.objective - lift >= least) {
      takeDecisions(formulation, solution, decisions);
      return { ...idle, found: solution.objective - lift, bound, isCutShort };
    }
    if (least === -Infinity) return solution as NoSolution;
    takeDecisions(formulation, { value: () => 0 }, decisions);
    for (const stock of formulation.chain.stocks)
      for (const { index } of chain.moments)
        decisions.scrap.set(stock, index, nothing.decisions.scrap.get(stock, index));
    return {
      ...idle,
      found: least,
      bound: Math.max(bound, least),
      isCutShort,
      foundNone: solution.status === 'unknown',
    };
  }

  /** Holds the model to the best service of the company's customer orders. */
  private async rank(formulation: Formulation, seconds: number): Promise<Ranking | NoSolution> {
    let result: Ranking | NoSolution = { status: 'unknown', bound: null };
    for (const multiple of this.mayAllDoNothing ? [1] : PATIENCE) {
      const options = { ...this.options, timeLimit: seconds * multiple };
      result = await rankOrders(formulation, formulation.model, this.decisions, options);
      this.options.signal?.throwIfAborted();
      if ('plan' in result || result.status !== 'unknown') break;
    }
    return result;
  }
}

/**
 * What a company reckons for unconfirmed orders can bring its objective near nothing, and any part of that is hard to
 * prove. So a gap that is wider than usual is taken of what it has at stake: its objective, lifted by what it `avoids`.
 */
function liftFor(gap = DEFAULT_GAP, avoids: number): number {
  return gap > DEFAULT_GAP ? Math.max(0, avoids) * (1 - DEFAULT_GAP / gap) : 0;
}

/** A runner has the trips for other companies' loads even if it does nothing of its own. */
function costOfOthersLoads({ chain, loadOf, plansTrips }: Formulation): number {
  return sumOf(chain.routes.filter(plansTrips), ({ legs, vehicleCapacity, tripCost }) =>
    sumOf(chain.decisionPoints, (when) => {
      const loads = legs.map((leg) => loadOf(leg, when).constant);
      return fewestTrips(loads, vehicleCapacity) * during(tripCost, when) * when.probability;
    }),
  );
}
