import { at, type Lookup, lookupBy } from '@chainplan/lists';
import { type Expression, sum, TimeBudget } from '@chainplan/solver';
import { type ChainCase, type ChainRow, rowsIn } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { type Chain, type DecisionPoint, during, type Lane, type Scenario } from '../chain/chain.js';
import type { Commitment } from '../chain/commitments.js';
import { profitOfAll } from '../evaluator/evaluate.js';
import { findPlan, isNoPlan, type PlanOptions } from '../find-plan.js';
import type { Formulation } from '../model/formulation.js';
import { departuresOf } from '../model/owed.js';
import { ANY, type Range, type Scope } from '../model/scope.js';
import { sumOf, tidy } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';

/** All of a commitment but its volumes. */
export type ReservationTerms = Omit<ChainRow<'commitments'>, 'id' | 'least' | 'most' | 'shortfallPrice'> & {
  shortfallPrice: number;
};

/** One company's best plan for itself. */
export interface Outcome {
  profit: number;
  decisions: Decisions;
  /** What leaves under the terms, by scenario. */
  taken: number[];
  /** The extra shifts that it books, in all periods. */
  shifts: number;
}

/** Shapes the model, given what leaves under the terms in each scenario. */
type Shape = (formulation: Formulation, taken: Expression[], reservation: Commitment) => void;

/** Solves that may still come, which share the time that is left. */
const TO_COME = 4;

/** Plans either end of a reservation alone, each time on its own figures and the terms. */
export class Parties {
  readonly chain: Chain;
  readonly reservation: Commitment;
  /** No solve so far was cut short. */
  isProven = true;
  private readonly id: string;
  private readonly others: ChainRow<'commitments'>[];
  private readonly budget: TimeBudget;

  constructor(
    private readonly chainCase: ChainCase,
    private readonly terms: ReservationTerms,
    private readonly options: PlanOptions,
  ) {
    this.budget = new TimeBudget(options.timeLimit);
    this.others = rowsIn(chainCase, 'commitments');
    // Longer than any other, so that it is none of theirs.
    this.id = `reservation${this.others.map(({ id }) => id).join()}`;
    const linked = byId(this.chainWith());
    // The reservation takes the place of those that count some of the same departures.
    this.others = this.others.filter(({ id }) => !overlap(linked.of(id), linked.of(this.id)));
    this.chain = this.chainWith();
    this.reservation = byId(this.chain).of(this.id);
  }

  takenIn(decisions: Decisions): number[] {
    return this.chain.scenarios.map((scenario) =>
      tidy(sumOf(departuresOf(this.reservation, scenario), ({ lane, when }) => decisions.shipped(lane, when))),
    );
  }

  /**
   * `sales` holds the most that partners take from it. It buys what it likes, but under the terms at most what
   * `supplies` ships. Nothing if it has no plan.
   */
  async plan(
    end: 'seller' | 'buyer',
    { sales, supplies, reserved, shape }: { sales: Decisions; supplies?: Decisions; reserved?: number; shape?: Shape },
  ): Promise<Outcome | undefined> {
    const chain = this.chainWith(reserved);
    const reservation = byId(chain).of(this.id);
    const company = lookupBy(chain.companies, ({ id }) => id).of(this.terms[end]);
    const shipped = (lane: Lane, when: DecisionPoint): Range => {
      const limits = lane.buyer !== company ? sales : counts(reservation, lane, when) ? supplies : undefined;
      return limits ? { least: 0, most: limits.shipped(lane, when) } : ANY;
    };
    const scope: Scope = { members: new Set([company]), shipped, alone: true };
    const adapt = (formulation: Formulation): Formulation['model'] => {
      const taken = chain.scenarios.map((scenario) =>
        sum(departuresOf(reservation, scenario).map(({ lane, when }) => formulation.shipped(lane, when))),
      );
      shape?.(formulation, taken, reservation);
      return formulation.model;
    };
    const found = await findPlan(
      { chain, scope },
      { ...this.options, timeLimit: this.budget.left / TO_COME },
      { adapt },
    );
    if (isNoPlan(found) ? found.status === 'unknown' : found.proof.isCutShort) this.isProven = false;
    if (isNoPlan(found)) return undefined;
    const { decisions } = found.replay;
    const shifts = sumOf(
      chain.resources.filter(({ site }) => site.company === company),
      (resource) => sumOf(chain.periods.keys(), (period) => decisions.shifts.get(resource, period)),
    );
    return { profit: profitOfAll(found.replay, [company]), decisions, taken: this.takenIn(decisions), shifts };
  }

  /** A reservation is a commitment whose least and most are the same. */
  private chainWith(reserved?: number): Chain {
    const row = { ...this.terms, id: this.id, least: reserved, most: reserved };
    return buildChain({ ...this.chainCase, commitments: [...this.others, row] });
  }
}

/** A chain does not keep the order of the rows. */
function byId({ commitments }: Chain): Lookup<string, Commitment> {
  return lookupBy(commitments, ({ id }) => id);
}

function overlap(one: Commitment, other: Commitment): boolean {
  return one.first <= other.last && other.first <= one.last && one.lanes.some((lane) => other.lanes.includes(lane));
}

function counts({ lanes, first, last }: Commitment, lane: Lane, { period }: DecisionPoint): boolean {
  return period >= first && period <= last && lanes.includes(lane);
}

/** Holds what leaves in each scenario within a range. */
export function taking(rangeIn: (scenario: Scenario) => Range): Shape {
  return ({ chain, model }, taken, subject) => {
    for (const scenario of chain.scenarios) {
      const [{ least, most }, when] = [rangeIn(scenario), during(scenario.moments, { period: subject.last })];
      model.between(at(taken, scenario.index), least, most, { rule: 'agreedLimit', subject, when });
    }
  };
}

/** The buyer chooses the quantity too: no scenario takes more, and each pays for what it leaves. */
export const choosingQuantity: Shape = ({ chain, model }, taken, subject) => {
  const quantity = model.variable({ scale: Math.max(...subject.lanes.map(({ item }) => item.scale)) });
  for (const { index, moments, probability } of chain.scenarios) {
    const when = during(moments, { period: subject.last });
    model.atMost(at(taken, index), quantity, { rule: 'commitmentMost', subject, when });
    model.spend(quantity.minus(at(taken, index)).times(probability * (subject.shortfallPrice ?? 0)));
  }
};

/** The seller ships as much as it can in one scenario, whatever that costs. */
export function shippingMostIn(scenario: number): Shape {
  return ({ model }, taken) => {
    model.clearObjective();
    model.earn(at(taken, scenario));
  };
}
