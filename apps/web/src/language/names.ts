import type { LineKind, Role, SharingRule, Stage } from '../generated/graphql';
import type { Translate } from './words';

export const STAGES = ['DEFINITION', 'LOCAL_PLAN', 'EXCHANGE', 'NEGOTIATION', 'EXECUTION', 'PERFORMANCE'] as const;

export const stageNames = (t: Translate): Record<Stage, string> => ({
  DEFINITION: t('Definition', 'Definición'),
  LOCAL_PLAN: t('Local plan', 'Plan local'),
  EXCHANGE: t('Exchange', 'Intercambio'),
  NEGOTIATION: t('Negotiation', 'Negociación'),
  EXECUTION: t('Execution', 'Ejecución'),
  PERFORMANCE: t('Performance', 'Desempeño'),
  CLOSED: t('Closed', 'Cerrado'),
});

export const roleNames = (t: Translate): Record<Role, string> => ({
  PLANNER: t('Planner', 'Planificador'),
  MANAGER: t('Manager', 'Gerente'),
  ADMIN: t('Admin', 'Administrador'),
  VIEWER: t('Viewer', 'Lector'),
});

export const lineKindNames = (t: Translate): Record<LineKind, string> => ({
  PURCHASE: t('Buy outside', 'Comprar fuera'),
  INBOUND: t('Buy from partners', 'Comprar a socios'),
  PRODUCTION: t('Make', 'Fabricar'),
  OVERTIME: t('Of which in overtime', 'De ello en horas extra'),
  TRANSFER: t('Transfer', 'Trasladar'),
  OUTBOUND: t('Ship to partners', 'Enviar a socios'),
  SALE: t('Sell', 'Vender'),
  UNMET: t('Unmet demand', 'Demanda no atendida'),
  STOCK: t('Closing stock', 'Inventario final'),
});

export const unmetNames = (t: Translate): Record<string, string> => ({
  lost: t('Lost', 'Se pierde'),
  backorder: t('Backorder', 'Queda pendiente'),
  forbidden: t('Forbidden', 'No se permite'),
});

export const sharingRules = (t: Translate): Record<SharingRule, { name: string; why: string }> => ({
  SHAPLEY: {
    name: t('By contribution (Shapley)', 'Por contribución (Shapley)'),
    why: t(
      'Each company gets what it adds, on average, to the groups of members that it could plan with.',
      'Cada empresa recibe lo que aporta, en promedio, a los grupos de miembros con los que podría planear.',
    ),
  },
  NUCLEOLUS: {
    name: t('Most stable (nucleolus)', 'El más estable (nucléolo)'),
    why: t(
      'The gain is split so that the least satisfied group of members is as well off as it can be.',
      'La ganancia se reparte de modo que el grupo de miembros menos satisfecho quede lo mejor posible.',
    ),
  },
  EQUAL: {
    name: t('Equal parts', 'Partes iguales'),
    why: t('Every member gets the same part of the gain.', 'Cada miembro recibe la misma parte de la ganancia.'),
  },
  PROPORTIONAL: {
    name: t('By operating costs', 'Por costos de operación'),
    why: t(
      'Each company gets a part in proportion to its own operating costs when it plans alone.',
      'Cada empresa recibe una parte proporcional a sus costos de operación al planear a solas.',
    ),
  },
  WEIGHTS: {
    name: t('By agreed weights', 'Por pesos acordados'),
    why: t(
      'Each company gets the part that the definition gives it.',
      'Cada empresa recibe la parte que le da la definición.',
    ),
  },
});

export function asOptions(names: Record<string, string>): { value: string; label: string }[] {
  return Object.entries(names).map(([value, label]) => ({ value, label }));
}
