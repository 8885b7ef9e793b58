import {
  bullwhip,
  carriedBy,
  consignmentOf,
  deliveriesOwed,
  firstPeriods,
  indicatorsOf,
  payable,
  profitInFirst,
  readMoney,
  settle,
  tierFlows,
  unplannedStock,
  viewsOf,
  withShortfalls,
  writeMoney,
} from '@chainplan/cycle';
import { Lookup, zip } from '@chainplan/lists';
import { sumCents } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { lastFirmPeriodOf } from '../../core/books/periods.js';
import type { Change } from '../../core/cycles/change.js';
import { calendarOf, firmPeriodsOf } from '../../core/cycles/horizon.js';
import { notify } from '../../core/notifications/notify.js';
import { centsOf, latestPlanOrThrow, viewIn } from '../../core/plans/plans.js';
import { agreedPlanIdOf, standingView } from '../../core/plans/standing.js';
import { lapseChanges } from '../changes/answers.js';
import { standingDeals, sumFor } from '../deals/deals.js';
import { Execution } from '../execution/execution.js';
import { repaidToFormer } from '../months/advances.js';
import { commitmentCorrections, commitmentsEndedIn, putOffIn } from './commitments.js';
import { betweenMembers, correctionItems } from './corrections.js';
import { dealItems } from './deals.js';
import { billFreight, carriageCharges, carriedIn, correctedTransport, correctTrips, keepTrips } from './freight.js';
import {
  changeItems,
  chargeItem,
  compensationItems,
  deliveryCharge,
  type Item,
  payableItem,
  poolItems,
  receivedBy,
  releasedItems,
} from './lines.js';
import { writePayments } from './payments.js';
import { scoreMarkets } from './score-markets.js';
import type { ChainResults } from './types.js';

