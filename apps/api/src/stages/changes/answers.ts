import { msg, type Text } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { activeSolves, cancelSolves } from '../../core/solves/solves.js';
import type { ChangePart, ChangeRequest, ChangeStatus } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { found, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { flagShortfalls } from '../commitments/use.js';
import { changeOrders } from './change-orders.js';

export type WholeRequest = ChangeRequest & { parts: ChangePart[] };

const OPEN: ChangeStatus[] = ['OFFERED', 'ASKED'];
const OVERTAKEN = msg(
  'A change has lapsed, because orders or records have changed since it was priced. Its author can ask again.',
);

async function answer(
  actor: Actor,
  id: string,
  step: (change: Change, request: WholeRequest, own: ChangePart) => Promise<void>,
): Promise<ChangeRequest> {
  const { cycleId } = found(await actor.reader.changeRequest.findFirst({ where: { id } }));
  await changeCycle(actor, cycleId, async (change) => {
    const request = await change.tx.changeRequest.findUniqueOrThrow({ where: { id }, include: { parts: true } });
    const own = found(request.parts.find(({ companyId }) => companyId === actor.company.id));
    if (!own.mustAccept) throw notNow(msg('None of your orders changes, so you are not asked.'));
    await step(change, request, own);
  });
  return found(await actor.reader.changeRequest.findFirst({ where: { id } }));
}

function requireOpen({ status }: ChangeRequest): void {
  if (!OPEN.includes(status)) throw new Refusal('STALE', msg('This change is not open any more.'));
}

/** The author's acceptance asks the others. The last one changes the orders. */
export function acceptChange(actor: Actor, id: string): Promise<ChangeRequest> {
  return answer(actor, id, async (change, request, own) => {
    if (own.accepted && (request.status === 'AGREED' || request.status === 'ASKED')) return;
    requireOpen(request);
    const { tx } = change;
    const { companyId } = own;
    await tx.changePart.update({
      where: { requestId_companyId: { requestId: id, companyId } },
      data: { accepted: true },
    });
    const awaited = request.parts
      .filter((part) => part.mustAccept && !part.accepted && part !== own)
      .map((part) => part.companyId);
    const seenBy = request.parts.flatMap((part) => (part.mustAccept ? part.companyId : []));
    await tx.changeRequest.update({ where: { id }, data: { status: 'ASKED', seenBy, awaited: awaited.length } });
    const isAuthor = companyId === request.authorId;
    // Which other members a change reaches would tell who supplies whom.
    await change.audit(
      'acceptChange',
      isAuthor ? msg('Asked for a change.') : msg('Accepted a change.'),
      isAuthor ? seenBy : [],
    );
    if (isAuthor)
      await notify(
        change,
        awaited,
        msg('{name} asks for a change to your orders. See Orders.', { name: request.authorName }),
        { screen: 'orders' },
      );
    if (awaited.length === 0) await agree(change, { ...request, seenBy });
  });
}

export function declineChange(actor: Actor, id: string): Promise<ChangeRequest> {
  return answer(actor, id, async (change, request, { companyId }) => {
    const status = companyId === request.authorId ? 'WITHDRAWN' : 'DECLINED';
    if (request.status === status) return;
    requireOpen(request);
    await change.audit('declineChange', status === 'WITHDRAWN' ? msg('Withdrew a change.') : msg('Declined a change.'));
    const news =
      status === 'WITHDRAWN'
        ? msg('A change has been withdrawn. The orders stand.')
        : msg('A member has declined a change. The orders stand.');
    await end(change, request, status, news);
  });
}

async function end(change: Change, { id, seenBy }: ChangeRequest, status: ChangeStatus, news: Text): Promise<void> {
  await change.tx.changeRequest.update({ where: { id }, data: { status } });
  await notify(
    change,
    seenBy.filter((companyId) => status === 'LAPSED' || companyId !== change.actor?.company.id),
    news,
    { screen: 'orders' },
  );
}

async function agree(change: Change, request: WholeRequest): Promise<void> {
  const changesFor = await changeOrders(change, request.parts);
  if (!changesFor) return end(change, request, 'LAPSED', OVERTAKEN);
  const { tx } = change;
  const seenBy = request.parts.map(({ companyId }) => companyId);
  await tx.changeRequest.update({ where: { id: request.id }, data: { status: 'AGREED', seenBy } });
  await flagShortfalls(change);
  // A question that led to a change was no probing.
  await change.mark([request.authorId], { trials: { decrement: 1 } });
  const news = msg('A change that {name} asked for is agreed. Its price is in the next settlement.', {
    name: request.authorName,
  });
  await audit(tx, undefined, {
    action: 'changeOrders',
    message: news,
    cycleId: change.cycle.id,
    alsoFor: seenBy,
    changesFor,
  });
  await notify(change, seenBy, news, { screen: 'orders' });
  await cancelSolves(change, await activeSolves(change, 'CHANGE'));
  await lapseChanges(change);
}

/** Each was priced against the orders as they stood. */
export async function lapseChanges(change: Change): Promise<void> {
  for (const request of await change.tx.changeRequest.findMany({
    where: { cycleId: change.cycle.id, status: { in: OPEN } },
  }))
    await end(change, request, 'LAPSED', OVERTAKEN);
}
