import { copyOf } from './copies.js';
import { asChanges, convene, Firm, runTo } from './firm.js';

/**
 * An invented chain over two months. A shop sells 2 t of a mill's flour and 3 t of a dairy's cheese a month, and each
 * tonne earns both its maker and the shop 100. Both ship on Wheels' route "north": 10 t a trip, at most 2 trips a month,
 * 100 a trip. Freight is 20 a tonne, and at least 50 a month.
 *
 * Alone, a half-empty truck runs each month: Mill 300, Dairy 480, Shop 1,000, Wheels 20. Together, one full truck runs
 * in January, and the shop holds 5 t for 10: Mill 320, Dairy 480, Shop 990, Wheels 100. The gain is 90, in equal parts.
 */
export async function freightChain(server, stage = 'DEFINITION', changes = undefined) {
  const firms = await (server.takesCopies && !changes
    ? copyOf(`freight at ${stage}`, (empty) => setUp(empty, stage), server)
    : setUp(server, stage, changes));
  const [mill, dairy, shop, wheels] = firms;
  return { mill, dairy, shop, wheels, firms };
}

const GOODS = [
  { seller: 'M', item: 'flour', cost: 100, monthly: 2 },
  { seller: 'D', item: 'cheese', cost: 200, monthly: 3 },
];

async function setUp(server, stage, { input, route = {} } = {}) {
  const names = { M: 'Mill', D: 'Dairy', S: 'Shop', W: 'Wheels' };
  const firms = await Promise.all(Object.entries(names).map(([code, name]) => Firm.found(server, code, name)));
  const [mill, dairy, shop, wheels] = firms;
  wheels.isCarrier = true;
  await convene(firms, { horizon: 2, ...input });
  await mill.revise('changeSettings', { input: { sharingRule: 'EQUAL' } });
  const items = GOODS.map(({ item }) => ({ id: item, unit: 't' }));
  const lanes = GOODS.map(({ seller, item, cost }) => ({
    seller,
    from: 'works',
    buyer: 'S',
    to: 'store',
    item,
    price: cost + 100,
  }));
  await shop.revise('editDefinition', { changes: asChanges({ items, lanes }) });
  const terms = { carrier: 'W', route: 'north', vehicleCapacity: 10, measure: 't', rate: 20, minimumCharge: 50 };
  await wheels.revise('editDefinition', {
    changes: asChanges({ carriage: GOODS.map(({ seller }) => ({ ...terms, shipper: seller })) }),
  });
  await wheels.enter({
    fleets: [{ id: 'trucks', capacity: 4 }],
    routes: [{ id: 'north', vehicleCapacity: 10, tripCost: 100, fleet: 'trucks', tripTime: 2, ...route }],
  });
  for (const [i, shipper] of [mill, dairy].entries()) {
    const { item, cost, monthly } = GOODS[i];
    const at = { site: 'works', item };
    await shipper.enter({
      items: [items[i]],
      sites: [{ id: 'works' }],
      stocks: [{ ...at, holdingCost: 1 }],
      operations: [{ ...at, unitCost: cost, capacity: 20 }],
      outbound: [{ ...at, partner: 'S', partnerSite: 'store', forecast: monthly, carrier: 'W', route: 'north' }],
    });
  }
  await shop.enter({
    items,
    sites: [{ id: 'store' }],
    stocks: GOODS.map(({ item }) => ({ site: 'store', item, holdingCost: 2 })),
    demands: GOODS.map(({ item, monthly }) => ({ customer: 'town', item, quantity: monthly })),
    outlets: GOODS.map(({ item, cost }) => ({ site: 'store', customer: 'town', item, price: cost + 200 })),
  });
  await runTo(firms, stage);
  return firms;
}
