import type { Expression } from '@chainplan/solver';
import { carriesOver, during, type Subject, type When } from '../chain/chain.js';
import type { Formulation } from '../model/formulation.js';
import type { Decisions } from '../plan/decisions.js';

/** What stands and what has happened in a running plan, which has one scenario. */
export interface Past {
  standing: Decisions;
  done: Decisions;
  /** The periods before this one are over. */
  from: number;
  /** The standing plan does not hold, so what it says of those periods need not be true. */
  isMending: boolean;
}

/**
 * What is sold or scrapped stays so, and so do all sales and scrap of periods that are over. Their shifts stay booked,
 * and no setup is added to them to be carried into the present. Starts, purchases and shipments are held by the scope.
 */
export function keepPast(formulation: Formulation, { standing, done, from, isMending }: Past): void {
  const { chain, model, delivered, scrapped, shifts, setUp } = formulation;
  const keep = (quantity: Expression, least: number, most: number, subject: Subject, when: When): void => {
    if (least > 0 || most < Infinity) model.between(quantity, least, most, { rule: 'agreedLimit', subject, when });
  };
  for (const outlet of chain.outlets) {
    for (const when of chain.moments) {
      const [sold, now] = [done.deliveries.get(outlet, when.index), standing.deliveries.get(outlet, when.index)];
      const [least, most] = when.period >= from ? [sold, Infinity] : [isMending ? sold : now, now];
      keep(delivered(outlet, when), least, most, outlet, when);
    }
  }
  for (const when of chain.moments) {
    const { index, period } = when;
    const isSettled = period < from && !isMending;
    for (const stock of chain.stocks.filter(({ mayScrap }) => mayScrap)) {
      const least = (isSettled ? standing : done).scrap.get(stock, index);
      keep(scrapped(stock, when), least, isSettled ? least : Infinity, stock, when);
    }
    for (const resource of chain.resources) {
      const booked = (period < from ? standing : done).shifts.get(resource, period);
      keep(shifts(resource, period), Math.min(booked, during(resource.shifts, when)), Infinity, resource, when);
    }
    if (period >= from) continue;
    for (const operation of chain.operations.filter(carriesOver)) {
      const wasSetUp = standing.setups.get(operation, period);
      const mustHaveBeen = standing.started(operation, index) > 0 && !standing.carryOvers.get(operation, period);
      keep(
        setUp(operation, period),
        isSettled ? wasSetUp : 0,
        mustHaveBeen || isMending ? 1 : wasSetUp,
        operation,
        when,
      );
    }
  }
}
