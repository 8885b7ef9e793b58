import { copyOf } from './copies.js';
import { asChanges, convene, Firm, runTo } from './firm.js';

/**
 * A farm grows wheat at 40 a tonne, 22 t a month, and 10 t more in overtime at 200. It sells at 50 to a mill, which
 * makes a tonne of flour from 2 t, at 60. A shop pays 200 for that, and sells 200 sacks, or 10 t, a month. A dairy
 * sells the shop milk, and has nothing to do with flour. January and February are firm.
 */
export async function flourChainOfFour(server) {
  const firms = await (server.takesCopies ? copyOf('four at EXECUTION', setUp, server) : setUp(server));
  const [farm, mill, shop, dairy] = firms;
  return { farm, mill, shop, dairy, firms };
}

async function setUp(server) {
  const firms = await Promise.all(['Farm', 'Mill', 'Shop', 'Dairy'].map((name) => Firm.found(server, name[0], name)));
  const [farm, mill, shop, dairy] = firms;
  await convene(firms, { firmPeriods: 2 });
  const define = (firm, tables) => firm.revise('editDefinition', { changes: asChanges(tables) });
  const items = (...ids) => ids.map((id) => ({ id, unit: 't' }));
  await define(mill, {
    items: items('wheat', 'flour', 'milk'),
    lanes: [
      { seller: 'F', from: 'field', buyer: 'M', to: 'works', item: 'wheat', price: 50 },
      { seller: 'M', from: 'works', buyer: 'S', to: 'store', item: 'flour', price: 200 },
    ],
  });
  await define(shop, {
    lanes: [{ seller: 'D', from: 'barn', buyer: 'S', to: 'store', item: 'milk', price: 30 }],
    itemCodes: [{ member: 'S', item: 'flour', ownItem: 'F50', factor: 20 }],
  });
  await farm.enter({
    items: items('wheat'),
    sites: [{ id: 'field' }],
    stocks: [{ site: 'field', item: 'wheat', holdingCost: 1 }],
    resources: [{ site: 'field', id: 'crew', capacity: 22, overtimeCapacity: 10 }],
    operations: [{ site: 'field', item: 'wheat', resource: 'crew', unitCost: 40, overtimeUnitCost: 200 }],
  });
  await mill.enter({
    items: items('wheat', 'flour'),
    sites: [{ id: 'works' }],
    stocks: ['wheat', 'flour'].map((item) => ({ site: 'works', item, holdingCost: 3 })),
    bom: [{ item: 'flour', component: 'wheat', quantity: 2 }],
    operations: [{ site: 'works', item: 'flour', unitCost: 60, capacity: 20 }],
  });
  await dairy.enter({
    items: items('milk'),
    sites: [{ id: 'barn' }],
    operations: [{ site: 'barn', item: 'milk', unitCost: 10 }],
  });
  const sold = [
    { item: 'F50', quantity: 200, price: 15 },
    { item: 'milk', quantity: 3, price: 50 },
  ];
  await shop.enter({
    items: [{ id: 'F50', name: 'Flour', unit: 'sack' }, ...items('milk')],
    sites: [{ id: 'store' }],
    stocks: sold.map(({ item }) => ({ site: 'store', item, holdingCost: 0.5 })),
    demands: sold.map(({ item, quantity }) => ({ customer: 'town', item, quantity })),
    outlets: sold.map(({ item, price }) => ({ site: 'store', customer: 'town', item, price })),
  });
  await runTo(firms, 'EXECUTION');
  return firms;
}
