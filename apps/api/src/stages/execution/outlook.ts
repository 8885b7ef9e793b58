import {
  backlogOf,
  commitmentsOf,
  usedBeside,
  explanationsOf,
  followInOutlook,
  jointSnapshot,
  rollBooks,
  type Snapshot,
  type Terms,
  unrecorded,
} from '@chainplan/cycle';
import { isNoPlan, solveChain, steer } from '@chainplan/planning';
import { checkJoinedCase, msg, type Text } from '@chainplan/tables';
import { requirePooledData } from '../../core/agents/rules.js';
import { openingAt } from '../../core/books/openings.js';
import { nextStartOf } from '../../core/books/periods.js';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { ordersUnder, withRefusals } from '../../core/cycles/commitments.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { consensusOf, termsOf } from '../../core/cycles/terms.js';
import { notify } from '../../core/notifications/notify.js';
import { savePlan } from '../../core/plans/plans.js';
import { standingView } from '../../core/plans/standing.js';
import { keepingFloorsInReach } from '../../core/solves/floors.js';
import { RunTime } from '../../core/solves/run-time.js';
import { activeSolves, startSolve } from '../../core/solves/solves.js';
import { failureOf, type Saving, type Task } from '../../core/solves/task.js';
import type { Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { type OutlookSteering, steeringOfRest } from '../months/input.js';
import type { NewStep } from '../orders/step-writer.js';
import { Execution } from './execution.js';
import { expectedDispatch, expectedReceipts } from './provisional.js';
import { todaysData } from './today.js';

export interface OutlookInput {
  snapshot: Snapshot;
  warnings?: Text[];
  months?: OutlookSteering;
}

const OLD_DATA = msg(
  "A member's present data could not be used, so this rests on the data that it approved. It has been told.",
);

/**
 * Plans the periods after the firm ones again, on today's data, as the next cycle would if the rest of this one went
 * to plan. It changes no order and no payment.
 */
export function planRestAgain(actor: Actor, cycleId: string): Promise<Solve> {
  return changeCycle(actor, cycleId, async (change) => {
    change.requireStage('EXECUTION');
    requirePooledData(change);
    const { tx, cycle, members } = change;
    const { firmPeriods, horizon } = cycle;
    if (firmPeriods === horizon) throw notNow(msg('All periods are firm, so there is no rest to plan.'));
    const [running] = await activeSolves(change, 'OUTLOOK');
    if (running) return running;
    const [execution, terms] = [await Execution.of(tx, cycle), await termsOf(tx, cycle)];
    const today = await todaysData(change, execution, terms);
    await finishAsExpected(change, execution);
    const { position } = await execution.replay();

    const data = members.map(({ code, companyId }) => {
      const own = today.of(code);
      const next = openingAt(cycle, nextStartOf(cycle), companyId, execution.ledgers.of(code), execution.allOrders);
      const rolled = rollBooks(execution.snapshot, position, code, own.data, calendarOf(cycle), {
        last: own.written,
        next,
      });
      return [code, { ...own.data, ...rolled }] as const;
    });
    const rest = {
      ...terms,
      periods: terms.periods.slice(firmPeriods),
      firmPeriods: Math.min(firmPeriods, horizon - firmPeriods),
      markets: terms.markets.map((market) => ({ ...market, backlog: backlogOf(market, position) })),
      used: await usedAsExpected(change, execution, terms),
    };
    const snapshot = jointSnapshot(rest, new Map(data), await consensusOf(tx, cycleId, firmPeriods));
    await change.audit('planRestAgain', msg('Asked to plan the rest again.'), change.everyone);
    return startSolve(change, 'OUTLOOK', {
      snapshot,
      months: await steeringOfRest(change, snapshot),
      warnings: [...today.values()].some(({ isOld }) => isOld) ? [OLD_DATA] : [],
    });
  });
}

/** The execution holds only the orders that are still moving, but those with the steps that are expected. */
async function usedAsExpected({ tx, cycle }: Change, { orders }: Execution, terms: Terms): Promise<Terms['used']> {
  const commitments = await withRefusals(tx, cycle, commitmentsOf(terms.tables, calendarOf(cycle)));
  const expected = new Map(orders.map((order) => [order.id, order]));
  const all = (await ordersUnder(tx, cycle, commitments)).map((order) => expected.get(order.id) ?? order);
  return usedBeside(commitments, all, { from: nextStartOf(cycle), countsOnRests: cycle.countsOnRests });
}

/** Unless a member has closed, what it has confirmed will leave, what is due will arrive, and the rest goes to plan. */
export async function finishAsExpected({ tx, cycle, members }: Change, execution: Execution): Promise<void> {
  const isOpen = (companyId: string): boolean =>
    members.some((member) => member.companyId === companyId && !member.closed);
  for (const order of execution.allOrders.filter(({ endedIn }) => endedIn === null)) {
    const take = (expected: NewStep): void => execution.expect(order, expected);
    const isPlanned =
      order.period >= cycle.startPeriod ||
      order.steps.some(({ kind, period }) => kind === 'COUNTED_ON' && period >= cycle.startPeriod);
    if (isOpen(order.sellerId) && isPlanned) expectedDispatch(cycle, order).forEach(take);
    if (isOpen(order.buyerId)) expectedReceipts(cycle, order).forEach(take);
  }
  for (const member of members.filter(({ closed }) => !closed)) {
    const [records, { lines }] = [await execution.recordsOf(member), await standingView(tx, cycle, member.companyId)];
    execution.close(member, records, unrecorded(execution.snapshot, member.code, lines, records));
  }
}

export async function solveOutlook({
  solve,
  input: { snapshot: given, warnings, months },
  options,
  report,
}: Task<OutlookInput>): Promise<Saving> {
  report('PLAN');
  const time = new RunTime(options, given.chainCase, 1);
  const { snapshot, floors } = await keepingFloorsInReach(given, time.within());
  const weekly = checkJoinedCase(snapshot.chainCase);
  const evaluation = await (months
    ? followInOutlook(weekly, steer(weekly, months.steering, months.bands), time.within())
    : solveChain(weekly, time.within()));
  if (isNoPlan(evaluation)) throw failureOf(snapshot, evaluation);
  const explanations = explanationsOf(snapshot, evaluation, { by: 'solveChain' });
  return async (change) => {
    const { plan } = await savePlan(change, {
      ...{ kind: 'OUTLOOK', solveId: solve.id, proven: evaluation.status === 'optimal' },
      ...{ snapshot, floors, evaluation, explanations, warnings },
    });
    await notify(change, change.everyone, msg('The periods after the firm ones have been planned again.'), {
      screen: 'plan',
    });
    return { planId: plan.id };
  };
}
