import { at, Lookup, lookupBy, remembered } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { chainItemId, sharedCustomerId } from '../agreement/ids.js';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';
import type { Forecast, SharedMarket } from '../agreement/terms.js';
import { lineKey } from '../views/line.js';
import { salesIn } from '../views/sales.js';
import type { PlanView } from '../views/view.js';

export interface Score {
  /** Null is the consensus. */
  member: string | null;
  /** The size of an error is not kept: with its own sales, a member could work out its partners' from it. */
  rank: number;
}

/** How close each forecast of a shared market came, the closest first. `actuals` are the members' views, by code. */
export function scoreForecasts(
  snapshot: Snapshot,
  actuals: ReadonlyMap<string, PlanView>,
  market: SharedMarket,
  forecasts: readonly { member: string | null; demand: Forecast }[],
): Score[] {
  const demand = demandIn(snapshot, actuals, market);
  const { scenarios } = snapshot.chainCase;
  const byId = lookupBy(scenarios, ({ id }) => id);
  const chanceOf = (scenario: string | null): number =>
    scenario === null ? 1 : byId.of(scenario).probability / sumOf(scenarios, (each) => each.probability);
  const misses = forecasts.map((forecast) => {
    const expected = (t: number): number =>
      sumOf(forecast.demand, ({ scenario, quantities }) => chanceOf(scenario) * at(quantities, t));
    return {
      member: forecast.member,
      miss: tidy(sumOf(demand.entries(), ([t, actual]) => Math.abs(expected(t) - actual))),
    };
  });
  return misses
    .toSorted((a, b) => a.miss - b.miss)
    .map(({ member, miss }) => ({ member, rank: 1 + misses.filter((other) => other.miss < miss).length }));
}

const linesByKey = remembered(({ lines }: PlanView) => lookupBy(lines, ({ key }) => key));

/** What was new in each firm period, in the chain's unit: sold or unmet, less the backorders from before. */
function demandIn(snapshot: Snapshot, actuals: ReadonlyMap<string, PlanView>, market: SharedMarket): number[] {
  const [{ chainCase }, views] = [snapshot, new Lookup(actuals)];
  const item = chainItemId(market.item);
  const unmetKey = lineKey('UNMET', { customer: sharedCustomerId(market), item });
  const ofAll = (kind: 'SALE' | 'UNMET', t: number): number =>
    sumOf(market.shares, ({ member }) => {
      const view = views.of(member);
      const unmet = linesByKey(view).of(unmetKey);
      const own = kind === 'SALE' ? salesIn(view.lines, unmet) : [unmet];
      return sumOf(own, ({ quantities }) => at(quantities, t)) / itemKnownTo(snapshot, member, item).factor;
    });
  return chainCase.periods.slice(0, chainCase.firmPeriods).map((_, t) => {
    const earlier = t === 0 ? market.backlog : market.unmet === 'backorder' ? ofAll('UNMET', t - 1) : 0;
    return Math.max(0, ofAll('SALE', t) + ofAll('UNMET', t) - earlier);
  });
}
