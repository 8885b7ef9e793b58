import { at, groupBy, zip } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { type ChainCase, keyOf } from '@chainplan/tables';

export type SellingCase = Pick<ChainCase, 'periods' | 'scenarios' | 'companies' | 'items' | 'demands' | 'outlets'>;

export interface Market {
  customer: string;
  item: string;
  /** The case's demand in each period, as the mean of its scenarios. */
  expected: number[];
}

export function marketsOf({ periods, scenarios, demands, outlets }: SellingCase): Market[] {
  const keyFor = ({ customer, item }: Omit<Market, 'expected'>): string => keyOf(customer, item);
  const rowsOf = groupBy(demands, keyFor);
  const outcomes: readonly { id?: string; probability: number }[] =
    scenarios.length > 0 ? scenarios : [{ probability: 1 }];
  const whole = sumOf(outcomes, ({ probability }) => probability);
  return [...groupBy([...demands, ...outlets], keyFor)].map(([key, [{ customer, item }]]) => {
    const given = new Map(rowsOf.get(key)?.map(({ scenario, quantity }) => [scenario, quantity]));
    const wanted = (scenario: string | undefined, step: number): number => {
      const quantity = given.get(scenario) ?? given.get(undefined) ?? 0;
      return typeof quantity === 'number' ? quantity : (quantity[step] ?? 0);
    };
    const expected = periods.map((_, step) => sumOf(outcomes, ({ id, probability }) => probability * wanted(id, step)));
    return { customer, item, expected: expected.map((quantity) => quantity / whole) };
  });
}

/**
 * What several markets bought together, divided as the case expects in each period. Where it expects nothing, all its
 * periods decide, or else the parts are equal. Where there is no figure, the case's stands.
 */
export function divided(
  markets: readonly Market[],
  quantityIn: (step: number) => number | undefined,
): ChainCase['demands'] {
  const overall =
    partsOf(markets.map(({ expected }) => sumOf(expected, Number))) ?? markets.map(() => 1 / markets.length);
  const parts = at(markets, 0).expected.map((_, step) => partsOf(markets.map(({ expected }) => at(expected, step))));
  return zip(markets, overall).map(([{ customer, item, expected }, usual], place) => ({
    customer,
    item,
    quantity: expected.map((forecast, step) => {
      const total = quantityIn(step);
      return Number((total === undefined ? forecast : total * (parts[step]?.[place] ?? usual)).toPrecision(15));
    }),
  }));
}

function partsOf(weights: readonly number[]): number[] | undefined {
  const total = sumOf(weights, Number);
  return total > 0 ? weights.map((weight) => weight / total) : undefined;
}
