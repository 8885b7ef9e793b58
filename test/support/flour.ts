import { copyOf } from './copies.js';
import { asChanges, convene, Firm, runTo } from './firm.js';

/**
 * A mill makes flour at 100 a tonne, at most 20 a month. It sells at 200 to a shop that counts in 50 kg sacks, and
 * that sells 100 sacks a month at 15 and another 40 at 8. Alone, the shop leaves the cheap customers out; together
 * they gain 2 t × (160 − 100) = 120 a month. Without `changes`, it may be a copy of one that was set up earlier.
 */
export async function flourChain(server, stage = 'DEFINITION', changes = undefined) {
  const firms = await (server.takesCopies && !changes
    ? copyOf(`flour at ${stage}`, (empty) => setUp(empty, stage), server)
    : setUp(server, stage, changes));
  return { mill: firms[0], shop: firms[1], firms };
}

async function setUp(server, stage, { lane = {}, settings, input, millData = {}, shopData = {} } = {}) {
  const [mill, shop] = await Promise.all([Firm.found(server, 'M', 'Mill'), Firm.found(server, 'S', 'Shop')]);
  const firms = [mill, shop];
  await convene(firms, input);
  const lanes = [{ seller: 'M', from: 'works', buyer: 'S', to: 'store', item: 'flour', price: 200, ...lane }];
  await mill.revise('editDefinition', { changes: asChanges({ items: [{ id: 'flour', unit: 't' }], lanes }) });
  await shop.revise('editDefinition', {
    changes: asChanges({ itemCodes: [{ member: 'S', item: 'flour', ownItem: 'F50', factor: 20 }] }),
  });
  if (settings) await mill.revise('changeSettings', { input: settings });
  await mill.enter({
    items: [{ id: 'flour', unit: 't' }],
    sites: [{ id: 'works' }],
    stocks: [{ site: 'works', item: 'flour', holdingCost: 1 }],
    operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity: 20 }],
    outbound: [{ site: 'works', item: 'flour', partner: 'S', partnerSite: 'store', forecast: 8 }],
    ...millData,
  });
  await shop.enter({
    items: [{ id: 'F50', name: 'Flour', unit: 'sack' }],
    sites: [{ id: 'store' }],
    stocks: [{ site: 'store', item: 'F50', holdingCost: 0.1 }],
    demands: [
      { customer: 'town', item: 'F50', quantity: 100 },
      { customer: 'farms', item: 'F50', quantity: 40 },
    ],
    outlets: [
      { site: 'store', customer: 'town', item: 'F50', price: 15 },
      { site: 'store', customer: 'farms', item: 'F50', price: 8 },
    ],
    ...shopData,
  });
  await runTo(firms, stage);
  return firms;
}

/** Gives the mill a second dataset, in which it also makes and sells this many other items. */
export async function addWideDataset(mill, count) {
  const copy = { chainId: mill.chainId, copyOf: (await mill.dataset()).id, name: 'Wide' };
  const rows = (row) => Array.from({ length: count }, (_, i) => row(`item ${i}`, i));
  const { id } = await mill.enter(
    {
      items: rows((id) => ({ id, unit: 't' })),
      stocks: rows((item) => ({ site: 'works', item, holdingCost: 1 })),
      operations: rows((item, i) => ({ site: 'works', item, unitCost: 10 + (i % 7), capacity: 20 })),
      demands: rows((item, i) => ({ customer: 'bakers', item, quantity: 1 + (i % 9) })),
      outlets: rows((item) => ({ site: 'works', customer: 'bakers', item, price: 30 })),
    },
    await mill.call('createDataset', copy, 'id revision'),
  );
  return id;
}

/** A shop that also bakes 24 breads with setups, so that its own plan takes a long search. */
export async function shopWithOven(server) {
  const items = Array.from({ length: 24 }, (_, i) => `bread ${i}`);
  const months = Array.from({ length: 12 }, (_, t) => `2027-${String(t + 1).padStart(2, '0')}`);
  const { shop } = await flourChain(server, 'LOCAL_PLAN', { input: { horizon: 12 } });
  const forEach = (row) => items.map((item, i) => ({ item, ...row(i) }));
  await shop.enter({
    items: items.map((id) => ({ id })),
    resources: [{ site: 'store', id: 'oven', capacity: 2750 }],
    stocks: forEach((i) => ({ site: 'store', holdingCost: 1 + (i % 3) })),
    operations: forEach((i) => ({
      site: 'store',
      resource: 'oven',
      setupCost: 300 + 37 * i,
      setupTime: 30 + ((7 * i) % 23),
    })),
    outlets: forEach(() => ({ site: 'store', customer: 'town', price: 9 })),
    demands: forEach((i) => ({
      customer: 'town',
      quantity: Object.fromEntries(months.map((month, t) => [month, 70 + ((i * 31 + t * 17) % 61)])),
    })),
  });
  return shop;
}
