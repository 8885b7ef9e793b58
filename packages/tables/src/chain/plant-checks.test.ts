import { describe, expect, test } from 'vitest';
import {
  CALENDARS,
  chainWarnings,
  checkChainCase,
  checkCompanyData,
  checkDefinition,
  checkJoinedCase,
  describeProblem,
} from '../index.js';

const lines = (problems) => problems.map((problem) => describeProblem(problem, 'en'));
const table = { site: 'works', item: 'table' };
const board = { site: 'works', item: 'board' };

/** An invented workshop. */
function workshop(change = () => {}) {
  const data = {
    items: [{ id: 'table', whole: true }, { id: 'board' }, { id: 'dust' }],
    sites: [{ id: 'works' }],
    bom: [
      { item: 'table', component: 'board', quantity: 4 },
      { item: 'table', recipe: 'lean', component: 'board', quantity: 3 },
    ],
    byProducts: [{ item: 'table', recipe: 'lean', product: 'dust', quantity: 1 }],
    stocks: [{ ...board, maxAge: 2, initial: 5, expiring: 1 }],
    resources: [
      { site: 'works', id: 'saw', capacity: 40, carriesSetup: true },
      { site: 'works', id: 'crew', capacity: 30, overtimeCapacity: 5, shifts: 2, shiftSize: 8 },
    ],
    operations: [
      { ...table, resource: 'saw', setupTime: 5, lotSize: 10, running: true },
      { ...table, resource: 'saw', recipe: 'lean' },
    ],
    loads: [{ ...table, resource: 'saw', uses: 'crew', capacityUse: 2 }],
    purchases: [{ ...board, supplier: 'mill', capacity: 100, lotSize: 30 }],
    purchaseTiers: [{ ...board, supplier: 'mill', from: 60, unitCost: 1 }],
  };
  change(data);
  return data;
}

const asCase = (data) => ({
  ...{ kind: 'chain', periods: ['p1', 'p2'], companies: [{ id: 'A' }], ...data },
  sites: data.sites.map((site) => ({ ...site, company: 'A' })),
});
const inData = (change) => lines(checkCompanyData(workshop(change), CALENDARS.MONTH));
function inCase(change, check = checkChainCase) {
  try {
    return (check(asCase(workshop(change))), []);
  } catch (error) {
    return lines(error.problems);
  }
}
const set = (name, row, values) => (data) => void Object.assign(data[name][row], values);

