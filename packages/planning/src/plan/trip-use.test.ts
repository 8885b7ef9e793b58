import { expect, test } from 'vitest';
import { widgetChain, widgetPlan } from '../testing/cases.js';
import { tripUseOf } from './trip-use.js';

test('sums the load of each leg by size, and counts an empty return as empty room', () => {
  const chainCase = widgetChain({
    items: [{ size: 2 }],
    routes: [{ id: 'north', company: 'maker', vehicleCapacity: 12 }],
    lanes: [
      { route: 'north', leg: 'out' },
      { from: 'store', to: 'works', item: 'widget', route: 'north', leg: 'back' },
    ],
  });
  const trips = [{ route: 'north', period: 'p1', scenario: null, count: 2 }];
  expect(tripUseOf(chainCase, { ...widgetPlan({ ship: [10, 0] }), trips })).toEqual([
    {
      route: 'north',
      company: 'maker',
      period: 'p1',
      scenario: null,
      probability: 1,
      trips: 2,
      room: 24,
      legs: [
        { leg: 'back', load: 0 },
        { leg: 'out', load: 20 },
      ],
      emptyRoom: 28,
    },
  ]);
});
