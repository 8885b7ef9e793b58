import { solveChain } from '@chainplan/planning';
import { noCompanyData } from '@chainplan/tables';
import { expect, test } from 'vitest';
import {
  answerRequests,
  describeLine,
  firstPeriods,
  laneForecasts,
  localSnapshot,
  publish,
  viewsOf,
} from '../index.js';
import { flourChain } from '../testing/flour.js';

const END = { site: 'main', item: 'flour', partner: 'S', partnerSite: 'main' };

async function viewsIn(chain) {
  const snapshot = chain.snapshot();
  return viewsOf(snapshot, await solveChain(snapshot.chainCase, { gap: 0 }));
}

test('a company with its own trucks sees how full they are, and its buyer sees no route', async () => {
  const mill = {
    fleets: [{ id: 'vans', capacity: 9 }],
    routes: [{ id: 'coast', vehicleCapacity: 4, tripCost: 1, fleet: 'vans', tripTime: 3 }],
    outbound: [{ ...END, route: 'coast' }],
  };
  const views = await viewsIn(flourChain({ mill }));
  expect(firstPeriods(views.get('M'), 1).transport).toEqual({
    routes: [
      {
        ...{ route: 'coast', vehicleCapacity: 4, tripCosts: [1], mostTrips: [null] },
        ...{ trips: [2], room: [8], emptyRoom: [3], legs: [{ leg: null, loads: [5] }] },
      },
    ],
    fleets: [{ fleet: 'vans', time: [6], capacity: [9] }],
    freight: [],
  });
  expect(JSON.stringify(views.get('S'))).not.toMatch(/coast|vans|transport"|LOAD|TRIPS/);
});

test("a haulier's freight follows its bands, and shows what the minimum charge adds", async () => {
  const mill = {
    routes: [{ id: 'coast', haulier: 'Swift', rate: 9, minimumCharge: 30 }],
    tariffs: [{ route: 'coast', from: 4, rate: 8 }],
    outbound: [{ ...END, route: 'coast' }],
  };
  const shop = {
    stocks: [{ site: 'main', item: 'F50', holdingCost: 9 }],
    demands: [{ customer: 'town', item: 'F50', quantity: { '2027-01': 100, '2027-02': 40, '2027-03': 0 } }],
  };
  const { transport, statement } = (await viewsIn(flourChain({ mill, shop }))).get('M');
  expect(transport.routes).toEqual([]);
  expect(transport.freight).toMatchObject([
    { partnerName: 'Swift', loads: [5, 2, 0], amounts: ['40.00', '30.00', '0.00'], topUps: ['0.00', '12.00', '0.00'] },
  ]);
  expect(statement.find(({ line }) => line === 'haulage').amounts).toEqual(['-40.00', '-30.00', '0.00']);
});

test('two modes of one lane are published apart', async () => {
  const lane = { seller: 'M', from: 'main', buyer: 'S', to: 'main', item: 'flour', price: 200 };
  const chain = flourChain({ definition: { lanes: [{ ...lane, mode: 'rail', capacity: 0 }, lane] } });
  const lines = publish(chain.terms, chain.snapshot(), (await viewsIn(chain)).get('S'), 'S', 'M');
  expect(laneForecasts(chain.terms, 'M', { publications: [{ from: 'S', to: 'M', lines }] })).toMatchObject([
    { label: 'flour, rail: main → main', ordered: [0, 0, 0] },
    { label: 'flour: main → main', ordered: [5, 5, 5] },
  ]);
});

test('a carrier combines loads, uses the return leg, and cuts in proportion what its limits leave', () => {
  const terms = { carrier: 'W', route: 'north', vehicleCapacity: 10, rate: 2 };
  const chain = flourChain({ definition: { carriage: ['M', 'S'].map((shipper) => ({ ...terms, shipper })) } });
  chain.terms.members.push({ code: 'W', name: 'Wheels', weight: 1 });
  const data = { ...noCompanyData(), routes: [{ id: 'north', vehicleCapacity: 10, trips: 2 }] };
  const load = (leg, from, to, sizes) => ({ at: { route: 'W/north', leg, from, to }, sizes });
  const requests = [
    load('out', 'M/main', 'S/main', [4, 10, 10]),
    load('out', 'S/depot', 'S/main', [5, 30, 30]),
    load('back', 'S/main', 'S/depot', [8, 0, 0]),
  ];
  const limits = [{ at: requests[1].at, period: '2027-03', most: 15 }];
  const { loads, transport } = answerRequests(localSnapshot(chain.terms, 'W', data), 'W', requests, limits);
  expect(loads.map(({ line, confirmed }) => [describeLine(line), confirmed])).toEqual([
    ['north, out: Mill (main) → Shop (main)', [4, 5, 8]],
    ['north, out: Shop (depot) → Shop (main)', [5, 15, 12]],
    ['north, back: Shop (main) → Shop (depot)', [8, 0, 0]],
  ]);
  expect(transport.routes).toMatchObject([{ trips: [1, 2, 2], emptyRoom: [3, 20, 20] }]);
  expect(transport.freight.map(({ amounts }) => amounts[0])).toEqual(['8.00', '26.00']);
});
