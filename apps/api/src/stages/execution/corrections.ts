import {
  Balances,
  difference,
  type Movement,
  type Position,
  profitInFirst,
  rollCorrection,
  type Snapshot,
  viewsOf,
  writeMoney,
} from '@chainplan/cycle';
import { Lookup } from '@chainplan/lists';
import type { Cents } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { entriesOf, ledgersOf, post } from '../../core/books/ledger.js';
import { keepingDataInStep, rewriteData } from '../../core/books/openings.js';
import { firstOpenPeriod, isReported, lastFirmPeriodOf, nextStartOf, settlingCycle } from '../../core/books/periods.js';
import { changeChain, findCycle } from '../../core/cycles/change-cycle.js';
import { participantOf, WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { sayQuantity } from '../../core/exceptions/raise.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { checked } from '../../platform/refusals/checks.js';
import { manyBadInputs, notNow } from '../../platform/refusals/refusal.js';
import { keepToCounts } from '../orders/counts.js';
import { asChange, writeActuals } from './actuals.js';
import { closeAgain } from './closing.js';
import { Execution } from './execution.js';
import { keepSupplierOrders } from './supplier-orders.js';
import type { ActualInput } from './types.js';

/**
 * Corrects actuals of a cycle whose results are out. Those stay as they are: the ledger takes the difference in the
 * company's first open period, and the next results take the difference in profit.
 */
export async function correctActuals(
  actor: Actor,
  cycleId: string,
  inputs: readonly ActualInput[],
  given: string,
): Promise<Cycle> {
  const reason = checked((checks) => checks.prose(given, ['reason']));
  const companyId = actor.company.id;
  await changeChain(actor, cycleId, async (change) => {
    const { tx, cycle: latest } = change;
    const cycle = await tx.cycle.findUniqueOrThrow({ where: { id: cycleId }, include: WHOLE_CYCLE });
    if (!isReported(cycle))
      throw notNow(msg('This cycle has no results yet. Open your periods again, and record it there.'));
    if (cycle.startPeriod < (cycle.chain.ledgerFrom ?? ''))
      throw notNow(msg('This cycle is older than the ledger. Correct your stock with a count.'));
    const before = await booksOf(tx, cycle, companyId);
    const written = await writeActuals(tx, cycle, companyId, inputs);
    if (written.every((actual) => actual.before === actual.after)) return;
    const after = await booksOf(tx, cycle, companyId);

    const corrected = difference(before.closing, after.closing);
    const corrections = corrected.flatMap((movement) => correctionsFor(movement, cycle, latest, companyId));
    const stocksBefore = await stocksAtEnd(tx, cycle, companyId);
    const book = async (): Promise<void> => {
      await post(tx, cycle.chainId, entriesOf(companyId, difference([], corrections)));
      await keepToCounts(change, companyId, cycle.startPeriod);
    };
    await keepingDataInStep(change, [companyId], book, corrected);
    const planning = change.members.find((member) => member.companyId === companyId);
    // Data that differs from an approved plan's is taken for the planner's word on the running cycle.
    if (latest.number === cycle.number + 1 && planning && !planning.isPrivate && !planning.approvedPlanId)
      await rewriteData(change, companyId, (data) =>
        rollCorrection(after.snapshot, [before.position, after.position], planning.code, data),
      );
    await keepSupplierOrders(change, cycle, companyId);
    const lacking = (await stocksAtEnd(tx, cycle, companyId))
      .list('STOCK')
      .filter((slot) => slot.quantity < Math.min(0, stocksBefore.of(slot)));
    if (lacking.length > 0)
      throw manyBadInputs(
        lacking.map((slot) => ({
          path: ['actuals'],
          message: msg(
            '{place}, {item}: with these figures, {quantity} more would have left than existed. Correct what was used, sold or scrapped too.',
            {
              place: slot.place,
              item: slot.itemName,
              quantity: sayQuantity(-slot.quantity, slot.unit),
            },
          ),
        })),
      );
    await tx.actualCorrection.create({
      data: { cycleId, companyId, settledIn: settlingCycle(latest), profit: writeMoney(after.profit - before.profit) },
    });
    await audit(tx, actor, {
      ...{ action: 'correctActuals', cycleId },
      message: msg('Corrected actuals of cycle {number}.', { number: cycle.number }),
      changesFor: () => [{ subject: msg('Reason'), before: null, after: reason }, ...written.map(asChange)],
    });
  });
  return findCycle(actor, cycleId);
}

/** How a difference in the closing of `cycle` enters the books. That of a count follows from all the other entries. */
function correctionsFor(movement: Movement, cycle: WholeCycle, latest: WholeCycle, companyId: string): Movement[] {
  if (movement.kind === 'COUNT') return [];
  const correction: Movement = { ...movement, kind: 'CORRECTION', period: firstOpenPeriod(latest, companyId) };
  if (movement.book !== 'BACKORDER') return [correction];
  // Any later closing has said anew what is on backorder.
  const period = nextStartOf(cycle);
  if (firstOpenPeriod(latest) !== period) return [];
  const opening = { ...correction, period, happened: lastFirmPeriodOf(cycle) };
  // One that can still be opened again keeps its level, and starts from the corrected one.
  const closing = { ...movement, period, happened: period, quantity: -movement.quantity };
  return correction.period === period ? [opening] : [opening, closing];
}

/** By when things happened, so with all that was recorded late. */
async function stocksAtEnd(tx: Transaction, cycle: WholeCycle, companyId: string): Promise<Balances> {
  const ledger = (await ledgersOf(tx, cycle.chainId, [companyId], nextStartOf(cycle))).of(companyId);
  return new Balances(ledger.filter(({ happened }) => happened <= lastFirmPeriodOf(cycle)));
}

/** What a company's closing comes to with the actuals that stand now. */
async function booksOf(
  tx: Transaction,
  cycle: WholeCycle,
  companyId: string,
): Promise<{ closing: Movement[]; profit: Cents; snapshot: Snapshot; position: Position }> {
  const [execution, me] = [await Execution.of(tx, cycle), participantOf(cycle, companyId)];
  const closing = await closeAgain(execution, me);
  const [{ snapshot }, { evaluation, position }] = [execution, await execution.replay()];
  const view = new Lookup(viewsOf(snapshot, evaluation)).of(me.code);
  return { closing, profit: profitInFirst(view, cycle.firmPeriods), snapshot, position };
}
