import { tidy } from '@chainplan/planning';
import { keyOf, type ProcurementCase } from '@chainplan/tables';
import type { Breach } from './breach.js';
import { Replay, type Stock, type TenderCosts, type TierReached } from './replay.js';
import { type Award, buildTender, quoteOf, type Tender } from './tender.js';

export interface Order {
  supplier: string;
  item: string;
  /** When it is placed. */
  period: string;
  quantity: number;
}

export interface PricedOrder extends Order {
  /** After discounts, without the order cost. */
  cost: number;
}

export interface TenderEvaluation {
  /** The sum of `costs`. */
  objective: number;
  orders: PricedOrder[];
  costs: TenderCosts;
  /** Expected units. */
  defects: number;
  lateness: number;
  tiers: TierReached[];
  stocks: Stock[];
}

/** Replays orders without a solver. */
export function evaluateTender(
  tenderCase: ProcurementCase,
  orders: readonly Order[],
): TenderEvaluation & { breaches: Breach[] } {
  const tender = buildTender(tenderCase);
  const replay = new Replay(tender, awardsOf(tender, orders));
  return { ...evaluationOf(replay), breaches: replay.breaches };
}

/** For a tender of one buyer. */
export function awardsOf({ offers, periods }: Tender, orders: readonly Order[]): Award[] {
  const byKey = new Map(offers.map((offer) => [keyOf(offer.supplier.id, offer.item), offer]));
  return orders.map(({ supplier, item, period, quantity }) => {
    const offer = byKey.get(keyOf(supplier, item));
    if (!offer || !periods.includes(period)) throw new RangeError('An order names no offer or period of its case.');
    return { quote: quoteOf(offer, periods.indexOf(period)), need: offer.needs[0], quantity };
  });
}

export function evaluationOf(replay: Replay): TenderEvaluation {
  const { cost, defects, lateness, tiers, stocks } = replay;
  return {
    objective: tidy(cost),
    orders: ordersOf(replay),
    costs: replay.costs(),
    defects: tidy(defects),
    lateness: tidy(lateness),
    tiers,
    stocks,
  };
}

/** The orders that are placed on one buyer's terms. */
export function ordersOf(replay: Replay, buyer = 0): PricedOrder[] {
  return replay.tender.suppliers
    .flatMap((supplier) => (supplier.buyer === buyer ? supplier.offers : []))
    .flatMap(({ supplier, item, quotes }) =>
      quotes.flatMap((quote) => {
        const quantity = tidy(replay.ordered(quote));
        return quantity === 0
          ? []
          : { supplier: supplier.id, item, period: quote.label, quantity, cost: tidy(replay.paid(quote)) };
      }),
    );
}
