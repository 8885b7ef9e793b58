import { msg } from '@chainplan/tables';
import type { Transition } from '../../core/cycles/transition.js';
import { notify } from '../../core/notifications/notify.js';
import { openNextCycle } from './next-cycle.js';
import { isHeld } from './payments.js';

export const END_OF_PERFORMANCE: Transition = {
  to: 'CLOSED',
  need({ members }) {
    const from = members.filter((member) => !member.settled && !isHeld(member));
    return from.length > 0 ? { what: msg('Every member has to sign the settlement.'), from } : undefined;
  },
  async without(change, silent) {
    const names = silent.map(({ name }) => name).join(', ');
    const news = msg(
      'No signature has come from {names}. The others go on, and its payments are held until it signs.',
      { names },
    );
    await change.audit('holdPayments', news, change.everyone);
    await notify(change, change.everyone, news, { screen: 'benefits' });
  },
  effect: openNextCycle,
};
