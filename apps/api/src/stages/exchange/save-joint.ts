import type { RefusedPart, Snapshot } from '@chainplan/cycle';
import type { Floors } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Explained } from '../../core/solves/explained.js';
import { moneyOf, savePlan, uncounteredProposal } from '../../core/plans/plans.js';
import { SolveFailure } from '../../core/solves/task.js';
import type { Plan, Solve } from '../../generated/client.js';
import { saveRefusals } from '../commitments/refusals.js';
import { checkDealsAgainst } from '../deals/set-aside.js';
import { recordOf } from '../months/records.js';
import { saveMonths, withAccounts } from '../months/save.js';
import { announceMoreTime, counterAgain, NO_BETTER, TOO_LATE } from '../negotiation/new-version.js';
import { raiseVersionChanges } from '../negotiation/version-changes.js';
import type { Joint } from './find-joint.js';

interface Found extends Joint {
  snapshot: Snapshot;
  floors?: Floors;
  refusals: RefusedPart[];
  changedLanes?: number;
  explained: Record<'baseline' | 'joint', Explained>;
}

const RULE_REPLACED = msg(
  'Time ran out for the agreed sharing rule, so the proposal shares the gain in equal parts. Accept that, or give it more time.',
);
const SURER_BASELINE = msg('The baseline is surer now, and the gain over it is smaller.');

/** Writes the baseline and the proposal. A solve that was given more time writes the next version of each. */
export async function saveJoint(change: Change, solve: Solve, found: Found): Promise<Plan> {
  const { snapshot, months, explained } = found;
  const earlier = solve.planId ? await uncounteredProposal(change.tx, solve.cycleId) : undefined;
  if (earlier && change.isOverdue) throw new SolveFailure(TOO_LATE);
  if (earlier && (await isWorse(change, found, earlier))) throw SolveFailure.forLackOfTime(NO_BETTER);

  if (months) await saveMonths(change, solve.id, snapshot, months, found);
  await saveRefusals(change, solve.id, found.refusals);
  const common = { solveId: solve.id, snapshot, proven: found.proven };
  const baseline = await savePlan(change, {
    ...common,
    ...explained.baseline,
    kind: 'BASELINE',
    floors: found.floors,
    evaluation: found.baseline,
    carried: await withAccounts(change, 'BASELINE'),
  });
  const proposal = await savePlan(change, {
    ...common,
    kind: 'PROPOSAL',
    evaluation: found.joint,
    explanations: explained.joint.explanations,
    gain: moneyOf(found.gain),
    ...found.range,
    withheld: found.withheld,
    changedLanes: found.changedLanes,
    warnings: [...found.warnings, ...(months ? [...months.news, ...months.warnings] : []), ...explained.joint.warnings],
    outcomes: found.companies,
    carried: await withAccounts(change, 'PROPOSAL', found.carried),
    sharing: found.sharing,
    baselineViews: baseline.views.values(),
  });

  if (earlier && solve.planId) {
    await checkDealsAgainst(change, baseline.plan);
    const isSmaller = !snapshot.outlined && found.gain < Number(earlier.gain);
    await announceMoreTime(change, solve.planId, proposal, isSmaller ? SURER_BASELINE : undefined);
    await counterAgain(change, solve.planId, proposal.plan);
  } else await raiseVersionChanges(change, baseline.views, proposal.views, msg('the baseline'));
  const isReplaced = found.sharing.rule !== change.cycle.sharingRule;
  const news = isReplaced && found.isCutShort ? RULE_REPLACED : (isReplaced || found.withheld) && found.warnings[0];
  if (news) {
    await change.audit('warnOfProposal', news, change.everyone);
    await notify(change, change.everyone, news, { screen: 'negotiation' });
  }
  return proposal.plan;
}

/**
 * Whether time or a fault has cost this run something that the earlier proposal has. A smaller gain over a surer
 * baseline is no loss: the earlier one was overstated. Agents keep their baseline.
 */
async function isWorse({ tx, cycle }: Change, found: Found, earlier: Plan): Promise<boolean> {
  if (earlier.withheld) return false;
  if (found.snapshot.outlined) return found.gain < Number(earlier.gain);
  if (found.withheld) return !!found.isCutShort || !!found.hasFailed;
  const [months, before] = [found.months, await recordOf(tx, cycle.id)];
  const losesMonths = (!!before?.following && !months?.following) || (!!before?.proposed && !months?.made);
  return losesMonths || (earlier.sharing?.rule === cycle.sharingRule && found.sharing.rule !== cycle.sharingRule);
}
