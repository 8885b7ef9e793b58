import type { Expression, Solution } from '@chainplan/solver';
import type { Chain, DecisionPoint, Item } from '../chain/chain.js';
import { fewestTrips, type Route } from '../chain/transport.js';
import { NEGLIGIBLE, tidyIn } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { dropIdle } from './drop-idle.js';
import { Formulation, type Lotted } from './formulation.js';
import { RULES } from './rulebook.js';
import { servedIn } from './rules/customer-orders.js';
import type { Scope } from './scope.js';

/** The one model builder: it maximises the expected profit of the scope's members. */
export function formulate(chain: Chain, scope: Scope): Formulation {
  const formulation = new Formulation(chain, scope);
  for (const rule of RULES) rule.rows(formulation);
  return formulation;
}

/** Below this part of an item's scale, a solver's value is its way of writing zero. */
const ZERO = 1e-9;

/** Writes the members' decisions over those in `plan`, with the shipments on every lane that touches them. */
export function takeDecisions(formulation: Formulation, solution: Pick<Solution, 'value'>, plan: Decisions): Decisions {
  const { chain, regular, overtime, setUp, carried, shifts, bought, shipped, delivered, scrapped } = formulation;
  const valueOf = <S extends { item: Item }, W>(
    variables: (subject: S, when: W) => Expression,
    subject: S,
    when: W,
  ): number => {
    const expression = variables(subject, when);
    // What is agreed with an outsider stays to the last digit.
    if (expression.isConstant) return expression.constant;
    const value = solution.value(expression);
    const scale = formulation.scaleOf(subject);
    return value < ZERO * scale ? 0 : tidyIn(scale, value);
  };
  const onLots = (subject: Lotted, quantity: number): number => {
    const whole = subject.wholeUnit > 0 ? Math.round(quantity / subject.lotSize) * subject.lotSize : quantity;
    return Math.abs(whole - quantity) <= NEGLIGIBLE * formulation.scaleOf(subject) ? whole : quantity;
  };
  for (const when of chain.moments) {
    const { index, point } = when;
    for (const operation of chain.operations) {
      const [usual, extra] = [valueOf(regular, operation, point), valueOf(overtime, operation, point)];
      const noise = onLots(operation, usual + extra) - (usual + extra);
      plan.regular.set(operation, index, usual >= extra ? usual + noise : usual);
      plan.overtime.set(operation, index, usual >= extra ? extra : extra + noise);
    }
    for (const purchase of chain.purchases)
      plan.purchases.set(purchase, index, onLots(purchase, valueOf(bought, purchase, point)));
    for (const lane of chain.lanes) plan.shipments.set(lane, index, onLots(lane, valueOf(shipped, lane, point)));
    for (const route of chain.routes.filter(formulation.plansTrips))
      plan.trips.set(route, index, tripsOf(formulation, solution, route, point));
    for (const stock of chain.stocks) plan.scrap.set(stock, index, valueOf(scrapped, stock, when));
    for (const outlet of chain.outlets) plan.deliveries.set(outlet, index, valueOf(delivered, outlet, when));
  }
  for (const period of chain.periods.keys()) {
    for (const resource of chain.resources)
      plan.shifts.set(resource, period, Math.round(solution.value(shifts(resource, period))));
    for (const operation of chain.operations) {
      plan.setups.set(operation, period, Math.round(solution.value(setUp(operation, period))));
      plan.carryOvers.set(operation, period, Math.round(solution.value(carried(operation, period))));
    }
  }
  for (const order of chain.orders)
    for (const period of chain.periods.keys())
      plan.served.set(
        order,
        period,
        valueOf((each, when) => servedIn(formulation, each, when), order, period),
      );
  dropIdle(chain, plan);
  return plan;
}

/** A trip that is free, or within the gap, may be left on with nothing to carry. It stays only if the scope asks for it. */
function tripsOf(
  { trips, loadOf, scope }: Formulation,
  solution: Pick<Solution, 'value'>,
  route: Route,
  when: DecisionPoint,
): number {
  const loads = route.legs.map((leg) => solution.value(loadOf(leg, when)));
  const needed = Math.max(fewestTrips(loads, route.vehicleCapacity), Math.ceil(scope.trips?.(route, when).least ?? 0));
  return Math.min(needed, Math.round(solution.value(trips(route, when))));
}
