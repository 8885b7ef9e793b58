import { at, groupBy, Lookup } from '@chainplan/lists';
import {
  carryOut,
  type Cents,
  type Demand,
  isNoPlan,
  joinPlans,
  type NoPlan,
  type Plan,
  planIn,
  type PlanOptions,
  sumOf,
  windowOf,
} from '@chainplan/planning';
import { type ChainCase, chainTables, fillRow, keyOf, msg } from '@chainplan/tables';
import { marketKey } from '../agreement/ids.js';
import { snapshotOf } from '../agreement/snapshot.js';
import { plannedPosition, type Position } from '../execution/position.js';
import { restOfHorizon } from '../execution/roll.js';
import { settleCycle, type Standing } from './plan-cycle.js';

/** What all runs have in common. */
export interface Stretch {
  chainCase: ChainCase;
  window: number;
  /** The forecasts that replace the case's in the cycle that starts with this period. */
  forecastAt: (period: number) => Promise<Demand[]>;
  /** For the next solve. */
  options: () => PlanOptions;
  onCycle: () => void;
}

export interface RolledCycle extends Omit<Standing, 'plan'> {
  /** The index of its last firm period, with which it is settled. */
  end: number;
  /** By company. */
  received: Cents[];
  isAdjusted: boolean;
}

export interface Rolled {
  plan: Partial<Plan>;
  cycles: RolledCycle[];
}

/** One way through the stretch. A cycle is planned before it is given any actual demand, and then gets only its own. */
export async function rollWay(
  { chainCase, window: length, forecastAt, options, onCycle }: Stretch,
  actuals: readonly Demand[],
  planCycle: (window: ChainCase, cycle: number) => Promise<Standing | NoPlan>,
): Promise<Rolled | NoPlan> {
  const [plans, cycles]: [Partial<Plan>[], RolledCycle[]] = [[], []];
  for (let [rest, start] = [chainCase, 0]; ;) {
    const window = withForecasts(windowOf(rest, length), await forecastAt(start), start);
    const firm = window.periods.slice(0, window.firmPeriods);
    const standing = await planCycle(window, cycles.length);
    if (isNoPlan(standing)) return stuck(standing, at(firm, 0));
    const { plan, ...facts } = standing;
    const done = await carryOut(
      window,
      { plan, isAlone: !standing.deal },
      within(actuals, start, firm.length),
      options(),
    );
    if (isNoPlan(done)) return stuck(done, at(firm, 0));
    plans.push(planIn(done.plan, firm));
    start += firm.length;
    const received = settleCycle(window, standing, done.plan);
    cycles.push({ ...facts, end: start - 1, received, isAdjusted: done.adjusted.length > 0 });
    onCycle();
    if (start === chainCase.periods.length) return { plan: joinPlans(plans), cycles };
    const position = plannedPosition(snapshotOf({ ...window, scenarios: [] }), done);
    const { chainCase: next } = restOfHorizon(snapshotOf(rest), position);
    rest = { ...next, sites: withRoomTaken(next, position) };
  }
}

/** What is on its way by lane comes as receipts, which take no room at the gate by themselves. */
function withRoomTaken({ sites, items, periods }: ChainCase, { inTransit }: Position): ChainCase['sites'] {
  const sizes = new Lookup(items.map(({ id, size = 1 }) => [id, size]));
  const coming = groupBy(
    inTransit.filter(({ isByLane }) => isByLane),
    ({ site, after }) => keyOf(site, after),
  );
  return sites.map((row) => {
    if (row.inboundCapacity === undefined) return row;
    const inboundCapacity = fillRow(chainTables.sites, row, periods.length).inboundCapacity.map((most, after) => {
      const taken = sumOf(coming.get(keyOf(row.id, after)) ?? [], ({ item, quantity }) => quantity * sizes.of(item));
      return most < Infinity ? Math.max(0, most - taken) : null;
    });
    return { ...row, inboundCapacity };
  });
}

function within(demands: readonly Demand[], start: number, length: number): Demand[] {
  return demands.map((row) => ({ ...row, quantity: row.quantity.slice(start, start + length) }));
}

/** A market's new forecast holds in all scenarios. */
function withForecasts(window: ChainCase, forecasts: readonly Demand[], start: number): ChainCase {
  const renewed = new Set(forecasts.map(marketKey));
  const kept = window.demands.filter((row) => !renewed.has(marketKey(row)));
  return { ...window, demands: [...kept, ...within(forecasts, start, window.periods.length)] };
}

/** That one cycle has no plan proves nothing of the case. */
function stuck({ status, breaches }: NoPlan, period: string): NoPlan {
  const message =
    status === 'unknown' && breaches.length === 0
      ? msg('Time ran out in the cycle from {period}, before one run was complete. Give it more time.', { period })
      : msg('After what was carried out, the cycle from {period} has no plan. A longer window may have one.', {
          period,
        });
  return { status: 'unknown', message, breaches };
}
