import { groupBy, obtain } from '@chainplan/lists';
import { type Expression, sum } from '@chainplan/solver';
import {
  type Chain,
  during,
  type Item,
  type Lane,
  type Moment,
  type Operation,
  type Outlet,
  type Purchase,
} from '../chain/chain.js';
import type { Formulation } from '../model/formulation.js';
import { sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { finder, type Plan } from '../plan/plan.js';

/** What a plan decides a quantity for. */
export type Flow = Lane | Operation | Purchase | Outlet;

/** A plan's quantities, as means over the scenarios. Nothing for a period that it does not cover. */
export type Quantities = (flow: Flow, period: number) => number | undefined;

/**
 * The plan of another case, such as the last cycle's, with one row for each period whatever its scenarios. It has rows
 * of zero too: where it has none, it says nothing. Rows that this case lacks are passed over.
 */
export type LastPlan = Pick<Plan, 'production' | 'purchases' | 'shipments'>;

export function quantitiesOf({ production, purchases, shipments }: LastPlan, chain: Chain): Quantities {
  const byFlow = new Map<Flow, Map<string, number>>();
  const note = (flows: readonly Flow[], rows: readonly { period: string; quantity: number }[]): void => {
    const find = finder(flows);
    for (const row of rows) {
      const flow = find(row);
      if (flow) obtain(byFlow, flow, () => new Map()).set(row.period, row.quantity);
    }
  };
  note(chain.lanes, shipments);
  note(chain.purchases, purchases);
  note(
    chain.operations,
    production.map((row) => ({ ...row, quantity: row.regular + row.overtime })),
  );
  return (flow, period) => byFlow.get(flow)?.get(during(chain.periods, { period }));
}

export function quantitiesIn(plan: Decisions, chain: Chain): (flow: Flow, period: number) => number {
  const at = (flow: Flow, { index }: Moment): number => {
    if ('seller' in flow) return plan.shipments.get(flow, index);
    if ('output' in flow) return plan.started(flow, index);
    return 'market' in flow ? plan.deliveries.get(flow, index) : plan.purchases.get(flow, index);
  };
  return (flow, period) =>
    sumOf(chain.scenarios, ({ moments, probability }) => probability * at(flow, during(moments, { period })));
}

/** The same of a model's variables. */
export function variablesIn({
  chain,
  shipped,
  started,
  bought,
  delivered,
}: Formulation): (flow: Flow, period: number) => Expression {
  const at = (flow: Flow, when: Moment): Expression => {
    if ('seller' in flow) return shipped(flow, when.point);
    if ('output' in flow) return started(flow, when.point);
    return 'market' in flow ? delivered(flow, when) : bought(flow, when.point);
  };
  return (flow, period) =>
    sum(chain.scenarios.map(({ moments, probability }) => at(flow, during(moments, { period })).times(probability)));
}

export function ordersOf({ lanes, operations, purchases }: Chain): Flow[] {
  return [...lanes, ...operations, ...purchases];
}

/** What moving one unit of each item counts for: the most that the case says it costs or fetches. */
export function worthIn(chain: Chain): (item: Item) => number {
  const flows = groupBy([...ordersOf(chain), ...chain.outlets], ({ item }) => item);
  const worths = new Map<Item, number>();
  return (item) =>
    obtain(worths, item, () => {
      const prices = (flows.get(item) ?? []).flatMap((flow) => ('price' in flow ? flow.price : flow.unitCost));
      return prices.reduce((most, price) => Math.max(most, price), 0) || 1 / item.scale;
    });
}

/** What each unit above and below the last quantity counts for. */
export type Weights = (flow: Flow, period: number) => { up: number; down: number };

/** Charges the model's objective for every unit by which these flows differ from the last quantities. */
export function chargeMoves(
  formulation: Formulation,
  flows: readonly Flow[],
  last: Quantities,
  weights: Weights,
): void {
  const { chain, model, quantity } = formulation;
  const variableOf = variablesIn(formulation);
  for (const flow of flows) {
    for (const period of chain.periods.keys()) {
      const [before, now] = [last(flow, period), variableOf(flow, period)];
      if (before === undefined || now.isConstant) continue;
      // A unit up is charged on the flow itself, which leaves one row, and only where there is something to go down from.
      const { up, down } = weights(flow, period);
      model.spend(now.minus(before).times(up));
      if (before === 0) continue;
      const less = quantity(flow, before);
      model.atLeast(now.plus(less), before, { rule: 'agreedLimit', subject: flow, when: { period } });
      model.spend(less.times(up + down));
    }
  }
}

/** Charges for what these outlets deliver less over the whole horizon, so that a backorder is caught up. */
export function chargeUndelivered(
  formulation: Formulation,
  outlets: readonly Outlet[],
  last: (flow: Flow, period: number) => number,
  weightOf: (outlet: Outlet) => number,
): void {
  const { chain, model, quantity } = formulation;
  const [periods, variableOf] = [[...chain.periods.keys()], variablesIn(formulation)];
  for (const outlet of outlets) {
    const before = sumOf(periods, (period) => last(outlet, period));
    if (before === 0) continue;
    const less = quantity(outlet, before);
    const tag = { rule: 'agreedLimit', subject: outlet, when: { period: periods.length - 1 } } as const;
    model.atLeast(sum(periods.map((period) => variableOf(outlet, period))).plus(less), before, tag);
    model.spend(less.times(weightOf(outlet)));
  }
}
