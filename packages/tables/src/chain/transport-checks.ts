import type { Problem } from '../problem.js';
import { msg } from '../text.js';
import { type AnySeries, peakOf } from './step-checks.js';

/** As a case has it, or a member, whose rows name no company. */
export interface RouteRow {
  id?: string;
  company?: string;
  vehicleCapacity?: number;
  trips?: AnySeries;
  tripCost?: AnySeries;
  fleet?: string;
  tripTime?: number;
  haulier?: string;
}

export function routesWithoutVehicles(routes: readonly RouteRow[]): Problem[] {
  const cause = msg('Give what one vehicle carries, as more than 0, or name an outside haulier.');
  return routes.flatMap(({ vehicleCapacity, haulier }, i) =>
    vehicleCapacity || haulier ? [] : { table: 'routes', row: i + 1, field: 'vehicleCapacity', cause },
  );
}

/** A plan would leave these figures out, and so look cheaper or freer than whoever typed them means. */
export function hauliersWithTrips(routes: readonly RouteRow[]): Problem[] {
  const cause = msg('An outside haulier runs this route, so it has no trips. Empty this cell, or the haulier.');
  return routes.flatMap(({ haulier, trips, tripCost, fleet }, i) =>
    Object.entries({ trips: trips !== undefined, tripCost: peakOf(tripCost) > 0, fleet: fleet !== undefined }).flatMap(
      ([field, isGiven]) => (haulier !== undefined && isGiven ? { table: 'routes', row: i + 1, field, cause } : []),
    ),
  );
}
