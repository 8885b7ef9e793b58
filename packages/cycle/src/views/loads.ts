import { at, groupBy } from '@chainplan/lists';
import { type Plan, sumOf, tidy } from '@chainplan/planning';
import { chainTables, fillRow, keyOf, rowsIn } from '@chainplan/tables';
import { localPart, ownerOf } from '../agreement/ids.js';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';
import { lineKey, runKey } from './line.js';

export interface ResourceLoad {
  site: string;
  resource: string;
  /** By period: regular time and overtime used, and how much there is of each. A null capacity is unlimited. */
  regular: number[];
  overtime: number[];
  /** With the extra shifts that are booked. */
  capacity: (number | null)[];
  overtimeCapacity: number[];
}

/** A resource bears its own operations with their setups, and those that also use it. */
export function loadsOf(
  snapshot: Snapshot,
  plan: Plan,
  code: string,
  lines: readonly { key: string; quantities: number[] }[],
): ResourceLoad[] {
  const { chainCase } = snapshot;
  const { periods } = chainCase;
  const byKey = new Map(lines.map((line) => [line.key, line.quantities]));
  const setups = new Set(plan.setups.map(runKey));
  const operationsOn = groupBy(chainCase.operations, ({ site, resource }) => keyOf(site, resource));
  const alsoOn = groupBy(rowsIn(chainCase, 'loads'), ({ site, uses }) => keyOf(site, uses));
  return chainCase.resources
    .filter(({ site }) => ownerOf(site) === code)
    .map((row) => {
      const {
        site,
        id: resource,
        capacity,
        overtimeCapacity,
        shiftSize,
      } = fillRow(chainTables.resources, row, periods.length);
      const operations = operationsOn.get(keyOf(site, resource)) ?? [];
      const users = [...operations, ...(alsoOn.get(keyOf(site, resource)) ?? [])];
      const timesOf = (kind: 'PRODUCTION' | 'OVERTIME'): number[] => {
        const uses = users.map((user) => ({
          quantities: byKey.get(lineKey(kind, user)),
          use: user.capacityUse ?? 1,
          factor: itemKnownTo(snapshot, code, user.item).factor,
        }));
        return periods.map((_, t) =>
          sumOf(uses, ({ quantities, use, factor }) => ((quantities?.[t] ?? 0) * use) / factor),
        );
      };
      const [running, overtime] = [timesOf('PRODUCTION'), timesOf('OVERTIME')];
      const settingUp = (period: string): number =>
        sumOf(operations, (operation) =>
          operation.setupTime && setups.has(runKey({ ...operation, period })) ? operation.setupTime : 0,
        );
      const shifts = byKey.get(lineKey('SHIFTS', { site, resource }));
      return {
        site: localPart(site),
        resource,
        regular: periods.map((label, period) => tidy(at(running, period) - at(overtime, period) + settingUp(label))),
        overtime: overtime.map(tidy),
        capacity: capacity.map((time, period) =>
          time === Infinity ? null : shifts ? tidy(time + at(shifts, period) * shiftSize) : time,
        ),
        overtimeCapacity: [...overtimeCapacity],
      };
    });
}
