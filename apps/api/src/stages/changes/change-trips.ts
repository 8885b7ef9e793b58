import { type Haul, type Move, standingSteps, withLoadsMoved } from '@chainplan/cycle';
import { pickerBy } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import type { ChangePart } from '../../generated/client.js';
import type { Transport } from '../trips/transport.js';
import { type NewTripStep, saveTripSteps } from '../trips/trip-writer.js';

/** Each route and firm period, with what a change does to its trips and loads. */
function movedHauls(
  transport: Transport,
  parts: readonly ChangePart[],
): { haul: Haul; moves: Move[]; trips: Move | undefined }[] {
  const movesOf = new Map(
    parts.map(({ companyId, moves }) => [companyId, pickerBy(moves, ({ line, period }) => keyOf(line.key, period))]),
  );
  return transport.hauls().flatMap((haul) => {
    const keys = [haul, ...haul.loads].map(({ lineKey }) => keyOf(lineKey, haul.period));
    const moves = movesOf.get(transport.idOf(haul.runner))?.(keys) ?? [];
    return moves.length > 0 ? { haul, moves, trips: moves.find(({ line }) => line.kind === 'TRIPS') } : [];
  });
}

/** Whether trips have run that a change was to save. */
export function haveRun(transport: Transport, parts: readonly ChangePart[]): boolean {
  return movedHauls(transport, parts).some(
    ({ haul, trips }) => trips && trips.after < trips.before && (haul.ran ?? 0) > trips.after,
  );
}

/** A carrier that has accepted a change need not confirm again. */
export async function changeTrips(change: Change, transport: Transport, parts: readonly ChangePart[]): Promise<void> {
  const steps = movedHauls(transport, parts).flatMap(({ haul, moves, trips }): NewTripStep | [] => {
    const { lineKey, period, runner } = haul;
    const answer = standingSteps({ steps: transport.stepsOn(lineKey, period) }).findLast(({ kind }) => kind !== 'RUN');
    if (!answer) return [];
    return {
      ...{ companyId: transport.idOf(runner), kind: 'CHANGE', lineKey, period },
      quantity: trips?.after ?? answer.quantity,
      rooms: withLoadsMoved(answer.rooms, moves),
    };
  });
  if (steps.length > 0) await saveTripSteps(change, transport, steps);
}
