import { msg, type Text } from '@chainplan/tables';
import type { BaselineFacts } from '../baseline/baseline.js';
import type { Fault } from '../steps/faults.js';
import { needsGroups, type SharingReport, type SharingRule } from './share-gain.js';

interface Findings {
  rule: SharingRule;
  sharing: SharingReport;
  baseline: BaselineFacts;
  isJointProven: boolean;
  /** What ended the joint search after it had found a plan. */
  jointFault?: Fault;
  /** Why some groups are unproven or have no value. */
  ofGroups: ReadonlySet<Fault | 'time'>;
}

/** Each round builds on the limits of the last. Over this many, one tie can lead to quite another baseline. */
const MANY_ROUNDS = 10;

/** What those who sign for a gain should know of it. None holds a figure, so every member may read them. */
export function warningsOf({ rule, sharing, baseline, isJointProven, jointFault, ofGroups }: Findings): Text[] {
  const isReplaced = sharing.rule !== rule;
  const countsGroups = isReplaced || (needsGroups(rule) && sharing.unprovenGroups > 0);
  return [
    isReplaced && (groupsLackedTime(sharing, ofGroups) ? RULE_REPLACED : RULE_FAILED),
    !baseline.proven && SHORT_BASELINE,
    (!baseline.settled || baseline.rounds >= MANY_ROUNDS) && WINDING_BASELINE,
    !isJointProven && SHORT_JOINT_PLAN,
    jointFault !== undefined && FAILED_JOINT_PLAN[jointFault],
    !isReplaced && countsGroups && SHORT_GROUPS,
    countsGroups && ofGroups.has('memory') && FAILED_GROUPS.memory,
    countsGroups && ofGroups.has('crash') && FAILED_GROUPS.crash,
  ].filter((warning) => warning !== false);
}

/** As against a failure of their solves, which more time would not mend. */
export function groupsLackedTime({ method }: SharingReport, causes: Findings['ofGroups']): boolean {
  return causes.has('time') || (method === 'none' && causes.size === 0);
}

const RULE_REPLACED = msg(
  'The agreed rule for sharing was not used: time ran out before enough groups of members were valued, so the gain is shared in equal parts. More time would help.',
);
const RULE_FAILED = msg(
  'The agreed rule for sharing was not used: no group of members could be valued, so the gain is shared in equal parts.',
);
const FAILED_GROUPS: Record<Fault, Text> = {
  memory: msg('The solver ran out of memory while it valued a group of members.'),
  crash: msg('The solver broke down while it valued a group of members.'),
};
export const FAILED_JOINT_PLAN: Record<Fault, Text> = {
  memory: msg('The solver ran out of memory while it searched for the joint plan. Its best plan until then was kept.'),
  crash: msg('The solver broke down while it searched for the joint plan. Its best plan until then was kept.'),
};
export const SHORT_BASELINE = msg('The time limit cut the baseline short, so the gain may be overstated.');
const WINDING_BASELINE = msg(
  'Planning alone, orders were cut and placed again many times. Where a company had equally good choices, another one could have led to a different baseline. The gain and its range do not allow for that.',
);
export const SHORT_JOINT_PLAN = msg('The joint plan is not proven optimal, so a better one may exist.');
const SHORT_GROUPS = msg(
  'Some groups of members were not solved to the end, so the shares may differ from those of the agreed rule.',
);
