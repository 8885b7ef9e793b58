import { at, groupBy, lookupBy } from '@chainplan/lists';
import { type LastPlan, tidy } from '@chainplan/planning';
import { type ChainCase, type ChainRow, chainTables, fillRow, keyOf } from '@chainplan/tables';
import { ownerOf } from './ids.js';
import type { Snapshot } from './snapshot.js';

export interface Band {
  /** How far a quantity may move, as a part of the last agreed one. */
  width: number;
  /** For how many periods from the start. Null: as far as the last plan reached. */
  periods: number | null;
}

type Lane = ChainRow<'lanes'>;

const keyOfLane = ({ from, to, item, mode }: Pick<Lane, 'from' | 'to' | 'item'> & { mode?: string | null }): string =>
  keyOf(from, to, item, mode);

/** Holds the lanes between members near the last agreed plan. The band's ends become a lane's floor and capacity. */
export function withinBand(snapshot: Snapshot, last: LastPlan, band: Band): Snapshot {
  const { periods } = snapshot.chainCase;
  const agreed = groupBy(last.shipments, keyOfLane);
  const isHeld = (lane: Lane): boolean => ownerOf(lane.from) !== ownerOf(lane.to) && agreed.has(keyOfLane(lane));
  const lanes = snapshot.chainCase.lanes.map((lane) => {
    if (!isHeld(lane)) return lane;
    const { capacity, leadTime, lotSize, minimum } = fillRow(chainTables.lanes, lane, periods.length);
    const ranges = periods.map((period, t) => {
      const quantity = agreed.get(keyOfLane(lane))?.find((row) => row.period === period)?.quantity;
      const most = at(capacity, t);
      if (quantity === undefined || t >= (band.periods ?? Infinity) || t + leadTime >= periods.length)
        return { least: 0, most };
      const [low, high] = [quantity * Math.max(0, 1 - band.width), quantity * (1 + band.width)];
      // A band that holds no shipment that the lane allows reaches up to the first that it does.
      const first = lotSize > 0 ? Math.ceil(Math.max(low, minimum) / lotSize - 1e-9) * lotSize : Math.max(low, minimum);
      const least = first <= most ? low : 0;
      return { least: tidy(least), most: Math.min(most, tidy(least > 0 ? Math.max(high, first) : high)) };
    });
    return {
      ...lane,
      floor: ranges.map(({ least }) => least),
      capacity: ranges.map(({ most }) => (most === Infinity ? null : most)),
    };
  });
  return {
    ...snapshot,
    chainCase: { ...snapshot.chainCase, lanes },
    unbanded: snapshot.chainCase.lanes.filter(isHeld),
  };
}

export function withoutBands({ chainCase, unbanded = [] }: Snapshot): ChainCase {
  const originals = lookupBy(unbanded, keyOfLane);
  return { ...chainCase, lanes: chainCase.lanes.map((lane) => originals.get(keyOfLane(lane)) ?? lane) };
}
