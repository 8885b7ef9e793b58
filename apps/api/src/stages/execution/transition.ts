import { text } from '@chainplan/tables';
import { fromAll, type Transition } from '../../core/cycles/transition.js';

export const END_OF_EXECUTION: Transition = {
  to: 'PERFORMANCE',
  need: (change) =>
    fromAll(
      change,
      'closed',
      text(
        'Every member has to carry out its orders and close the firm periods.',
        'Cada miembro debe ejecutar sus órdenes y cerrar los periodos en firme.',
      ),
    ),
};
