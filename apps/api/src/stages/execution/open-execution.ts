import { openingMovements } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import { entriesOf, post } from '../../core/books/ledger.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { latestPlanOrThrow } from '../../core/plans/plans.js';
import { forgetSearches } from '../../core/solves/kept-search.js';
import { flagShortfalls } from '../commitments/use.js';
import { completeDeals } from '../deals/deals.js';
import { forgetDealPlans, tellOfLapsedDeals } from '../deals/set-aside.js';
import { saveWithDeals } from '../deals/stand.js';
import { issueOrders } from '../orders/issue-orders.js';
import { Execution } from './execution.js';

/** Ends the negotiation: the proposal that all accepted is agreed, or else the baseline stands, with the signed deals. */
export async function openExecution(change: Change): Promise<void> {
  const { tx, members, everyone } = change;
  const cycleId = change.cycle.id;
  const accepted = members.every((member) => member.accepted);
  const latest = await latestPlanOrThrow(tx, { cycleId, kind: accepted ? 'PROPOSAL' : 'BASELINE' });
  const deals = accepted ? [] : await completeDeals(tx, cycleId);
  const plan = deals.length > 0 ? await saveWithDeals(change, latest, deals) : latest;
  await change.update({ agreedPlanId: plan.id, participants: { updateMany: { where: {}, data: { trials: 0 } } } });
  const execution = await Execution.of(tx, change.cycle);
  await openBooks(change, execution);
  await issueOrders(change, execution.snapshot, await execution.agreed());
  await forgetSearches(change);
  await forgetDealPlans(change);
  await flagShortfalls(change);
  await tx.exception.updateMany({
    where: { cycleId, kind: { in: ['FORECAST', 'VERSION'] }, resolvedAt: null },
    data: { resolvedAt: new Date() },
  });

  const news = accepted
    ? msg('All have accepted proposal {number}. Its orders are issued.', { number: plan.number })
    : deals.length > 0
      ? msg('The proposal was not agreed, so the baseline stands with the signed deals. Its orders are issued.')
      : msg('The deadline passed without agreement, so the baseline stands. Its orders are issued.');
  await change.audit('issueOrders', news, everyone);
  if (!accepted) await notify(change, everyone, news, { screen: 'orders' });
  await tellOfLapsedDeals(change, accepted);
}

/** Where a member has typed over the opening that its books gave, the books take the difference. */
export async function openBooks({ tx, cycle, members }: Change, execution: Execution): Promise<void> {
  const entries = [];
  for (const member of members) {
    const { opening } = await execution.approved(member);
    const movements = openingMovements(execution.snapshot, member.code, opening, execution.ledgers.of(member.code));
    entries.push(entriesOf(member.companyId, movements));
  }
  await post(tx, cycle.chainId, entries.flat());
}