/** Ends the execution: replays the books, and writes each member's results and the settlement. */
export async function reportResults(change: Change): Promise<void> {
  const { tx, cycle, members } = change;
  const { id: cycleId, chainId, firmPeriods } = cycle;
  const { currency } = cycle.chain;
  await lapseChanges(change);
  const execution = await Execution.of(tx, cycle);
  const { snapshot, orders } = execution;
  const [transport, earlier] = [await execution.transport(), await correctedTransport(change, orders)];
  const earlierFreight = [];
  for (const each of earlier) {
    earlierFreight.push(...(await billFreight(change, each)));
    await correctTrips(change, each);
  }
  await billFreight(change, transport);
  await keepTrips(change, transport, execution);
  const { evaluation, position } = await execution.replay(earlierFreight);
  const ended = await commitmentsEndedIn(tx, cycle);
  const actualViews = new Lookup(viewsOf(snapshot, withShortfalls(evaluation, snapshot.chainCase.periods, ended)));
  const unplanned = new Lookup(
    unplannedStock(snapshot, await execution.agreed(), execution.ledgers, position.inTransit),
  );
  const baseline = await latestPlanOrThrow(tx, { cycleId, kind: 'BASELINE' });
  const corrections = await tx.actualCorrection.findMany({
    where: { companyId: { in: change.everyone }, settledIn: cycle.number, cycle: { chainId } },
  });

  const putOff = {
    alone: await putOffIn(change, snapshot, baseline.id),
    agreed: await putOffIn(change, snapshot, agreedPlanIdOf(cycle)),
  };

  const deals = await standingDeals(tx, cycle);
  const agreed = [];
  for (const { code, companyId } of members) {
    const where = { planId_companyId: { planId: agreedPlanIdOf(cycle), companyId } };
    const { outcome, carried } = await tx.planView.findUniqueOrThrow({
      where,
      select: { outcome: true, carried: true },
    });
    const planned = await standingView(tx, cycle, companyId);
    const alone = profitInFirst(await viewIn(tx, baseline.id, companyId), firmPeriods) - putOff.alone.of(code);
    agreed.push({
      ...{ member: companyId, code, planned, actual: firstPeriods(actualViews.of(code), firmPeriods) },
      baseline: alone,
      carried: centsOf(carried) + putOff.agreed.of(code) - putOff.alone.of(code),
      // Deals count as they were signed. Their plan's profits are rounded together, which may move an outsider's cent.
      joint:
        deals.length > 0
          ? alone + sumFor(deals, companyId, 'firmShare') - sumFor(deals, companyId, 'firmCompensation')
          : profitInFirst(planned, firmPeriods) + centsOf(carried) - putOff.alone.of(code),
      share: readMoney(outcome?.share ?? '0.00'),
      unplanned: unplanned.of(code),
      corrected: sumCents(corrections.map((each) => (each.companyId === companyId ? centsOf(each.profit) : 0n))),
    });
  }
  const deliveries = deliveriesOwed(snapshot, position, betweenMembers(cycle, orders));
  const { accounts } = settle(agreed, deliveries, cycle.shortfallRate, carriedIn(transport), currency);
  const shared =
    deals.length > 0
      ? dealItems(deals, deliveries, transport).map((item) => payableItem(item, currency))
      : compensationItems(accounts);
  // The figures from which the compensation follows are rounded as it is, so that the statement adds up.
  const stated = zip(agreed, accounts).map(([own, { share, compensation, shortfall }]) => {
    const [baseline, carried] = [payable(own.baseline, currency), payable(own.carried, currency)];
    return { ...own, baseline, carried, shortfall, joint: baseline + share - compensation };
  });
  const views = new Map(agreed.map(({ code, planned, actual }) => [code, { planned, actual }]));
  const consignments = orders
    .filter((order) => order.cycleId === cycleId && order.period <= lastFirmPeriodOf(cycle))
    .map(consignmentOf);
  const results = {
    snapshot,
    members: views,
    consignments,
    periodsPerYear: calendarOf(cycle).periodsPerYear,
    carried: carriedBy(transport.hauls()),
  };

  await scoreMarkets(change, snapshot, actualViews);
  await tx.settledPeriod.createMany({ data: firmPeriodsOf(cycle).map((period) => ({ chainId, period })) });
  await tx.memberResult.createMany({
    data: stated.map((own) => ({
      cycleId,
      companyId: own.member,
      baselineProfit: writeMoney(own.baseline),
      plannedProfit: writeMoney(own.joint - own.carried),
      carried: writeMoney(own.carried),
      actualProfit: own.actual.profit,
      unplannedStock: writeMoney(own.unplanned),
      correctedProfit: writeMoney(own.corrected),
      share: writeMoney(own.joint - own.baseline + receivedBy(own.member, shared, 'COMPENSATION')),
      compensation: writeMoney(receivedBy(own.member, shared, 'COMPENSATION')),
      withheld: writeMoney(receivedBy(own.member, shared, 'WITHHELD')),
      shortfall: writeMoney(own.shortfall),
      indicators: indicatorsOf(results, own.code),
      view: own.actual,
    })),
  });
  await writeSettlement(change, [
    ...shared,
    ...deliveries.map((delivery) => chargeItem('SHORTFALL', deliveryCharge(delivery, cycle))),
    ...carriageCharges(transport).map((charge) => chargeItem('CARRIAGE', charge)),
    ...ended.map(({ charge }) => chargeItem('COMMITMENT', charge)),
    {
      ...{ kind: 'ADVANCE', key: 'advance', amounts: await repaidToFormer(change) },
      label: msg('Advance for the monthly plan, paid back to a company that has left'),
    },
    ...(await changeItems(change)),
    ...(await poolItems(change)),
    // A correction may release a dispute.
    ...(await correctionItems(
      change,
      orders,
      earlier.map((each) => each.cycle),
    )),
    ...(await commitmentCorrections(change, orders)),
    ...(await releasedItems(change)),
  ]);
  await tx.closing.create({ data: { cycleId, position, flows: tierFlows(views, 'actual', firmPeriods) } });

  const history = await tx.closing.findMany({ where: { cycle: { chainId } }, select: { flows: true } });
  const alone = sumCents(stated.map((own) => own.baseline));
  const chainResults: ChainResults = {
    plannedGain: writeMoney(sumCents(stated.map(({ joint }) => joint)) - alone),
    actualGain: writeMoney(
      sumCents(stated.map((own) => readMoney(own.actual.profit) + own.carried + own.unplanned + own.corrected)) - alone,
    ),
    indicators: indicatorsOf(results),
    bullwhip: bullwhip(
      tierFlows(views, 'planned', cycle.horizon),
      history.flatMap(({ flows }) => flows),
    ),
  };
  await change.update({ results: chainResults });
}

async function writeSettlement(change: Change, items: readonly Item[]): Promise<void> {
  const { tx, cycle, everyone } = change;
  const rounded = items.map((item) => payableItem(item, cycle.chain.currency));
  const lines = rounded.flatMap(({ kind, key: item, label, amounts }) =>
    amounts.flatMap(([companyId, amount]) =>
      amount === 0n ? [] : { cycleId: cycle.id, companyId, kind, item, label, amount: writeMoney(amount) },
    ),
  );
  await tx.settlementLine.createMany({ data: lines });
  await writePayments(change);
  const former = new Set(lines.map(({ companyId }) => companyId).filter((id) => !everyone.includes(id)));
  await notify(
    change,
    [...former],
    msg('A settlement has a payment for business from the time when you were a member. See Benefits.'),
    { screen: 'benefits' },
  );
}
