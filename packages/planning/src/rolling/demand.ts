import { at } from '@chainplan/lists';
import type { ChainCase } from '@chainplan/tables';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { type Chain, during } from '../chain/chain.js';
import { sumOf, tidy } from '../numbers.js';

/** A market's demand in each period of a case. */
export interface Demand {
  customer: string;
  item: string;
  quantity: number[];
}

/** One row for each market: the mean of its scenarios, without what was on backorder at the start. */
export function meanDemands({ markets, periods, scenarios }: Chain): Demand[] {
  return markets.map(({ customer, item, forecast, backlog }) => ({
    ...{ customer, item: item.id },
    quantity: periods.map((_, period) => {
      const mean = sumOf(scenarios, (each) => each.probability * at(forecast, during(each.moments, { period }).index));
      return Math.max(0, tidy(mean - (period === 0 ? backlog : 0)));
    }),
  }));
}

/** The case with this one demand in place of its scenarios. */
export function withDemands(chainCase: ChainCase, demands: Demand[]): ChainCase {
  return { ...chainCase, scenarios: [], demands };
}

/**
 * Each figure is its forecast times a lognormal factor with a mean of 1 and a standard deviation of `error`, so none is
 * negative. Markets and periods are drawn independently. Run n is the same whatever the number of runs.
 */
export function* drawDemands(chain: Chain, error: number, seed: number): Generator<Demand[], never> {
  const [random, forecasts] = [xoroshiro128plus(seed), meanDemands(chain)];
  const spread = Math.sqrt(Math.log(1 + error ** 2));
  const normal = (): number =>
    Math.sqrt(-2 * Math.log(1 - uniformFloat64(random))) * Math.cos(2 * Math.PI * uniformFloat64(random));
  // The first numbers after a small seed are hardly random.
  random.jump();
  for (;;) {
    yield forecasts.map((row, i) => ({
      ...row,
      quantity: row.quantity.map((forecast) => {
        const drawn = forecast * Math.exp(spread * normal() - spread ** 2 / 2);
        return at(chain.markets, i).item.whole ? Math.round(drawn) : Number(drawn.toPrecision(SIGNIFICANT_DIGITS));
      }),
    }));
  }
}

const SIGNIFICANT_DIGITS = 6;