describe('in a case and in a member’s data alike', () => {
  test.each([
    [(d) => (d.purchases = []), 'purchaseTiers, row 1, field item: The tier has no purchase: "works" does not buy'],
    [set('purchaseTiers', 0, { supplier: 'mil' }), /^purchaseTiers, row 1, field supplier: .*Did you mean "mill"\?/],
    [set('purchaseTiers', 0, { supplier: undefined }), /^purchaseTiers, row 1, field supplier: .*Name "mill"/],
    [set('purchaseTiers', 0, { item: 'bord' }), 'purchaseTiers, row 1, field item: Unknown id'],
    [set('operations', 1, { recipe: 'laen' }), /^operations, row 2, field recipe: Unknown recipe.*mean "lean"\?/],
    [set('loads', 0, { recipe: 'Lean' }), /^loads, row 1, field recipe: Unknown recipe.*mean "lean"\?/],
    [set('loads', 0, { item: 'board' }), 'loads, row 1, field item: There is no such operation'],
    [set('loads', 0, { resource: undefined }), /^loads, row 1, field resource: .*makes "table" on "saw"\./],
    [(d) => d.operations.shift(), /^loads, row 1, field recipe: .*Name "lean"\./],
    [set('loads', 0, { uses: 'saw' }), "loads, row 1, field uses: It is the operation's own resource."],
    [set('purchases', 0, { minimum: 101 }), 'purchases, row 1, field minimum: The minimum of 101 is above the'],
    [set('purchases', 0, { minimum: 95 }), 'purchases, row 1, field minimum: In whole lots the minimum is 120,'],
    [set('operations', 0, { capacity: 9 }), 'operations, row 1, field lotSize: A lot of 10 is above the capacity'],
    [set('operations', 1, { minimum: 41 }), /^operations, row 2, field minimum: .* takes 41 of "saw", .* most 40 /],
    [set('operations', 0, { minimum: 21 }), /^operations, row 1, field minimum: .* 30 takes 60 of "crew", .* 51 /],
    [set('resources', 0, { carriesSetup: false, capacity: 14 }), 'takes 15 of "saw" with its setup'],
    [set('operations', 1, { running: true }), /^operations, row 2, field running: .*"saw" is already set up for/],
    [set('operations', 1, { changeoverCost: 5 }), 'operations, row 2, field changeoverCost: "saw" keeps its setup'],
    [set('resources', 0, { oneItemPerPeriod: true }), 'resources, row 1, field oneItemPerPeriod: '],
    [set('resources', 1, { shiftSize: 0 }), 'resources, row 2, field shiftSize: Extra shifts are given'],
    [set('resources', 1, { shiftSize: undefined }), 'resources, row 2, field shiftSize: "Extra shifts" is given'],
    [set('operations', 0, { lotSize: 2.5 }), 'operations, row 1, field lotSize: "table" comes in whole units'],
    [set('stocks', 0, { maxAge: undefined }), 'stocks, row 1, field expiring: Only a stock with a shelf life'],
    [set('byProducts', 0, { product: 'table' }), 'byProducts, row 1, field product: "table" cannot be its own'],
    [(d) => d.bom.push({ item: 'board', recipe: 'reclaimed', component: 'table', quantity: 1 }), 'has a cycle'],
  ])('problem %# has one place', (change, expected) => {
    expect(inCase(change)).toHaveLength(1);
    expect(inCase(change)[0]).toMatch(expected);
    expect(inData(change)).toEqual(inCase(change));
  });

  test.each([
    ['sound data', () => {}],
    ['a supplier that is closed', set('purchases', 0, { capacity: 0 })],
    ['a batch that fills a line on a carried setup', set('resources', 0, { capacity: 10 })],
    ['a batch that needs the shifts', set('resources', 1, { capacity: 0 })],
    ['recipes that only tell two ways apart', (d) => Object.assign(d, { bom: [], byProducts: [] })],
    [
      'several running setups where a period has several',
      (d) => ((d.resources[0].carriesSetup = false), (d.operations[1].running = true)),
    ],
  ])('%s is accepted', (_, change) => expect([inCase(change), inData(change)]).toEqual([[], []]));
});

test('a member saves a bill before the operation that uses it, and a case needs both', () => {
  const misspelt = set('bom', 1, { recipe: 'leen' });
  expect(inData(misspelt)).toEqual([]);
  expect(inCase(misspelt)).toEqual([
    'bom, row 2, field recipe: Unknown recipe: no operation makes "table" with the recipe "leen". Did you mean "lean"?',
  ]);
  expect(inCase(set('byProducts', 0, { recipe: 'x' }))).toEqual([
    expect.stringMatching(/^byProducts, row 1, field recipe/),
  ]);
});

test('a lot that fitted in an earlier period does not stop a later cycle', () => {
  expect(inData(set('purchases', 0, { capacity: { '2027-01': 100, '2027-02': 20 } }))).toEqual([]);
  const later = set('purchases', 0, { capacity: [20, 20] });
  expect([inCase(later).length, inCase(later, checkJoinedCase).length]).toEqual([1, 0]);
});

test("a lane's lot is whole for a whole item, and its minimum above capacity is only warned of", () => {
  const withLane = (lane) => (data) => {
    data.sites.push({ id: 'shop' });
    data.lanes = [{ from: 'works', to: 'shop', item: 'table', ...lane }];
  };
  expect(inCase(withLane({ lotSize: 0.5 }))).toEqual([expect.stringMatching(/^lanes, row 1, field lotSize/)]);
  expect(lines(chainWarnings(checkChainCase(asCase(workshop(withLane({ minimum: 9, capacity: 8 }))))))).toEqual([
    'lanes, row 1, field minimum: The minimum of 9 is above the capacity, which is at most 8.',
  ]);
  const lanes = [{ seller: 'S', from: 'a', buyer: 'B', to: 'b', item: 'table', lotSize: 0.5 }];
  expect(checkDefinition({ items: [{ id: 'table', whole: true }], lanes }, CALENDARS.MONTH, ['S', 'B'])).toMatchObject([
    { table: 'lanes', row: 1, field: 'lotSize' },
  ]);
});

test('an operation that has been left without a bill is warned of', () => {
  const chain = checkChainCase(asCase(workshop((d) => d.bom.shift())));
  expect(chainWarnings(chain)).toMatchObject([{ table: 'operations', row: 1, field: 'recipe' }]);
});
