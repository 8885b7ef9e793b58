import { msg } from '@chainplan/tables';
import { notNow } from '../../platform/refusals/refusal.js';
import type { Change } from './change.js';

/** The limit on questions about a change and on shadow years, in a chain that has agreed none. */
export const USUAL_TRIALS = 10;

/** Every answer hints at partners' costs and capacity. So all members learn that it was asked, and how often. */
export async function countTrial(change: Change, most = change.cycle.mostTrials ?? Infinity): Promise<void> {
  const { companyId, trials } = change.me;
  if (trials >= most)
    throw notNow(msg('Your company has asked the {most} trial questions that it may ask in this stage.', { most }));
  await change.mark([companyId], { trials: { increment: 1 } });
  await change.audit(
    'askTrial',
    msg('Asked trial question {number} of this stage.', { number: trials + 1 }),
    change.everyone,
  );
}
