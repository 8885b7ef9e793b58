import { buildChain } from '@chainplan/planning';
import {
  CALENDARS,
  checkChainCase,
  checkCompanyData,
  checkDefinition,
  describeProblem,
  noCompanyData,
} from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { checkFit, jointSnapshot, localSnapshot, splitCase, withinBand } from '../index.js';
import { flourChain } from '../testing/flour.js';

const { MONTH } = CALENDARS;
const cells = (problems) => problems.map(({ table, row, field }) => [table, row, field].filter(Boolean).join(' '));
const words = (problems) => problems.map((problem) => describeProblem(problem, 'en')).join('\n');

describe('a case with routes', () => {
  const lane = { from: 'a', to: 'b', item: 'x', price: 5 };
  const given = {
    kind: 'chain',
    periods: ['2027-01', '2027-02'],
    companies: ['A', 'B', 'T'].map((id) => ({ id })),
    items: [{ id: 'x', size: 2 }],
    sites: [
      { id: 'a', company: 'A' },
      { id: 'b', company: 'B' },
    ],
    lanes: [
      { ...lane, route: 'trunk', leg: 'out' },
      { ...lane, from: 'b', to: 'a', route: 'trunk', leg: 'back', size: 3 },
      { ...lane, mode: 'rail', route: 'rail' },
      { ...lane, mode: 'rail', from: 'b', to: 'a', route: 'rail' },
    ],
    fleets: [{ company: 'T', id: 'trucks', capacity: 9 }],
    routes: [
      { id: 'trunk', company: 'T', vehicleCapacity: 10, tripCost: 70, fleet: 'trucks', rate: 4, minimumCharge: 20 },
      { id: 'rail', company: 'A', haulier: 'Railway', rate: 3 },
    ],
    tariffs: [
      { route: 'trunk', shipper: 'B', from: 0, rate: [1, 2], minimumCharge: [5, 30] },
      { route: 'rail', from: 50, rate: 2 },
      { route: 'rail', shipper: 'B', from: 80, rate: 1 },
    ],
  };
  const transportOf = (chainCase) => {
    const { consignments, legs, fleets } = buildChain(checkChainCase(chainCase));
    return {
      freight: consignments
        .map(({ shipper, lanes, bands }) => JSON.stringify([shipper.id, lanes[0].size, bands]))
        .sort(),
      legs: legs.map(({ ids, route }) => [ids.leg, route.vehicleCapacity, route.tripCost]),
      fleets: fleets.map(({ capacity, routes }) => [capacity, routes.length]),
    };
  };

  test('is dealt out and joined with the same freight, room and fleets', () => {
    const { tables, data } = splitCase(checkChainCase(given));
    const members = given.companies.map(({ id }) => ({ code: id, name: id, weight: 1 }));
    const all = { ...tables, itemCodes: [], disclosures: [] };
    const terms = { ...flourChain().terms, periods: given.periods, members, tables: all };
    expect(checkDefinition(all, MONTH, ['A', 'B', 'T'])).toEqual([]);
    for (const [code, own] of data)
      expect([...checkCompanyData(own, MONTH), ...checkFit(terms, code, own).problems]).toEqual([]);
    expect(transportOf(jointSnapshot(terms, data, new Map()).chainCase)).toEqual(transportOf(given));
    const { routes, tariffs } = localSnapshot(terms, 'A', data.get('A')).chainCase;
    expect(routes.find(({ company }) => company === 'T')).toEqual({ id: 'T/trunk', company: 'T', vehicleCapacity: 10 });
    expect(tariffs.map(({ shipper }) => shipper)).not.toContain('B');
  });

  test("is refused with bands on a member's route", () => {
    const banded = checkChainCase({ ...given, tariffs: [{ route: 'trunk', from: 8, rate: 3 }] });
    expect(() => splitCase(banded)).toThrow(/^tariffs, row 1, field from: .*one rate/);
  });
});

