import { chainProfit, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { isNoPlan, type NoPlan, type PlanOptions } from '../find-plan.js';
import { wholeChain } from '../model/scope.js';
import { readPlan, writePlan } from '../plan/plan.js';
import type { Proposal } from '../sharing/find-proposal.js';
import { lanesThatDiffer } from '../smallest/changed-lanes.js';
import { heldExactly } from '../smallest/held-lanes.js';
import { findSmallerProposal } from '../smallest/smaller-search.js';
import type { Quantities } from '../steady/distance.js';
import { type Fault, faultOf } from './faults.js';
import type { Journal, StepOptions } from './steps.js';

/**
 * The best plan that changes at most so many lanes, from where the journal stands. That is the `full` plan, if it
 * changes no more. If the search fails, the plan of an earlier run stands.
 */
export async function smallerStep(
  baseline: Replay,
  full: Proposal & { fault?: Fault },
  mostChanges: number,
  journal: Journal,
  { last, onFault, ...options }: PlanOptions & Pick<StepOptions, 'onFault'> & { last?: Quantities },
): Promise<(Proposal & { fault?: Fault }) | NoPlan> {
  const { chain, decisions: alone } = baseline;
  const lanesOf = ({ replay }: Proposal): string =>
    lanesThatDiffer(chain, alone, replay.decisions)
      .map(({ index }) => index)
      .join();
  const { smaller: step } = journal.steps;
  const earlier = step && { ...step, replay: replayPlan(chain, readPlan(chain, step.plan)) };
  if (earlier && !earlier.proof.isCutShort) return earlier;

  const lanes = new Set(lanesThatDiffer(chain, alone, full.replay.decisions));
  const whole = lanes.size <= mostChanges ? heldExactly(full.replay, alone, lanes) : undefined;
  let found: (Proposal & { fault?: Fault }) | NoPlan;
  try {
    found = whole
      ? { ...full, replay: whole }
      : await findSmallerProposal({ chain, scope: wholeChain(chain) }, baseline, mostChanges, options, {
          ...{ start: baseline, guide: full.replay, earlier, last },
          known: (full.isSparing ? undefined : full.proof.bound) ?? undefined,
          ...{ riskWeight: chain.source.riskWeight, leastExpected: chainProfit(baseline) },
        });
  } catch (error) {
    if (!earlier) throw error;
    return { ...earlier, fault: faultOf(error, { ...options, onFault }) };
  }
  options.signal?.throwIfAborted();
  if (isNoPlan(found)) return earlier ?? found;
  if (journal.isRead) {
    const { replay, proof, isSparing } = found;
    await journal.note({
      smaller: { plan: writePlan(chain, replay.decisions), proof, isSparing },
      // Groups were valued with the lanes that the earlier plan changed.
      ...(!(earlier && lanesOf(earlier) === lanesOf(found)) && { groups: undefined }),
    });
  }
  return found;
}
