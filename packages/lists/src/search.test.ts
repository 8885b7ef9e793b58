import { expect, test } from 'vitest';
import { largestFirst, searched } from './search.js';

test('a search finds the rows with all its words, whatever their case and accents', () => {
  const rows = [
    ['Azúcar', 'Cali'],
    ['AZUCAR', 'Bogotá'],
    ['Sal (50%)', null],
  ];
  const find = (search?: string): unknown => searched(rows, search, (row) => row).map((row) => rows.indexOf(row));
  expect(['azucar', ' bogota  azú', '(50%', 'null', '.*', '  ', undefined].map(find)).toEqual([
    ...[[0, 1], [1], [2], [], []],
    [0, 1, 2],
    [0, 1, 2],
  ]);
});

test('rows of one size keep their order', () => {
  expect(largestFirst(['b', 'ccc', 'a', 'dd'], ({ length }) => length)).toEqual(['ccc', 'dd', 'b', 'a']);
});
