import { groupBy } from '@chainplan/lists';
import { fewestTrips, sumOf, tidy } from '@chainplan/planning';
import type { Move } from '../changes/moves.js';
import type { Haul, Load, Room } from './hauls.js';

/** From an exact proportion, a shipper could work out what the others load. So they keep whole tenths. */
const STEPS = 10;

/**
 * What each load gets of this many trips. The carrier may have `named` the sizes of some. The others on a leg are cut
 * in proportion where they do not fit, but not by what has left already. Nothing if that and the named sizes do not fit.
 */
export function roomsFor(
  { loads, vehicleCapacity }: Pick<Haul, 'loads' | 'vehicleCapacity'>,
  trips: number,
  named: ReadonlyMap<string, number> = new Map(),
): Room[] | undefined {
  const rooms: Room[] = [];
  const fits = (size: number): boolean => fewestTrips([size], vehicleCapacity) <= trips;
  const leastOf = ({ lineKey, dispatched }: Load): number => named.get(lineKey) ?? dispatched;
  const restOf = ({ lineKey, asked, dispatched }: Load): number => (named.has(lineKey) ? 0 : asked - dispatched);
  // An answer for a load of nothing would only tell its shipper that trips run for others.
  const riding = loads.filter(({ planned, asked }) => planned + asked > 0);
  for (const onLeg of groupBy(riding, ({ leg }) => leg).values()) {
    const [least, wanted] = [sumOf(onLeg, leastOf), sumOf(onLeg, restOf)];
    if (!fits(least)) return undefined;
    const exact = fits(least + wanted) ? 1 : Math.max(0, trips * vehicleCapacity - least) / wanted;
    const shippers = new Set(onLeg.flatMap(({ shipper, asked }) => (asked > 0 ? shipper : [])));
    const part = shippers.size > 1 ? Math.floor(tidy(exact * STEPS)) / STEPS : exact;
    for (const load of onLeg)
      rooms.push({ lineKey: load.lineKey, asked: load.asked, size: tidy(leastOf(load) + part * restOf(load)) });
  }
  return rooms;
}

/** A carrier's answer once a change has moved some loads. A cut stays as large as it was, unless its load shrinks. */
export function withLoadsMoved(rooms: readonly Room[], moves: readonly Move[]): Room[] {
  const byLoad = new Map(rooms.map((room) => [room.lineKey, room]));
  for (const { line, before, after } of moves.filter((move) => move.line.kind === 'LOAD')) {
    const room = byLoad.get(line.key) ?? { lineKey: line.key, asked: before, size: before };
    const asked = Math.max(0, tidy(room.asked + after - before));
    const size = after > before ? tidy(room.size + after - before) : Math.min(room.size, asked);
    byLoad.set(line.key, { ...room, asked, size });
  }
  return [...byLoad.values()];
}
