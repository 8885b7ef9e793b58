import { at, last, Lookup } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import {
  arrivalOf,
  countsFor,
  type Need,
  type Offer,
  QUALITY_LIMITS,
  type Quote,
  quoteOf,
  type Tender,
} from './tender.js';

/** The most units worth ordering of each quote. Tight ceilings keep closed suppliers and tiers closed. */
export function ceilingsOf({ offers, periods }: Tender, withinLimits: boolean): Lookup<Quote, number> {
  const quotes = offers.flatMap(({ quotes }) => quotes);
  const byQuote = (most: (quote: Quote) => number): Lookup<Quote, number> =>
    new Lookup(quotes.map((quote) => [quote, most(quote)]));
  const allowed = byQuote((quote) =>
    arrivalOf(quote) >= periods.length ? 0 : withinLimits ? roomFor(quote) : Infinity,
  );
  const wanted = byQuote((quote) => Math.min(allowed.of(quote), worthOrdering(quote)));

  // A poor offer that comes in lots or earns a discount may be worth diluting with more of a good one than is needed.
  // What dilutes one limit may strain the other, hence a round for each.
  const isLumpy = (offer: Offer): boolean =>
    offer.lotSize > 0 || offer.minimum > 0 || offer.schedule !== undefined || offer.needs.some(({ whole }) => whole);
  return QUALITY_LIMITS.reduce(
    (ceilings, _, round) =>
      byQuote((quote) => {
        const { offer, period } = quote;
        const strain = (other: Offer): number =>
          round > 0 || isLumpy(other) ? ceilings.of(quoteOf(other, period)) : 0;
        const diluting = sumOf(offer.needs, (need) => (need.offers.some(isLumpy) ? toDilute(offer, need, strain) : 0));
        return Math.min(allowed.of(quote), Math.max(wanted.of(quote), orderOf(offer, diluting)));
      }),
    wanted,
  );
}

export function inWholeLots({ lotSize }: Offer, units: number): number {
  return lotSize > 0 ? Math.ceil(units / lotSize) * lotSize : units;
}

/** An order that is sure to cover these units. Where buyers share it in whole units, each may need one more. */
function orderOf(offer: Offer, units: number): number {
  const { needs, minimum } = offer;
  const spare = needs.length > 1 && needs.some(({ whole }) => whole) ? needs.length : 0;
  return units > 0 ? inWholeLots(offer, Math.max(units, minimum) + spare) : 0;
}

/** What the capacities and the maximum stock let through. */
function roomFor(quote: Quote): number {
  const { capacityUse, lotSize, supplier, needs } = quote.offer;
  const arrival = arrivalOf(quote);
  const storable = sumOf(needs, (need) => {
    const { maxStock, demand, receipts } = at(need.byPeriod, arrival);
    return maxStock + demand - receipts - lowestOpening(need, arrival);
  });
  const { capacity } = at(supplier.byPeriod, quote.period);
  const supplied = capacityUse > 0 ? (capacity / capacityUse) * (lotSize || 1) : Infinity;
  const room = Math.max(0, Math.min(quote.capacity, supplied, storable));
  return lotSize > 0 ? Math.floor(room / lotSize + 1e-9) * lotSize : room;
}

function lowestOpening(need: Need, period: number): number {
  let level = need.initial;
  for (const { receipts, demand, mayBackorder, safetyStock } of need.byPeriod.slice(0, period))
    level = Math.max(level + receipts - demand, mayBackorder ? -Infinity : safetyStock);
  return level;
}

/** All that is still needed, or enough to reach the last tier whose rate is on everything. */
function worthOrdering(quote: Quote): number {
  const { schedule, needs } = quote.offer;
  const arrival = arrivalOf(quote);
  const needed = sumOf(needs, (need) => {
    let [level, lack] = [lowestOpening(need, arrival), 0];
    for (const { receipts, demand, safetyStock } of need.byPeriod.slice(arrival)) {
      level += receipts - demand;
      lack = Math.max(lack, safetyStock - level);
    }
    return lack;
  });
  const hasEdge = schedule && !schedule.incremental && countsFor(quote) > 0;
  return orderOf(
    quote.offer,
    Math.max(needed, hasEdge ? last(at(schedule.tiers, quote.period)).from / countsFor(quote) : 0),
  );
}

function toDilute(offer: Offer, need: Need, strain: (other: Offer) => number): number {
  const amounts = QUALITY_LIMITS.map(({ excess }) => {
    const slack = -excess(offer, need);
    return slack > 0 ? sumOf(need.offers, (other) => Math.max(0, excess(other, need)) * strain(other)) / slack : 0;
  });
  return Math.max(...amounts);
}
