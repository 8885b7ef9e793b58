import { commitmentsOf, type OwnUse, ownUseOf, type PlanView, type Terms } from '@chainplan/cycle';
import { zip } from '@chainplan/lists';
import { keyOf, msg } from '@chainplan/tables';
import { firstOpenPeriod } from '../../core/books/periods.js';
import { type Change, participantOf, WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { ordersUnder, withRefusals } from '../../core/cycles/commitments.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { termsOf } from '../../core/cycles/terms.js';
import { type NewException, raise, sayQuantity, withdraw } from '../../core/exceptions/raise.js';
import { standingView } from '../../core/plans/standing.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { found } from '../../platform/refusals/refusal.js';

/** With a plan, as that plan has it. Without one, as the orders and the agreed plan stand. */
export async function commitmentUse(
  { reader, company }: Actor,
  cycleId: string,
  planId?: string | null,
): Promise<OwnUse[]> {
  const cycle = found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  if (!(await reader.termCommitments.count({ where: { cycleId } }))) return [];
  const terms = await termsOf(reader, cycle);
  if (!planId)
    return cycle.agreedPlanId
      ? useOf(reader, cycle, terms, company.id, await standingView(reader, cycle, company.id), true)
      : [];
  const { view, plan } = found(
    await reader.planView.findFirst({
      where: { planId, plan: { cycleId } },
      select: { view: true, plan: { select: { kind: true } } },
    }),
  );
  return useOf(reader, cycle, terms, company.id, view, plan.kind === 'OUTLOOK');
}

async function useOf(
  db: Transaction | Reader,
  cycle: WholeCycle,
  terms: Terms,
  companyId: string,
  view: PlanView,
  isRunning: boolean,
): Promise<OwnUse[]> {
  const { code } = participantOf(cycle, companyId);
  const own = commitmentsOf(terms.tables, calendarOf(cycle)).filter(
    ({ seller, buyer, last }) => [seller, buyer].includes(code) && last >= cycle.startPeriod,
  );
  const all = await ordersUnder(db, cycle, own);
  const [earlier, orders] = [all.filter((o) => o.cycleId !== cycle.id), all.filter((o) => o.cycleId === cycle.id)];
  const before = await withRefusals(db, { ...cycle, number: cycle.number - 1 }, own);
  return zip(await withRefusals(db, cycle, own), before).flatMap(([commitment, { refused: refusedEarlier }]) => {
    const seller = cycle.participants.find((member) => member.code === commitment.seller);
    const running = isRunning ? { orders, now: firstOpenPeriod(cycle, seller?.companyId) } : undefined;
    const progress = { from: cycle.startPeriod, countsOnRests: cycle.countsOnRests, earlier, refusedEarlier, running };
    return ownUseOf(terms, code, commitment, view, progress) ?? [];
  });
}

/** During the execution, both ends hear of a shortfall that is coming. What has not changed stays resolved. */
export async function flagShortfalls(change: Change): Promise<void> {
  const { tx, cycle, members } = change;
  if (!cycle.agreedPlanId) return;
  const rows = await tx.termCommitments.findMany({ where: { cycleId: cycle.id }, select: { seenBy: true } });
  if (rows.length === 0) return;
  const terms = await termsOf(tx, cycle);
  const coming: NewException[] = [];
  for (const { companyId } of members.filter(({ companyId }) =>
    rows.some(({ seenBy }) => seenBy.includes(companyId)),
  )) {
    const uses = await useOf(tx, cycle, terms, companyId, await standingView(tx, cycle, companyId), true);
    coming.push(...uses.filter(({ shortfall }) => shortfall > 0).map((use) => exceptionFor(change, companyId, use)));
  }
  const raised = await tx.exception.findMany({ where: { cycleId: cycle.id, kind: 'COMMITMENT' } });
  await withdraw(change, without(raised, coming));
  await raise(change, without(coming, raised));
}

type Told = Pick<NewException, 'companyId' | 'message'>;

function without<Exception extends Told>(exceptions: readonly Exception[], others: readonly Told[]): Exception[] {
  const keyIn = ({ companyId, message }: Told): string => keyOf(companyId, message.en);
  const known = new Set(others.map(keyIn));
  return exceptions.filter((each) => !known.has(keyIn(each)));
}

function exceptionFor(change: Change, companyId: string, use: OwnUse): NewException {
  const { id, partner, isSeller, last, unit } = use;
  const [name, quantity] = [change.memberWith(partner).name, sayQuantity(use.shortfall, unit)];
  const news = use.goesOn
    ? msg('Commitment {id} with {name}: orders and plan are {quantity} behind an even pace to {last}.', {
        id,
        name,
        quantity,
        last,
      })
    : msg('Commitment {id} with {name}: orders and plan leave {quantity} untaken by {last}.', {
        id,
        name,
        quantity,
        last,
      });
  return {
    ...{ companyId, kind: 'COMMITMENT', subject: keyOf(isSeller, partner, id), value: use.shortfallPayment },
    message: use.isMean ? msg('{news} That is the mean of the scenarios.', { news }) : news,
  };
}
