import { widgetChain } from './cases.js';

export function weeks(length) {
  return Array.from({ length }, (_, i) => `W${i + 1}`);
}

const both = (row, white = {}, rye = {}) => [
  { ...row, item: 'white', ...white },
  { ...row, item: 'rye', ...rye },
];

/**
 * A maker bakes a family of two breads for a shop, which sells 30 white and 10 rye in each of 13 weeks. They take half
 * of the oven's 100 hours. A patch is as in `widgetChain`.
 */
export function breadChain(patch = {}) {
  const tables = {
    items: [
      { id: 'white', family: 'bread' },
      { id: 'rye', family: 'bread' },
    ],
    stocks: [...both({ site: 'works', holdingCost: 0.1 }), ...both({ site: 'store', holdingCost: 0.1 })],
    resources: [{ id: 'oven', capacity: 100 }],
    operations: both({ site: 'works', resource: 'oven' }, { unitCost: 2 }, { unitCost: 4, capacityUse: 2 }),
    lanes: both({ from: 'works', to: 'store' }, { price: 5 }, { price: 9 }),
    markets: both({ customer: 'town' }),
    demands: both({ customer: 'town' }, { quantity: 30 }, { quantity: 10 }),
    outlets: both({ site: 'store', customer: 'town' }, { price: 10 }, { price: 14 }),
  };
  const patched = Object.entries(tables).map(([name, rows]) => {
    const changes = patch[name] ?? [];
    const length = Math.max(rows.length, changes.length);
    return [name, Array.from({ length }, (_, i) => ({ ...rows[i], ...changes[i] }))];
  });
  return widgetChain({ periods: weeks(13), ...patch, ...Object.fromEntries(patched) });
}
