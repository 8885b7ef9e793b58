import { DEFAULT_GAP, relativeGap } from '@chainplan/solver';
import { chainProfit, type Evaluation, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { isNoPlan, type NoPlan, type PlanOptions, type Proof } from '../find-plan.js';
import { wholeChain } from '../model/scope.js';
import { isOnTime } from '../orders/open.js';
import { servesAsWell } from '../orders/service.js';
import { type Plan, readPlan, writePlan } from '../plan/plan.js';
import { betterOf } from '../sharing/better-proposal.js';
import { breaksRulesOnGoods, findProposal, type Proposal } from '../sharing/find-proposal.js';
import type { Quantities } from '../steady/distance.js';
import { riskWeightOf, worstCase } from '../uncertainty/worst-case.js';
import { type Fault, faultOf } from './faults.js';
import type { Journal, StepOptions } from './steps.js';

/** How often the plan so far is written down, for a search whose process dies. */
const NOTE_EVERY_MS = 20_000;

/**
 * The joint plan, from where the journal stands. A finished search is not run again, and one that was cut short starts
 * from its plan and keeps its bound. If the search fails, its last valid plan stands, unproven.
 */
export async function jointStep(
  baseline: Replay,
  journal: Journal,
  options: PlanOptions & Pick<StepOptions, 'onFault'> & { last?: Quantities },
): Promise<(Proposal & { fault?: Fault }) | NoPlan> {
  const { chain } = baseline;
  const { last, onFault, ...search } = options;
  const { joint: step } = journal.steps;
  const replayOf = (plan: Plan): Replay => replayPlan(chain, readPlan(chain, plan));
  const like = step && replayOf(step.plan);
  const earlier = like && (step.proof ? { ...step, proof: step.proof, replay: like } : unproven(like, baseline));
  if (earlier && !earlier.proof.isCutShort) return earlier;

  // With late orders, which plans a bound is of depends on how the search went.
  const keepsBound = !earlier?.isSparing && chain.orders.every((order) => isOnTime(baseline.decisions, order));
  const known = (keepsBound ? earlier?.proof.bound : undefined) ?? undefined;
  const best = (one: Proposal | undefined): Proposal | undefined =>
    one && earlier ? withBound(betterOf(one, earlier), known, options.gap) : (one ?? earlier);
  const note = async ({ replay, proof, isSparing }: Proposal): Promise<void> => {
    if (journal.isRead) await journal.note({ joint: { plan: writePlan(chain, replay.decisions), proof, isSparing } });
  };

  let reported: (() => Evaluation) | undefined;
  let notedAt = performance.now();
  let valid: Proposal | undefined;
  // A plan is reported before it is cleaned up, so the latest may break a rule.
  const soFar = (): Proposal | undefined => {
    valid = (reported && unproven(replayOf(reported().plan), baseline)) ?? valid;
    return best(valid);
  };
  const onPlan = (evaluate: () => Evaluation): void => {
    reported = evaluate;
    if (!journal.isRead || performance.now() - notedAt < NOTE_EVERY_MS) return;
    notedAt = performance.now();
    const plan = soFar();
    if (plan) note(plan).catch(onFault ?? (() => undefined));
  };
  let found: Proposal | NoPlan;
  try {
    found = await findProposal(
      { chain, scope: wholeChain(chain) },
      baseline,
      { ...search, onPlan },
      { start: baseline, like, known, riskWeight: chain.source.riskWeight, leastExpected: chainProfit(baseline), last },
    );
  } catch (error) {
    const kept = soFar();
    if (!kept) throw error;
    const fault = faultOf(error, options);
    await note(kept);
    return { ...kept, fault };
  }
  options.signal?.throwIfAborted();
  if (isNoPlan(found)) return earlier ?? found;
  const proposal = best(found) ?? found;
  await note(proposal);
  return proposal;
}

/** A plan that no search has ended on, if it can be proposed against this baseline. */
function unproven(replay: Replay, baseline: Replay): Proposal | undefined {
  if (replay.breaches.length > 0 || chainProfit(replay) < chainProfit(baseline)) return undefined;
  if (!servesAsWell(replay, baseline) || breaksRulesOnGoods(replay, baseline)) return undefined;
  const weight = riskWeightOf(replay.chain);
  const risk = weight > 0 && { risk: { weight, worstCase: worstCase(replay, replay.chain.companies) } };
  return { replay, proof: { status: 'feasible', bound: null, gap: null, isCutShort: true, ...risk } };
}

function withBound(found: Proposal, known: number | undefined, asked = DEFAULT_GAP): Proposal {
  const profit = chainProfit(found.replay);
  if (known === undefined || known < profit || known >= (found.proof.bound ?? Infinity)) return found;
  const gap = relativeGap(profit, known);
  const proof: Proof = gap <= asked ? { status: 'optimal', bound: known, gap } : { ...found.proof, bound: known, gap };
  return { ...found, proof };
}
