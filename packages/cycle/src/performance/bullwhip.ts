import { at, groupBy } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import type { LineKind } from '../views/line.js';
import type { PlanView } from '../views/view.js';
import { type MemberResults, valuesOf } from './indicators.js';

/** The value that a tier was asked for, and that it asked for in turn, by period. Tier 1 is nearest the customers. */
export interface TierFlows {
  tier: number;
  demand: number[];
  orders: number[];
}

export interface Bullwhip {
  tier: number;
  /** Over the horizon of the agreed plan. */
  planned: number | null;
  /** Over all closed periods of the chain so far. */
  actual: number | null;
}

export function tierFlows(
  members: ReadonlyMap<string, MemberResults>,
  plan: keyof MemberResults,
  periods: number,
): TierFlows[] {
  const lanes = [...members].flatMap(([seller, { planned }]) =>
    planned.lines.flatMap(({ kind, partner }) =>
      kind === 'OUTBOUND' && partner !== null ? { seller, buyer: partner } : [],
    ),
  );
  const tiers = tiersOf([...members.keys()], lanes);
  return [...new Set(tiers.values())]
    .sort((a, b) => a - b)
    .map((tier) => {
      const inTier = [...members].filter(([code]) => tiers.get(code) === tier).map(([, own]) => own);
      // Orders between members are those of the agreed plan, whatever was delivered on them.
      const flow = (between: LineKind, own: (view: PlanView) => LineKind[]): number[] => {
        const lines = inTier.flatMap((member) => {
          const kinds = own(member.planned);
          return [
            ...member.planned.lines.filter(({ kind }) => kind === between),
            ...member[plan].lines.filter(({ kind }) => kinds.includes(kind)),
          ];
        });
        const values = lines.map(valuesOf);
        return Array.from({ length: periods }, (_, period) => sumOf(values, (byPeriod) => at(byPeriod, period)));
      };
      const buys = ({ lines }: PlanView): boolean =>
        lines.some(({ kind }) => kind === 'INBOUND' || kind === 'PURCHASE');
      return {
        tier,
        demand: flow('OUTBOUND', () => ['SALE', 'UNMET']),
        orders: flow('INBOUND', (view) => (buys(view) ? ['PURCHASE'] : ['PRODUCTION'])),
      };
    });
}

/** How much more each tier's orders vary than its demand. `closed` holds the actual flows of every cycle so far. */
export function bullwhip(planned: readonly TierFlows[], closed: readonly TierFlows[]): Bullwhip[] {
  return planned.map((flows) => ({
    tier: flows.tier,
    planned: amplification([flows]),
    actual: amplification(closed.filter(({ tier }) => tier === flows.tier)),
  }));
}

export function amplification(flows: readonly TierFlows[]): number | null {
  const [orders, demand] = [
    variation(flows.flatMap((flow) => flow.orders)),
    variation(flows.flatMap((flow) => flow.demand)),
  ];
  return demand > 1e-12 && orders >= 0 ? orders / demand : null;
}

/** The squared coefficient of variation, which a tier's margin does not change. */
function variation(values: number[]): number {
  const mean = total(values) / values.length;
  return sumOf(values, (value) => (value / mean - 1) ** 2) / values.length;
}

/** A member's tier is one more than that of its nearest buyer. */
export function tiersOf(
  codes: readonly string[],
  lanes: readonly Record<'seller' | 'buyer', string>[],
): Map<string, number> {
  const [sellers, into] = [new Set(lanes.map(({ seller }) => seller)), groupBy(lanes, ({ buyer }) => buyer)];
  const tiers = new Map(codes.flatMap((code) => (sellers.has(code) ? [] : [[code, 1]])));
  for (const [code, tier] of tiers)
    for (const { seller } of into.get(code) ?? []) if (!tiers.has(seller)) tiers.set(seller, tier + 1);
  return new Map(codes.map((code) => [code, tiers.get(code) ?? 1]));
}
