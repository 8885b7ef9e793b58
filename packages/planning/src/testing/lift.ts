import { checkJoinedCase } from '@chainplan/tables';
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
  batchLot: ['operations', 'lotSize'],
  batchMinimum: ['operations', 'minimum'],
  orderLot: ['purchases', 'lotSize'],
  orderMinimum: ['purchases', 'minimum'],
  ordering: ['purchases', 'orderCost'],
  anotherShift: ['resources', 'shiftCost'],
  anotherTrip: ['routes', 'tripCost'],
  minimumCharge: ['routes', 'minimumCharge'],
  commitmentMost: ['commitments', 'most'],
  shelfLife: ['stocks', 'maxAge', 'expiring'],
};

const isAt = (row, { shipper: _, ...at }) =>
  Object.entries(at).every(([key, id]) => (row[key] ?? row.id ?? null) === id);

/** The case without these causes of a shortage. */
export function without(chainCase, causes) {
  const copy = structuredClone(chainCase);
  for (const { rule, at, noSource, step } of causes) {
    if (rule === 'firmPeriod') copy.firmPeriods = 0;
    else if (noSource) copy.purchases.push({ ...at });
    else if (rule === 'priceTier') {
      const tier = copy.purchaseTiers.find((row) => isAt(row, at) && row.from === step);
      copy.purchases.find((row) => isAt(row, at)).unitCost = tier.unitCost;
    } else {
      const [table, ...fields] = isCapacity(rule)
        ? [CAPACITIES[rule].table, CAPACITIES[rule].field]
        : (FIELDS[rule] ?? [at.from ? 'lanes' : 'supplier' in at ? 'purchases' : 'operations', 'leadTime']);
      const row = copy[table].find((row) => isAt(row, at));
      if (rule === 'shelfLife') row.scrapCost ??= 0;
      // Overtime that is absent is none, and not unlimited.
      for (const field of fields) row[field] = rule === 'overtime' ? 1e4 : undefined;
    }
  }
  return checkJoinedCase(JSON.parse(JSON.stringify(copy)));
}
