import { msg } from '@chainplan/tables';
import { fromAll, type Transition } from '../../core/cycles/transition.js';

export const END_OF_LOCAL_PLAN: Transition = {
  to: 'EXCHANGE',
  need: (change) => fromAll(change, 'approvedPlanId', msg('Every member has to approve a local plan.')),
};
