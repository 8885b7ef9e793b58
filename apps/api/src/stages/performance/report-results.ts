import {
  bullwhip,
  firstPeriods,
  indicatorsOf,
  lineKey,
  ORDER_TOLERANCE,
  type PlanView,
  profitInFirst,
  readMoney,
  type Replayed,
  settle,
  tierFlows,
  viewsOf,
  writeMoney,
} from '@chainplan/cycle';
import { sumCents } from '@chainplan/planning';
import type { Change } from '../../core/cycles/change.js';
import { calendarOf, firmPeriodsOf } from '../../core/cycles/horizon.js';
import { latestPlan, viewIn } from '../../core/plans/plans.js';
import { type Execution, executionOf, levelOf, moved } from '../execution/happenings.js';
import { scoreMarkets } from './score-markets.js';
import type { ChainResults } from './types.js';

/** Ends the execution: replays what happened, and writes each member's results and the settlement. */
export async function reportResults(change: Change): Promise<void> {
  const { tx, cycle, members } = change;
  const { id: cycleId, chainId, firmPeriods } = cycle;
  const execution = await executionOf(tx, cycle);
  const { snapshot, consignments } = execution;
  const replayed = execution.replay();
  const actualViews = viewsOf(snapshot, replayed.evaluation);
  const baseline = (await latestPlan(tx, { cycleId, kind: 'BASELINE' }))!;

  const views = new Map<string, { planned: PlanView; actual: PlanView }>();
  const agreed = [];
  for (const { code, companyId } of members) {
    const { view, outcome, carried } = await tx.planView.findUniqueOrThrow({
      where: { planId_companyId: { planId: cycle.agreedPlanId!, companyId } },
    });
    const planned = view;
    views.set(code, { planned, actual: firstPeriods(actualViews.get(code)!, firmPeriods) });
    agreed.push({
      member: code,
      baseline: profitInFirst(await viewIn(tx, baseline.id, companyId), firmPeriods),
      carried: readMoney(carried.toFixed(2)),
      joint: profitInFirst(planned, firmPeriods) + readMoney(carried.toFixed(2)),
      share: readMoney(outcome?.share ?? '0.00'),
    });
  }
  const { accounts, payments } = settle(agreed, deliveriesOwed(change, execution, replayed), cycle.shortfallRate);
  const results = { snapshot, members: views, consignments, periodsPerYear: calendarOf(cycle).periodsPerYear };

  await scoreMarkets(change, snapshot, actualViews);
  await tx.settledPeriod.createMany({ data: firmPeriodsOf(cycle).map((period) => ({ chainId, period })) });
  await tx.memberResult.createMany({
    data: agreed.map(({ member, baseline, joint, carried }, i) => ({
      cycleId,
      companyId: change.memberWith(member).companyId,
      baselineProfit: writeMoney(baseline),
      plannedProfit: writeMoney(joint - carried),
      carried: writeMoney(carried),
      withheld: writeMoney(accounts[i]!.withheld),
      actualProfit: views.get(member)!.actual.profit,
      share: writeMoney(accounts[i]!.share),
      compensation: writeMoney(accounts[i]!.compensation),
      shortfall: writeMoney(accounts[i]!.shortfall),
      indicators: indicatorsOf(results, member),
      view: views.get(member)!.actual,
    })),
  });
  await tx.payment.createMany({
    data: payments.map(({ payer, payee, amount }) => {
      const [from, to] = [change.memberWith(payer), change.memberWith(payee)];
      return {
        cycleId,
        payerId: from.companyId,
        payerName: from.name,
        payeeId: to.companyId,
        payeeName: to.name,
        amount: writeMoney(amount),
      };
    }),
  });
  await tx.closing.create({
    data: { cycleId, position: replayed.position, flows: tierFlows(views, 'actual', firmPeriods) },
  });

  const history = await tx.closing.findMany({ where: { cycle: { chainId } }, select: { flows: true } });
  const alone = sumCents(agreed.map(({ baseline }) => baseline));
  const chainResults: ChainResults = {
    plannedGain: writeMoney(sumCents(agreed.map(({ joint }) => joint)) - alone),
    actualGain: writeMoney(
      sumCents([...views.values()].map(({ actual }) => readMoney(actual.profit))) +
        sumCents(agreed.map(({ carried }) => carried)) -
        alone,
    ),
    indicators: indicatorsOf(results),
    bullwhip: bullwhip(
      tierFlows(views, 'planned', cycle.horizon),
      history.flatMap(({ flows }) => flows),
    ),
  };
  await change.update({ results: chainResults });
}

/** What each seller did not dispatch in time. On a lane that it manages, that is no fault while the stock ends above its low level. */
function deliveriesOwed(
  { members, cycle }: Change,
  { snapshot, consignments }: Execution,
  replayed: Replayed,
): Parameters<typeof settle>[1] {
  const codes = new Map<string | null, string>(members.map(({ companyId, code }) => [companyId, code]));
  const wellStocked = new Set(
    snapshot.managedLanes
      .filter((lane) => levelOf(lane, replayed) > lane.low[cycle.firmPeriods - 1]! + ORDER_TOLERANCE)
      .map((lane) => lineKey('INBOUND', lane)),
  );
  const lastFirm = firmPeriodsOf(cycle).at(-1)!;
  return consignments
    .filter(({ sellerId, buyerId }) => sellerId !== buyerId)
    .map((order) => {
      const missing = order.quantity - moved(order, 'DISPATCH', order.period);
      const excused = missing <= ORDER_TOLERANCE || (order.duePeriod <= lastFirm && wellStocked.has(order.lineKey));
      return {
        seller: codes.get(order.sellerId)!,
        buyer: codes.get(order.buyerId)!,
        value: order.quantity * order.unitValue,
        missing: excused ? 0 : missing * order.unitValue,
      };
    });
}
