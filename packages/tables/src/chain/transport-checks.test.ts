import { describe, expect, test } from 'vitest';
import {
  CALENDARS,
  caseWarnings,
  checkChainCase,
  checkCompanyData,
  checkDefinition,
  describeProblem,
} from '../index.js';

const lines = (problems) => problems.map((problem) => describeProblem(problem, 'en'));

/** An invented mill, whose flour a carrier takes to a bakery, and whose empty sacks it brings back. */
function mill(change) {
  const document = {
    kind: 'chain',
    periods: ['p1', 'p2', 'p3'],
    companies: [{ id: 'mill' }, { id: 'bakery' }, { id: 'carrier' }],
    items: [
      { id: 'flour', family: 'grain', size: 2 },
      { id: 'sack', family: 'packing' },
    ],
    sites: [
      { id: 'works', company: 'mill' },
      { id: 'oven', company: 'bakery' },
    ],
    fleets: [{ company: 'carrier', id: 'trucks', capacity: 6 }],
    routes: [{ id: 'north', company: 'carrier', vehicleCapacity: 10, fleet: 'trucks', tripTime: 2 }],
    tariffs: [{ route: 'north', from: 20, rate: 1 }],
    lanes: [
      { from: 'works', to: 'oven', item: 'flour', route: 'north', leg: 'outward', capacity: [10, 20, 30] },
      { from: 'oven', to: 'works', item: 'sack', route: 'north', leg: 'back' },
    ],
    commitments: [{ id: 'deal', seller: 'mill', buyer: 'bakery', first: 'p1', last: 'p2', least: 30, most: 40 }],
  };
  const { routes, lanes, commitments, tariffs } = document;
  change({ document, route: routes[0], lane: lanes[0], back: lanes[1], deal: commitments[0], band: tariffs[0] });
  return document;
}

const set = (row, values) => (rows) => Object.assign(rows[row], values);
const addLane = (values) => (rows) => rows.document.lanes.push({ ...rows.lane, mode: 'fast', ...values });

describe('a case', () => {
  test.each([
    [set('deal', { first: 'p3' }), 'commitments, row 1, field last: It is before the first period, "p3".'],
    [set('deal', { last: '2027-01-01' }), 'commitments, row 1, field last: "2027-01-01" is not one of the periods.'],
    [set('deal', { most: 29 }), 'commitments, row 1, field most: It is under the least, 30.'],
    [set('deal', { buyer: 'mill' }), 'commitments, row 1, field buyer: Seller and buyer are the same.'],
    [set('deal', { family: 'grian' }), 'field family: Unknown family: no item has the family "grian". Did you mean'],
    [set('deal', { item: 'sack', family: 'grain' }), 'field family: "sack" is not of the family "grain".'],
    [set('route', { vehicleCapacity: 0 }), 'routes, row 1, field vehicleCapacity: Give what one vehicle carries'],
    [set('route', { haulier: 'Rapid' }), 'routes, row 1, field fleet: An outside haulier runs this route'],
  ])('is refused, %#', (change, problem) => {
    expect(() => checkChainCase(mill(change))).toThrow(problem);
  });

  test.each([
    [() => {}, undefined],
    [set('deal', { item: 'flour', family: 'grain' }), undefined],
    [addLane({ item: 'sack' }), undefined],
    [set('deal', { least: 31 }), /^commitments, row 1, field least: Its lanes can carry only 30 .* no plan/],
    [set('deal', { least: 31, shortfallPrice: 1 }), /only 30 .* The buyer pays for the rest/],
    [set('deal', { item: 'sack' }), /^commitments, row 1, field item: No lane carries this/],
    [set('deal', { least: undefined, most: undefined }), /no effect/],
    [set('back', { leg: 'Outward' }), /^lanes, row 2, field leg: "Outward" and "outward" count as two legs/],
    [set('back', { leg: 'outwards' }), /count as two legs/],
    [set('back', { leg: undefined }), /^lanes, row 2, field leg: Without a leg/],
    [set('back', { leg: 'outward' }), /^lanes, row 2, field leg: This leg goes both ways/],
    [addLane({ leg: 'second' }), /^lanes, row 3, field leg: The leg "outward" joins the same sites/],
    [set('back', { lotSize: 16, size: 2 }), /^lanes, row 2, field lotSize: .* takes 32 of room, .* at most 30/],
    [set('route', { tripTime: 7 }), /^routes, row 1, field tripTime: One trip takes more/],
    [set('route', { fleet: undefined }), /^fleets, row 1, field id: No route names/],
    [({ document }) => document.routes.push({ id: 'south', company: 'mill', haulier: 'Rapid' }), /^routes, row 2/],
    [set('band', { from: 61 }), /^tariffs, row 1, field from: The route carries at most 60/],
    [set('band', { shipper: 'carrier' }), /^tariffs, row 1, field shipper: "carrier" pays no freight/],
  ])('is warned of a likely slip, and of nothing else, %#', (change, warning) => {
    const warnings = lines(caseWarnings(checkChainCase(mill(change))));
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test('may number its legs', () => {
    const numbered = mill(({ lane, back }) => ((lane.leg = 'leg A'), (back.leg = 'leg B')));
    expect(caseWarnings(checkChainCase(numbered))).toEqual([]);
  });
});

test("a member's haulier has no trips", () => {
  const routes = [{ id: 'coast', haulier: 'Rapid', tripCost: { '2027-01': 5 } }];
  expect(lines(checkCompanyData({ routes }, CALENDARS.MONTH))).toEqual([
    expect.stringMatching(/^routes, row 1, field tripCost: An outside haulier/),
  ]);
});

test("a definition's commitment may name dates and periods alike", () => {
  const check = (span) =>
    lines(
      checkDefinition({ commitments: [{ id: 'deal', seller: 'A', buyer: 'B', ...span }] }, CALENDARS.WEEK, ['A', 'B']),
    );
  expect(check({ first: '2027-W02', last: '2027-01-11' })).toEqual([]);
  expect(check({ first: '2027-W02', last: '2027-01-10' })).toEqual([
    'commitments, row 1, field last: It is before the first period, "2027-W02".',
  ]);
});
