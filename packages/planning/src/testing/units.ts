import { checkChainCase } from '@chainplan/tables';

const QUANTITIES = {
  stocks: ['initial', 'receipts', 'capacity', 'floor', 'safetyStock'],
  operations: ['capacity'],
  purchases: ['capacity'],
  lanes: ['capacity', 'lotSize', 'minimum'],
  markets: ['backlog'],
  demands: ['quantity'],
};
const PER_UNIT = {
  stocks: ['holdingCost', 'handlingCost', 'safetyStockCost', 'shortageCost'],
  operations: ['unitCost', 'overtimeUnitCost', 'disposalCost'],
  purchases: ['unitCost'],
  lanes: ['price', 'defectivePrice', 'transportCost', 'reworkCost'],
  markets: ['shortageCost'],
  outlets: ['price', 'deliveryCost'],
};
const LUMP_SUMS = { operations: ['setupCost', 'changeoverCost'], lanes: ['fixedCost'] };

/** The same business with `factorOf(item)` new units to each old one, and `money` new coins to each old one. */
export function inOtherUnits(chainCase, factorOf, money = 1) {
  const copy = structuredClone(chainCase);
  const times = (fields, factor) => {
    for (const [table, names] of Object.entries(fields))
      for (const row of copy[table])
        for (const name of names.filter((name) => row[name] !== undefined))
          row[name] = Array.isArray(row[name]) ? row[name].map((n) => n * factor(row)) : row[name] * factor(row);
  };
  times(QUANTITIES, ({ item }) => factorOf(item));
  times(PER_UNIT, ({ item }) => money / factorOf(item));
  times(LUMP_SUMS, () => money);
  for (const row of copy.items) row.size = (row.size ?? 1) / factorOf(row.id);
  for (const row of copy.operations) row.capacityUse = (row.capacityUse ?? 1) / factorOf(row.item);
  for (const row of copy.bom) row.quantity *= factorOf(row.component) / factorOf(row.item);
  return checkChainCase(copy);
}
