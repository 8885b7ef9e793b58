import { explanationsOf, jointSnapshot, type Snapshot } from '@chainplan/cycle';
import { CaseError, type ChainCase, checkJoinedCase, type CompanyData, msg } from '@chainplan/tables';
import { hasPrivateMembers } from '../../core/agents/rules.js';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { consensusOf, termsOf } from '../../core/cycles/terms.js';
import { explained } from '../../core/solves/explained.js';
import { countChanges, inputOf } from '../../core/plans/plans.js';
import { lastPlanBefore, withinBandOf } from '../../core/plans/standing.js';
import { RunTime } from '../../core/solves/run-time.js';
import { activeSolves, startSolve } from '../../core/solves/solves.js';
import { type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import type { Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { lowerLeasts } from '../commitments/refusals.js';
import { approvedPlanIdOf, type LocalInput } from '../local-plan/local-plan.js';
import { monthlyInput } from '../months/input.js';
import type { CounterInput } from '../negotiation/new-version.js';
import { solveCounter } from '../negotiation/solve-counter.js';
import { byAgents, type JointInput, withPooledData } from './find-joint.js';
import { limitsOnLoads } from './room.js';
import { saveJoint } from './save-joint.js';
import { publicationsNeeded } from './transition.js';

/** While one runs, asking again returns it. */
export function startJointSolve(actor: Actor, cycleId: string): Promise<Solve> {
  return changeCycle(actor, cycleId, async (change) => {
    change.requireStage('EXCHANGE');
    const [running] = await activeSolves(change, 'JOINT');
    if (running) return running;
    await change.audit('startJointSolve', msg('Started the joint solve.'), change.everyone);
    return queueJointSolve(change);
  });
}

/** `seconds` is a time limit in place of the cycle's. */
export async function queueJointSolve(change: Change, seconds?: number): Promise<Solve> {
  if (await publicationsNeeded(change)) throw change.refusal(msg('The joint solve cannot start yet.'));

  const { tx, cycle, members } = change;
  const data = new Map<string, CompanyData>();
  for (const member of members)
    data.set(member.code, (await inputOf<LocalInput>(tx, { id: approvedPlanIdOf(member) })).data);
  const last = hasPrivateMembers(change) ? undefined : await lastPlanBefore(tx, cycle);
  const [terms, consensus] = [await termsOf(tx, cycle), await consensusOf(tx, cycle.id)];
  const snapshot = withinBandOf(cycle, jointSnapshot(terms, data, consensus), last);
  const loadLimits = await limitsOnLoads(change);
  if (loadLimits.length > 0) snapshot.loadLimits = loadLimits;
  const months = await monthlyInput(change, { terms, data, consensus, snapshot });
  if (hasPrivateMembers(change)) {
    snapshot.outlined = members.filter(({ isPrivate }) => isPrivate).map(({ code }) => code);
    await change.mark(change.everyone, { agentFailed: false });
  }
  return startSolve(change, 'JOINT', { snapshot, last, months }, undefined, seconds);
}

/** A countered version that is given more time is every member's to follow, so it runs as a joint solve too. */
export async function solveJoint({ input, ...given }: Task<JointInput | CounterInput>): Promise<Saving> {
  if ('bounds' in input) return solveCounter({ ...given, input });
  const time = new RunTime(given.options, input.snapshot.chainCase, 2);
  const checked = { ...input.snapshot, chainCase: jointCase(input.snapshot) };
  const { snapshot, floors, refusals } = await lowerLeasts({ ...given, input }, time, checked);
  const task = { ...given, input: { ...input, snapshot, floors } };
  const result = await (snapshot.outlined ? byAgents : withPooledData)(task, time);
  const { baseline, joint, withheld } = result;
  const origin = { by: withheld ? 'planBaseline' : 'solveChain' } as const;
  const found = {
    ...{ ...result, snapshot, floors, refusals },
    changedLanes: countChanges(snapshot, baseline, joint),
    explained: {
      baseline: explained(task, snapshot, () => explanationsOf(snapshot, baseline, { by: 'planBaseline' })),
      joint: explained(task, snapshot, () => explanationsOf(snapshot, joint, origin, baseline)),
    },
  };
  const isCutShort = !!result.isCutShort || refusals.some(({ isUnknown }) => isUnknown);
  return async (change) => ({ planId: (await saveJoint(change, task.solve, found)).id, isCutShort });
}

/** Each member's data was checked alone, so this fails only on what they make together. Its message would name their items. */
function jointCase({ chainCase }: Snapshot): ChainCase {
  try {
    return checkJoinedCase(chainCase);
  } catch (error) {
    if (!(error instanceof CaseError && error.problems.some(({ table }) => table === 'bom'))) throw error;
    throw new SolveFailure(msg("Taken together, members' bills of material form a cycle among the chain's items."));
  }
}
