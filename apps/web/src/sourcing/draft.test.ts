import fc from 'fast-check';
import { expect, test } from 'vitest';
import { merge } from '../drafts/merge';
import { partsInCents } from './cents';
import { byGrid, documentOf, gridsOf, inSavedOrder, keyIn, markedPeriods } from './draft';
import { newPeriod, withCell } from './series';

const demand = { name: 'demand', type: 'SERIES', isFlow: true, default: 0 };
const limit = { name: 'limit', type: 'SERIES', default: null };
const tables = [
  { name: 'settings', fields: [] },
  { name: 'items', fields: [{ name: 'id', isKey: true }, demand, limit] },
];
const keyOf = keyIn(tables);
const caseOf = (periods, demand, limit) => ({ kind: 'k', periods, items: [{ id: 'box', demand, limit }] });
const saved = gridsOf(caseOf(['a', 'b', 'c'], [1, 2, 3], [10, null, 30]), tables);
const written = (grids) => documentOf('k', grids, tables);

function typed(grids, field, period, value) {
  const [{ periods }, [item]] = [grids, grids.items];
  const items = [{ ...item, [field.name]: withCell(field, item[field.name], periods, periods[period].key, value) }];
  return { ...grids, items, periods: markedPeriods({ ...grids, items }, saved, tables) };
}
const withPeriod = (label) => ({ ...saved, periods: [...saved.periods, { ...newPeriod(), label }] });

function merged(mine, document) {
  const theirs = gridsOf(document, tables, saved, mine.periods);
  const { rows, spots } = merge(...[saved, mine, theirs].map((grids) => Object.values(grids).flat()), keyOf);
  return { ...written(Object.fromEntries(byGrid(rows))), clashes: spots.length };
}

test('an added period keeps the last limit and has no demand, and its limit can be lifted', () => {
  const added = withPeriod('d');
  expect(written(added)).toEqual(caseOf(['a', 'b', 'c', 'd'], [1, 2, 3, 0], [10, null, 30, 30]));
  expect(written(typed(added, limit, 3, undefined)).items[0].limit).toEqual([10, null, 30, null]);
});

test.each([
  ['removes an earlier one', caseOf(['b', 'c'], [2, 3], [null, 30]), [7, 3]],
  ['renames it', caseOf(['a', 'x', 'c'], [1, 2, 3], [10, null, 30]), [1, 7, 3]],
  ['rolls on by one', caseOf(['b', 'c', 'd'], [2, 3, 4], [null, 30, 40]), [7, 3, 4]],
])('a figure stays in its period when a colleague %s', (_, theirs, demands) => {
  const expected = caseOf(theirs.periods, demands, theirs.items[0].limit);
  expect(merged(typed(saved, demand, 1, 7), theirs)).toEqual({ ...expected, clashes: 0 });
});

test('removing a period clashes with a change to it, either way round, and no figure is lost meanwhile', () => {
  const without = caseOf(['a', 'b'], [1, 2], [10, null]);
  expect(merged(typed(saved, demand, 2, 7), without)).toEqual({
    ...caseOf(['a', 'b', 'c'], [1, 2, 7], [10, null, 30]),
    clashes: 1,
  });
  const changed = caseOf(['a', 'b', 'c'], [1, 2, 9], [10, null, 30]);
  expect(merged({ ...saved, periods: saved.periods.slice(0, 2) }, changed)).toEqual({ ...without, clashes: 1 });
});

test('a period that both have added is one period', () => {
  const theirs = caseOf(['a', 'b', 'c', 'd'], [1, 2, 3, 4], [10, null, 30, 40]);
  expect(merged(withPeriod('d'), theirs)).toEqual({ ...theirs, clashes: 0 });
});

test('a period that I renamed and changed is still one period when my own save comes back', () => {
  const mine = typed({ ...saved, periods: saved.periods.with(1, { ...saved.periods[1], label: 'x' }) }, demand, 1, 7);
  expect(merged(mine, written(mine))).toEqual({ ...written(mine), clashes: 0 });
});

test('rows that either side has given a new code keep their places', () => {
  const order = inSavedOrder(['sew', 'mine', 'pack', 'theirs'], ['theirs', 'sew', 'iron', 'pack'], String);
  expect(order).toEqual(['theirs', 'sew', 'mine', 'pack']);
});

test('rounded parts sum to their total, and none moves by more than a cent', () => {
  const amounts = fc.array(fc.integer({ min: 0, max: 1e7 }).map((n) => n / 1000));
  const property = fc.property(amounts, (parts) => {
    const cents = Math.round(100 * parts.reduce((sum, part) => sum + part, 0));
    const rounded = partsInCents(parts, cents / 100);
    expect(rounded.reduce((sum, part) => sum + Math.round(100 * part), 0)).toBe(cents);
    rounded.forEach((part, i) => expect(Math.abs(part - parts[i])).toBeLessThan(0.0101));
  });
  fc.assert(property, { seed: 1 });
});
