import { msg, type Text } from '@chainplan/tables';
import type { Stage } from '../../generated/enums.js';

export const STAGE_NAMES: Record<Stage, Text> = {
  DEFINITION: msg('Definition'),
  LOCAL_PLAN: msg('Local plan'),
  EXCHANGE: msg('Exchange'),
  NEGOTIATION: msg('Negotiation'),
  EXECUTION: msg('Execution'),
  PERFORMANCE: msg('Performance'),
  CLOSED: msg('Closed'),
};
