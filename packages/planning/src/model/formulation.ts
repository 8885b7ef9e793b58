import { Expression, LinearModel, type Place, sum, type Variable } from '@chainplan/solver';
import type { Tag } from '../breach.js';
import {
  arrivesInTime,
  carriesOver,
  type Chain,
  type Company,
  type CustomerOrder,
  type DecisionPoint,
  during,
  earlier,
  type Item,
  type Lane,
  lastMoments,
  type Moment,
  type Operation,
  type Outlet,
  type Purchase,
  type Resource,
  type Stock,
  type Subject,
} from '../chain/chain.js';
import { scalesOf } from '../chain/scales.js';
import type { Route } from '../chain/transport.js';
import { NEGLIGIBLE, negligible } from '../numbers.js';
import { openVariable } from '../orders/open.js';
import type { Decisions } from '../plan/decisions.js';
import { type Ceiling, Ceilings } from './ceilings.js';
import { committedOn } from './owed.js';
import { partInScope, type Range, rangeOn, type Scope, withBaselineCarried } from './scope.js';

/** A lot of a whole item is planned in fractions first, unless it is more than this many of the item's scale. */
const FINE = 10;

export type Lotted = Operation | Purchase | Lane;
export type Variables<S, W> = (subject: S, when: W) => Expression;

/** The variables of one model, under the planner's names. The rules add the rows and the money. */
export class Formulation {
  readonly model = new LinearModel<Tag>();
  /** The part of the chain that is in scope. */
  readonly chain: Chain;
  readonly ceilings: Ceilings;
  readonly regular: Variables<Operation, DecisionPoint>;
  readonly overtime: Variables<Operation, DecisionPoint>;
  readonly started: Variables<Operation, DecisionPoint>;
  /** 1 in the periods that an operation is set up; always 0 where it needs no setup. */
  readonly setUp: Variables<Operation, number>;
  /** 1 in the periods that its setup is carried into. */
  readonly carried: Variables<Operation, number>;
  /** The gate of what it starts: its setup, or, where setups carry over, whether it runs at all. */
  readonly mayRun: Variables<Operation, DecisionPoint>;
  readonly shifts: Variables<Resource, number>;
  /** By the time of the order. */
  readonly bought: Variables<Purchase, DecisionPoint>;
  readonly shipped: Variables<Lane, DecisionPoint>;
  /** An outsider's are as it keeps them. */
  readonly trips: Variables<Route, DecisionPoint>;
  readonly delivered: Variables<Outlet, Moment>;
  /** What is open of an order at the end of a period, in every scenario. One that may not be late has only its own period. */
  readonly open: Variables<CustomerOrder, number>;
  readonly closing: Variables<Stock, Moment>;
  readonly scrapped: Variables<Stock, Moment>;
  private readonly scales: Map<Item, number>;
  private readonly integers = new Map<Variable, (plan: Decisions) => number>();
  private readonly tallies = new Set<Variable>();

