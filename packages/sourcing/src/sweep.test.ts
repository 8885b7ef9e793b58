import { CaseError, checkCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { Effort } from './proof.js';
import { checkSweep, sweep } from './sweep.js';

// The safe supplier costs 200 more. The cheap one loses 100 × 10 × its failure probability.
const risk = checkCase({
  kind: 'supplier-risk',
  demand: 100,
  lossCost: 10,
  suppliers: [
    { id: 'cheap', failureProbability: 0.1 },
    { id: 'safe', unitCost: 2 },
  ],
});
const line = checkCase({
  kind: 'make-or-buy',
  demand: 100,
  lossCost: 10,
  stages: [{ id: 'cut' }],
  sources: risk.suppliers.map((source) => ({ ...source, stage: 'cut' })),
});

test.each([
  [risk, { table: 'suppliers', row: 1, field: 'failureProbability', from: 0, to: 0.9 }, 0.2],
  [risk, { field: 'lossCost', from: 1, to: 100 }, 20],
  [line, { table: 'sources', row: 1, field: 'failureProbability', from: 0, to: 0.9 }, 0.2],
  [line, { field: 'lossCost', from: 1, to: 100 }, 20],
])('a sweep places the change of answer (%#)', (swept, range, value) => {
  const { complete, points, changes } = sweep(swept, range, new Effort(0));
  expect(complete).toBe(true);
  expect(points[0].allocation).toMatchObject([{ id: 'cheap', share: 1 }]);
  expect(changes).toMatchObject([{ value: expect.closeTo(value, 2), allocation: [{ id: 'safe', share: 1 }] }]);
});

test('a sweep of a whole number or of the step tries only values that they can take', () => {
  const valuesOf = (range) => sweep(risk, range, new Effort(0)).points.map(({ value }) => value);
  expect(valuesOf({ field: 'maxSuppliers', from: 1, to: 3 })).toEqual([1, 2, 3]);
  expect(valuesOf({ field: 'step', from: 0.25, to: 1 })).toEqual([0.25, 1 / 3, 0.5, 1]);
});

test.each([
  { field: 'name', from: 0, to: 1 },
  { table: 'constructor', field: 'demand', from: 0, to: 1 },
  { table: 'suppliers', row: 3, field: 'unitCost', from: 0, to: 1 },
  { field: 'demand', from: 5, to: 5 },
  { table: 'suppliers', field: 'failureProbability', from: 0, to: 2 },
  { field: 'emergencyCost', from: 0, to: 11 },
])('refuses the range %j', (range) => {
  expect(() => checkSweep(risk, range)).toThrow(CaseError);
});
