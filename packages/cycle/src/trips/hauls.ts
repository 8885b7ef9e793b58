import { at, groupBy, type Lookup, lookupBy, obtain } from '@chainplan/lists';
import { fewestTrips, sumOf, tidy } from '@chainplan/planning';
import { chainTables, fillRow, rowsIn } from '@chainplan/tables';
import { ownerOf } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { firmPeriodsIn } from '../books/closing.js';
import { ORDER_TOLERANCE, standingSteps } from '../execution/order-state.js';
import { type RunningOrder, shippingOf } from '../execution/shipping.js';
import { lineKey } from '../views/line.js';
import { ridesIn } from '../views/transport-lines.js';
import type { PlanLine } from '../views/view.js';

/** What a carrier has answered for one load: the size that was asked for, and how much of it it takes. */
export interface Room {
  lineKey: string;
  asked: number;
  size: number;
}

/**
 * A carrier's `CONFIRMATION` replaces its last, and so does a `CHANGE` that the members have agreed. Each `RUN` adds
 * trips that ran. With `UNCOLLECTED`, a shipper says how much of a load was not fetched.
 */
export interface TripStep {
  id: string;
  kind: 'CONFIRMATION' | 'CHANGE' | 'RUN' | 'UNCOLLECTED' | 'REVERSAL';
  /** Of a route's trips, or of a load. */
  lineKey: string;
  period: string;
  /** Trips, or a load's size. */
  quantity: number;
  rooms: readonly Room[];
  reversesId: string | null;
}

/** All that one shipper sends between two sites on a leg, in one period. Every figure is a size. */
export interface Load {
  lineKey: string;
  shipper: string;
  leg: string | null;
  /** In the agreed plan, with the changes since. */
  planned: number;
  /** What its orders call for. That a shipper gives way to a cut does not lower it. */
  asked: number;
  /** Null until the carrier has answered. */
  confirmed: number | null;
  isCut: boolean;
  dispatched: number;
  uncollected: number;
  /** The part of the planned load that did not leave because the carrier cut it, or did not come for it. */
  missing: number;
}

/** A route in one firm period. For a carrier, that is an order. */
export interface Haul {
  /** Of its trips. */
  lineKey: string;
  route: string;
  period: string;
  runner: string;
  haulier: string | undefined;
  /** Other members ship on it. Trips on any other route are only an actual. */
  isOrdered: boolean;
  vehicleCapacity: number;
  tripCost: number;
  planned: number;
  confirmed: number | null;
  /** Null while nothing is recorded. */
  ran: number | null;
  /** The fewest that carry what is dispatched. */
  needed: number;
  loads: Load[];
}

export interface Hauling {
  /** By member: the agreed plan, with the changes since. */
  plans: ReadonlyMap<string, readonly PlanLine[]>;
  orders: readonly RunningOrder[];
  /** Of this cycle, in the order in which they were taken. */
  steps: readonly TripStep[];
}

/** Each route in each firm period. Goods count in the period in which they left, whenever that was recorded. */
export function haulsOf(snapshot: Snapshot, { plans, orders, steps }: Hauling): Haul[] {
  const { chainCase } = snapshot;
  const [firm, ordersOn] = [firmPeriodsIn(snapshot), groupBy(orders, (order) => order.lineKey)];
  const lanes = [...ridesIn(chainCase)].map(([key, ride]) => ({ ...ride, orders: ordersOn.get(key) ?? [] }));
  const lanesOn = groupBy(lanes, ({ at: { route } }) => route);
  const stepsOn = groupBy(standingSteps({ steps }), (step) => step.lineKey);

  const linesOf = new Map<string, Lookup<string, PlanLine>>();
  return rowsIn(chainCase, 'routes').flatMap((row) => {
    const {
      id: route,
      company: runner,
      haulier,
      ...filled
    } = fillRow(chainTables.routes, row, chainCase.periods.length);
    const { vehicleCapacity = 0, tripCost } = filled;
    const key = lineKey('TRIPS', { route });
    const lines = obtain(linesOf, runner, () => lookupBy(plans.get(runner) ?? [], (line) => line.key));
    const riding = [...groupBy(lanesOn.get(route) ?? [], (lane) => lineKey('LOAD', lane.at))];

    return firm.map((period, t): Haul => {
      const plannedOn = (line: string): number => lines.get(line)?.quantities[t] ?? 0;
      const takenOn = (line: string): TripStep[] => stepsOn.get(line)?.filter((step) => step.period === period) ?? [];
      const answer = takenOn(key).findLast(({ kind }) => kind !== 'RUN');
      const runs = takenOn(key).filter(({ kind }) => kind === 'RUN');
      const loads = riding.map(([load, own]) => {
        const sizeOf = (quantityOf: (order: RunningOrder) => number): number =>
          tidy(sumOf(own, (lane) => lane.size * sumOf(lane.orders, quantityOf)));
        return loadOf(
          {
            ...{ lineKey: load, shipper: ownerOf(own[0].at['from'] ?? ''), leg: own[0].at['leg'] ?? null },
            planned: plannedOn(load),
            asked: sizeOf((order) => shippingOf(order, period, firm).standing),
            dispatched: sizeOf((order) => shippingOf(order, period, firm).sent),
            uncollected: takenOn(load).at(-1)?.quantity ?? 0,
          },
          answer?.rooms.find((room) => room.lineKey === load),
        );
      });
      return {
        ...{ lineKey: key, route, period, runner, haulier, vehicleCapacity, loads },
        isOrdered: haulier === undefined && loads.some(({ shipper }) => shipper !== runner),
        tripCost: at(tripCost, t),
        planned: plannedOn(key),
        confirmed: answer?.quantity ?? null,
        ran: runs.length > 0 ? sumOf(runs, ({ quantity }) => quantity) : null,
        needed: haulier === undefined ? tripsFor({ vehicleCapacity, loads }, 'dispatched') : 0,
      };
    });
  });
}

function loadOf(load: Omit<Load, 'confirmed' | 'isCut' | 'missing'>, room: Room | undefined): Load {
  const { planned, asked, dispatched, uncollected } = load;
  const isCut = room !== undefined && room.asked - room.size > ORDER_TOLERANCE;
  const cut = isCut ? Math.min(room.asked, planned) - Math.max(room.size, dispatched) : 0;
  const missing = tidy(Math.max(cut, Math.min(uncollected, planned - dispatched)));
  return {
    ...{ ...load, isCut, confirmed: room?.size ?? null },
    asked: isCut ? Math.max(asked, Math.min(room.asked, planned)) : asked,
    missing: missing > ORDER_TOLERANCE ? missing : 0,
  };
}

/** The trips that count as run. */
export function tripsOf({ ran, needed }: Haul): number {
  return ran ?? needed;
}

/** The fewest trips that carry the fullest leg. */
export function tripsFor<Size extends string>(
  { vehicleCapacity, loads }: { vehicleCapacity: number; loads: readonly (Pick<Load, 'leg'> & Record<Size, number>)[] },
  size: Size,
): number {
  const legs = [...groupBy(loads, ({ leg }) => leg).values()];
  return fewestTrips(
    legs.map((own) => sumOf(own, (load) => load[size])),
    vehicleCapacity,
  );
}
