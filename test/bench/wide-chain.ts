import { calendarOfPeriods } from '@chainplan/tables';

/**
 * An invented chain that is quick to solve at any size. A supplier sells each product's two parts to a maker, which
 * sells the product to a retailer. Alone, the retailer leaves out every other product, and so there is a gain.
 */
export function wideChain(lanes, weeks) {
  const periods = calendarOfPeriods(['2027-W01']).horizon('2027-W01', weeks);
  const products = Array.from({ length: lanes / 3 }, (_, i) => ({ item: `product ${i}`, i }));
  const parts = products.flatMap(({ item, i }) => ['a', 'b'].map((end) => ({ item: `part ${i}${end}`, of: item })));
  const companies = ['supplier', 'maker', 'retailer'];
  const held = (site, rows, stock) => rows.map(({ item }) => ({ site, item, holdingCost: 0.1, ...stock }));
  return {
    kind: 'chain',
    name: 'Wide',
    periods,
    companies: companies.map((id) => ({ id })),
    sites: companies.map((id) => ({ id, company: id })),
    items: [...products, ...parts].map(({ item }) => ({ id: item })),
    bom: parts.map(({ item, of }) => ({ item: of, component: item, quantity: 1 })),
    stocks: [
      ...held('supplier', parts, { initial: 30 }),
      ...held('maker', [...parts, ...products]),
      ...held('retailer', products),
    ],
    purchases: parts.map(({ item }) => ({ site: 'supplier', item, unitCost: 2, leadTime: 1 })),
    resources: [{ site: 'maker', id: 'line', capacity: 100 * products.length }],
    operations: products.map(({ item }) => ({ site: 'maker', item, resource: 'line', unitCost: 3 })),
    lanes: [
      ...parts.map(({ item }) => ({ from: 'supplier', to: 'maker', item, price: 4 })),
      ...products.map(({ item }) => ({ from: 'maker', to: 'retailer', item, price: 20 })),
    ],
    demands: products.map(({ item, i }) => ({
      customer: 'town',
      item,
      quantity: periods.map((_, week) => 20 + ((i + 3 * week) % 10)),
    })),
    outlets: products.map(({ item, i }) => ({ site: 'retailer', customer: 'town', item, price: i % 2 ? 30 : 18 })),
  };
}
