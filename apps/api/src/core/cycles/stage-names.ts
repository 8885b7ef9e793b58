import { type Text, text } from '@chainplan/tables';
import type { Stage } from '../../generated/enums.js';

export const STAGE_NAMES: Record<Stage, Text> = {
  DEFINITION: text('Definition', 'Definición'),
  LOCAL_PLAN: text('Local plan', 'Plan local'),
  EXCHANGE: text('Exchange', 'Intercambio'),
  NEGOTIATION: text('Negotiation', 'Negociación'),
  EXECUTION: text('Execution', 'Ejecución'),
  PERFORMANCE: text('Performance', 'Desempeño'),
  CLOSED: text('Closed', 'Cerrado'),
};
