import { type CompanyData, type Problem, type Rider, rowsIn, transportWarnings } from '@chainplan/tables';
import type { Terms } from './terms.js';

/** Likely slips in a member's own routes, on which its own lanes ride and the loads that it has agreed to carry. */
export function routeWarnings({ tables }: Terms, code: string, data: CompanyData): Problem[] {
  const routes = rowsIn(data, 'routes');
  const sizeOf = new Map(data.items.map(({ id, size }) => [id, size]));
  const lanes = [
    ...data.transfers.map((lane, i) => ({ ...lane, table: 'transfers', row: i + 1 })),
    ...data.outbound.map((lane, i) => {
      return { ...lane, table: 'outbound', row: i + 1, from: lane.site, to: `${lane.partner}/${lane.partnerSite}` };
    }),
  ];
  const own = lanes.flatMap(({ carrier = code, route, size, ...lane }): Rider | [] =>
    route === undefined || carrier !== code ? [] : { ...lane, route, size: size ?? sizeOf.get(lane.item) },
  );
  const carried = rowsIn(tables, 'carriage').filter(({ carrier }) => carrier === code);
  const others = carried.map(({ route, leg, shipper }) => {
    return { table: 'routes', row: routes.findIndex(({ id }) => id === route) + 1, route, leg, shipper };
  });
  return transportWarnings({
    routes,
    fleets: rowsIn(data, 'fleets'),
    tariffs: [...rowsIn(data, 'tariffs'), ...carried],
    riders: [...own, ...others],
  }).flatMap((problem) => {
    if (problem.table === 'tariffs' && (problem.row ?? 0) > rowsIn(data, 'tariffs').length) return [];
    return problem.table === 'routes' && problem.field === 'leg' ? { ...problem, field: 'id' } : problem;
  });
}
