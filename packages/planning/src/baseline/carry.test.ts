import { expect, test } from 'vitest';
import { carry } from './carry.js';

const haul = (legs, more) => ({
  vehicleCapacity: 20,
  legs: legs.map((leg) => leg.map((load) => (typeof load === 'number' ? { size: load } : load))),
  ...more,
});

test.each([
  ['loads on a leg share a trip, and a return load takes none', [[10, 10], [15]], 1],
  ['the fullest leg decides', [[10], [21]], 2],
  ["a solver's noise takes no trip", [[20.0000001], [1e-9]], 1],
  ['nothing takes none', [[0]], 0],
])('%s', (_, legs, trips) => expect(carry([haul(legs)])).toEqual([{ trips, legs }]));

test.each([
  ['in proportion', [30, 10], [15, 5]],
  ['last where they are firm', [30, { size: 10, firm: 8 }], [12, 8]],
  ['even so where that is too much', [{ size: 30, firm: 25 }, 10], [20, 0]],
  [
    'to whole lots, leaving no room unused',
    [
      { size: 20, lot: 20 },
      { size: 20, lot: 20 },
    ],
    [20, 0],
  ],
  ['to nothing under a minimum', [30, { size: 10, minimum: 8 }], [20, 0]],
])('loads beyond the most trips are cut %s, on the full leg alone', (_, loads, left) => {
  expect(carry([haul([loads, [12]], { mostTrips: 1 })])).toEqual([{ trips: 1, legs: [left, [12]] }]);
});

test('a fleet shares its time in proportion, in whole trips, and uses what rounding leaves', () => {
  const tripsWith = (capacity) => {
    const fleet = { capacity };
    const hauls = [haul([[120]], { fleet }), haul([[60]], { fleet, tripTime: 2 }), haul([[60]])];
    return carry(hauls).map(({ trips }) => trips);
  };
  expect([12, 8, 5, 1, 0].map(tripsWith)).toEqual([
    [6, 3, 3],
    [4, 2, 3],
    [3, 1, 3],
    [1, 0, 3],
    [0, 0, 3],
  ]);
});
