import { backlogOf, rollBooks } from '@chainplan/cycle';
import { openingsOf, rewriteData } from '../../core/books/openings.js';
import { nextStartOf } from '../../core/books/periods.js';
import { Change, participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { setDeadline } from '../../core/cycles/set-deadline.js';
import { asTerm, settingsOf } from '../../core/cycles/terms.js';
import { definitionStore } from '../../core/tables/store.js';
import { SIGNATURES_NEEDED } from '../definition/transition.js';
import { closeAgain } from '../execution/closing.js';
import { Execution } from '../execution/execution.js';
import { flagUnreceived } from '../orders/unreceived.js';
import { dropEndedCommitments } from './commitments.js';
import { isHeld } from './payments.js';

/** The next cycle starts after the closed periods, on the same terms, unsigned. Stock, goods in transit and backorders roll into it. */
export async function openNextCycle(change: Change): Promise<void> {
  const { app, tx, cycle, members } = change;
  const start = nextStartOf(cycle);
  const execution = await Execution.of(tx, cycle);
  // The ages of stock go by what came in, which a correction's entries do not say.
  const corrected = await tx.actualCorrection.findMany({ where: { cycleId: cycle.id }, distinct: 'companyId' });
  for (const { companyId } of corrected) await closeAgain(execution, participantOf(cycle, companyId));
  const { position } = await execution.replay();
  const markets = await tx.sharedMarket.findMany({ where: { cycleId: cycle.id }, orderBy: { id: 'asc' } });
  const next = await tx.cycle.create({
    include: WHOLE_CYCLE,
    data: {
      ...settingsOf(cycle),
      chainId: cycle.chainId,
      number: cycle.number + 1,
      startPeriod: start,
      need: SIGNATURES_NEEDED,
      awaitedIds: change.everyone,
      participants: {
        create: members.map((member) => {
          const { companyId, code, name, position, weight, isPrivate, isCarrier } = member;
          return {
            companyId,
            code,
            name,
            position,
            weight,
            isPrivate,
            isCarrier,
            silentIn: isHeld(member) ? ['DEFINITION'] : [],
          };
        }),
      },
      sharedMarkets: {
        create: markets.map((market) => ({
          ...asTerm(market),
          id: undefined,
          seenBy: market.seenBy,
          backlog: backlogOf(asTerm(market), position),
        })),
      },
    },
  });
  await definitionStore.copy(tx, cycle.id, next.id);
  await dropEndedCommitments(change, next.id);
  const opened = new Change(app, tx, next);
  await setDeadline(opened);
  await flagUnreceived(
    opened,
    execution.allOrders.filter(({ endedIn }) => endedIn === null),
  );

  const hosted = members.filter(({ isPrivate }) => !isPrivate);
  const ids = hosted.map(({ companyId }) => companyId);
  const [last, coming] = [await openingsOf(tx, cycle, ids), await openingsOf(tx, next, ids)];
  for (const { companyId, code } of hosted) {
    const openings = { last: last.of(companyId), next: coming.of(companyId) };
    await rewriteData(opened, companyId, (data) =>
      rollBooks(execution.snapshot, position, code, data, calendarOf(cycle), openings),
    );
  }
}
