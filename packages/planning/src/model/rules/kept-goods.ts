import { groupBy, type Some } from '@chainplan/lists';
import { type Expression, sum } from '@chainplan/solver';
import type { Tag } from '../../breach.js';
import {
  type Chain,
  type Company,
  type Item,
  joinsCompanies,
  type Lane,
  makesInSteps,
  shipsInSteps,
  type Stock,
} from '../../chain/chain.js';
import type { Replay } from '../../evaluator/replay.js';
import { negligible, sumOf, total } from '../../numbers.js';
import { rule } from '../rule.js';

/** An item that a company buys from partners, and every stock of that company in which it can end up. */
interface Holding {
  buyer: Company;
  item: Item;
  lanes: Some<Lane>;
  /** How much of the item a unit in each stock has taken. */
  contents: Map<Stock, number>;
  /** Whether what those stocks scrap counts as kept. */
  withScrap: boolean;
}

/** The part of what a buyer receives that may stay as the rest of a lot, or of its own goods. */
const REST = 0.05;

/**
 * A member ends with no more of what it buys from partners than it would alone, as such or made into something else.
 * Its profit counts what is left at less than it paid, so compensation would pay the price of any more back to it.
 * Nor does it end with and scrap more together, or a seller could dump goods wherever scrapping is said to be free.
 */
export const keptGoods = rule({
  rows({ chain, model, scope: { baseline, keepsRests, keepsValued }, leftAtEnd, scrapped, shipped, isMember }): void {
    if (!baseline) return;
    for (const holding of holdingsOf(chain).filter(({ buyer }) => isMember(buyer))) {
      const thrownAway = (stock: Stock): Expression[] =>
        holding.withScrap ? chain.moments.map((when) => scrapped(stock, when).times(when.probability)) : [];
      const kept = sum(
        [...holding.contents].map(([stock, content]) => sum([leftAtEnd(stock), ...thrownAway(stock)]).times(content)),
      );
      const valued = keepsValued ? sumOf(holding.contents, ([stock, content]) => content * stock.closingLimit) : 0;
      const [most, lot] = [mostKept(holding, baseline) + valued, keepsRests ? Infinity : restOfLot(holding)];
      const tag: Tag = {
        rule: 'agreedLimit',
        subject: holding.lanes[0].to,
        when: { period: chain.periods.length - 1 },
      };
      model.atMost(kept, most + lot, tag);
      if (lot === 0) continue;
      const received = holding.lanes.flatMap((lane) =>
        chain.decisionPoints.map((when) => shipped(lane, when).times(when.probability)),
      );
      model.atMost(kept, sum(received).times(REST).plus(most), tag);
    }
  },
  conditions: {},
  lines: {},
});

/** The companies that a plan leaves with more than that. */
export function keepingMore(plan: Replay, baseline: Replay): Company[] {
  const beyond = holdingsOf(plan.chain).filter((holding) => {
    const received = receivedIn(plan, holding);
    const most = mostKept(holding, baseline) + Math.min(restOfLot(holding), REST * received);
    return keptIn(plan, holding) > most + 1e-6 * (most + received) + 100 * negligible(holding);
  });
  return [...new Set(beyond.map(({ buyer }) => buyer))];
}

/** A member need not pay for a setup or a shipment only to use up a little of the goods that it already had. */
function mostKept(holding: Holding, baseline: Replay): number {
  const movesInSteps = [...holding.contents.keys()].some(
    ({ uses, departures }) => uses.some(({ operation }) => makesInSteps(operation)) || departures.some(shipsInSteps),
  );
  const own = sumOf(holding.contents, ([{ initial, receipts }, content]) => content * (initial + total(receipts)));
  return keptIn(baseline, holding) + (movesInSteps ? Math.min(own, REST * receivedIn(baseline, holding)) : 0);
}

/**
 * A whole lot could have stayed behind, and so could anything where some lane has no lots. Of each product that is made
 * of it in whole units, a part of a unit may be left too: after defects, hardly any batch comes out even.
 */
function restOfLot({ lanes, contents }: Holding): number {
  const made = new Set([...contents.keys()].flatMap(({ uses }) => uses.map(({ operation }) => operation)));
  const uneven = new Set([...made].flatMap(({ defectRate, output }) => (defectRate > 0 ? output : [])));
  const ofProducts = sumOf(uneven, (stock) => stock.wholeUnit * (contents.get(stock) ?? 0));
  return 0.999 * (Math.min(...lanes.map(({ lotSize }) => lotSize)) + ofProducts);
}

function keptIn(plan: Replay, { contents, withScrap }: Holding): number {
  const thrownAway = (stock: Stock): number =>
    withScrap
      ? sumOf(plan.chain.moments, ({ index, probability }) => probability * plan.decisions.scrap.get(stock, index))
      : 0;
  return sumOf(contents, ([stock, content]) => content * (plan.leftAtEnd(stock) + thrownAway(stock)));
}

function receivedIn({ chain, decisions }: Replay, { lanes }: Holding): number {
  return sumOf(lanes, (lane) =>
    sumOf(chain.decisionPoints, (when) => decisions.shipped(lane, when) * when.probability),
  );
}

function holdingsOf({ lanes }: Chain): Holding[] {
  const bought = groupBy(lanes.filter(joinsCompanies), ({ buyer, item }) => `${buyer.index} ${item.index}`);
  return [...bought.values()].flatMap((lanes) => {
    const [{ buyer, item }] = lanes;
    const holding = { buyer, item, lanes, contents: contentsFrom(lanes.map(({ to }) => to)), withScrap: false };
    const mayScrap = [...holding.contents.keys()].some((stock) => stock.mayScrap);
    return mayScrap ? [holding, { ...holding, withScrap: true }] : holding;
  });
}

/** Follows goods along their owner's lanes and through its operations. Of several ways, the one that takes most counts. */
function contentsFrom(origins: readonly Stock[]): Map<Stock, number> {
  const contents = new Map<Stock, number>();
  const reach = (stock: Stock, content: number): void => {
    if (content <= (contents.get(stock) ?? 0)) return;
    contents.set(stock, content);
    for (const lane of stock.departures) if (!joinsCompanies(lane)) reach(lane.to, content);
    for (const { operation } of stock.uses.filter(({ operation }) => operation.defectRate < 1)) {
      const taken = sumOf(operation.inputs, (input) => input.quantity * (contents.get(input.stock) ?? 0));
      reach(operation.output, taken / (1 - operation.defectRate));
    }
  };
  for (const origin of origins) reach(origin, 1);
  return contents;
}
