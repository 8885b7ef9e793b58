import { hasSome } from '@chainplan/lists';
import { DEFAULT_GAP, relativeGap, TimeBudget } from '@chainplan/solver';
import { carriesOver, type Chain, isLumpy, type Lane, type Resource } from '../chain/chain.js';
import { tripsFor } from '../chain/transport.js';
import { chainProfit } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { findPlan, isNoPlan, type PlanOptions, type ScopePlan, type Search } from '../find-plan.js';
import type { Setting } from '../model/scope.js';
import { negligible, sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { weighedProfit, worstCase } from '../uncertainty/worst-case.js';
import { chargeMoves, ordersOf, type Quantities, quantitiesIn, worthIn } from './distance.js';

/** A quantity moves only if that earns this part of its worth. The second is tried if the first gives up too much. */
const CHARGES = { nearTies: 1e-3, ties: 1e-6 };
/** A steadier plan gives up at most this part of the gain. */
const MOST_OF_GAIN = 0.01;
const HALF_A_CENT = 0.004;

/**
 * Among plans that are about as good as the one found, the nearest to the last. They earn within the gap asked for,
 * so what is proven of the one found holds for them. Each try has given setups and lots:
 * those of the last plan, and those of the one found.
 */
export async function nearestTo(
  last: Quantities,
  setting: Setting,
  found: ScopePlan,
  baseline: Replay,
  { solver, signal, timeLimit, gap = DEFAULT_GAP }: PlanOptions,
  { riskWeight, leastExpected }: Search,
): Promise<ScopePlan> {
  const { chain, scope } = setting;
  const [budget, worthOf] = [new TimeBudget(timeLimit), worthIn(chain)];
  const distanceOf = ({ decisions }: Replay): number => {
    const now = quantitiesIn(decisions, chain);
    return sumOf(ordersOf(chain), (flow) =>
      sumOf(chain.periods.keys(), (period) => {
        const moved = Math.abs(now(flow, period) - (last(flow, period) ?? now(flow, period)));
        return moved > negligible(flow) ? moved * worthOf(flow.item) : 0;
      }),
    );
  };
  const profitOf = (replay: Replay): number => weighedProfit(replay, scope.members, found.proof.risk?.weight ?? 0);
  const best = profitOf(found.replay);
  const unusedGap = Math.max(0, gap - (found.proof.status === 'optimal' ? (found.proof.gap ?? gap) : 0));
  const gain = Math.max(0, chainProfit(found.replay) - chainProfit(baseline));
  const least = best - Math.min(0.99 * unusedGap * Math.abs(best), MOST_OF_GAIN * gain) - Math.min(HALF_A_CENT, gain);

  let nearest = { replay: found.replay, distance: distanceOf(found.replay) };
  const attempt = async (choices: Decisions, charge: number): Promise<boolean> => {
    if (nearest.distance === 0 || budget.left === 0) return false;
    const tried = await findPlan(
      setting,
      { solver, signal, timeLimit: budget.left },
      {
        ...{ riskWeight, leastExpected, servesAs: found.replay },
        adapt(formulation) {
          formulation.fixChoices(choices);
          chargeMoves(formulation, ordersOf(chain), last, ({ item }) => ({
            up: charge * worthOf(item),
            down: charge * worthOf(item),
          }));
          return formulation.model;
        },
      },
    );
    if (isNoPlan(tried) || profitOf(tried.replay) < least) return false;
    const distance = distanceOf(tried.replay);
    if (distance < nearest.distance * (1 - 1e-9)) nearest = { replay: tried.replay, distance };
    return true;
  };
  if (isLumpy(chain)) await attempt(withChoicesOf(last, chain, found.replay.decisions), CHARGES.nearTies);
  if (!(await attempt(found.replay.decisions, CHARGES.nearTies))) await attempt(found.replay.decisions, CHARGES.ties);

  const { replay } = nearest;
  if (replay === found.replay) return found;
  const { bound, risk } = found.proof;
  return {
    replay,
    proof: {
      ...found.proof,
      ...(bound !== null && {
        bound: Math.max(bound, chainProfit(replay)),
        gap: relativeGap(chainProfit(replay), bound),
      }),
      ...(risk && { risk: { ...risk, worstCase: worstCase(replay, scope.members) } }),
    },
  };
}

/** A plan with the setups, batches, orders and shipments of the last one, as far as that reaches. */
function withChoicesOf(last: Quantities, chain: Chain, plan: Decisions): Decisions {
  const choices = plan.copy();
  for (const { index, period } of chain.moments) {
    for (const lane of chain.lanes)
      choices.shipments.set(lane, index, last(lane, period) ?? plan.shipments.get(lane, index));
    const shipped = (lane: Lane): number => choices.shipments.get(lane, index);
    for (const route of chain.routes) choices.trips.set(route, index, tripsFor(route, shipped));
    for (const purchase of chain.purchases)
      choices.purchases.set(purchase, index, last(purchase, period) ?? plan.purchases.get(purchase, index));
    for (const operation of chain.operations) {
      const started = last(operation, period);
      if (started === undefined) continue;
      choices.regular.set(operation, index, started);
      choices.overtime.set(operation, index, 0);
      choices.setups.set(operation, period, Number(started > negligible(operation)));
    }
  }
  for (const resource of chain.resources) carrySetups(resource, chain, choices);
  return choices;
}

/** A resource that keeps its setup ends each period on the operation that it runs next, where it can. */
function carrySetups(resource: Resource, { periods, decisionPoints }: Chain, plan: Decisions): void {
  const { setups, carryOvers } = plan;
  const operations = resource.operations.filter(carriesOver);
  const runs = periods.map((_, period) =>
    operations.filter((operation) =>
      decisionPoints.some((when) => when.period === period && plan.startedAt(operation, when) > negligible(operation)),
    ),
  );
  let left = new Set(operations.filter(({ running }) => running));
  runs.forEach((running, period) => {
    const carried = runs
      .slice(period)
      .find(hasSome)
      ?.find((operation) => left.has(operation));
    const setUp = new Set(running.filter((operation) => operation !== carried));
    for (const operation of operations) {
      carryOvers.set(operation, period, Number(operation === carried));
      setups.set(operation, period, Number(setUp.has(operation)));
    }
    left = setUp.size > 0 || !carried ? setUp : new Set([carried]);
  });
}
