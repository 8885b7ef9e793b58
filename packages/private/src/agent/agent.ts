import { zip } from '@chainplan/lists';
import {
  type Decisions,
  type Evaluation,
  fromCents,
  isLumpy,
  type Lane,
  type Limit,
  type Market,
  type NoPlan,
  type PlanOptions,
  promisesOf,
  type Replay,
  takeDecisions,
  tidy,
  toCents,
  whyNoPlan,
} from '@chainplan/planning';
import {
  isSolved,
  type LinearModel,
  type NoSolution,
  type Solution,
  solve,
  type SolveOptions,
} from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { type Agreement, type Answer, CANNOT, type Question, type QuestionTo } from '../messages.js';
import type { SharedQuantity } from '../shared-quantities.js';
import { OwnPart } from './own-part.js';
import { type Pull, straying } from './straying.js';

export interface AgentOptions extends Pick<PlanOptions, 'solver' | 'gap' | 'signal'> {
  /** Bounds on the company's own operations, purchases and transfers. They hold in every plan but the baseline. */
  limits?: readonly Limit[];
}

interface OwnPlan {
  decisions: Decisions;
  doubt: { doubt?: number };
}

/** Plans that are kept, so that valuing one needs no second solve. */
const KEPT_PLANS = 8;
/** A proposal is one step of many, so it needs no proof. */
const PROPOSAL_GAP = 1e-3;
const PROPOSAL_SECONDS = 20;

/**
 * Answers for one company, from its own part of the chain alone. Each question holds all that a valid answer depends
 * on, so an agent that starts afresh can go on where another stopped.
 */
export class Agent {
  /** Why the company last had no plan of its own. This is for the company, and is in no answer. */
  reasons?: Pick<NoPlan, 'breaches' | 'conflict' | 'fixes'>;
  private readonly part: OwnPart;
  private readonly plans = new Map<string, OwnPlan | undefined>();
  /** The baseline last valued. Proposals keep to the goods that it leaves, or `value` would refuse them. */
  private lastBaseline?: Replay;

  constructor(
    part: ChainCase,
    id: string,
    private readonly options: AgentOptions = {},
  ) {
    this.part = new OwnPart(part, id);
  }

  get shared(): readonly SharedQuantity[] {
    return this.part.shared;
  }

  async answer(question: Question): Promise<Answer> {
    this.requireFit(question);
    switch (question.ask) {
      case 'order':
        return this.order(question);
      case 'propose':
        return this.propose(question);
      case 'deliver': {
        const plan = await this.planFor(question.quantities, this.options.limits);
        return plan ? { quantities: this.part.flowsIn(plan.decisions) } : CANNOT;
      }
      case 'value':
        return this.value(question);
    }
  }

  /** The company's whole plan under an agreement. Nothing if its evaluator finds that a rule is broken. */
  plan(agreement: Agreement): Promise<Evaluation | undefined> {
    return this.evaluate(agreement, this.options.limits);
  }

  /** The same, under an agreement that this agent has confirmed. */
  async confirmedPlan(agreement: Agreement): Promise<Evaluation> {
    const plan = await this.plan(agreement);
    if (!plan) throw new Error('An agent has no plan under an agreement that it confirmed.');
    return plan;
  }

  baseline(agreement: Agreement): Promise<Evaluation | undefined> {
    return this.evaluate(agreement, []);
  }

  private requireFit(message: object): void {
    if (Object.values(message).some((list) => Array.isArray(list) && list.length !== this.shared.length))
      throw new RangeError("The question is not about this company's lanes and markets.");
  }

  private async evaluate(agreement: Agreement, limits?: readonly Limit[]): Promise<Evaluation | undefined> {
    const replay = await this.replay(agreement, limits);
    return replay && this.part.evaluate(replay);
  }

  private async replay({ quantities, others }: Agreement, limits?: readonly Limit[]): Promise<Replay | undefined> {
    this.requireFit({ quantities, others });
    const plan = await this.planFor(quantities, limits);
    return plan && this.part.replay(plan.decisions, others);
  }

  private async value({ baseline, plan }: QuestionTo<'value'>): Promise<Answer<'value'>> {
    const { part } = this;
    const [before, after] = [await this.replay(baseline), await this.replay(plan, this.options.limits)];
    this.lastBaseline = before;
    if (!before || !after || part.keepsMore(after, before)) return CANNOT;
    const change = fromCents(toCents(part.evaluate(after).objective) - toCents(part.evaluate(before).objective));
    const alone = await this.planFor(baseline.quantities);
    return alone ? { change, ...alone.doubt } : CANNOT;
  }

