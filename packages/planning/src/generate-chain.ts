import { at } from '@chainplan/lists';
import { type ChainCase, checkChainCase } from '@chainplan/tables';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { sumOf } from './numbers.js';

export interface ChainShape {
  seed: number;
  /** At least four, one for each tier. */
  companies: number;
  products: number;
  periods: number;
  scenarios: number;
  /** Without setups and fixed costs. */
  linear?: boolean;
  /** With one more company, whose trucks take each plant's goods out and bring its materials back. */
  carrier?: boolean;
}

const MEAN_DEMAND = 100;
const PRODUCTS_PER_LINE = 5;
const TRIPS_PER_PLANT = 4;
const CARRIER = 'T1';

/** An invented chain of suppliers, plants, distributors and retailers. Each buyer has two sellers, so its rows grow as companies times products. */
export function generateChain({
  seed,
  companies,
  products,
  periods: horizon,
  scenarios,
  linear,
  carrier,
}: ChainShape): ChainCase {
  const random = xoroshiro128plus(seed);
  random.jump();
  const between = (low: number, high: number): number =>
    uniformInt(random, Math.round(100 * low), Math.round(100 * high)) / 100;
  const about = (mean: number): number => Math.round(mean * between(0.8, 1.2));
  const named = (prefix: string, length: number): string[] => Array.from({ length }, (_, i) => `${prefix}${i + 1}`);
  const tier = (prefix: string, share: number): string[] => named(prefix, Math.max(1, Math.floor(share * companies)));
  const [suppliers, plants, distributors] = [tier('S', 0.25), tier('P', 0.15), tier('D', 0.2)];
  const retailers = named('R', companies - suppliers.length - plants.length - distributors.length);
  const [goods, materials, periods] = [
    named('good', products),
    named('material', Math.ceil(0.7 * products)),
    named('W', horizon),
  ];
  const outlooks = scenarios > 1 ? named('outlook', scenarios).map((id) => ({ id, level: between(0.75, 1.25) })) : [];
  const twoOf = (list: string[], i: number): string[] => [
    ...new Set([i, i + 1].map((place) => at(list, place % list.length))),
  ];
  const fixed = (percent: number, cost: object): object =>
    uniformInt(random, 1, 100) <= percent && !linear ? cost : {};

  const bom = goods.flatMap((item, i) =>
    twoOf(materials, i).map((component) => ({ item, component, quantity: between(0.5, 2) })),
  );
  const perPlant = (MEAN_DEMAND * retailers.length) / plants.length;
  const need = (material: string): number =>
    perPlant * bom.reduce((sum, { component, quantity }) => sum + (component === material ? quantity : 0), 0);
  const lanes = (
    buyers: string[],
    sellers: string[],
    items: string[],
    terms: (from: string, to: string) => object,
  ): object[] =>
    buyers.flatMap((to, i) =>
      twoOf(sellers, i).flatMap((from) =>
        items.map((item) => ({ from, to, item, transportCost: between(0.4, 2), ...terms(from, to) })),
      ),
    );
  const stocks = (sites: string[], items: string[], holding: number): object[] =>
    sites.flatMap((site) =>
      items.map((item) => ({ site, item, initial: about(30), holdingCost: between(0.6 * holding, 1.4 * holding) })),
    );
  const lines = named('line', Math.ceil(products / PRODUCTS_PER_LINE));
  const markets = retailers.flatMap((site) => goods.map((item) => ({ site, customer: `${site} customers`, item })));
  const tiers = { supplier: suppliers, plant: plants, distributor: distributors, retailer: retailers };
  const riding = (plant: string, leg: string): object => (carrier ? { route: plant, leg, transportCost: 0 } : {});
  const vehicleCapacity = Math.round(sumOf(materials, need) / TRIPS_PER_PLANT);
  const transport = carrier && {
    fleets: [{ company: CARRIER, id: 'trucks', capacity: Math.ceil(1.25 * TRIPS_PER_PLANT * plants.length) }],
    routes: plants.map((id) => ({
      ...{ id, company: CARRIER, fleet: 'trucks', vehicleCapacity, tripCost: about(1.2 * vehicleCapacity) },
      ...{ rate: between(0.9, 1.3), minimumCharge: about(0.3 * vehicleCapacity) },
    })),
  };
  return checkChainCase({
    kind: 'chain',
    name: `Invented chain ${seed}`,
    source: 'Invented by chainplan generate.',
    periods,
    scenarios: outlooks.map(({ id }) => ({ id, probability: 1 / scenarios })),
    ...transport,
    companies: Object.entries({ ...tiers, carrier: carrier ? [CARRIER] : [] }).flatMap(([role, ids]) =>
      ids.map((id) => ({ id, role })),
    ),
    sites: Object.values(tiers)
      .flat()
      .map((id) => ({ id, company: id })),
    items: [...materials, ...goods].map((id) => ({ id })),
    bom,
    stocks: [
      ...stocks([...suppliers, ...plants], materials, 0.25),
      ...stocks([...plants, ...distributors], goods, 0.7),
      ...stocks(retailers, goods, 1.2),
    ],
    resources: plants.flatMap((site) =>
      lines.map((id) => {
        const load = (perPlant * products) / lines.length;
        return { site, id, capacity: periods.map(() => about(1.1 * load)), overtimeCapacity: about(0.15 * load) };
      }),
    ),
    operations: [
      ...suppliers.flatMap((site) =>
        materials.map((item) => ({
          site,
          item,
          unitCost: periods.map(() => between(3, 5)),
          capacity: about(1.2 * need(item)),
        })),
      ),
      ...plants.flatMap((site) =>
        goods.map((item, i) => ({
          site,
          item,
          resource: lines[i % lines.length],
          unitCost: between(6, 9),
          overtimeUnitCost: between(11, 14),
          ...fixed(100, { setupCost: about(perPlant), setupTime: about(0.03 * perPlant) }),
        })),
      ),
    ],
    lanes: [
      ...lanes(plants, suppliers, materials, (_, plant) => ({
        ...riding(plant, 'back'),
        price: between(6.5, 8),
        ...fixed(50, { fixedCost: between(50, 200) }),
      })),
      ...lanes(distributors, plants, goods, (plant) => ({
        ...riding(plant, 'out'),
        price: between(33, 38),
        ...fixed(50, { fixedCost: between(50, 200) }),
      })),
      ...lanes(retailers, distributors, goods, () => ({ price: between(43, 47), capacity: about(3 * MEAN_DEMAND) })),
    ],
    markets: markets.map(({ customer, item }) => ({ customer, item, shortageCost: between(1, 5) })),
    outlets: markets.map((market) => ({ ...market, price: between(54, 62) })),
    demands: markets.flatMap(({ customer, item }) => {
      const [mean, phase] = [MEAN_DEMAND * between(0.5, 1.5), between(0, 6)];
      const series = (level: number): number[] =>
        periods.map((_, t) => about(level * mean * (1 + 0.35 * Math.sin(phase + t / 2))));
      return outlooks.length > 0
        ? outlooks.map(({ id, level }) => ({ customer, item, scenario: id, quantity: series(level) }))
        : [{ customer, item, quantity: series(1) }];
    }),
  });
}
