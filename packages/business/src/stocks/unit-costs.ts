import {
  type Chain,
  joinsCompanies,
  type Lane,
  type Operation,
  type Purchase,
  type Stock,
  sumOf,
} from '@chainplan/planning';

/** One way of getting a unit into a stock. */
export type Way = (
  | { kind: 'buy'; purchase: Purchase }
  | { kind: 'make'; operation: Operation }
  | { kind: 'move' | 'partner'; lane: Lane }
  | { kind: 'yield' }
) & {
  /** Apart from what it takes. */
  ownCost: number;
  /** Of other stocks, for each unit that arrives. */
  takes: { stock: Stock; quantity: number }[];
  leadTime: number;
};

export interface UnitCost {
  cost: number;
  way: Way;
}

const isOpen = ({ capacity }: { capacity: readonly number[] }): boolean => capacity.some((most) => most > 0);

/** Each at its lowest price in any period or tier, and without setups or other fixed costs. */
export function waysInto({ purchases, makers, arrivals }: Stock): Way[] {
  return [
    ...purchases.filter(isOpen).map((purchase): Way => {
      const ownCost = Math.min(...purchase.unitCost, ...purchase.tiers.map(({ unitCost }) => unitCost));
      return { kind: 'buy', purchase, ownCost, takes: [], leadTime: purchase.leadTime };
    }),
    ...makers
      .filter((operation) => isOpen(operation) && operation.defectRate < 1)
      .map((operation): Way => {
        const { unitCost, overtimeUnitCost, defectRate, inputs, leadTime } = operation;
        const takes = inputs.map(({ stock, quantity }) => ({ stock, quantity: quantity / (1 - defectRate) }));
        const ownCost = Math.min(...unitCost, ...overtimeUnitCost) / (1 - defectRate);
        return { kind: 'make', operation, ownCost, takes, leadTime };
      }),
    ...arrivals.filter(isOpen).map((lane): Way => {
      const { from: stock, paid, transportCost, leadTime } = lane;
      return joinsCompanies(lane)
        ? { kind: 'partner', lane, ownCost: Math.min(...paid), takes: [], leadTime }
        : { kind: 'move', lane, ownCost: Math.min(...transportCost), takes: [{ stock, quantity: 1 }], leadTime };
    }),
  ];
}

/** A transfer on a route also costs its freight, or its part of a full vehicle. */
export function withFreight(way: Way, { routes, consignments }: Chain): Way {
  if (way.kind !== 'move') return way;
  const { lane } = way;
  const [hired, route] = [
    consignments.find(({ lanes }) => lanes.includes(lane)),
    routes.find(({ id }) => id === lane.route),
  ];
  const rates = hired?.bands.flatMap(({ rate }) => rate) ?? route?.tripCost.map((cost) => cost / route.vehicleCapacity);
  return rates ? { ...way, ownCost: way.ownCost + lane.size * Math.min(...rates) } : way;
}

/** The cheapest way into each stock, rolled up through bills and transfers. A component without one counts as free. */
export function leastCosts(stocks: readonly Stock[], waysOf: (stock: Stock) => Way[]): Map<Stock, UnitCost> {
  const ways = new Map(stocks.map((stock) => [stock, waysOf(stock)]));
  const least = new Map<Stock, UnitCost>();
  const settle = (costOf: (stock: Stock) => number): void => {
    // No chain of ways is longer than there are stocks.
    for (let round = 0, hasFallen = true; hasFallen && round <= stocks.length; round++) {
      hasFallen = false;
      for (const [stock, own] of ways)
        for (const way of own) {
          const cost = Math.max(0, way.ownCost + sumOf(way.takes, (taken) => taken.quantity * costOf(taken.stock)));
          if (!(cost < (least.get(stock)?.cost ?? Infinity))) continue;
          least.set(stock, { cost, way });
          hasFallen = true;
        }
    }
  };
  settle((stock) => least.get(stock)?.cost ?? Infinity);
  const components = stocks.filter(({ uses, makers }) => uses.length > 0 && makers.length === 0);
  const free = new Set(components.filter((stock) => !least.has(stock)));
  settle((stock) => (free.has(stock) ? 0 : (least.get(stock)?.cost ?? Infinity)));
  return least;
}
