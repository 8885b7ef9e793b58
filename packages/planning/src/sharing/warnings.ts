import { type Text, text } from '@chainplan/tables';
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

const RULE_REPLACED = text(
  'The agreed rule for sharing was not used: time ran out before enough groups of members were valued, so the gain is shared in equal parts. A longer time limit would help.',
  'No se usó la regla de reparto acordada: el tiempo se agotó antes de valorar suficientes grupos de miembros, así que la ganancia se reparte por igual. Ayudaría un límite de tiempo mayor.',
);
export const SHORT_BASELINE = text(
  'The time limit cut the baseline short, so the gain may be overstated.',
  'El límite de tiempo acortó la línea base, así que la ganancia puede estar sobrestimada.',
);
export const SHORT_JOINT_PLAN = text(
  'The search for the joint plan ended early, so a better one may exist.',
  'La búsqueda del plan conjunto terminó antes de tiempo, así que puede haber uno mejor.',
);
const SHORT_GROUPS = text(
  'Some groups of members were not solved to the end, so the shares may differ from those of the agreed rule.',
  'Algunos grupos de miembros no se resolvieron del todo, así que las partes pueden diferir de las de la regla acordada.',
);
