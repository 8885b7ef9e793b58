import { groupBy, zip } from '@chainplan/lists';
import type { LinearModel } from '@chainplan/solver';
import type { Breach, Rule, Tag } from '../breach.js';
import { during, type Operation, type Purchase } from '../chain/chain.js';
import { waiveFloors } from '../chain/commitments.js';
import type { Replay } from '../evaluator/replay.js';
import { departuresOf } from '../model/owed.js';
import { isInWholeUnits, sumOf } from '../numbers.js';
import type { Flow } from './distance.js';

const STEPS: readonly Rule[] = ['batchLot', 'batchMinimum', 'orderLot', 'orderMinimum'];
const TRIP_LIMITS: readonly Rule[] = ['routeTrips', 'fleetTime'];

/**
 * Loosens the rules that a running cycle has broken already, as by a short delivery, so that they hinder no change.
 * Each gives way only as far as the standing plan needs. `breaches` are those of the companies that are planned again.
 * The chain has one scenario, and is changed in place.
 */
export function allowWhatStands(
  { chain, decisions, closing, unmet }: Replay,
  breaches: readonly Breach[],
  done: (flow: Flow, period: number) => number,
): void {
  const periods = [...chain.periods.keys()];
  const byPlace = groupBy(breaches, ({ at }) => JSON.stringify(at));
  const broken = (rules: readonly Rule[], { ids }: { ids: object }): Breach[] =>
    byPlace.get(JSON.stringify(ids))?.filter(({ rule }) => rules.includes(rule)) ?? [];
  for (const stock of chain.stocks) {
    const levels = periods.map((period) => closing.get(stock, period));
    const atMost = (wanted: readonly number[]): number[] => zip(wanted, levels).map((both) => Math.min(...both));
    Object.assign(stock, {
      floor: atMost(stock.floor),
      safetyStock: stock.safetyStockCost === undefined ? atMost(stock.safetyStock) : stock.safetyStock,
      capacity: zip(stock.capacity, levels).map((both) => Math.max(...both)),
    });
  }
  const lacksGoods = breaches.some(({ rule }) => rule === 'stockBalance');
  for (const market of chain.markets.filter((each) => each.unmet === 'forbidden'))
    if (lacksGoods || periods.some((period) => unmet.get(market, period) > 0)) Object.assign(market, { unmet: 'lost' });
  for (const commitment of chain.commitments) {
    const departures = departuresOf(commitment, chain.scenarios[0]);
    const taken = sumOf(departures, ({ lane, when }) => decisions.shipped(lane, when));
    commitment.most = Math.max(commitment.most, taken);
    if (commitment.shortfallPrice === undefined) commitment.least = Math.min(commitment.least, taken);
  }
  if (lacksGoods || breaches.some(({ rule }) => TRIP_LIMITS.includes(rule))) waiveFloors(chain.commitments);
  // What a partner has not got may follow in any period, but later batches and orders keep their sizes.
  for (const lane of chain.lanes) {
    if (broken(['lotSize', 'laneMinimum'], lane).length === 0) continue;
    const isWhole = periods.every((period) => isInWholeUnits(decisions.shipments.get(lane, period), lane.wholeUnit));
    Object.assign(lane, { lotSize: isWhole ? lane.wholeUnit : 0, minimum: 0 });
  }
  for (const source of [...chain.operations, ...chain.purchases])
    source.offSteps = new Set(broken(STEPS, source).map(({ period }) => chain.periods.indexOf(period)));
  for (const flow of [...chain.lanes, ...chain.operations, ...chain.purchases]) {
    Object.assign(flow, {
      capacity: periods.map((period) => Math.max(during(flow.capacity, { period }), done(flow, period))),
    });
  }
}

/** The model without the lots and minimums that were let go. */
export function withoutOffSteps(model: LinearModel<Tag>): LinearModel<Tag> {
  const rest = model.withSameVariables();
  for (const { terms, lower, upper, tag, place } of model.rows) {
    const isLetGo = STEPS.includes(tag.rule) && (tag.subject as Operation | Purchase).offSteps?.has(tag.when.period);
    if (!isLetGo) rest.between(terms, lower, upper, tag, place);
  }
  rest.earn(model.objective);
  return rest;
}
