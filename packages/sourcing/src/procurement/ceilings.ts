import { sumOf } from '@chainplan/planning';
import { countsFor, mayBackorder, type Need, type Offer, QUALITY_LIMITS, type Tender } from './tender.js';

/** The most units worth ordering of each offer in each period. Tight ceilings keep closed suppliers and tiers closed. */
export function ceilingsOf({ offers, periods }: Tender, withinLimits: boolean): Map<Offer, number[]> {
  const byPeriod = (most: (offer: Offer, period: number) => number): Map<Offer, number[]> =>
    new Map(offers.map((offer) => [offer, periods.map((_, t) => most(offer, t))]));
  const allowed = byPeriod((offer, t) =>
    t + offer.leadTime >= periods.length ? 0 : withinLimits ? roomFor(offer, t) : Infinity,
  );
  const wanted = byPeriod((offer, t) => Math.min(allowed.get(offer)![t]!, worthOrdering(offer, t)));

  // A poor offer that comes in lots or earns a discount may be worth diluting with more of a good one than is needed.
  // What dilutes one limit may strain the other, hence a round for each.
  const isLumpy = (offer: Offer): boolean => offer.lotSize > 0 || offer.schedule !== undefined;
  return QUALITY_LIMITS.reduce(
    (ceilings, _, round) =>
      byPeriod((offer, t) => {
        const strain = (other: Offer): number => (round > 0 || isLumpy(other) ? ceilings.get(other)![t]! : 0);
        const diluting = sumOf(offer.needs, (need) => (need.offers.some(isLumpy) ? toDilute(offer, need, strain) : 0));
        return Math.min(allowed.get(offer)![t]!, Math.max(wanted.get(offer)![t]!, inWholeLots(offer, diluting)));
      }),
    wanted,
  );
}

export function inWholeLots({ lotSize }: Offer, units: number): number {
  return lotSize > 0 ? Math.ceil(units / lotSize) * lotSize : units;
}

/** What the capacities and the maximum stock let through. */
function roomFor({ capacity, capacityUse, lotSize, supplier, needs, leadTime }: Offer, period: number): number {
  const arrival = period + leadTime;
  const storable = sumOf(
    needs,
    (need) => need.maxStock[arrival]! + need.demand[arrival]! - need.receipts[arrival]! - lowestOpening(need, arrival),
  );
  const supplied = capacityUse > 0 ? (supplier.capacity[period]! / capacityUse) * (lotSize || 1) : Infinity;
  const room = Math.max(0, Math.min(capacity[period]!, supplied, storable));
  return lotSize > 0 ? Math.floor(room / lotSize + 1e-9) * lotSize : room;
}

function lowestOpening(need: Need, period: number): number {
  let level = need.initial;
  for (let t = 0; t < period; t++)
    level = Math.max(
      level + need.receipts[t]! - need.demand[t]!,
      mayBackorder(need, t) ? -Infinity : need.safetyStock[t]!,
    );
  return level;
}

/** All that is still needed, or enough to reach the last tier whose rate is on everything. */
function worthOrdering(offer: Offer, period: number): number {
  const { schedule, needs, leadTime } = offer;
  const needed = sumOf(needs, (need) => {
    let [level, lack] = [lowestOpening(need, Math.min(period + leadTime, need.demand.length)), 0];
    for (let t = period + leadTime; t < need.demand.length; t++) {
      level += need.receipts[t]! - need.demand[t]!;
      lack = Math.max(lack, need.safetyStock[t]! - level);
    }
    return lack;
  });
  const hasEdge = schedule && !schedule.incremental && countsFor(offer, period) > 0;
  return inWholeLots(offer, Math.max(needed, hasEdge ? schedule.tiers.at(-1)!.from / countsFor(offer, period) : 0));
}

function toDilute(offer: Offer, need: Need, strain: (other: Offer) => number): number {
  const amounts = QUALITY_LIMITS.map(({ excess }) => {
    const slack = -excess(offer, need);
    return slack > 0 ? sumOf(need.offers, (other) => Math.max(0, excess(other, need)) * strain(other)) / slack : 0;
  });
  return Math.max(...amounts);
}
