import { hasSome, Lookup } from '@chainplan/lists';
import { Expression, isSolved, solve, type SolveOptions } from '@chainplan/solver';
import { type DecisionPoint, earlier, joinsCompanies, type Lane } from '../chain/chain.js';
import { formulate } from '../model/formulate.js';
import { owedUnder } from '../model/owed.js';
import { unconfirmedCost } from '../model/rules/scope-rules.js';
import { type Range, rangeOn, type Scope, type Setting } from '../model/scope.js';
import { sumOf, tidyIn } from '../numbers.js';
import { holdService } from '../orders/service.js';
import { type Decisions, Grid } from '../plan/decisions.js';
import { isShort, type Promises } from './order-book.js';

/** Less than this part of a lane's unconfirmed orders is a solver's noise. */
const CRUMB = 1e-6;
/** The seller's own money only chooses among equally soon ways to catch up. */
const OWN_WEIGHT = 1e-3;

/**
 * When a seller can ship what its `plan` leaves unconfirmed: as soon as it can while it keeps its confirmations, and
 * its plan stays `worth` as much to it. Setups and lots count as fractions. That may promise too much, which the next
 * round corrects; a promise of too little would stand, and pass for a gain of planning together.
 * Nothing if every order is confirmed, or if the time runs out.
 */
export async function promisesOf(
  { chain, scope }: Setting,
  plan: Decisions,
  worth: number,
  options: SolveOptions,
): Promise<Promises | undefined> {
  const points = chain.decisionPoints;
  const rangeOf = (lane: Lane, when: DecisionPoint): Range => rangeOn(scope, lane, when);
  const sold = chain.lanes.filter((lane) => joinsCompanies(lane) && scope.members.has(lane.seller));
  const behind = new Lookup(
    sold.map((lane) => [
      lane,
      sumOf(points, (when) => {
        const [confirmed, { most }] = [plan.shipped(lane, when), rangeOf(lane, when)];
        return isShort(lane, confirmed, most) ? most - confirmed : 0;
      }),
    ]),
  );
  const late = sold.filter((lane) => behind.of(lane));
  if (!hasSome(late)) return undefined;

  const shipped = (lane: Lane, when: DecisionPoint): Range => {
    const [range, rest] = [rangeOf(lane, when), behind.get(lane)];
    return rest === undefined ? range : { least: plan.shipped(lane, when), most: range.most + rest };
  };
  const mostOwed: Scope['mostOwed'] = (commitment, scenario) => owedUnder(commitment, scenario, scope);
  const formulation = formulate(chain, { ...scope, shipped, mostOwed });
  holdService(formulation, formulation.model, plan);
  const model = formulation.model.withSameRows({ relaxed: true });
  const own = formulation.model.objective;
  model.earn(own.times(OWN_WEIGHT));

  const backlogs = new Map(late.map((lane) => [lane, new Lookup<DecisionPoint, Expression>()]));
  for (const [lane, backlog] of backlogs) {
    for (const when of points) {
      const before = earlier(when.moments[0], 1);
      const due = (before ? backlog.of(before.point) : Expression.zero).plus(rangeOf(lane, when).most);
      const left = model.variable({ scale: formulation.scaleOf(lane) });
      backlog.set(when, left);
      model.equal(left.plus(formulation.shipped(lane, when)), due, { rule: 'agreedLimit', subject: lane, when });
      model.spend(left.times(when.probability * (lane.paid[when.period] || 1 / lane.item.scale)));
    }
  }
  const widening = sumOf(late, (lane) =>
    sumOf(points, (when) => behind.of(lane) * unconfirmedCost(lane, when) * when.probability),
  );
  const least = worth - widening - 1e-11 * (Math.abs(worth) + widening);
  let solution = await solve(model, options);
  // A row with every column in it slows the solve several times over, and most late orders pay anyway.
  if (isSolved(solution) && solution.value(own) < least) {
    model.atLeast(own, least, { rule: 'agreedLimit', subject: late[0], when: { period: 0 } });
    solution = await solve(model, options);
  }
  if (!isSolved(solution) || solution.status !== 'optimal') return undefined;

  const promises = new Grid(chain.lanes, points.length, Infinity);
  for (const [lane, backlog] of backlogs) {
    const crumb = CRUMB * behind.of(lane);
    for (const when of points.filter((when) => solution.value(backlog.of(when)) > crumb)) {
      const can = tidyIn(formulation.scaleOf(lane), solution.value(formulation.shipped(lane, when)));
      promises.set(lane, when.index, can > plan.shipped(lane, when) + crumb ? roundedUp(lane, can) : 0);
    }
  }
  return (lane, { index }) => promises.get(lane, index);
}

function roundedUp({ lotSize, minimum }: Lane, quantity: number): number {
  const least = Math.max(quantity, minimum);
  return lotSize > 0 ? Math.ceil(least / lotSize - CRUMB) * lotSize : least;
}