  private async order({ most }: QuestionTo<'order'>): Promise<Answer<'order'>> {
    const { part } = this;
    this.lastBaseline = undefined;
    const { solver, gap, signal } = this.options;
    const ranges = most.map((ceiling) => ({ least: 0, most: ceiling ?? Infinity }));
    const formulation = await part.alone(ranges, { solver, gap, signal });
    const solution = await this.solve(formulation.model);
    if (!isSolved(solution)) {
      this.reasons = await whyNoPlan({ chain: part.chain, scope: formulation.scope }, this.options);
      return CANNOT;
    }
    const plan = takeDecisions(formulation, solution, part.emptyPlan());
    const quantities = zip(part.shared, part.flowsIn(plan)).map(([each, flow]) => ('lane' in each ? flow : 0));
    const setting = { chain: part.chain, scope: formulation.scope };
    const promised = await promisesOf(setting, plan, solution.objective, { solver, signal });
    signal?.throwIfAborted();
    const promises =
      promised &&
      part.shared
        .map((each) => ('lane' in each ? promised(each.lane, each.when) : Infinity))
        .map((most) => (most === Infinity ? null : most));
    return { quantities, lumpy: isLumpy(part.chain), ...(promises && { promises }), ...doubtOf(solution) };
  }

  private async propose(question: QuestionTo<'propose'>): Promise<Answer<'propose'>> {
    const { part } = this;
    const { aim, setups } = question;
    const pulls = pullsIn(question);
    const formulation = part.together(
      pulls,
      this.options.limits ?? [],
      aim === 'profit' ? this.lastBaseline : undefined,
    );
    const model = formulation.model.withSameRows({ relaxed: setups === 'fractions' });
    if (aim === 'profit') model.earn(formulation.model.objective);
    if (Array.isArray(setups) && model.hasIntegers) {
      const kept = await this.planFor(setups, this.options.limits);
      if (!kept) return CANNOT;
      formulation.fixChoices(kept.decisions, model);
    }

    const proposed = zip(part.shared, pulls, question.premiums).map(([each, pull, premium]) => {
      const variable = part.variableFor(formulation, each);
      if (variable.isConstant) return { ...pull, quantity: variable };
      const { quantity, charge } = straying(model, pull);
      model.equal(variable, quantity, agreed(each));
      model.earn(variable.times(premium).minus(charge).times(each.when.probability));
      return { ...pull, quantity };
    });
    const gap = Math.max(PROPOSAL_GAP, this.options.gap ?? 0);
    const solution = await this.solve(model, { gap, timeLimit: PROPOSAL_SECONDS, rough: true });
    if (!isSolved(solution)) return CANNOT;
    return {
      quantities: proposed.map(({ quantity, least, most }) =>
        Math.min(most, Math.max(least, tidy(solution.value(quantity)))),
      ),
    };
  }

  /** The company's best plan with every shared quantity fixed. */
  private async planFor(quantities: readonly number[], limits: readonly Limit[] = []): Promise<OwnPlan | undefined> {
    const { part, plans } = this;
    const key = `${limits.length} ${quantities.join()}`;
    let plan = plans.get(key);
    if (!plans.delete(key)) {
      const formulation = part.together(
        quantities.map((quantity) => ({ least: quantity, most: quantity })),
        limits,
      );
      for (const [each, quantity] of zip(part.shared, quantities))
        if ('market' in each) formulation.model.equal(part.variableFor(formulation, each), quantity, agreed(each));
      const solution = await this.solve(formulation.model);
      plan = isSolved(solution)
        ? { decisions: takeDecisions(formulation, solution, part.emptyPlan()), doubt: doubtOf(solution) }
        : undefined;
    }
    plans.set(key, plan);
    for (const old of [...plans.keys()].slice(0, -KEPT_PLANS)) plans.delete(old);
    return plan;
  }

  private async solve(model: LinearModel, options: SolveOptions = {}): Promise<Solution | NoSolution> {
    const { solver, gap, signal } = this.options;
    const result = await solve(model, { solver, gap, signal, oneThread: true, ...options });
    signal?.throwIfAborted();
    return result;
  }
}

function pullsIn(question: QuestionTo<'propose'>): Pull[] {
  const { targets, least, most, stiffness, grain, tolls } = question;
  return zip(targets, least, most, stiffness, grain, tolls).map(([target, least, most, stiffness, grain, toll]) => ({
    target,
    least,
    most,
    stiffness,
    grain,
    toll,
  }));
}

function doubtOf({ objective, bound }: Solution): { doubt?: number } {
  const gap = bound === null ? Math.abs(objective) : bound - objective;
  return gap < 0.005 ? {} : { doubt: 10 ** Math.ceil(Math.log10(gap)) };
}

function agreed(each: SharedQuantity): { rule: 'agreedLimit'; subject: Lane | Market; when: SharedQuantity['when'] } {
  return { rule: 'agreedLimit', subject: 'lane' in each ? each.lane : each.market, when: each.when };
}
