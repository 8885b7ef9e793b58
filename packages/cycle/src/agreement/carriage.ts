import { obtain } from '@chainplan/lists';
import { type ChainCase, type ChainRow, definitionTables, keyOf, overPeriods, rowsIn } from '@chainplan/tables';
import { ownedBy } from './ids.js';
import type { Terms } from './terms.js';

export interface Carried {
  carrier?: string;
  route?: string;
  leg?: string;
}

/** The terms on which a member's lane rides with another. Where only one leg is agreed, it need not be named. */
export function carriageOf(
  { tables }: Terms,
  code: string,
  lane: Carried,
): Terms['tables']['carriage'][number] | undefined {
  const legs = rowsIn(tables, 'carriage').filter(
    ({ carrier, route, shipper }) => carrier === lane.carrier && route === lane.route && shipper === code,
  );
  return lane.leg === undefined && legs.length === 1 ? legs[0] : legs.find(({ leg }) => leg === lane.leg);
}

/** A member's lane, with the id that its route has in the case. */
export function onItsRoute<Row extends Carried>(terms: Terms, code: string, lane: Row): Omit<Row, 'carrier'> {
  const { carrier = code, ...row } = lane;
  if (lane.route === undefined) return row;
  return { ...row, route: ownedBy(carrier, lane.route), leg: carriageOf(terms, code, lane)?.leg ?? lane.leg };
}

/** The bands that a shipper pays on a route: its own, or else those that name no shipper. */
export function tariffOf(chainCase: ChainCase, route: string, shipper: string): ChainRow<'tariffs'>[] {
  const ofRoute = rowsIn(chainCase, 'tariffs').filter((band) => band.route === route);
  const own = ofRoute.filter((band) => band.shipper === shipper);
  return own.length > 0 ? own : ofRoute.filter((band) => band.shipper === undefined);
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
