import { DEFAULT_GAP, relativeGap } from '@chainplan/solver';
import { type Chain, isLumpy } from '../chain/chain.js';
import { chainProfit } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { findPlan, isNoPlan, type PlanOptions, type ScopePlan, type Search } from '../find-plan.js';
import type { Setting } from '../model/scope.js';
import { negligible, sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { TimeBudget } from '../time-budget.js';
import { weighedProfit, worstCase } from '../uncertainty/worst-case.js';
import { chargeMoves, ordersOf, type Quantities, quantitiesIn, worthIn } from './distance.js';

/** A quantity moves only if that earns this part of its worth. The second is tried if the first gives up too much. */
const CHARGES = { nearTies: 1e-3, ties: 1e-6 };
/** A steadier plan gives up at most this part of the gain. */
const MOST_OF_GAIN = 0.01;
const HALF_A_CENT = 0.004;

/**
 * Among plans that are about as good as the one found, the nearest to the last. They earn within the gap asked for,
 * so what is proven of the one found holds for them. Each try is a linear programme with given setups and lots:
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
        ...{ riskWeight, leastExpected },
        adapt(formulation) {
          for (const [variable, value] of formulation.startFrom(choices)) formulation.model.fix(variable, value);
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

/** A plan with the setups and shipments of the last one, as far as that reaches. */
function withChoicesOf(last: Quantities, chain: Chain, plan: Decisions): Decisions {
  const choices = plan.copy();
  for (const { index, period } of chain.moments) {
    for (const lane of chain.lanes)
      choices.shipments.set(lane, index, last(lane, period) ?? plan.shipments.get(lane, index));
    for (const operation of chain.operations) {
      const started = last(operation, period);
      if (started !== undefined) choices.setups.set(operation, period, Number(started > negligible(operation)));
    }
  }
  return choices;
}
