import { checkChainCase } from '@chainplan/tables';
import fc from 'fast-check';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export function dice(seed) {
  const random = xoroshiro128plus(seed);
  random.jump();
  return (low, high) => uniformInt(random, low, high);
}

/** A small invented chain in which every field turns up now and then. Doing nothing is always feasible. */
export function randomChain(seed) {
  const between = dice(seed);
  const chance = (percent) => between(1, 100) <= percent;
  const maybe = (percent, value) => (chance(percent) ? value : undefined);
  const periods = ['p1', 'p2', 'p3'].slice(0, between(2, 3));
  const series = (low, high) => (chance(50) ? between(low, high) : periods.map(() => between(low, high)));
  const scenarios = chance(30)
    ? [
        { id: 'low', probability: 0.4 },
        { id: 'high', probability: 0.6 },
      ]
    : [];
  const owners = { mine: 'A', works: 'B', depot: chance(50) ? 'B' : 'C', north: 'C', south: 'D' };
  const places = [
    ['mine', 'ore'],
    ['works', 'ore'],
    ['works', 'part'],
    ['works', 'good'],
    ['depot', 'good'],
    ['north', 'good'],
    ['south', 'good'],
  ];

  const lane = (from, to, item, price) => ({
    from,
    to,
    item,
    price: series(price, price + 3),
    capacity: maybe(40, series(10, 60)),
    leadTime: maybe(15, 1),
    lotSize: maybe(15, between(2, 12)),
    minimum: maybe(15, between(5, 30)),
    defectiveShare: maybe(30, 0.1),
    defectivePrice: maybe(50, price - 1),
    transportCost: series(0, 2),
    fixedCost: maybe(25, series(5, 60)),
    reworkCost: between(0, 3),
  });
  const operation = (item, resource) => ({
    site: 'works',
    item,
    resource,
    unitCost: series(1, 4),
    overtimeUnitCost: maybe(50, between(4, 7)),
    capacity: maybe(25, series(15, 60)),
    capacityUse: maybe(30, between(0, 4) / 2),
    setupCost: maybe(35, series(5, 80)),
    setupTime: maybe(20, between(1, 8)),
    changeoverCost: maybe(20, between(5, 50)),
    defectRate: maybe(30, between(1, 4) / 10),
    disposalCost: between(0, 2),
    leadTime: maybe(12, 1),
  });

  return checkChainCase({
    kind: 'chain',
    periods,
    scenarios,
    firmPeriods: between(0, 2),
    companies: ['A', 'B', 'C', 'D'].map((id) => ({ id, weight: between(1, 5) })),
    items: [{ id: 'ore', size: 0.5 }, { id: 'part' }, { id: 'good', size: between(1, 2) }],
    bom: [
      { item: 'part', component: 'ore', quantity: between(1, 4) / 2 },
      { item: 'good', component: 'part', quantity: 1 },
    ],
    sites: Object.entries(owners).map(([id, company]) => ({
      id,
      company,
      storageCapacity: maybe(20, series(100, 150)),
      inboundCapacity: maybe(20, series(20, 90)),
      outboundCapacity: maybe(20, series(20, 90)),
    })),
    stocks: places.map(([site, item]) => ({
      site,
      item,
      initial: maybe(25, between(1, 15)),
      receipts: maybe(10, series(0, 3)),
      capacity: maybe(20, series(25, 60)),
      holdingCost: series(0, 6),
      handlingCost: maybe(40, 0.5),
      ...maybe(20, { safetyStock: series(0, 10), safetyStockCost: between(1, 30) }),
      shortageCost: maybe(50, between(1, 9)),
    })),
    resources: [
      {
        site: 'works',
        id: 'line',
        capacity: maybe(60, series(30, 120)),
        overtimeCapacity: maybe(50, series(0, 20)),
        oneItemPerPeriod: chance(15),
      },
    ],
    operations: [operation('part', maybe(70, 'line')), operation('good', 'line')],
    purchases: [
      { site: 'mine', item: 'ore', unitCost: series(1, 3), capacity: maybe(40, series(20, 100)) },
      ...(chance(40) ? [{ site: 'works', item: 'good', unitCost: series(8, 20), maxShare: between(1, 5) / 10 }] : []),
    ],
    lanes: [
      lane('mine', 'works', 'ore', 4),
      lane('works', 'depot', 'good', 22),
      lane('depot', 'north', 'good', 27),
      lane('depot', 'south', 'good', 27),
      ...(chance(40) ? [lane('works', 'south', 'good', 25)] : []),
      ...(chance(20) ? [lane('north', 'works', 'good', 20)] : []),
    ],
    markets: ['city', 'coast'].map((customer) => ({
      customer,
      item: 'good',
      unmet: maybe(40, 'backorder'),
      shortageCost: between(0, 6),
    })),
    demands: ['city', 'coast'].flatMap((customer) =>
      [undefined, ...scenarios.slice(1).map(({ id }) => id)].map((scenario) => ({
        customer,
        item: 'good',
        scenario,
        quantity: series(0, 30),
      })),
    ),
    outlets: [['north', 'city'], ['south', 'coast'], ...(chance(50) ? [['south', 'city']] : [])].map(
      ([site, customer]) => ({
        site,
        customer,
        item: 'good',
        price: series(35, 50),
        deliveryCost: between(0, 3),
        share: between(1, 3),
      }),
    ),
  });
}

export function forSeeds(numRuns, check) {
  return fc.assert(fc.asyncProperty(fc.noBias(fc.nat()), check), { seed: 2027, numRuns, endOnFailure: true });
}

export function forRandomChains(numRuns, check) {
  return forSeeds(numRuns, (seed) => check(randomChain(seed), seed));
}

export function shuffleRows(chainCase, seed) {
  const between = dice(seed);
  const shuffled = (rows) => rows.reduce((done, row, i) => done.toSpliced(between(0, i), 0, row), []);
  return Object.fromEntries(
    Object.entries(chainCase).map(([name, value]) => [
      name,
      Array.isArray(value) && name !== 'periods' ? shuffled(value) : value,
    ]),
  );
}
