import type { ProcurementCase } from '@chainplan/tables';

/** The case as a buyer sees it who goes by list prices: no discounts, order costs or penalties, but every hard limit. */
export function atListPrices(tenderCase: ProcurementCase): ProcurementCase {
  return {
    ...tenderCase,
    discounts: [],
    suppliers: tenderCase.suppliers.map((supplier) => ({ ...supplier, orderCost: 0 })),
    offers: tenderCase.offers.map((offer) => ({ ...offer, orderCost: 0 })),
    items: tenderCase.items.map((item) => ({
      ...item,
      defectPenalty: item.defectPenalty && 0,
      latePenalty: item.latePenalty && 0,
    })),
  };
}
