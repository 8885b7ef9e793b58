import { checkChainCase } from '@chainplan/tables';

const QUANTITIES = {
  stocks: ['initial', 'receipts', 'capacity', 'floor', 'safetyStock', 'expiring', 'closingLimit'],
  operations: ['capacity', 'lotSize', 'minimum'],
  purchases: ['capacity', 'lotSize', 'minimum'],
  purchaseTiers: ['from'],
  lanes: ['capacity', 'lotSize', 'minimum'],
  markets: ['backlog'],
  demands: ['quantity'],
};
const PER_UNIT = {
  stocks: ['holdingCost', 'handlingCost', 'safetyStockCost', 'shortageCost', 'scrapCost', 'closingValue'],
  operations: ['unitCost', 'overtimeUnitCost', 'disposalCost'],
  purchases: ['unitCost'],
  purchaseTiers: ['unitCost'],
  lanes: ['price', 'defectivePrice', 'transportCost', 'reworkCost'],
  markets: ['shortageCost'],
  outlets: ['price', 'deliveryCost'],
};
const LUMP_SUMS = {
  operations: ['setupCost', 'changeoverCost'],
  lanes: ['fixedCost'],
  purchases: ['orderCost'],
  resources: ['shiftCost'],
};

/** The same business with `factorOf(item)` new units to each old one, and `money` new coins to each old one. */
export function inOtherUnits(chainCase, factorOf, money = 1) {
  const copy = structuredClone(chainCase);
  // In other units, a whole unit is a lot like any other.
  for (const item of copy.items.filter(({ whole }) => whole)) {
    for (const row of [...copy.operations, ...copy.purchases, ...copy.lanes])
      if (row.item === item.id) row.lotSize ||= 1;
    item.whole = false;
  }
  const times = (fields, factor) => {
    for (const [table, names] of Object.entries(fields))
      for (const row of copy[table] ?? [])
        for (const name of names.filter((name) => row[name] !== undefined))
          row[name] = Array.isArray(row[name]) ? row[name].map((n) => n * factor(row)) : row[name] * factor(row);
  };
  times(QUANTITIES, ({ item }) => factorOf(item));
  times(PER_UNIT, ({ item }) => money / factorOf(item));
  times(LUMP_SUMS, () => money);
  for (const row of copy.items) row.size = (row.size ?? 1) / factorOf(row.id);
  for (const row of [...copy.operations, ...(copy.loads ?? [])])
    row.capacityUse = (row.capacityUse ?? 1) / factorOf(row.item);
  for (const row of copy.bom) row.quantity *= factorOf(row.component) / factorOf(row.item);
  for (const row of copy.byProducts ?? []) row.quantity *= factorOf(row.product) / factorOf(row.item);
  return checkChainCase(copy);
}
