import { obtain } from '@chainplan/lists';
import { type ChainCase, type ChainRow, definitionTables, keyOf, overPeriods, rowsIn } from '@chainplan/tables';
import { ownedBy } from './ids.js';
import type { Terms } from './terms.js';

interface Carried {
  carrier?: string;
  route?: string;
  leg?: string;
}

/** A member's lane, with the id that its route has in the case. Where only one leg is agreed, it need not be named. */
export function onItsRoute<Row extends Carried>({ tables }: Terms, code: string, lane: Row): Omit<Row, 'carrier'> {
  const { carrier = code, ...row } = lane;
  if (lane.route === undefined) return row;
  const [agreed, ...others] = rowsIn(tables, 'carriage').filter(
    (each) => each.carrier === carrier && each.route === lane.route && each.shipper === code,
  );
  const leg = lane.leg ?? (others.length === 0 ? agreed?.leg : undefined);
  return { ...row, route: ownedBy(carrier, lane.route), leg };
}

/** The members' own routes, joined with what they have agreed with their shippers. Each shipper has its own tariff. */
export function withCarriage(own: ChainCase, { tables, periods }: Terms): Pick<ChainCase, 'routes' | 'tariffs'> {
  const routes = new Map(rowsIn(own, 'routes').map((row) => [row.id, { ...row }]));
  const tariffs = new Map<string, ChainRow<'tariffs'>>();
  for (const dated of rowsIn(tables, 'carriage')) {
    const { carrier, shipper, vehicleCapacity, ...row } = overPeriods(definitionTables.carriage, dated, periods);
    const route = ownedBy(carrier, row.route);
    obtain(routes, route, () => ({ id: route, company: carrier })).vehicleCapacity = vehicleCapacity;
    tariffs.set(keyOf(route, shipper), {
      route,
      shipper,
      from: 0,
      rate: row.rate ?? 0,
      minimumCharge: row.minimumCharge,
    });
  }
  return { routes: [...routes.values()], tariffs: [...rowsIn(own, 'tariffs'), ...tariffs.values()] };
}