describe('a shop that counts sacks, and ships them with a carrier that counts tonnes', () => {
  const terms = { carrier: 'T', route: 'north', shipper: 'S', vehicleCapacity: 24, measure: 't', rate: 9 };
  function carried({ lane, carriage = [terms], own = [], routes = [{ id: 'north', tripCost: 100 }] } = {}) {
    const transfer = { from: 'main', to: 'branch', item: 'F50', carrier: 'T', route: 'north', size: 0.05, ...lane };
    const shop = { sites: [{ id: 'main' }, { id: 'branch' }], transfers: [transfer], routes: own };
    const chain = flourChain({ shop, definition: { carriage } });
    chain.terms.members.push({ code: 'T', name: 'Trucks', weight: 1 });
    chain.data.set('T', { ...noCompanyData(), routes });
    return { ...chain, fitOf: (code) => checkFit(chain.terms, code, chain.data.get(code)) };
  }

  test('takes a tonne of the vehicle for twenty sacks, whatever its own routes are called', () => {
    const { snapshot, fitOf } = carried({ carriage: [{ ...terms, leg: 'out' }], own: [{ id: 'north', haulier: 'X' }] });
    const { lanes, routes } = snapshot().chainCase;
    expect(lanes[0]).toMatchObject({ route: 'T/north', leg: 'out', size: 1 });
    expect(routes.map(({ id, vehicleCapacity }) => [id, vehicleCapacity])).toEqual([
      ['S/north', undefined],
      ['T/north', 24],
    ]);
    expect([...fitOf('S').problems, ...fitOf('T').problems]).toEqual([]);
  });

  test('is warned if a sack would count as a tonne', () => {
    expect(words(carried({ lane: { size: undefined } }).fitOf('S').warnings)).toContain(
      'transfers, row 1, field size: One sack counts as 1 t, of the 24 t that a vehicle carries',
    );
    expect(carried().fitOf('S').warnings).toEqual([]);
  });

  test('is warned if no lane rides with the carrier', () => {
    const { warnings } = carried({ lane: { carrier: undefined, route: undefined } }).fitOf('S');
    expect(words(warnings)).toBe('transfers: You have agreed the route "north" with T, but no lane of yours names it.');
  });

  const legs = ['out', 'back'].map((leg) => ({ ...terms, leg }));
  const secret = { ...terms, shipper: 'M', route: 'south', leg: 'secret' };
  test.each([
    [{ carrier: 'M' }, [terms], 'field carrier: The definition gives you no carriage with "M".'],
    [{ route: 'south' }, [terms, secret], 'field route: You have not agreed the route "south" with T. Choose "north".'],
    [{ leg: 'out' }, [terms], 'field leg: The definition gives you this route without legs.'],
    [{}, legs, 'field leg: You have agreed several legs of this route. Choose "out" or "back".'],
    [{ leg: 'in' }, [...legs, { ...secret, route: 'north' }], 'leg "in" of this route. Choose "out" or "back".'],
  ])('cannot ride on %j unless it is agreed', (lane, carriage, problem) => {
    expect(words(carried({ lane, carriage }).fitOf('S').problems)).toContain(problem);
  });

  test.each([
    [[], ['routes']],
    [[{ id: 'north', vehicleCapacity: 20 }], ['routes 1 vehicleCapacity']],
    [[{ id: 'north', haulier: 'X' }], ['routes 1 haulier']],
    [[{ id: 'north' }, { id: 'south' }], ['routes 2 vehicleCapacity']],
  ])("needs other routes of the carrier's than %j", (routes, problems) => {
    expect(cells(carried({ routes }).fitOf('T').problems)).toEqual(problems);
  });
});

test('a band holds each mode near its own last quantity', () => {
  const lane = { seller: 'M', from: 'main', buyer: 'S', to: 'main', item: 'flour' };
  const snapshot = flourChain({ definition: { lanes: [lane, { ...lane, mode: 'rail' }] } }).snapshot();
  const shipment = { from: 'M/main', to: 'S/main', item: '*/flour', period: '2027-01' };
  const shipments = [
    { ...shipment, mode: null, quantity: 10 },
    { ...shipment, mode: 'rail', quantity: 2 },
  ];
  const { lanes } = withinBand(snapshot, { shipments }, { width: 0.5, periods: 1 }).chainCase;
  expect(lanes.map(({ floor, capacity }) => [floor[0], capacity[0]])).toEqual([
    [5, 15],
    [1, 3],
  ]);
});
