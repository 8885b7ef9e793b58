import { at, groupBy, zip } from '@chainplan/lists';
import { isSolved, solve, type SolveOptions, sum } from '@chainplan/solver';
import { keyOf } from '@chainplan/tables';
import { arrivesInTime, type Chain, during, joinsCompanies, type Lane } from '../chain/chain.js';
import { formulate, takeDecisions } from '../model/formulate.js';
import { type Departure, owedUnder } from '../model/owed.js';
import { rangeOn, type Scope, type Setting } from '../model/scope.js';
import { negligible, sumOf, total } from '../numbers.js';
import { rankOrders } from '../orders/rank.js';
import { Decisions } from '../plan/decisions.js';

/** Departures by different modes that are all the same to their buyer: they arrive together, and cost it as much. */
export function sameToBuyer(chain: Chain): Departure[][] {
  const { lanes, decisionPoints, commitments } = chain;
  const parallel = groupBy(lanes.filter(joinsCompanies), ({ from, to }) => keyOf(from.index, to.index));
  const termsOf = ({ lane, when }: Departure): string => {
    const counted = commitments.filter(
      ({ lanes, first, last }) => lanes.includes(lane) && first <= when.period && when.period <= last,
    );
    const { leadTime, paid, defectiveShare, reworkCost } = lane;
    const arrival = [when.period + leadTime, when.moments.map(({ scenario }) => scenario.index).join()];
    return keyOf(...arrival, during(paid, when), defectiveShare * reworkCost, ...counted.map(({ index }) => index));
  };
  return [...parallel.values()]
    .filter((modes) => modes.length > 1)
    .flatMap((modes) => {
      const departures = modes.flatMap((lane) => decisionPoints.map((when) => ({ lane, when })));
      const possible = departures.filter(({ lane, when }) => arrivesInTime(chain, lane, when));
      return [...groupBy(possible, termsOf).values()].filter((alike) => alike.length > 1);
    });
}

/** The orders for such departures, once their seller has `shipped` so. What it leaves unconfirmed stays where it was. */
export function movedOrders(ordered: readonly number[], shipped: readonly number[]): number[] {
  let unconfirmed = Math.max(0, total(ordered) - total(shipped));
  return zip(ordered, shipped).map(([asked, sent]) => {
    const stays = Math.min(unconfirmed, Math.max(0, asked - sent));
    unconfirmed -= stays;
    return sent + stays;
  });
}

/**
 * The seller pays for transport, so it picks the mode wherever that is all the same to the buyer. This gives its scope
 * with the orders moved to the modes that it likes best, within the `room` on each.
 */
export async function withModesChosen<Own extends Scope>(
  { chain, scope }: Setting & { scope: Own },
  options: SolveOptions,
  room: (lane: Lane, when: Departure['when']) => number = () => Infinity,
): Promise<{ scope: Own; isCutShort: boolean }> {
  const ordered = ({ lane, when }: Departure): number => rangeOn(scope, lane, when).most;
  const choices = sameToBuyer(chain).filter((alike) =>
    alike.some((each) => scope.members.has(each.lane.seller) && ordered(each) > negligible(each.lane)),
  );
  if (choices.length === 0) return { scope, isCutShort: false };
  const withOrders = (ordersOn: (alike: Departure[]) => number[]): Own => {
    const orders = new Map(choices.flatMap((alike) => zip(alike.map(keyFor), ordersOn(alike))));
    const shipped: Scope['shipped'] = (lane, when) => {
      const [range, most] = [rangeOn(scope, lane, when), orders.get(keyFor({ lane, when }))];
      return most === undefined ? range : { ...range, most };
    };
    return { ...scope, shipped };
  };

  const open = withOrders((alike) =>
    alike.map((each) => Math.max(ordered(each), Math.min(sumOf(alike, ordered), room(each.lane, each.when)))),
  );
  const formulation = formulate(chain, { ...open, mostOwed: (owed, scenario) => owedUnder(owed, scenario, scope) });
  const { model, shipped } = formulation;
  for (const alike of choices) {
    const { lane: subject, when } = at(alike, 0);
    const sent = sum(alike.map(({ lane, when }) => shipped(lane, when)));
    model.atMost(sent, sumOf(alike, ordered), { rule: 'agreedLimit', subject, when });
  }
  if (formulation.chain.orders.length > 0) await rankOrders(formulation, model, undefined, options);
  const solution = await solve(model, { ...options, oneThread: true });
  if (!isSolved(solution)) return { scope, isCutShort: solution.status === 'unknown' };
  const plan = takeDecisions(formulation, solution, new Decisions(chain));
  const sent = ({ lane, when }: Departure): number => plan.shipped(lane, when);
  const moved = withOrders((alike) => movedOrders(alike.map(ordered), alike.map(sent)));
  return { scope: moved, isCutShort: solution.isCutShort };
}

function keyFor({ lane, when }: Departure): string {
  return keyOf(lane.index, when.index);
}