  constructor(
    readonly whole: Chain,
    readonly scope: Scope,
  ) {
    const { quantity } = this;
    const chain = (this.chain = partInScope(whole, scope));
    const { decisionPoints: points, moments } = chain;
    const periods = [...chain.periods.keys()];
    const startedIf = (possible: boolean, operation: Operation): Expression =>
      possible ? quantity(operation) : Expression.zero;
    this.scales = scalesOf(chain, (lane) => this.mostAgreed(lane));
    this.ceilings = new Ceilings(chain, withBaselineCarried(scope));

    // The horizon rule: what would arrive after the last period has no variable.
    this.regular = variablesFor(chain.operations, points, (operation, when) =>
      startedIf(arrivesInTime(chain, operation, when), operation),
    );
    this.overtime = variablesFor(chain.operations, points, (operation, when) =>
      startedIf(
        arrivesInTime(chain, operation, when) && !!operation.resource?.overtimeCapacity[when.period],
        operation,
      ),
    );
    this.started = variablesFor(chain.operations, points, (operation, when) =>
      this.regular(operation, when).plus(this.overtime(operation, when)),
    );
    this.setUp = variablesFor(chain.operations, periods, (operation, period) =>
      operation.needsSetup ? this.integer(1, (plan) => plan.setups.get(operation, period)) : Expression.zero,
    );
    this.carried = variablesFor(chain.operations, periods, (operation, period) =>
      carriesOver(operation) && (period > 0 || operation.running)
        ? this.integer(1, (plan) => plan.carryOvers.get(operation, period))
        : Expression.zero,
    );
    const runs = variablesFor(chain.operations.filter(carriesOver), points, (operation, when) =>
      this.integer(1, (plan) => +(plan.startedAt(operation, when) > negligible(operation))),
    );
    this.mayRun = (operation, when) =>
      carriesOver(operation) ? runs(operation, when) : this.setUp(operation, when.period);
    this.shifts = variablesFor(chain.resources, periods, (resource, period) => {
      const most = during(resource.shifts, { period });
      return most > 0 ? this.integer(most, (plan) => plan.shifts.get(resource, period)) : Expression.zero;
    });
    this.bought = variablesFor(chain.purchases, points, (purchase, when) =>
      arrivesInTime(chain, purchase, when) ? quantity(purchase, during(purchase.capacity, when)) : Expression.zero,
    );
    this.shipped = variablesFor(chain.lanes, points, (lane, when) => this.shipment(lane, when));
    this.trips = variablesFor(chain.routes, points, (route, when) => {
      if (!this.plansTrips(route)) return Expression.of(scope.outsiders?.tripsAt(route, when) ?? 0);
      return route.legs.length > 0 ? this.integer(Infinity, (plan) => plan.tripsAt(route, when)) : Expression.zero;
    });
    this.delivered = variablesFor(chain.outlets, moments, (outlet) => quantity(outlet));
    this.open = variablesFor(chain.orders, periods, (order, period) => {
      if (period < order.due) return Expression.zero;
      return period > order.due && !order.mayBeLate ? Expression.zero : openVariable(this, order, period);
    });
    this.closing = variablesFor(chain.stocks, moments, (stock) =>
      this.model.variable({ scale: this.scaleOf(stock), carries: true }),
    );
    this.scrapped = variablesFor(chain.stocks, moments, (stock) =>
      stock.mayScrap ? quantity(stock) : Expression.zero,
    );
  }

  readonly isMember = (company: Company): boolean => this.scope.members.has(company);

  readonly plansTrips = ({ company }: Route): boolean => (this.scope.runners ?? this.scope.members).has(company);

  readonly scaleOf = ({ item }: { item: Item }): number => this.scales.get(item) ?? item.scale;

  /** A new variable for a quantity of the subject's item. */
  readonly quantity = (subject: { item: Item }, upper = Infinity): Variable =>
    this.model.variable({ upper, scale: this.scaleOf(subject) });

  /** Nothing flows unless the gate is 1. */
  readonly onlyIf = (gate: Expression, flow: Expression, { most, isGuess }: Ceiling, tag: Tag): void => {
    this.model.atMost(flow, gate.times(most), tag);
    if (isGuess) this.model.markAsGuess(gate);
  };

  readonly laneRange = (lane: Lane, when: DecisionPoint): Range => rangeOn(this.scope, lane, when);

  /** The size that leaves on these lanes. Those between outsiders carry what the outsiders keep. */
  readonly loadOf = ({ lanes }: { lanes: readonly Lane[] }, when: DecisionPoint): Expression =>
    sum(
      lanes.map((lane) =>
        lane.owners.some(this.isMember)
          ? this.shipped(lane, when).times(lane.size)
          : (this.scope.outsiders?.shipped(lane, when) ?? 0) * lane.size,
      ),
    );

  /** What reaches a stock by lane. */
  readonly arriving = (stock: Stock, when: Moment): Expression =>
    sum(
      stock.arrivals.map((lane) => {
        const departure = earlier(when, lane.leadTime);
        return departure ? this.shipped(lane, departure.point) : 0;
      }),
    );

  /** All that comes into a stock: received, made, bought or shipped. */
  readonly entering = (stock: Stock, when: Moment): Expression => {
    const begun = <S extends Operation | Purchase>(variables: Variables<S, DecisionPoint>, source: S): Expression => {
      const start = earlier(when, source.leadTime);
      return start ? variables(source, start.point) : Expression.zero;
    };
    return sum([
      during(stock.receipts, when),
      ...stock.makers.map((operation) => begun(this.started, operation).times(1 - operation.defectRate)),
      ...stock.yields.map(({ operation, quantity }) => begun(this.started, operation).times(quantity)),
      ...stock.purchases.map((purchase) => begun(this.bought, purchase)),
      this.arriving(stock, when),
    ]);
  };

