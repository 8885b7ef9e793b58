import type { LinearModel, Variable } from '@chainplan/solver';
import type { Replay } from '../evaluator/replay.js';
import type { Formulation } from '../model/formulation.js';
import { negligible } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { openIn, periodsOf } from './open.js';

/** From now on, the model serves each of these orders at least as early and as fully as the plan does. */
export function holdService(
  { chain, open }: Formulation,
  model: LinearModel,
  plan: Decisions,
  orders = chain.orders,
): void {
  for (const subject of orders) {
    for (const period of periodsOf(chain, subject)) {
      const [rest, most] = [open(subject, period), openIn(plan, subject, period)];
      if (most === 0) for (const column of rest.columns) model.fix({ column } as Variable, 0);
      else if (most < subject.quantity) model.atMost(rest, most, { rule: 'orderService', subject, when: { period } });
    }
  }
}

export function servesAsWell({ chain, decisions }: Replay, other: Replay): boolean {
  return chain.orders.every((order) =>
    periodsOf(chain, order).every(
      (period) => openIn(decisions, order, period) <= openIn(other.decisions, order, period) + negligible(order),
    ),
  );
}
