import type { SharingRule } from '@chainplan/planning';
import { type Text, text } from '@chainplan/tables';

const NEEDS_GROUPS = text(
  'it needs the worth of every group of members, which takes a whole search for each and tells far more of their costs',
  'necesita el valor de cada grupo de miembros, lo que exige una búsqueda completa para cada uno y revela mucho más de sus costos',
);
const OBSTACLES: Partial<Record<SharingRule, Text>> = {
  proportional: text(
    "it needs each member's operating costs, which an agent never sends",
    'necesita los costos operativos de cada miembro, que un agente nunca envía',
  ),
  shapley: NEEDS_GROUPS,
  nucleolus: NEEDS_GROUPS,
};

/** Why a rule cannot be computed from stated changes of profit. Nothing if it can. */
export function whyNotPrivate(rule: SharingRule): Text | undefined {
  const obstacle = OBSTACLES[rule];
  return (
    obstacle &&
    text(
      `Private mode cannot share by the rule "${rule}": ${obstacle.en}. Share equally or by weights.`,
      `El modo privado no puede repartir con la regla "${rule}": ${obstacle.es}. Reparta por igual o por pesos.`,
    )
  );
}
