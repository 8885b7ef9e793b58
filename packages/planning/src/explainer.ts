import { lookupBy } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from './chain/build-chain.js';
import { type Chain, type Company, joinsCompanies } from './chain/chain.js';
import { chainProfit, replayPlan } from './evaluator/evaluate.js';
import type { Replay } from './evaluator/replay.js';
import { type Expansions, whatToExpand } from './explain/expansions.js';
import { Moves } from './explain/gain-moves.js';
import { type Shortage, Shortages } from './explain/shortages.js';
import { findPlan, type NoPlan, type PlanOptions, type ScopePlan } from './find-plan.js';
import { jointScope, type Limit } from './model/limits.js';
import { keepingMore } from './model/rules/kept-goods.js';
import { exactly, rangeOn, type Scope, type Setting } from './model/scope.js';
import { aloneScope } from './plan-alone.js';
import type { Decisions } from './plan/decisions.js';
import { type Plan, readPlan } from './plan/plan.js';
import { lanesThatDiffer } from './smallest/changed-lanes.js';
import { changingOnly } from './smallest/held-lanes.js';
import { type Shock, type Stress, stressPlan } from './uncertainty/stress.js';
import { type RiskPoint, riskTradeOff } from './uncertainty/trade-off.js';
import { worstCase } from './uncertainty/worst-case.js';

/** How a plan was made, which decides what could have been done instead. */
export type Origin =
  /** `near` is the baseline of a plan that could change only few lanes. Those that it leaves alone are held. */
  | { by: 'solveChain'; limits?: readonly Limit[]; near?: Plan }
  | { by: 'planAlone'; company: string; orders: readonly Limit[] }
  | { by: 'planBaseline' };

export interface Options {
  /** By what the chain gains in a joint plan, and otherwise by what the company gains. */
  expansions: Expansions;
  /** In a joint plan, both figures are gains over the baseline's. */
  riskTradeOff: RiskPoint[];
}

/** Answers one company's questions about a plan that is already made. */
export class Explainer {
  private readonly chain: Chain;
  private readonly decisions: Decisions;
  private replayed?: Replay;
  private jointShortages?: Shortages;

  constructor(
    chainCase: ChainCase,
    plan: Plan,
    private readonly origin: Origin,
  ) {
    this.chain = buildChain(chainCase);
    this.decisions = readPlan(this.chain, plan);
  }

  private get plan(): Replay {
    return (this.replayed ??= replayPlan(this.chain, this.decisions));
  }

  shortages(id: string, count: number): Shortage[] {
    const company = this.company(id);
    const sells = this.origin.by === 'planAlone' || this.chain.outlets.some(({ site }) => site.company === company);
    if (!sells) return [];
    const trace = (): Shortages => new Shortages(this.settingFor(company), this.decisions);
    return (this.origin.by === 'solveChain' ? (this.jointShortages ??= trace()) : trace()).largest(count, company);
  }

  movesFrom(baseline: Plan): Moves {
    return new Moves(this.chain, readPlan(this.chain, baseline), this.decisions);
  }

  /** What the company could expand, and what weighing the worst outcomes would do. */
  async options(id: string, options: PlanOptions, baseline?: Plan): Promise<Options> {
    const budget = new TimeBudget(options.timeLimit);
    const within = (part: number): PlanOptions => ({ ...options, timeLimit: budget.left * part });
    const company = this.company(id);
    const setting = this.keepingTo(baseline, this.settingFor(company));
    const best = await this.bestIn(setting, within(0.2));
    const weighs = this.origin.by === 'planAlone' || (this.origin.by === 'solveChain' && baseline);
    const riskTradeOff = weighs ? await this.tradeOff(setting, best, within(0.4), baseline) : [];
    return { expansions: await whatToExpand(setting, best, within(1), company), riskTradeOff };
  }

  /** The later periods are planned again for the whole chain, within the plan's bounds. */
  stress(shock: Shock, options: PlanOptions): Promise<Stress | NoPlan> {
    const { chain, origin } = this;
    const scope = jointScope(chain, origin.by === 'solveChain' ? origin.limits : []);
    return stressPlan({ chain, scope }, this.plan, shock, options);
  }

  private async tradeOff(
    setting: Setting,
    best: ScopePlan,
    options: PlanOptions,
    baseline?: Plan,
  ): Promise<RiskPoint[]> {
    if (!baseline) return riskTradeOff(setting, best, options);
    const alone = this.replay(baseline);
    const [expected, worst] = [chainProfit(alone), worstCase(alone, this.chain.companies)];
    return (await riskTradeOff(setting, best, options, expected)).map((point) => ({
      ...point,
      expected: point.expected - expected,
      worstCase: point.worstCase - worst,
    }));
  }

  /** Gains are measured from here, so that what a closer solve finds is not put down to an expansion. */
  private async bestIn(setting: Setting, options: PlanOptions): Promise<ScopePlan> {
    return (await findPlan(setting, options, { start: this.plan })) as ScopePlan;
  }

  private settingFor(company: Company): Setting {
    const { chain, origin } = this;
    if (origin.by === 'solveChain')
      return { chain, scope: this.heldNear(origin.near, jointScope(chain, origin.limits)) };
    if (origin.by === 'planAlone') return { chain, scope: aloneScope(chain, origin.company, origin.orders) };
    return { chain, scope: this.withPartnersFixed(company, jointScope(chain)) };
  }

  private heldNear(baseline: Plan | undefined, scope: Scope): Scope {
    if (!baseline) return scope;
    const alone = readPlan(this.chain, baseline);
    return changingOnly(scope, alone, new Set(lanesThatDiffer(this.chain, alone, this.decisions)));
  }

  /** What a proposal could become keeps to the limit on goods left with buyers, if the proposal itself does. */
  private keepingTo(plan: Plan | undefined, { chain, scope }: Setting): Setting {
    const baseline = plan && this.origin.by === 'solveChain' ? this.replay(plan) : undefined;
    const applies = baseline && keepingMore(this.plan, baseline).length === 0;
    return { chain, scope: applies ? { ...scope, baseline } : scope };
  }

  private withPartnersFixed(company: Company, joint: Scope): Scope {
    const { decisions } = this;
    return {
      ...joint,
      members: new Set([company]),
      outsiders: decisions,
      shipped: (lane, when) =>
        joinsCompanies(lane) ? exactly(decisions.shipped(lane, when)) : rangeOn(joint, lane, when),
    };
  }

  private replay(plan: Plan): Replay {
    return replayPlan(this.chain, readPlan(this.chain, plan));
  }

  private company(id: string): Company {
    return lookupBy(this.chain.companies, (company) => company.id).of(id);
  }
}
