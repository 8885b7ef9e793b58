import { msg } from '@chainplan/tables';
import { fromAll, type Transition } from '../../core/cycles/transition.js';
import { closeProvisionally } from './provisional.js';

export const END_OF_EXECUTION: Transition = {
  to: 'PERFORMANCE',
  need: (change) =>
    fromAll(change, 'closed', msg('Every member has to carry out its orders and close the firm periods.')),
  without: closeProvisionally,
};
