import { checkChainCase } from '@chainplan/tables';
import { CAPACITIES, isCapacity } from '../explain/capacities.js';

const FIELDS = {
  oneItemPerPeriod: ['resources', 'oneItemPerPeriod'],
  subcontractShare: ['purchases', 'maxShare'],
  stockFloor: ['stocks', 'floor', 'safetyStock'],
  setupNeeded: ['operations', 'setupCost', 'changeoverCost'],
  setupTime: ['operations', 'setupTime'],
  laneUse: ['lanes', 'fixedCost'],
  laneMinimum: ['lanes', 'minimum'],
  lotSize: ['lanes', 'lotSize'],
};

/** The case without these causes of a shortage. */
export function without(chainCase, causes) {
  const copy = structuredClone(chainCase);
  for (const { rule, at, noSource } of causes) {
    if (rule === 'firmPeriod') copy.firmPeriods = 0;
    else if (noSource) copy.purchases.push({ ...at });
    else {
      const [table, ...fields] = isCapacity(rule)
        ? [CAPACITIES[rule].table, CAPACITIES[rule].field]
        : (FIELDS[rule] ?? [at.from ? 'lanes' : 'operations', 'leadTime']);
      const row = copy[table].find((row) =>
        Object.entries(at).every(([key, id]) => (row[key] ?? row.id ?? null) === id),
      );
      // Overtime that is absent is none, and not unlimited.
      for (const field of fields) row[field] = rule === 'overtime' ? 1e4 : undefined;
    }
  }
  return checkChainCase(JSON.parse(JSON.stringify(copy)));
}
