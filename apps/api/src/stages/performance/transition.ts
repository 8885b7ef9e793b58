import { msg } from '@chainplan/tables';
import { fromAll, type Transition } from '../../core/cycles/transition.js';
import { openNextCycle } from './next-cycle.js';

export const END_OF_PERFORMANCE: Transition = {
  to: 'CLOSED',
  need: (change) => fromAll(change, 'settled', msg('Every member has to sign the settlement.')),
  effect: openNextCycle,
};
