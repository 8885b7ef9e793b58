import { checkChainCase } from '@chainplan/tables';
import { dice, forSeeds, randomChain } from './random-chain.js';

/** A random chain with a carrier, own trucks, a haulier, second modes and commitments. A hard floor may leave it no plan. */
export function randomFreight(seed) {
  const chain = randomChain(seed);
  const between = dice(seed + 1);
  const chance = (percent) => between(1, 100) <= percent;
  const maybe = (percent, value) => (chance(percent) ? value : undefined);
  const oneOf = (list) => list[between(0, list.length - 1)];
  const { periods, sites } = chain;
  const series = (low, high) => (chance(50) ? between(low, high) : periods.map(() => between(low, high)));
  const ownerOf = (site) => sites.find(({ id }) => id === site).company;

  const freight = () => ({ rate: series(0, 3), minimumCharge: maybe(50, series(5, 60)) });
  const run = (id, company, fleet) => ({
    ...{ id, company, fleet, vehicleCapacity: between(10, 50), tripCost: series(0, 50) },
    ...{ trips: maybe(30, series(0, 3)), tripTime: fleet && maybe(50, between(1, 4) / 2), ...freight() },
  });
  const routes = [
    run('trunk', 'T', 'trucks'),
    run('local', 'T', maybe(70, 'trucks')),
    run('vans', oneOf(['B', 'C'])),
    { id: 'hired', company: oneOf(['A', 'B']), haulier: 'Someone', ...freight() },
  ];
  const riding = () => maybe(75, { route: oneOf(routes).id, leg: oneOf(['out', 'out', 'back']) });
  const lanes = chain.lanes.flatMap((lane) => {
    const terms = chance(50) ? {} : { price: between(20, 30), leadTime: between(0, 1) };
    const other = { ...lane, ...terms, mode: 'express', transportCost: between(0, 6), ...maybe(30, riding()) };
    return [{ ...lane, ...riding() }, ...(chance(30) ? [other] : [])];
  });
  const commitments = chain.lanes
    .filter(({ from, to }) => ownerOf(from) !== ownerOf(to) && chance(25))
    .map(({ from, to, item }, i) => ({
      ...{ id: `c${i}`, seller: ownerOf(from), buyer: ownerOf(to), item: maybe(50, item) },
      ...{ first: periods[0], last: oneOf(periods), most: maybe(40, between(40, 70)) },
      ...(chance(60) ? { least: between(10, 40), shortfallPrice: between(1, 40) } : { least: between(0, 15) }),
    }));
  const bands = (route) => [
    { route, from: between(5, 20), rate: between(2, 8) / 4 },
    { route, from: between(25, 70), rate: between(0, 2) / 4 },
  ];
  return checkChainCase({
    ...chain,
    companies: [...chain.companies, { id: 'T', role: 'carrier' }],
    fleets: [{ company: 'T', id: 'trucks', capacity: maybe(70, series(1, 5)) }],
    tariffs: chance(50) ? ['hired', 'trunk'].flatMap(bands) : [],
    ...{ routes, lanes, commitments },
  });
}

export function forRandomFreight(numRuns, check) {
  return forSeeds(numRuns, (seed) => check(randomFreight(seed), seed));
}
