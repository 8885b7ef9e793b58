import type { Problem } from '../problem.js';
import { msg, quote } from '../text.js';
import type { PartialTables } from './chain-case.js';

export function routesWithoutVehicles({ routes }: Pick<PartialTables, 'routes'>): Problem[] {
  const cause = msg('Give what one vehicle carries, as more than 0, or name an outside haulier.');
  return routes.flatMap(({ vehicleCapacity, haulier }, i) =>
    vehicleCapacity || haulier ? [] : { table: 'routes', row: i + 1, field: 'vehicleCapacity', cause },
  );
}

export function commitmentsOffPeriods(
  { commitments }: Pick<PartialTables, 'commitments'>,
  periods: unknown,
): Problem[] {
  if (!Array.isArray(periods)) return [];
  return commitments.flatMap((row, i) =>
    (['first', 'last'] as const).flatMap((field) => {
      if (row[field] === undefined || periods.includes(row[field])) return [];
      const cause = msg('{period} is not one of the periods.', { period: quote(row[field]) });
      return { table: 'commitments', row: i + 1, field, cause };
    }),
  );
}
