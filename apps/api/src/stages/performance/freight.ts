import {
  type Books,
  type Carried,
  carriedBy,
  Figures,
  flowOf,
  type Freight,
  freightOf,
  localPart,
  payable,
  toPayable,
  tripsOf,
  writeMoney,
} from '@chainplan/cycle';
import { groupBy, lookupBy } from '@chainplan/lists';
import { sumCents, sumOf, tidy } from '@chainplan/planning';
import { keyOf, msg } from '@chainplan/tables';
import type { WholeOrder } from '../../core/books/orders.js';
import { lastFirmPeriodOf } from '../../core/books/periods.js';
import { type Change, participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { raise } from '../../core/exceptions/raise.js';
import { centsOf, moneyOf } from '../../core/plans/plans.js';
import type { Execution } from '../execution/execution.js';
import { Transport } from '../trips/transport.js';
import { recordedTrips, tooFewTrips } from '../trips/warnings.js';
import type { Charge } from './lines.js';

/** The earlier cycles whose loads or trips the steps since the last settlement may have changed. */
export async function correctedTransport({ tx, cycle }: Change, orders: readonly WholeOrder[]): Promise<Transport[]> {
  const { chainId, number, startPeriod } = cycle;
  if (number === 1) return [];
  const periods = orders.flatMap(({ steps }) =>
    steps.flatMap((step) => {
      const flow = step.settledIn === number && flowOf(step, steps);
      return flow && flow.kind === 'DISPATCH' && flow.happened < startPeriod ? flow.happened : [];
    }),
  );
  const late = await tx.tripStep.findMany({ where: { settledIn: number, cycle: { chainId, number: { lt: number } } } });
  periods.push(...late.map(({ period }) => period));
  if (periods.length === 0) return [];
  const transports = [];
  for (const earlier of await tx.cycle.findMany({
    where: { chainId, number: { lt: number } },
    include: WHOLE_CYCLE,
    orderBy: { number: 'asc' },
  }))
    if (periods.some((period) => period >= earlier.startPeriod && period <= lastFirmPeriodOf(earlier)))
      transports.push(await Transport.of(tx, earlier));
  return transports.filter((transport) => transport.hauls().length > 0);
}

/** Writes what a cycle's freight comes to beyond its lines so far. Returns that, by the codes of the present cycle. */
export async function billFreight(change: Change, transport: Transport): Promise<NonNullable<Books['earlierFreight']>> {
  const [{ tx, members }, { cycle, snapshot }] = [change, transport];
  const freight = freightOf(snapshot, transport.hauls());
  if (freight.length === 0) return [];
  const { currency } = cycle.chain;
  const billed = groupBy(await tx.freightLine.findMany({ where: { cycleId: cycle.id } }), (line) =>
    keyOf(line.route, line.period, line.shipperId),
  );
  const lines = freight.flatMap(({ haul, route, period, shipper, carrier, ...now }) => {
    const [shipperId, carrierId] = [transport.idOf(shipper), carrier && transport.idOf(carrier)];
    const earlier = billed.get(keyOf(route, period, shipperId)) ?? [];
    const size = tidy(now.size - sumOf(earlier, (line) => line.size));
    const before = sumCents(earlier.map((line) => centsOf(line.amount)));
    const amount = payable(now.amount, currency) - payable(before, currency);
    if (size === 0 && amount === 0n) return [];
    return {
      ...{ cycleId: cycle.id, settledIn: change.cycle.number, route, period, size, amount, shipperId, carrierId },
      shipperName: participantOf(cycle, shipperId).name,
      carrierName: haul.haulier ?? participantOf(cycle, transport.idOf(haul.runner)).name,
    };
  });
  await tx.freightLine.createMany({ data: lines.map((line) => ({ ...line, amount: writeMoney(line.amount) })) });
  const codeOf = (id: string | null): Freight['carrier'] => members.find((each) => each.companyId === id)?.code ?? null;
  return lines.map(({ shipperId, carrierId, amount }) => ({
    ...{ shipper: codeOf(shipperId), carrier: codeOf(carrierId) },
    ...{ isHired: carrierId === null, amount },
  }));
}

/** Keeps the trips that the results count as actuals, so that a correction knows what it corrects. */
export async function keepTrips(change: Change, transport: Transport, execution: Execution): Promise<void> {
  const hauls = transport.hauls().filter(({ haulier }) => haulier === undefined);
  if (hauls.length === 0) return;
  await change.tx.actual.createMany({
    skipDuplicates: true,
    data: hauls.map((haul) => ({
      ...{ cycleId: change.cycle.id, companyId: transport.idOf(haul.runner), isAssumed: true },
      ...{ lineKey: haul.lineKey, period: haul.period, quantity: tripsOf(haul) },
    })),
  });
  const actuals = new Figures(execution.actuals);
  const exceptions = hauls.flatMap((haul) => {
    const [{ runner, lineKey, period, needed, tripCost }, message] = [haul, tooFewTrips(transport, haul, actuals)];
    const value = moneyOf((needed - (recordedTrips(haul, actuals) ?? 0)) * tripCost);
    const about = { companyId: transport.idOf(runner), kind: 'DEVIATION' as const, subject: keyOf(lineKey, period) };
    return message ? { ...about, lineKey, value, message } : [];
  });
  await raise(change, exceptions);
}

/** The cost of the trips by which an earlier cycle was off goes into this one's results. */
export async function correctTrips({ tx, cycle }: Change, transport: Transport): Promise<void> {
  const cycleId = transport.cycle.id;
  const hauls = lookupBy(transport.hauls(), ({ lineKey, period }) => keyOf(lineKey, period));
  for (const { companyId, lineKey, period, quantity } of await tx.actual.findMany({
    where: { cycleId, isAssumed: true },
  })) {
    const haul = hauls.get(keyOf(lineKey, period));
    if (!haul || tripsOf(haul) === quantity) continue;
    await tx.actual.updateMany({ where: { cycleId, companyId, lineKey, period }, data: { quantity: tripsOf(haul) } });
    const profit = moneyOf((quantity - tripsOf(haul)) * haul.tripCost);
    await tx.actualCorrection.create({ data: { cycleId, companyId, settledIn: cycle.number, profit } });
  }
}

/** By company. With the number of a cycle, as it was known before its settlement. With `shipperIds`, only for those. */
export function carriedIn(transport: Transport, before?: number, shipperIds?: readonly string[]): Carried[] {
  const hauls = transport.hauls(before).map((haul) => ({
    ...haul,
    loads: haul.loads.filter(({ shipper }) => shipperIds?.includes(transport.idOf(shipper)) ?? true),
  }));
  return carriedBy(hauls).map((each) => ({ ...each, carrier: transport.idOf(each.carrier) }));
}

/** What carriers owe for loads that they have failed, and shippers for room that they have left empty. */
export function carriageCharges(transport: Transport): Charge[] {
  const { cycle, snapshot } = transport;
  const { number, shortfallRate, chain } = cycle;
  return freightOf(snapshot, transport.hauls()).flatMap(({ period, failed, unused, ...freight }) => {
    if (freight.carrier === null) return [];
    const [shipperId, carrierId] = [transport.idOf(freight.shipper), transport.idOf(freight.carrier)];
    const [shipper, carrier] = [participantOf(cycle, shipperId).name, participantOf(cycle, carrierId).name];
    const [key, route] = [keyOf(freight.route, period, shipperId), localPart(freight.route)];
    const labelled = (label: Charge['label']): Pick<Charge, 'label' | 'correction'> => ({
      label,
      correction: msg('Correction to cycle {number}. {label}', { number, label }),
    });
    return [
      {
        ...{ key: `failed:${key}`, payer: carrierId, payee: shipperId },
        amount: shortfallRate > 0 ? toPayable(failed, chain.currency) : 0n,
        ...labelled(
          msg('Load of {shipper} that {carrier} did not take: {route}, {period}', { shipper, carrier, route, period }),
        ),
      },
      {
        ...{ key: `unused:${key}`, payer: shipperId, payee: carrierId },
        amount: toPayable(unused * shortfallRate, chain.currency),
        ...labelled(
          msg('Room with {carrier} that {shipper} left empty: {route}, {period}', { shipper, carrier, route, period }),
        ),
      },
    ];
  });
}
