import { groupBy } from '@chainplan/lists';
import { keyOf } from '../definition.js';
import type { Problem } from '../problem.js';
import { figureIn, inEachLanguage, msg, quote, type Text } from '../text.js';
import type { PartialTables } from './chain-case.js';

// Lots and minimums that could never be kept. A capacity of 0 throughout closes a row on purpose, and is no slip.

/** As a case writes it, or as a member does, by date. */
export type AnySeries = number | readonly (number | null)[] | Readonly<Record<string, number | null>> | undefined;

interface Stepped {
  item?: string;
  lotSize?: number;
  minimum?: number;
  capacity?: AnySeries;
}

const ROUNDING = 1e-9;

/** The largest figure in any period. */
export function peakOf(series: AnySeries, absent = 0): number {
  const figures = typeof series === 'object' ? Object.values(series) : [series];
  return figures.length > 0 ? figures.reduce<number>((most, figure) => Math.max(most, figure ?? absent), 0) : absent;
}

export function figure(value: number): Text {
  return inEachLanguage((language) => figureIn(language, value, { maximumSignificantDigits: 10 }));
}

/** The least quantity above nothing that a row allows, and the field that makes it so large. */
export function leastStep({ lotSize = 0, minimum = 0 }: Stepped): { least: number; field: string } {
  if (minimum <= lotSize) return { least: lotSize, field: 'lotSize' };
  return { least: lotSize > 0 ? Math.ceil(minimum / lotSize - ROUNDING) * lotSize : minimum, field: 'minimum' };
}

export function exceeds(amount: number, most: number): boolean {
  return most > 0 && amount > most * (1 + ROUNDING);
}

export function stepsAboveCapacity(table: string, rows: Stepped[]): Problem[] {
  return rows.flatMap((row, i) => {
    const { least, field } = leastStep(row);
    const most = least > 0 ? peakOf(row.capacity, Infinity) : Infinity;
    if (!exceeds(least, most)) return [];
    const [step, capacity] = [figure(least), figure(most)];
    const cause =
      field === 'lotSize'
        ? msg('A lot of {step} is above the capacity, which is at most {capacity}.', { step, capacity })
        : exceeds(row.minimum ?? 0, most)
          ? msg('The minimum of {minimum} is above the capacity, which is at most {capacity}.', {
              minimum: figure(row.minimum ?? 0),
              capacity,
            })
          : msg('In whole lots the minimum is {step}, above the capacity, which is at most {capacity}.', {
              step,
              capacity,
            });
    return { table, row: i + 1, field, cause };
  });
}

/** The least batch has to fit into one period, on the operation's own resource and on each further one. */
export function batchesAboveTime({ operations, resources, loads }: PartialTables): Problem[] {
  const resourceAt = new Map(resources.map((row) => [keyOf(row.site, row.id), row]));
  const loadsOf = groupBy(loads, operationKey);
  return operations.flatMap((operation, i) => {
    const { least, field } = leastStep(operation);
    if (least === 0 || exceeds(least, peakOf(operation.capacity, Infinity))) return [];
    const { site, resource: own, capacityUse: ownUse, setupTime = 0 } = operation;
    const uses = [{ uses: own, capacityUse: ownUse }, ...(loadsOf.get(operationKey(operation)) ?? [])];
    return uses.flatMap(({ uses: id, capacityUse = 1 }) => {
      const resource = resourceAt.get(keyOf(site, id));
      if (!resource) return [];
      const { capacity, overtimeCapacity, shifts, shiftSize = 0, carriesSetup } = resource;
      const most = peakOf(capacity, Infinity) + peakOf(shifts) * shiftSize + peakOf(overtimeCapacity);
      const settingUp = id === own && !carriesSetup ? setupTime : 0;
      if (!exceeds(least * capacityUse + settingUp, most)) return [];
      const cause = msg(
        'The least batch of {least} takes {time} of {resource}{withSetup, select, true { with its setup} other {}}, above its capacity of at most {most} with all overtime and shifts.',
        {
          least: figure(least),
          time: figure(least * capacityUse + settingUp),
          resource: quote(id),
          withSetup: String(settingUp > 0),
          most: figure(most),
        },
      );
      return { table: 'operations', row: i + 1, field, cause };
    });
  });
}

export function operationKey({ site, item, resource, recipe }: PartialTables['loads'][number]): string {
  return keyOf(site, item, resource, recipe);
}

export function brokenLots(table: string, rows: Stepped[], items: { id?: string; whole?: boolean }[]): Problem[] {
  const wholeItems = new Set(items.flatMap(({ id, whole }) => (whole && id) || []));
  return rows.flatMap(({ item = '', lotSize = 0 }, i) => {
    if (!wholeItems.has(item) || Number.isInteger(lotSize)) return [];
    const cause = msg('{item} comes in whole units, so a lot cannot be {lot}.', {
      item: quote(item),
      lot: figure(lotSize),
    });
    return { table, row: i + 1, field: 'lotSize', cause };
  });
}
