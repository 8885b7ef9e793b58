import { deliveriesOwed, payable, standingSteps, withheldOf } from '@chainplan/cycle';
import { groupBy, lookupBy, zip } from '@chainplan/lists';
import { sumCents } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { findLaneOrders, ordersIn, type WholeOrder } from '../../core/books/orders.js';
import { lastFirmPeriodOf } from '../../core/books/periods.js';
import { type Change, WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { centsOf, snapshotOf } from '../../core/plans/plans.js';
import type { Transaction } from '../../platform/database/database.js';
import { standingDeals } from '../deals/deals.js';
import { Transport } from '../trips/transport.js';
import { withheldUnder } from './deals.js';
import { carriageCharges, carriedIn } from './freight.js';
import { dealKey, between, type Charge, deliveryCharge, type Item } from './lines.js';

/** The orders between a cycle's members, with their companies as their ends. */
export function betweenMembers(
  cycle: WholeCycle,
  orders: readonly WholeOrder[],
): (WholeOrder & { seller: string; buyer: string })[] {
  const isMember = (id: string): boolean => cycle.participants.some(({ companyId }) => companyId === id);
  return orders
    .filter(({ sellerId, buyerId }) => isMember(sellerId) && isMember(buyerId))
    .map((order) => ({ ...order, seller: order.sellerId, buyer: order.buyerId }));
}

/**
 * What the steps since the last settlement change in the earlier ones. Each of those is worked out twice, with and
 * without these steps, and the difference is paid now. `hauled` are the cycles whose loads or trips they touch.
 */
export async function correctionItems(
  { tx, cycle }: Change,
  orders: readonly WholeOrder[],
  hauled: readonly WholeCycle[],
): Promise<Item[]> {
  const { chainId, number, startPeriod } = cycle;
  const corrects = ({ steps }: WholeOrder): boolean =>
    steps.some(({ settledIn }) => settledIn === number) &&
    steps.some(
      ({ kind, period, settledIn }) =>
        kind === 'LOSS' || (settledIn === number && (kind === 'REVERSAL' || period < startPeriod)),
    );
  const corrected = orders.filter((order) => order.cycleNumber < number && !order.predatesLedger && corrects(order));
  if (corrected.length + hauled.length === 0) return [];
  const owedIn = corrected.flatMap((order) => [
    order.period,
    ...standingSteps(order, 'COUNTED_ON').map(({ period }) => period),
  ]);
  owedIn.push(...hauled.map((each) => each.startPeriod));
  const since = Math.min(
    ...new Set(corrected.map(({ cycleNumber }) => cycleNumber)),
    ...hauled.map((each) => each.number),
  );
  const earlier = await tx.cycle.findMany({
    where: { chainId, number: { gte: since, lt: number } },
    include: WHOLE_CYCLE,
    orderBy: { number: 'asc' },
  });
  const items = [];
  for (const settled of earlier.filter((each) =>
    owedIn.some((period) => period >= each.startPeriod && period <= lastFirmPeriodOf(each)),
  ))
    items.push(await correctionsOf(tx, settled, number));
  return items.flat();
}

async function correctionsOf(tx: Transaction, settled: WholeCycle, settling: number): Promise<Item[]> {
  const { id: cycleId, number, chain } = settled;
  const [snapshot, { position }] = [
    await snapshotOf(tx, cycleId),
    await tx.closing.findUniqueOrThrow({ where: { cycleId } }),
  ];
  const orders = betweenMembers(settled, await findLaneOrders(tx, { OR: [{ cycleId }, ordersIn(settled)] }));
  const asSettled = orders.map((order) => ({
    ...order,
    steps: order.steps.filter(({ settledIn }) => settledIn < settling),
  }));
  const [before, after] = [deliveriesOwed(snapshot, position, asSettled), deliveriesOwed(snapshot, position, orders)];
  const transport = await Transport.of(tx, settled);
  const owed = [...after.map((delivery) => deliveryCharge(delivery, settled)), ...carriageCharges(transport)];
  const charges = await correctCharges(tx, settled, settling, owed);

  const deals = await standingDeals(tx, settled);
  const underDeals = deals.map((deal): Item => ({
    ...{ kind: 'CORRECTION', key: dealKey(deal, `withheld:${number}`) },
    label: msg(
      'Correction to cycle {cycle}: compensation under separate deal {number}, not earned by a member that fell short',
      {
        cycle: number,
        number: deal.number,
      },
    ),
    amounts: zip(
      deal.signerIds,
      withheldUnder(deal, before, transport, settling),
      withheldUnder(deal, after, transport),
    ).map(([member, old, now]) => [member, now - old]),
  }));
  if (deals.length > 0) return [...charges, ...underDeals];

  const results = lookupBy(
    await tx.memberResult.findMany({ where: { cycleId }, select: { companyId: true, compensation: true } }),
    ({ companyId }) => companyId,
  );
  const members = settled.participants.map(({ companyId }) => ({
    member: companyId,
    compensation: centsOf(results.of(companyId).compensation),
  }));
  const amounts = zip(
    members,
    withheldOf(members, before, carriedIn(transport, settling), chain.currency),
    withheldOf(members, after, carriedIn(transport), chain.currency),
  ).map(([{ member }, old, now]) => [member, now - old] as const);
  const label = msg('Correction to cycle {cycle}: compensation not earned by a member that fell short', {
    cycle: number,
  });
  return [...charges, { kind: 'CORRECTION', key: `withheld:${number}`, label, amounts }];
}

/** What each charge of a settled cycle now comes to, less what it and its earlier corrections have charged. */
export async function correctCharges(
  tx: Transaction,
  { id: cycleId, chainId, chain, number }: WholeCycle,
  settling: number,
  owed: readonly Charge[],
): Promise<Item[]> {
  const correctionOf = (key: string): string => `${key}:${number}`;
  const where = { OR: [{ cycleId }, { cycle: { chainId }, item: { endsWith: correctionOf('') } }] };
  const [lines, disputes] = [
    groupBy(await tx.settlementLine.findMany({ where }), ({ item }) => item),
    groupBy(await tx.dispute.findMany({ where }), ({ item }) => item),
  ];

  const items: Item[] = [];
  for (const { key, payer, payee, amount: due, correction: label } of owed) {
    const keys = [key, correctionOf(key)];
    const [own, disputed] = [
      keys.flatMap((each) => lines.get(each) ?? []),
      keys.flatMap((each) => disputes.get(each) ?? []),
    ];
    const charged = sumCents(own.map(({ companyId, amount }) => (companyId === payee ? centsOf(amount) : 0n)));
    const waived = sumCents(
      disputed.map(({ status, payerId, amount }) =>
        status === 'WAIVED' ? centsOf(amount) * (payerId === payer ? 1n : -1n) : 0n,
      ),
    );
    // What was waived was never paid, so nothing of it is paid back.
    const more = payable(due > waived ? due : waived, chain.currency) - payable(charged, chain.currency);
    if (more === 0n) continue;
    // What was held is paid now, beside the correction that undoes it.
    const undone = disputed.filter(
      ({ status, payeeId }) => status === 'OPEN' && payeeId === (more < 0n ? payee : payer),
    );
    if (undone.length > 0)
      await tx.dispute.updateMany({
        where: { id: { in: undone.map(({ id }) => id) } },
        data: { status: 'RELEASED', settledIn: settling },
      });
    items.push({ kind: 'CORRECTION', key: correctionOf(key), label, amounts: between(payer, payee, more) });
  }
  return items;
}
