import { at, groupBy, Lookup, lookupBy } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { type Chain, during, joinsCompanies, type Stock } from '../chain/chain.js';
import { replayPlan } from '../evaluator/evaluate.js';
import { negligible, sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { type Plan, readPlan } from '../plan/plan.js';
import { neat } from './blend.js';
import type { Family } from './families.js';
import type { Month } from './months.js';
import type { ItemAtSite, MonthlyLevel } from './up.js';
import { marginalValues, type ValueOptions } from './values.js';

/** What one company ships to another: a family, or an item that stands alone. Only those two may see it. */
export interface Trade {
  seller: string;
  buyer: string;
  family?: string;
  item?: string;
}

export interface Volume extends Trade {
  month: string;
  /** Expected over the scenarios, of which `low` and `high` are the extremes. */
  quantity: number;
  low: number;
  high: number;
}

/** A family at a site. Only the site's owner may see it. The lists are by month. */
export interface StockTarget {
  site: string;
  /** The id of an item of the monthly case. */
  family: string;
  initial: number;
  /** Closing stock, expected over the scenarios. */
  quantity: number[];
  /** What is shipped, used or delivered from it. */
  leaving: number[];
  /** What one more unit of it would be worth. */
  value: number[];
  items: Omit<ItemAtSite, 'site'>[];
}

/** All that a monthly plan says to the weeks. Volumes and shifts of zero are left out. */
export interface Steering {
  months: Month[];
  volumes: Volume[];
  shifts: { site: string; resource: string; month: string; count: number }[];
  stocks: StockTarget[];
}

export async function steeringOf(
  { chainCase, months, families, mix }: MonthlyLevel,
  plan: Partial<Plan>,
  options: ValueOptions = {},
): Promise<Steering> {
  const chain = buildChain(chainCase);
  const replay = replayPlan(chain, readPlan(chain, plan));
  const { decisions, closing } = replay;
  const valuesOf = await marginalValues(replay, options);
  const familyOf = new Lookup(families.flatMap(({ id, items }) => items.map((item) => [item, id] as const)));
  const itemsAt = groupBy(mix, ({ site, item }) => keyOf(site, familyOf.of(item)));
  const expected = (amountAt: (moment: number) => number): number[] =>
    months.map((_, month) =>
      neat(sumOf(chain.scenarios, ({ probability, moments }) => probability * amountAt(at(moments, month).index))),
    );
  const targetOf = (stock: Stock): StockTarget => ({
    site: stock.site.id,
    family: stock.item.id,
    initial: stock.initial,
    quantity: expected((moment) => closing.get(stock, moment)),
    leaving: expected(
      (moment) =>
        sumOf(stock.departures, (lane) => decisions.shipments.get(lane, moment)) +
        sumOf(stock.uses, ({ operation, quantity }) => quantity * decisions.started(operation, moment)) +
        sumOf(stock.outlets, (outlet) => decisions.deliveries.get(outlet, moment)),
    ),
    value: valuesOf(stock).map(neat),
    items: (itemsAt.get(keyOf(stock.site.id, stock.item.id)) ?? []).map(({ site, ...item }) => item),
  });
  return {
    months,
    volumes: volumesOf(chain, decisions, families),
    shifts: (plan.shifts ?? []).map(({ period, ...booked }) => ({ ...booked, month: period })),
    stocks: chain.stocks.map(targetOf),
  };
}

function volumesOf(chain: Chain, { shipments }: Decisions, families: readonly Family[]): Volume[] {
  const byId = lookupBy(families, ({ id }) => id);
  const tradeOn = ({ seller, buyer, item }: Chain['lanes'][number]): Trade => {
    const { family } = byId.of(item.id);
    return { seller: seller.id, buyer: buyer.id, ...(family === undefined ? { item: item.id } : { family }) };
  };
  const trades = groupBy(chain.lanes.filter(joinsCompanies), (lane) => tradeKey(tradeOn(lane)));
  return [...trades.values()].flatMap((lanes) =>
    chain.periods.flatMap((month, period) => {
      const shipped = chain.scenarios.map(({ moments }) =>
        neat(sumOf(lanes, (lane) => shipments.get(lane, during(moments, { period }).index))),
      );
      const quantity = neat(sumOf(chain.scenarios, ({ index, probability }) => probability * at(shipped, index)));
      if (quantity <= negligible(lanes[0])) return [];
      return { ...tradeOn(lanes[0]), month, quantity, low: Math.min(...shipped), high: Math.max(...shipped) };
    }),
  );
}

export function tradeKey({ seller, buyer, family, item }: Trade, month?: string): string {
  return keyOf(seller, buyer, family, item, month);
}
