import { at, groupBy, zip } from '@chainplan/lists';
import {
  apportion,
  type Cents,
  fromCents,
  nucleolus,
  roundTogether,
  shapley,
  type SharingRule,
  sumCents,
  sumOf,
  survey,
  tidy,
  TimeBudget,
  toCents,
  total,
} from '@chainplan/planning';
import { keyOf, type ProcurementCase } from '@chainplan/tables';
import { type Awarded, cheaperOf, type StudyOptions, withShareOf } from './award.js';
import { cheapestAwards } from './cheapest-awards.js';
import { awardsOf, type Order, ordersOf, type PricedOrder } from './evaluate.js';
import { type Buyer, ration } from './ration.js';
import { arrivalsIn, Replay } from './replay.js';
import { limitsFor, sharedLimits } from './shared-capacity.js';
import { arrivalOf, buildTender, joinTenders, type SharedLimit } from './tender.js';

export interface PoolMember {
  /** Its own demand, limits and terms. All members' cases have the same periods. */
  tender: ProcurementCase;
  /** What it would order alone. */
  orders: readonly Order[];
  weight: number;
}

/** All that one member learns. It names no other member's supplier, price or cost. */
export interface PoolOutcome {
  alone: Cents;
  /** Its cost alone is above its own plan's, which counted on more of a shared supplier than its part. */
  isRationed: boolean;
  /** Its part of the pool's saving; never negative. */
  saving: Cents;
  /** What it pays itself: the orders on its own terms, and its own stock. */
  outlay: Cents;
  /** What it gets from the others; negative when it pays them. Outlay less compensation is alone less saving. */
  compensation: Cents;
  /** What it orders from its own suppliers, for anyone in the pool. */
  orders: PricedOrder[];
  /** What arrives for it, on anyone's terms. */
  receipts: { item: string; period: string; quantity: number }[];
  /** What it hands to another member, and what another hands to it. */
  handovers: Handover[];
}

/** Goods that one member orders for another, in the period in which they arrive. Members go by their place. */
interface Handover {
  from: number;
  to: number;
  item: string;
  period: string;
  quantity: number;
}

export interface PoolSolution {
  /** The joined tender, and every group that the sharing rule needed, were solved to within the gap. */
  proven: boolean;
  outcomes: PoolOutcome[];
}

/** Beyond this many tenders of groups, the rules that need groups use a sample of them. */
const MOST_GROUPS = 256;

/**
 * One tender on the members' joined demand for `items`. Any member's offers and tiers for those serve all.
 * Throws `Overbooked` if the suppliers that they share cannot serve them all.
 */
