import { type Haul, type Load, localPart, standingSteps } from '@chainplan/cycle';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import type { TripStep } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { type Page, type PageArgs, pageById } from '../../platform/graphql/paging.js';
import { found } from '../../platform/refusals/refusal.js';
import { Transport } from './transport.js';
import type { FreightLineType, LoadType, TripOrder, TripStepType } from './types.js';

async function fromOrderedTrips<Node>(
  { reader, app, company }: Actor,
  cycleId: string,
  nodesOf: (transport: Transport, haul: Haul, code: string) => Node[],
): Promise<Node[]> {
  const cycle = found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  if (!cycle.agreedPlanId) return [];
  const { code } = participantOf(cycle, company.id);
  const transport = await app.db.$transaction((tx) => Transport.of(tx, cycle), { isolationLevel: 'RepeatableRead' });
  return transport.hauls().flatMap((haul) => (haul.isOrdered ? nodesOf(transport, haul, code) : []));
}

export function listTrips(actor: Actor, cycleId: string): Promise<TripOrder[]> {
  return fromOrderedTrips(actor, cycleId, (transport, haul, code) => {
    if (haul.runner !== code) return [];
    const { lineKey, period } = haul;
    const [line, history] = [transport.lineOf(code, lineKey), historyOf(transport.stepsOn(lineKey, period))];
    return [{ ...haul, line, history, loads: loadsOn(transport, haul, haul.loads, code) }];
  });
}

/** A shipper gets its own loads, and nothing of the trips that carry them. */
export function listLoads(actor: Actor, cycleId: string): Promise<LoadType[]> {
  return fromOrderedTrips(actor, cycleId, (transport, haul, code) => {
    const own = haul.loads.filter(({ shipper }) => shipper === code && code !== haul.runner);
    return loadsOn(transport, haul, own, code);
  });
}

function loadsOn(transport: Transport, { lineKey, period }: Haul, loads: readonly Load[], code: string): LoadType[] {
  const answer = standingSteps({ steps: transport.stepsOn(lineKey, period) }, 'CONFIRMATION').at(-1);
  return loads
    .filter(({ planned, asked }) => planned + asked > 0)
    .map((load) => ({
      ...{ ...load, period, line: transport.lineOf(code, load.lineKey) },
      reason: (load.isCut && answer?.reason) || null,
      history: historyOf(transport.stepsOn(load.lineKey, period)),
    }));
}

function historyOf(steps: readonly TripStep[]): TripStepType[] {
  return steps.map((step) => ({ ...step, isReversed: steps.some(({ reversesId }) => reversesId === step.id) }));
}

/** A correction stands in the cycle of its period too, since one end may have left before the cycle that books it. */
export async function listFreight(actor: Actor, cycleId: string, page: PageArgs): Promise<Page<FreightLineType>> {
  const [{ reader, company }, { chainId, number }] = [actor, await findCycle(actor, cycleId)];
  const cycles = await reader.cycle.findMany({ where: { chainId }, select: { id: true, number: true } });
  const ofCycle = { OR: [{ cycleId }, { cycleId: { in: cycles.map(({ id }) => id) }, settledIn: number }] };
  return pageById(page, 'asc', async (query) =>
    (await reader.freightLine.findMany({ ...query, where: { ...query.where, ...ofCycle } })).map((line) => ({
      ...line,
      route: localPart(line.route),
      isOutgoing: line.shipperId === company.id,
      isCorrection: cycles.some(({ id, number }) => id === line.cycleId && number < line.settledIn),
    })),
  );
}
