import { msg, type Text } from '@chainplan/tables';
import type { BaselineFacts } from '../baseline/baseline.js';
import { needsGroups, type SharingReport, type SharingRule } from './share-gain.js';

interface Findings {
  rule: SharingRule;
  sharing: SharingReport;
  baseline: BaselineFacts;
  isJointProven: boolean;
}

/** Each round builds on the limits of the last. Over this many, one tie can lead to quite another baseline. */
const MANY_ROUNDS = 10;

/** What those who sign for a gain should know of it. None holds a figure, so every member may read them. */
export function warningsOf({ rule, sharing, baseline, isJointProven }: Findings): Text[] {
  return [
    sharing.rule !== rule && RULE_REPLACED,
    !baseline.proven && SHORT_BASELINE,
    baseline.proven && (!baseline.settled || baseline.rounds >= MANY_ROUNDS) && WINDING_BASELINE,
    !isJointProven && SHORT_JOINT_PLAN,
    needsGroups(sharing.rule) && sharing.unprovenGroups > 0 && SHORT_GROUPS,
  ].filter((warning) => warning !== false);
}

const RULE_REPLACED = msg(
  'The agreed rule for sharing was not used: time ran out before enough groups of members were valued, so the gain is shared in equal parts. A longer time limit would help.',
);
export const SHORT_BASELINE = msg('The time limit cut the baseline short, so the gain may be overstated.');
const WINDING_BASELINE = msg(
  'Planning alone, orders were cut and placed again many times. Where a company had equally good choices, another one could have led to a different baseline. The gain and its range do not allow for that.',
);
export const SHORT_JOINT_PLAN = msg('The joint plan is not proven optimal, so a better one may exist.');
const SHORT_GROUPS = msg(
  'Some groups of members were not solved to the end, so the shares may differ from those of the agreed rule.',
);
