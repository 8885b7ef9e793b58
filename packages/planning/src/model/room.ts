import { arrivesInTime, type Chain, during, type Operation, type When } from '../chain/chain.js';
import { sumOf } from '../numbers.js';

/** The most that an operation can start in a period, with every resource to itself and every shift booked. */
export function roomToStart(operation: Operation, when: When): number {
  const rooms = operation.loads.map(({ resource, capacityUse }) => {
    const regular = during(resource.capacity, when) + during(resource.shifts, when) * resource.shiftSize;
    const settingUp = resource === operation.resource && !resource.carriesSetup ? operation.setupTime : 0;
    return fitting(Math.max(0, regular - settingUp) + during(resource.overtimeCapacity, when), capacityUse);
  });
  return Math.min(during(operation.capacity, when), ...rooms);
}

/** The same over all periods from `first` on. */
export function roomFrom(chain: Chain, operation: Operation, first = 0): number {
  return sumOf(chain.periods.keys(), (period) =>
    period >= first && arrivesInTime(chain, operation, { period }) ? roomToStart(operation, { period }) : 0,
  );
}

export function fitting(room: number, each: number): number {
  return each > 0 ? room / each : Infinity;
}
