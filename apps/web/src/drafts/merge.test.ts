import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isEdited, merge, rebase, settle } from './merge';

const keyOf = ({ id }) => id;
const flour = { id: 'flour', price: 10, demand: { jan: 1, feb: 2 } };
const wheat = { id: 'wheat', price: 5 };

test('edits to other cells of one row are both kept, down to the period', () => {
  const mine = [{ ...flour, demand: { jan: 7, feb: 2 } }, wheat];
  const theirs = [{ id: 'bran' }, { ...flour, price: 11, demand: { jan: 1 } }];
  expect(merge([flour, wheat], mine, theirs, keyOf)).toEqual({
    rows: [{ id: 'flour', price: 11, demand: { jan: 7 } }, { id: 'bran' }],
    spots: [],
  });
});

test('one figure for all periods can be spread by two people at once', () => {
  const [mine, theirs] = [[{ ...wheat, price: { jan: 6, feb: 5 } }], [{ ...wheat, price: { jan: 5, feb: 4 } }]];
  expect(merge([wheat], mine, theirs, keyOf)).toEqual({ rows: [{ ...wheat, price: { jan: 6, feb: 4 } }], spots: [] });
});

test.each([
  ['one cell', [{ ...wheat, price: 6 }], [{ ...wheat, price: 7 }], ['price']],
  ['a row that they removed', [{ ...wheat, price: 6 }], [], []],
  ['a row that I removed', [], [{ ...wheat, price: 7 }], []],
])('%s is a clash, which outlasts further saves until it is settled', (_, mine, theirs, path) => {
  const later = [...theirs, flour];
  const edits = rebase(rebase({ base: [wheat], rows: mine, spots: [] }, theirs, keyOf), later, keyOf);
  expect(edits).toEqual({ base: later, rows: [...mine, flour], spots: [{ key: 'wheat', path }] });
  expect(settle(edits, edits.spots, 'mine', keyOf)).toEqual({ ...edits, spots: [] });
  expect(isEdited(settle(edits, edits.spots, 'theirs', keyOf), keyOf)).toBe(false);
});

test('a clash in a cell becomes one of the row when they then remove it', () => {
  const edits = rebase({ base: [wheat], rows: [{ ...wheat, price: 6 }], spots: [] }, [{ ...wheat, price: 7 }], keyOf);
  expect(rebase(edits, [], keyOf).spots).toEqual([{ key: 'wheat', path: [] }]);
});

test('a new row with the key of an old one replaces nothing', () => {
  const twin = { id: 'wheat', price: 9 };
  const theirs = [{ ...wheat, price: 4 }];
  expect(merge([wheat], [twin, wheat], theirs, keyOf)).toEqual({ rows: [twin, ...theirs], spots: [] });
});

test('lists are merged by place only while their lengths agree', () => {
  const row = (...list) => [{ id: 'a', list }];
  expect(merge(row(1, 2), row(3, 2), row(1, 4), keyOf).rows).toEqual(row(3, 4));
  expect(merge(row(1, 2), row(3, 2), row(0, 1, 2), keyOf).spots).toEqual([{ key: 'a', path: ['list'] }]);
});

test('every changed cell is kept or named as a clash, and no other changes', () => {
  const cell = fc.constantFrom(undefined, 1, 2);
  const table = fc.tuple(...['a', 'b', 'c'].map((id) => fc.record({ id: fc.constant(id), x: cell, y: cell })));
  const property = fc.property(table, table, table, (base, mine, theirs) => {
    const { rows, spots } = merge(base, mine, theirs.toReversed(), keyOf);
    base.forEach((before, i) => {
      for (const name of ['x', 'y']) {
        const [old, own, other] = [before, mine[i], theirs[i]].map((row) => row[name]);
        expect(rows[i][name]).toBe(own === old ? other : own);
        expect(spots.some(({ key, path }) => key === before.id && path[0] === name)).toBe(
          new Set([old, own, other]).size === 3,
        );
      }
    });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
