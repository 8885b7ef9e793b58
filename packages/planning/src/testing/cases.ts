import { readFileSync } from 'node:fs';
import { checkChainCase } from '@chainplan/tables';

export function example(name) {
  return checkChainCase(
    JSON.parse(readFileSync(new URL(`../../../../examples/${name}.json`, import.meta.url), 'utf8')),
  );
}

/** A small invented case that is easy to get wrong. */
export function fault(name) {
  return checkChainCase(JSON.parse(readFileSync(new URL(`faults/${name}.json`, import.meta.url), 'utf8')));
}

/**
 * A maker makes widgets at 2 and sells them to a shop at 5. The shop sells 10 in each of two periods, at 9.
 * So the chain earns 140. A patch lists, per table, fields to set on each row in turn; further rows are added.
 */
export function widgetChain(patch = {}) {
  const document = {
    kind: 'chain',
    periods: ['p1', 'p2'],
    companies: [{ id: 'maker' }, { id: 'shop' }],
    items: [{ id: 'widget' }, { id: 'part' }],
    sites: [
      { id: 'works', company: 'maker' },
      { id: 'store', company: 'shop' },
    ],
    stocks: [
      { site: 'works', item: 'widget' },
      { site: 'store', item: 'widget' },
    ],
    resources: [{ site: 'works', id: 'line' }],
    operations: [{ site: 'works', item: 'widget', resource: 'line', unitCost: 2 }],
    lanes: [{ from: 'works', to: 'store', item: 'widget', price: 5 }],
    markets: [{ customer: 'town', item: 'widget' }],
    demands: [{ customer: 'town', item: 'widget', quantity: 10 }],
    outlets: [{ site: 'store', customer: 'town', item: 'widget', price: 9 }],
  };
  for (const [name, change] of Object.entries(patch)) {
    const rows = document[name] ?? [];
    const isTable = Array.isArray(change) && name !== 'periods';
    document[name] = isTable
      ? Array.from({ length: Math.max(rows.length, change.length) }, (_, i) => ({ ...rows[i], ...change[i] }))
      : change;
  }
  return checkChainCase(document);
}

/** A plan of the widget chain, from quantities by period. Unless told otherwise, it makes, ships and sells 10 in each. */
export function widgetPlan({
  make = [10, 10],
  overtime = [0, 0],
  buy = [],
  ship = [10, 10],
  sell = [10, 10],
  setups = [],
  scenario = null,
} = {}) {
  const rows = (quantities, ids) =>
    quantities.map((quantity, i) => ({ ...ids, item: 'widget', period: `p${i + 1}`, scenario, quantity }));
  const line = { site: 'works', resource: 'line' };
  return {
    production: rows(make, line).map(({ quantity, ...row }, i) => ({
      ...row,
      regular: quantity,
      overtime: overtime[i],
    })),
    setups: setups.map((setup) => ({ ...line, item: 'widget', ...setup })),
    purchases: rows(buy, { site: 'works' }),
    shipments: rows(ship, { from: 'works', to: 'store' }),
    deliveries: rows(sell, { site: 'store', customer: 'town' }),
  };
}
