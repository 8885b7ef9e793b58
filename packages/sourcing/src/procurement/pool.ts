import { at, zip } from '@chainplan/lists';
import {
  apportion,
  type Cents,
  fromCents,
  nucleolus,
  roundTogether,
  shapley,
  type SharingRule,
  sumCents,
  survey,
  tidy,
  TimeBudget,
  toCents,
  total,
} from '@chainplan/planning';
import type { ProcurementCase } from '@chainplan/tables';
import { type Awarded, cheaperOf, type StudyOptions, withShareOf } from './award.js';
import { cheapestAwards } from './cheapest-awards.js';
import { awardsOf, type Order, ordersOf, type PricedOrder } from './evaluate.js';
import { arrivalsIn, Replay } from './replay.js';
import { buildTender, joinTenders } from './tender.js';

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
}

export interface PoolSolution {
  /** The joined tender, and every group that the sharing rule needed, were solved to within the gap. */
  proven: boolean;
  outcomes: PoolOutcome[];
}

/** Beyond this many tenders of groups, the rules that need groups use a sample of them. */
const MOST_GROUPS = 256;

/** One tender on the members' joined demand for `items`. Any member's offers and tiers for those serve all. */
export async function solvePool(
  members: readonly PoolMember[],
  items: readonly string[],
  rule: SharingRule,
  options: StudyOptions = {},
): Promise<PoolSolution> {
  const budget = new TimeBudget(options.timeLimit);
  let proven = true;

  async function buyTogether(group: readonly number[], solvesLeft: number): Promise<Awarded & { apart: Replay }> {
    const buyers = group.map((buyer) => {
      const { tender, orders } = at(members, buyer);
      return { tender: buildTender(tender, buyer), orders };
    });
    const awards = buyers.flatMap(({ tender, orders }) => awardsOf(tender, orders));
    const joined = joinTenders(
      buyers.map(({ tender }) => tender),
      items,
    );
    const apart = new Replay(joined, awards);
    const best = cheaperOf(await cheapestAwards(joined, withShareOf(budget, solvesLeft, options)), apart, options);
    proven &&= best.proof.status === 'optimal';
    return { ...best, apart };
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
  const outcomes = zip(savings, alone, outlays).map(([saving, cost, outlay], buyer) => ({
    saving,
    alone: cost,
    outlay,
    compensation: outlay - (cost - saving),
    orders: ordersOf(replay, buyer),
    receipts: receiptsOf(replay, buyer),
  }));
  return { proven, outcomes };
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
