import { chainTables } from '@chainplan/tables';
import { afterEach, expect, test } from 'vitest';
import { widgetChain } from '../../planning/src/testing/cases.js';
import { commonTerms, ownCaseOf } from './parts.js';

const chainCase = widgetChain({
  bom: [{ item: 'widget', component: 'part', quantity: 1 }],
  purchases: [{ site: 'works', item: 'part' }],
  outlets: [{}, { site: 'works', customer: 'town', item: 'widget', price: 4 }],
});
const isMakers = (row) => [row.id, row.site, row.from].some((id) => id === 'maker' || id === 'works') || row.component;

/** Declares a field with nothing but its type, and gives it a value in the maker's rows. */
function withNewField(table, declared = {}) {
  chainTables[table].fields.novel = { type: 'number', unit: 'money', ...declared };
  return { ...chainCase, [table]: chainCase[table].map((row) => (isMakers(row) ? { ...row, novel: 7.3519 } : row)) };
}
const whoSees = (whole) =>
  Object.entries({ maker: ownCaseOf(whole, 'maker'), shop: ownCaseOf(whole, 'shop'), coordinator: commonTerms(whole) })
    .filter(([, part]) => JSON.stringify(part).includes('7.3519'))
    .map(([who]) => who);

afterEach(() => Object.values(chainTables).forEach(({ fields }) => delete fields.novel));

test.each(['companies', 'sites', 'bom', 'stocks', 'resources', 'operations', 'purchases', 'lanes', 'outlets'])(
  'a field added to %s with no stated visibility reaches its owner, and no partner',
  (table) => expect(whoSees(withNewField(table))).toEqual(['maker']),
);

test.each([
  [{ enteredBy: 'buyer' }, ['shop']],
  [{ enteredBy: 'definition' }, ['maker', 'shop', 'coordinator']],
  [{ seenBy: 'partners' }, ['maker', 'shop', 'coordinator']],
])('a field of a lane with %j reaches %j', (declared, readers) => {
  expect(whoSees(withNewField('lanes', declared))).toEqual(readers);
});

test.each(['scenarios', 'markets', 'demands'])(
  'rows of %s may have no single owner, so each field says that partners see it',
  (table) => {
    const unstated = Object.entries(chainTables[table].fields).filter(
      ([, { key, seenBy, enteredBy }]) => !key && !seenBy && enteredBy !== 'definition',
    );
    expect(unstated).toEqual([]);
  },
);

test('customer orders are refused by name, not left out', () => {
  const customerOrders = [{ id: 'A', customer: 'town', item: 'widget', quantity: 1, due: 'p1' }];
  expect(() => ownCaseOf(widgetChain({ customerOrders }), 'maker')).toThrow('Private mode cannot plan customer orders');
});
