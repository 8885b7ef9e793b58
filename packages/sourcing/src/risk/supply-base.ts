import { type FilledRow, fillRow, type RiskCase, riskLayout } from '@chainplan/tables';

export type Supplier = FilledRow<typeof riskLayout.tables.suppliers>;

/** A supplier-risk case with its defaults put in, and every price as a premium over the cheapest offer. */
export interface SupplyBase {
  demand: number;
  lossCost: number;
  emergencyCost: number;
  /** The cheapest offer, when the case gives full prices. */
  basePrice: number;
  /** How many steps make up the whole demand. Undefined when shares are continuous. */
  steps: number | undefined;
  mostSuppliers: number;
  suppliers: Supplier[];
}

export function buildSupplyBase(riskCase: RiskCase): SupplyBase {
  const { demand, lossCost, emergencyCost = 0, step, maxSuppliers = Infinity, fullPrices, whole } = riskCase;
  const suppliers = riskCase.suppliers.map((row) => fillRow(riskLayout.tables.suppliers, row, 0));
  const basePrice = fullPrices ? suppliers.reduce((least, { unitCost }) => Math.min(least, unitCost), Infinity) : 0;
  const asked = step === undefined ? undefined : Math.round(1 / step);
  const steps = whole && demand > 0 ? greatestDivisor(demand, asked ?? demand) : asked;
  return {
    demand,
    basePrice,
    steps,
    lossCost: lossCost - basePrice,
    emergencyCost: emergencyCost - basePrice,
    mostSuppliers: Math.min(maxSuppliers, suppliers.length, steps ?? Infinity),
    suppliers: suppliers.map((supplier) => ({ ...supplier, unitCost: supplier.unitCost - basePrice })),
  };
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}
