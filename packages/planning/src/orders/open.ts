import type { Expression, Variable } from '@chainplan/solver';
import type { Chain, CustomerOrder } from '../chain/chain.js';
import { isInWholeUnits, negligible, tidyIn } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';

/** Above this, one piece is so little of an order that counting pieces would only slow the search. */
const MOST_PIECES = 10_000;

interface NewVariables {
  quantity: (order: CustomerOrder, upper: number) => Variable;
  integer: (upper: number, valueIn: (plan: Decisions) => number) => Variable;
}

/** What is open of an order at the end of a period: any part of it, whole pieces, or all or nothing. */
export function openVariable({ integer, quantity }: NewVariables, order: CustomerOrder, period: number): Expression {
  const pieces = Math.round(order.quantity / order.wholeUnit);
  const isCounted = isInWholeUnits(order.quantity, order.wholeUnit) && pieces <= MOST_PIECES;
  if (order.maySplit && !isCounted) return quantity(order, order.quantity);
  const steps = order.maySplit ? Math.max(1, pieces) : 1;
  const step = order.quantity / steps;
  return integer(steps, (plan) => Math.round(openIn(plan, order, period) / step)).times(step);
}

/** What a plan leaves open of an order at the end of a period, from the one in which it is due. */
export function openIn({ served }: Decisions, order: CustomerOrder, period: number): number {
  let open = order.quantity;
  for (let each = order.due; each <= period; each++) open -= served.get(order, each);
  return open > negligible(order) ? tidyIn(order.item.scale, open) : 0;
}

export function isOnTime(plan: Decisions, order: CustomerOrder): boolean {
  return openIn(plan, order, order.due) === 0;
}

/** The periods at whose end an order can have a rest of its own. */
export function periodsOf({ periods }: Chain, { due, mayBeLate }: CustomerOrder): number[] {
  return [...periods.keys()].slice(due, mayBeLate ? undefined : due + 1);
}

export function servesAny({ orders, periods }: Pick<Chain, 'orders' | 'periods'>, plan: Decisions): boolean {
  return orders.some((order) => openIn(plan, order, periods.length - 1) < order.quantity);
}