export async function solvePool(
  members: readonly PoolMember[],
  items: readonly string[],
  rule: SharingRule,
  options: StudyOptions = {},
): Promise<PoolSolution> {
  const budget = new TimeBudget(options.timeLimit);
  const asked = buyersOf(members, items);
  const rationed = await ration(asked.buyers, asked.limits, budget, options);
  const ordersAlone = asked.buyers.map(({ buyer, tender, awards }) =>
    ordersOf(new Replay(tender, rationed.awards.get(buyer) ?? awards), buyer),
  );
  let { proven } = rationed;

  async function buyTogether(group: readonly number[], solvesLeft: number): Promise<Awarded & { apart: Replay }> {
    // Joining links the tenders to each other, so each group needs its own.
    const { buyers, limits } = buyersOf(members, items);
    const tenders = group.map((buyer) => at(buyers, buyer).tender);
    const awards = zip(group, tenders).flatMap(([buyer, tender]) => awardsOf(tender, at(ordersAlone, buyer)));
    const joined = joinTenders(tenders, items, limitsFor(limits, group));
    const apart = new Replay(joined, awards);
    const best = cheaperOf(await cheapestAwards(joined, withShareOf(budget, solvesLeft, options)), apart, options);
    proven &&= best.proof.status === 'optimal';
    // Without a saving, nobody has reason to order for another.
    return { ...best, apart, ...(toCents(best.replay.cost) >= toCents(apart.cost) && { replay: apart }) };
  }

  const everyone = [...members.keys()];
  const needsGroups = members.length > 2 && (rule === 'shapley' || rule === 'nucleolus');
  const { replay, apart } = await buyTogether(everyone, needsGroups ? 2 : 1);
  const costsOf = (played: Replay): number[] => everyone.map((buyer) => total(Object.values(played.costs(buyer))));
  const alone = costsOf(apart).map(toCents);
  const joint = toCents(replay.cost) < sumCents(alone) ? toCents(replay.cost) : sumCents(alone);
  const [outlays, gain] = [roundTogether(costsOf(replay), joint), fromCents(sumCents(alone) - joint)];

  async function byGroups(): Promise<number[]> {
    const worthOf = async (groups: readonly (readonly number[])[]): Promise<number[]> => {
      const worths: number[] = [];
      for (const [i, group] of groups.entries()) {
        const isKnown = group.length === 1 || group.length === members.length;
        const found = isKnown ? undefined : await buyTogether(group, groups.length - i);
        worths.push(found ? found.apart.cost - found.replay.cost : group.length === 1 ? 0 : gain);
      }
      return worths;
    };
    const neighbours = everyone.map((buyer) => everyone.filter((other) => other !== buyer));
    const surveyed = await survey({ players: members.length, gain, neighbours, worthOf }, MOST_GROUPS);
    if (!surveyed) throw new Error('A survey lacks groups, though each was given a worth.');
    proven &&= surveyed.method === 'exact';
    return (rule === 'shapley' ? shapley(surveyed) : await nucleolus(surveyed, gain, options.solver)).shares;
  }
  const weights =
    needsGroups && gain > 0
      ? await byGroups()
      : zip(members, alone).map(([{ weight }, cost]) =>
          rule === 'weights' ? weight : rule === 'proportional' ? fromCents(cost) : 1,
        );

  const savings = apportion(sumCents(alone) - joint, weights);
  const handovers = handoversOf(replay);
  const planned = asked.buyers.map(({ tender, awards }) => toCents(new Replay(tender, awards).cost));
  const outcomes = zip(savings, alone, outlays).map(([saving, cost, outlay], buyer) => ({
    saving,
    alone: cost,
    isRationed: rationed.awards.has(buyer) && cost > at(planned, buyer),
    outlay,
    compensation: outlay - (cost - saving),
    orders: ordersOf(replay, buyer),
    receipts: receiptsOf(replay, buyer),
    handovers: handovers.filter(({ from, to }) => from === buyer || to === buyer),
  }));
  return { proven, outcomes };
}

function buyersOf(
  members: readonly PoolMember[],
  items: readonly string[],
): { buyers: Buyer[]; limits: SharedLimit[] } {
  const buyers = members.map((member, buyer) => {
    const tender = buildTender(member.tender, buyer);
    return { buyer, tender, awards: awardsOf(tender, member.orders) };
  });
  const [tenders, alone] = [buyers.map(({ tender }) => tender), buyers.flatMap(({ awards }) => awards)];
  return { buyers, limits: sharedLimits(tenders, items, alone) };
}

function handoversOf({ tender, awards }: Replay): Handover[] {
  const parts = awards.flatMap(({ quote, need, quantity }) => {
    const [from, to] = [quote.offer.supplier.buyer, need.buyer];
    return from === to ? [] : { from, to, item: need.id, period: at(tender.periods, arrivalOf(quote)), quantity };
  });
  const groups = groupBy(parts, ({ from, to, item, period }) => keyOf(from, to, item, period));
  return [...groups.values()].map((same) => ({ ...same[0], quantity: tidy(sumOf(same, ({ quantity }) => quantity)) }));
}

function receiptsOf({ tender, awards }: Replay, buyer: number): PoolOutcome['receipts'] {
  return tender.needs
    .filter((need) => need.buyer === buyer)
    .flatMap((need) => {
      const own = awards.filter((award) => award.need === need);
      return need.byPeriod.flatMap(({ period, label }) => {
        const quantity = tidy(arrivalsIn(period, own));
        return quantity > 0 ? { item: need.id, period: label, quantity } : [];
      });
    });
}
