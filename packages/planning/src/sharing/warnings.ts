import { msg, type Text } from '@chainplan/tables';
import { needsGroups, type SharingReport, type SharingRule } from './share-gain.js';

interface Findings {
  rule: SharingRule;
  sharing: SharingReport;
  isBaselineProven: boolean;
  isJointProven: boolean;
}

/** What those who sign for a gain should know of it. None holds a figure, so every member may read them. */
export function warningsOf({ rule, sharing, isBaselineProven, isJointProven }: Findings): Text[] {
  return [
    sharing.rule !== rule && RULE_REPLACED,
    !isBaselineProven && SHORT_BASELINE,
    !isJointProven && SHORT_JOINT_PLAN,
    needsGroups(sharing.rule) && sharing.unprovenGroups > 0 && SHORT_GROUPS,
  ].filter((warning) => warning !== false);
}

const RULE_REPLACED = msg(
  'The agreed rule for sharing was not used: time ran out before enough groups of members were valued, so the gain is shared in equal parts. A longer time limit would help.',
);
export const SHORT_BASELINE = msg('The time limit cut the baseline short, so the gain may be overstated.');
export const SHORT_JOINT_PLAN = msg('The joint plan is not proven optimal, so a better one may exist.');
const SHORT_GROUPS = msg(
  'Some groups of members were not solved to the end, so the shares may differ from those of the agreed rule.',
);
