import type { SharingRule } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';

const NEEDS_GROUPS = msg(
  'it needs the worth of every group of members, which takes a whole search for each and tells far more of their costs',
);
const OBSTACLES: Partial<Record<SharingRule, Text>> = {
  proportional: msg("it needs each member's operating costs, which an agent never sends"),
  shapley: NEEDS_GROUPS,
  nucleolus: NEEDS_GROUPS,
};

/** Why a rule cannot be computed from stated changes of profit. Nothing if it can. */
export function whyNotPrivate(rule: SharingRule): Text | undefined {
  const obstacle = OBSTACLES[rule];
  return (
    obstacle &&
    msg('Private mode cannot share by the rule "{rule}": {obstacle}. Share equally or by weights.', { rule, obstacle })
  );
}