  /** What leaves a stock by lane or for a customer. */
  readonly leaving = (stock: Stock, when: Moment): Expression =>
    sum([
      ...stock.departures.map((lane) => this.shipped(lane, when.point)),
      ...stock.outlets.map((outlet) => this.delivered(outlet, when)),
    ]);

  /** The last closing stock, as a mean over the scenarios. */
  readonly leftAtEnd = (stock: Stock): Expression =>
    sum(lastMoments(this.chain).map((end) => this.closing(stock, end).times(end.probability)));

  /** `valueIn` reads the variable off a plan, so that a solve can start from one. */
  readonly integer = (upper: number, valueIn: (plan: Decisions) => number, fine = false): Variable => {
    const variable = this.model.variable({ upper, integer: true, fine });
    this.integers.set(variable, valueIn);
    return variable;
  };

  /** A whole number that follows from others, and is no choice of its own. */
  readonly tally = (valueIn: (plan: Decisions) => number): Variable => {
    const variable = this.integer(Infinity, valueIn);
    this.tallies.add(variable);
    return variable;
  };

  /** The flow is a whole number of its subject's lots. `flowIn` reads it off a plan. */
  readonly inLots = (flow: Expression, flowIn: (plan: Decisions) => number, tag: Tag & { subject: Lotted }): void => {
    const { lotSize } = tag.subject;
    // No solver can tell so small a lot from nothing. Its quantity is rounded when the plan is written down.
    if (lotSize < NEGLIGIBLE * this.scaleOf(tag.subject)) return;
    const isFine = tag.subject.wholeUnit > 0 && lotSize <= FINE * this.scaleOf(tag.subject);
    const lots = this.integer(Infinity, (plan) => Math.round(flowIn(plan) / lotSize), isFine);
    this.model.equal(flow, lots.times(lotSize), tag);
  };

  startFrom(plan: Decisions): Map<Variable, number> {
    return new Map([...this.integers].map(([variable, valueIn]) => [variable, valueIn(plan)]));
  }

  choicesIn(plan: Decisions): [Variable, number][] {
    return [...this.startFrom(plan)].filter(([variable]) => !this.tallies.has(variable));
  }

  /** Gives a model over these variables the setups, lots and shifts of a plan. Single units stay to be decided. */
  fixChoices(plan: Decisions, model: LinearModel = this.model): void {
    for (const [variable, value] of this.choicesIn(plan))
      if (!model.fineIntegers.has(variable.column)) model.fix(variable, value);
  }

  private shipment(lane: Lane, when: DecisionPoint): Expression {
    const { least, most } = this.laneRange(lane, when);
    if (!arrivesInTime(this.chain, lane, when)) return Expression.zero;
    const settled = least === most && !(this.isMember(lane.seller) && this.isMember(lane.buyer));
    if (settled || most === 0) return Expression.of(most);
    return this.quantity(lane, Math.min(most, during(lane.capacity, when)));
  }

  /** The largest order on a lane, or the most that it must carry. A buyer's limit says nothing of what it needs. */
  private mostAgreed(lane: Lane): number {
    const isOrder = !this.isMember(lane.buyer);
    const committed = committedOn(this.chain, this.scope, lane);
    return this.chain.decisionPoints.reduce((largest, when) => {
      const { least, most } = this.laneRange(lane, when);
      return Math.max(largest, isOrder && most < Infinity ? most : least);
    }, committed / this.chain.periods.length);
  }
}

export function placeOf(item: Item, { scenario, period }: Moment, left: Place['left']): Place {
  return { left, layer: scenario.index, period, group: item.index };
}

function variablesFor<S extends Subject, W extends number | { index: number }>(
  subjects: readonly S[],
  whens: readonly W[],
  create: Variables<S, W>,
): Variables<S, W> {
  const cells = new Map(subjects.map((subject) => [subject, whens.map((when) => create(subject, when))]));
  return (subject, when) => {
    const variable = cells.get(subject)?.[typeof when === 'number' ? when : when.index];
    if (!variable) throw new RangeError('The model has no variable for a row outside its scope.');
    return variable;
  };
}
