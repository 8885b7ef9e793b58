import { sumOf, type TimeBudget } from '@chainplan/planning';
import { type StudyOptions, withShareOf } from './award.js';
import { cheapestAwards } from './cheapest-awards.js';
import { limitsFor, loadOn } from './shared-capacity.js';
import type { Award, SharedLimit, Tender } from './tender.js';

/** One buyer of a pool, and what it would order alone. */
export interface Buyer {
  buyer: number;
  tender: Tender;
  awards: readonly Award[];
}

/** No orders were found with which every buyer gets by on its part of the suppliers that they share. */
export class Overbooked extends Error {
  override readonly name = 'Overbooked';
}

const isOver = (load: number, capacity: number): boolean => load - capacity > 1e-6 + 1e-10 * load;

/**
 * New awards for the buyers whose own plans together take more than a shared supplier has. Each gets a part of it in
 * proportion to its plan, and buys the rest elsewhere. One that has nowhere else to go keeps its plan.
 */
export async function ration(
  buyers: readonly Buyer[],
  limits: readonly SharedLimit[],
  budget: TimeBudget,
  options: StudyOptions,
): Promise<{ proven: boolean; awards: Map<number, readonly Award[]> }> {
  const loadOf = (some: readonly Buyer[], limit: SharedLimit): number =>
    sumOf(some, ({ awards }) => loadOn(limit, awards));
  const overbooked = limits.filter((limit) => isOver(loadOf(buyers, limit), limit.capacity));

  async function among(cut: readonly Buyer[]): ReturnType<typeof ration> {
    const kept = buyers.filter((each) => !cut.includes(each));
    if (limits.some((limit) => isOver(loadOf(kept, limit), limit.capacity)))
      throw new Overbooked('The members need more than a supplier that they share can deliver.');
    const partOf = (own: Buyer, limit: SharedLimit): number => {
      const left = Math.max(0, limit.capacity - loadOf(kept, limit));
      const [wanted, load] = [loadOf(cut, limit), loadOf([own], limit)];
      const users = cut.filter(({ buyer }) => limitsFor([limit], [buyer]).length > 0).length;
      return wanted > left ? (left * load) / wanted : load + (left - wanted) / Math.max(1, users);
    };
    const rationed = { proven: true, awards: new Map<number, readonly Award[]>() };
    for (const [i, own] of cut.entries()) {
      const parts = limits.map((limit) => ({ ...limit, capacity: partOf(own, limit) }));
      const tender = { ...own.tender, shared: limitsFor(parts, [own.buyer]) };
      // The joined tender and its groups still need their time.
      const found = await cheapestAwards(tender, withShareOf(budget, cut.length - i + 2, options));
      if (!('replay' in found)) return among(cut.filter((other) => other !== own));
      rationed.proven &&= found.proof.status === 'optimal';
      rationed.awards.set(own.buyer, found.replay.awards);
    }
    return rationed;
  }
  return among(buyers.filter(({ awards }) => overbooked.some((limit) => loadOn(limit, awards) > 0)));
}
