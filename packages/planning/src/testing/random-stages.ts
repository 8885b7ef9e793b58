import { checkChainCase } from '@chainplan/tables';
import { dice } from './random-chain.js';

/**
 * A small invented chain like those of a bill of material: most stages have one way to get goods, and no limit. Now and
 * then one has what forbids merging it: cheaper storage, a floor, a capacity, a second source or a price that moves.
 */
export function randomStages(seed, length = 6) {
  const between = dice(seed);
  const chance = (percent) => between(1, 100) <= percent;
  const maybe = (percent, value) => (chance(percent) ? value : undefined);
  const periods = Array.from({ length }, (_, i) => `p${i}`);
  const series = (low, high) => (chance(85) ? between(low, high) : periods.map(() => between(low, high)));
  const [parts, goods, packs] = [
    ['bolt', 'tube'],
    ['frame', 'rack'],
    ['a', 'b', 'c', 'd'],
  ];
  const goodOf = Object.fromEntries(packs.map((pack, i) => [pack, goods[i % 2]]));
  const stock = (site, item, usual) => ({
    site,
    item,
    holdingCost: usual * (chance(8) ? 0.1 : 1),
    initial: maybe(50, between(1, 70)),
    receipts: maybe(
      20,
      periods.map(() => (chance(30) ? between(1, 40) : 0)),
    ),
    capacity: maybe(5, 500),
    ...(chance(4) && { safetyStock: 10, safetyStockCost: 2 }),
    ...(chance(5) && { closingValue: between(1, 9), closingLimit: 30 }),
  });
  const tables = {
    kind: 'chain',
    periods,
    companies: ['mill', 'works', 'shop'].map((id) => ({ id })),
    sites: ['mill', 'works', 'shop'].map((id) => ({ id, company: id, storageCapacity: maybe(8, 2000) })),
    items: [...parts, ...goods, ...packs].map((id) => ({ id })),
    bom: [
      ...goods.flatMap((item) => parts.map((component) => ({ item, component, quantity: between(1, 3) }))),
      ...packs.map((item) => ({ item, component: goodOf[item], quantity: between(1, 2) })),
    ],
    stocks: [
      ...parts.flatMap((item) => [stock('mill', item, 0.05), stock('works', item, 0.06)]),
      ...goods.flatMap((item) => [stock('works', item, 0.5), stock('shop', item, 0.6)]),
      ...packs.map((item) => stock('shop', item, 1.5)),
    ],
    resources: [{ site: 'works', id: 'line', capacity: between(80, 220) }],
    operations: [
      ...parts.map((item) => ({ site: 'mill', item, unitCost: series(1, 2), leadTime: between(0, 1) })),
      ...goods.map((item) => ({
        site: 'works',
        item,
        resource: 'line',
        setupCost: between(30, 200),
        setupTime: between(0, 20),
      })),
      ...packs.map((item) => ({
        site: 'shop',
        item,
        unitCost: series(1, 3),
        leadTime: between(0, 1),
        defectRate: maybe(20, 0.1),
      })),
    ],
    purchases: chance(10) ? [{ site: 'works', item: 'bolt', unitCost: 0.5, capacity: 20 }] : [],
    lanes: [
      ...parts.map((item) => ({ from: 'mill', to: 'works', item, price: 3, capacity: maybe(8, 400) })),
      ...goods.map((item) => ({
        from: 'works',
        to: 'shop',
        item,
        price: 15,
        transportCost: series(0, 1),
        leadTime: maybe(30, 1),
      })),
    ],
    markets: packs.map((item) => ({
      customer: 'town',
      item,
      shortageCost: between(0, 5),
      unmet: maybe(10, 'backorder'),
    })),
    demands: packs.map((item) => ({
      customer: 'town',
      item,
      quantity: periods.map(() => (chance(85) ? between(1, 30) : 0)),
    })),
    outlets: packs.map((item) => ({ site: 'shop', customer: 'town', item, price: series(20, 70) })),
  };
  return checkChainCase(JSON.parse(JSON.stringify(tables)));
}
